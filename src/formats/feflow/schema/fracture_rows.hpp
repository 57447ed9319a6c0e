#pragma once

// The FRACTURES statement, up to its groups, and the binary record that has the same content.

#include "formats/feflow/schema/features.hpp"
#include "formats/feflow/schema/header.hpp"
#include "formats/feflow/syntax/row.hpp"

namespace gwio::feflow {

struct FractureRow {
  int number = 0;
  int node_count = 2;
  int type = 0;
  int mode = 0;
  int law = 0;
  double area = 0;
  std::array<int, 4> slices{};
  std::array<int, 4> nodes{};
};

struct FractureRows {
  std::vector<FractureRow> elements{};
  /// By process: a row of `fracture_columns` for each element, or for each species and element.
  std::array<std::vector<double>, 3> values{};
};

void describe_fractures(Row& row, FractureRows& fractures);

/// `base` is the number of the first node. Nothing if a row makes no sense with it.
std::optional<Features> features_from(const FractureRows& fractures, const Header& header,
                                      int base);

/// Nothing if FRACTURES cannot hold them.
std::optional<FractureRows> fractures_from(const Features& features, const Header& header,
                                           int base);

}  // namespace gwio::feflow
