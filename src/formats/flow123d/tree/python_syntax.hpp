#pragma once

// Flow123d 4 spells its formulas like Python. No token of that dialect has another meaning in the
// older one, so one translation serves for both.

#include <string>
#include <string_view>
#include <vector>

namespace gwio::flow123d {

/// The formula in the older dialect: one for a number, and several for a vector or a tensor in
/// brackets. Empty if it grows too long or nests too deeply.
std::vector<std::string> in_old_dialect(std::string_view formula);

}  // namespace gwio::flow123d
