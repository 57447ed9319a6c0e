#pragma once

#include <gwio/model.hpp>

#include <string>
#include <vector>

namespace gwio {

struct Difference {
  std::string subject{};  ///< "field porosity"
  std::string detail{};   ///< Where the first one is, and how many and how large they are.
};

struct DiffOptions {
  /// Numbers are equal if they differ by no more than this share of the larger.
  double tolerance = 0;
  bool native_parts = true;
};

/// Compares everything but where the models came from. The order of sets, fields and conditions
/// does not matter; that of nodes and elements does. Values in different units are converted.
GWIO_API std::vector<Difference> diff(const Model& a, const Model& b,
                                      const DiffOptions& options = {});

}  // namespace gwio
