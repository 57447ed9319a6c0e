#pragma once

// What another format needs to take its data from VTK files.

#include "io/read_job.hpp"

namespace gwio::vtk {

/// Whether the file starts as a .vtu or a .pvd does.
bool is_vtk(const text::Source& source);

/// Reads a .vtu or a .pvd into an empty model: the mesh, and each array on cells or points as a
/// user's field with the array's own name and order of components. From a .pvd, a field has a
/// level for each frame that holds it. Nothing becomes a quantity, a set, an id or a step.
/// Throws what `gwio::read` throws; a FileError if a frame is missing.
void read_file(io::ReadJob& job, const io::SourcePointer& source, Model& model);

}  // namespace gwio::vtk
