#pragma once

#include <gwio/export.hpp>

#include <optional>
#include <string_view>
#include <vector>

namespace gwio {

enum class Format {
  fem,
  dac,
  smh,
  msh41,
  msh22,
  flow123d,  ///< A deck with an .ini control file.
  con,       ///< A Flow123d deck with a .con control file.
  ngh,
  mtr,
  bcd,
  tbc,           ///< Flow123d's transport conditions.
  element_data,  ///< Flow123d's sources and initial values.
  ftrans,
  ftrans_results,
  ftrans_estimates,
  vtu,
  pvd,
  geo,
  svg,
  yaml,  ///< A deck of Flow123d 2 or later.
  pow,   ///< FEFLOW's time series.
  gpkg,  ///< A GeoPackage, for QGIS and the like.
  vtkhdf,
};

/// The parts of a Model that a format may have a place for.
enum class Feature {
  mesh,
  links,
  sets,
  fields,
  conditions,
  time_series,
  species,
  problem,  ///< `Physics`, `TimeSettings` and decay chains.
  observation_points,
  supermesh,
  results,
};

struct FormatInfo {
  Format format = Format::fem;
  std::string_view name{};
  std::string_view suffix{};
  std::string_view description{};
  bool readable = false;
  std::vector<Feature> carries{};
  bool writable = true;
};

/// Every format of every family. It needs the target `gwio::gwio`.
GWIO_API std::vector<FormatInfo> formats();
/// The short name that `find_format` takes, such as "msh41".
GWIO_API std::string_view name(Format format);
GWIO_API std::string_view name(Feature feature);
GWIO_API std::optional<Format> find_format(std::string_view name);

}  // namespace gwio
