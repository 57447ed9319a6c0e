#pragma once

// Attributes of a DataArray that tell gwio what it wrote there. VTK and meshio pass them over.

#include <array>

namespace gwio::vtk::mark {

/// The array is the same in every frame: it is the model's, not a step's.
inline constexpr const char* fixed = "gwio_fixed";
/// On TimeValue: the step's number.
inline constexpr const char* step = "gwio_step";
/// On a set: its number, its role and, for edges, that its bits do not stand for sides.
inline constexpr const char* number = "gwio_number";
inline constexpr const char* role = "gwio_role";
inline constexpr const char* edges = "gwio_edges";

/// In the order of `SetRole`.
inline constexpr std::array roles{"selection", "region", "boundary"};

}  // namespace gwio::vtk::mark
