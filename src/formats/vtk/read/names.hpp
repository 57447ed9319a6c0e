#pragma once

#include <gwio/model.hpp>

namespace gwio::vtk {

/// Gives the fields of one frame the quantities, species and units that their names stand for:
/// gwio's labels, and the names of Flow123d's output. Species are added as they are met.
void interpret_names(std::vector<Field>& fields, std::vector<Species>& species);

}  // namespace gwio::vtk
