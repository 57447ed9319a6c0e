#pragma once

#include "support/testing.hpp"

#include <gwio/feflow.hpp>

#include <algorithm>
#include <cmath>

namespace gwio::testing {

using Values = std::vector<double>;
using Indices = std::vector<Index>;

/// The small files that seed the fuzzers have every statement between them.
inline std::string feflow_file(const std::string& name) {
  const std::string kind = name.substr(name.rfind('.') + 1);
  return load(std::filesystem::path(GWIO_SOURCE_DIR) / "fuzz/seeds" / ("feflow-" + kind) / name);
}

/// Two triangles, to which a test adds its statements.
inline std::string square_fem(const std::string& statements = "",
                              const std::string& problem = "2 2 0 2 1 0 8 8 0 0") {
  return "PROBLEM: square\nCLASS (v.7.007)\n" + problem +
         "\nDIMENS\n4 2 3 1 0 0 0 0 0 2 0 0 1 0 0 0 0\n" +
         "NODE\n1 2 3\n1 3 4\nCOOR\n0,2,2,0,\n0,0,1,1,\n" + statements + "END\n";
}

/// With -1 for what is missing, so that vectors can be compared.
inline Values data_of(const Field& field) {
  Values values = field.data;
  std::replace_if(
      values.begin(), values.end(), [](double value) { return std::isnan(value); }, -1);
  return values;
}
inline Values data_of(const Model& model, std::string_view field) {
  return data_of(model.field(field));
}

inline Indices nodes_of(const Mesh& mesh, Index element) {
  return {mesh.element(element).begin(), mesh.element(element).end()};
}

inline const Set& set_named(const Model& model, std::string_view name) {
  const auto found = std::find_if(model.sets.begin(), model.sets.end(),
                                  [&](const Set& set) { return set.name == name; });
  REQUIRE(found != model.sets.end());
  return *found;
}

inline const Condition& condition_at(const Model& model, std::string_view label, Index node) {
  const auto found =
      std::find_if(model.conditions.begin(), model.conditions.end(), [&](const Condition& one) {
        return model.label(one) == label &&
               std::count(one.items.indices.begin(), one.items.indices.end(), node) > 0;
      });
  REQUIRE(found != model.conditions.end());
  return *found;
}

inline const feflow::Settings& settings_of(const Model& model) {
  REQUIRE(model.native.find<feflow::Settings>() != nullptr);
  return *model.native.find<feflow::Settings>();
}

inline bool has_text(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

inline void check_same(const Model& a, const Model& b) {
  for (const Difference& difference : diff(a, b))
    FAIL_CHECK(difference.subject << ": " << difference.detail);
}

}  // namespace gwio::testing
