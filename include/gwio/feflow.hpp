#pragma once

// FEFLOW's files, and what only they have.

#include <gwio/feflow/bc_code.hpp>
#include <gwio/feflow/node_list.hpp>
#include <gwio/feflow/parts.hpp>
#include <gwio/io.hpp>

namespace gwio::feflow {

/// `gwio::read` for .fem, .dac and .smh files alone. It needs only the target `gwio::feflow`.
/// Throws UnsupportedError for a file of another family, and otherwise what `gwio::read` throws.
template <class = YieldsToGeneral>
GWIO_API Model read(const std::filesystem::path& path, const ReadOptions& options = {});

/// `gwio::write` for the same formats. The model may have come from any family.
template <class = YieldsToGeneral>
GWIO_API Report write(const Model& model, const std::filesystem::path& path,
                      const WriteOptions& options = {});

}  // namespace gwio::feflow
