#pragma once

#include <gwio/model.hpp>

#include <string>
#include <vector>

namespace gwio::ops {

struct Overruled {
  const Field* field = nullptr;
  std::string reason{};  ///< "conductivity overrules it in 4 elements"
};

/// The forms of conductivity that give an element a value although an earlier form has given it
/// one. An aquifer may have a conductivity beside its transmissivity, so that pair is not listed.
std::vector<Overruled> overruled_conductivities(const Model& model);

}  // namespace gwio::ops
