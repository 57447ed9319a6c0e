#pragma once

// GeoPackages, for QGIS and the like.

#include <gwio/io.hpp>

namespace gwio::gis {

/// `gwio::write` for .gpkg files alone. It needs only the target `gwio::gis`. Throws
/// UnsupportedError for a mesh that cannot be seen from above, and if gwio was built without
/// SQLite.
template <class = YieldsToGeneral>
GWIO_API Report write(const Model& model, const std::filesystem::path& path,
                      const WriteOptions& options = {});

}  // namespace gwio::gis
