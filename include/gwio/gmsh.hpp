#pragma once

// Gmsh's meshes and geometry scripts.

#include <gwio/io.hpp>

namespace gwio::gmsh {

/// `gwio::read` for .msh files alone. It needs only the target `gwio::gmsh`.
/// Throws UnsupportedError for a file of another family, and otherwise what `gwio::read` throws.
template <class = YieldsToGeneral>
GWIO_API Model read(const std::filesystem::path& path, const ReadOptions& options = {});

/// `gwio::write` for the same formats. The model may have come from any family.
template <class = YieldsToGeneral>
GWIO_API Report write(const Model& model, const std::filesystem::path& path,
                      const WriteOptions& options = {});

}  // namespace gwio::gmsh
