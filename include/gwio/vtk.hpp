#pragma once

// Files for looking at a model: .vtu and .pvd for ParaView, and .svg maps.

#include <gwio/io.hpp>

namespace gwio::vtk {

/// `gwio::write` for these formats alone. It needs only the target `gwio::viewing`.
template <class = YieldsToGeneral>
GWIO_API Report write(const Model& model, const std::filesystem::path& path,
                      const WriteOptions& options = {});

}  // namespace gwio::vtk
