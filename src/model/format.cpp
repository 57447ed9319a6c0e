#include <gwio/format.hpp>

#include <gwio/error.hpp>
#include <gwio/io.hpp>

#include <array>
#include <string>

namespace gwio {
namespace {

// In the order of the enumerators.
constexpr std::array format_names{"fem",
                                  "dac",
                                  "smh",
                                  "msh41",
                                  "msh22",
                                  "flow123d",
                                  "con",
                                  "ngh",
                                  "mtr",
                                  "bcd",
                                  "tbc",
                                  "element-data",
                                  "ftrans",
                                  "ftrans-results",
                                  "ftrans-estimates",
                                  "vtu",
                                  "pvd",
                                  "geo",
                                  "svg",
                                  "yaml",
                                  "pow",
                                  "gpkg",
                                  "vtkhdf"};

}  // namespace

std::string_view name(Format format) {
  const auto number = static_cast<std::size_t>(format);
  if (number < format_names.size()) return format_names[number];
  throw UnsupportedError("there is no format number " + std::to_string(static_cast<int>(format)));
}

std::string_view name(Feature feature) {
  constexpr std::array names{"mesh",      "links",      "sets",
                             "fields",    "conditions", "time_series",
                             "species",   "problem",    "observation_points",
                             "supermesh", "results"};
  return names.at(static_cast<std::size_t>(feature));
}

std::optional<Format> find_format(std::string_view name) {
  for (std::size_t number = 0; number < format_names.size(); ++number) {
    if (format_names[number] == name) return static_cast<Format>(number);
  }
  return std::nullopt;
}

std::string_view version() { return GWIO_VERSION; }

}  // namespace gwio
