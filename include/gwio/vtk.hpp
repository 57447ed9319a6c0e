#pragma once

// Files for looking at a model: .vtu and .pvd for ParaView, and .svg maps.

#include <gwio/io.hpp>

namespace gwio::vtk {

/// `gwio::read` for .vtu and .pvd files alone. It needs only the target `gwio::viewing`.
/// Throws UnsupportedError for a file of another family, and otherwise what `gwio::read` throws.
template <class = YieldsToGeneral>
GWIO_API Model read(const std::filesystem::path& path, const ReadOptions& options = {});

/// `gwio::write` for these formats alone. It needs only the target `gwio::viewing`.
template <class = YieldsToGeneral>
GWIO_API Report write(const Model& model, const std::filesystem::path& path,
                      const WriteOptions& options = {});

}  // namespace gwio::vtk
