#pragma once

// Gmsh draws a tensor only if it has all nine components. The Model has six for a symmetric one.

#include <gwio/field.hpp>

namespace gwio::gmsh {

/// The field with nine components, row by row; none unless it is a symmetric tensor.
std::optional<Field> unfolded_tensor(const Field& field);

/// The way back, if the section's name is that of such a tensor and all values are symmetric.
void fold_tensor(const std::string& section_name, Field& field);

}  // namespace gwio::gmsh
