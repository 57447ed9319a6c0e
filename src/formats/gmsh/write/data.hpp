#pragma once

#include "formats/gmsh/write/plan.hpp"

namespace gwio::gmsh {

struct DataHeader {
  std::string name{};
  std::vector<std::string> more_strings{};
  double time = 0;
  Id step = 0;
};

/// Writes data sections for one mesh. Items whose values are all missing get no row, by default.
struct DataWriter {
  text::Output& out;
  const Mesh& mesh;
  const Numbering& nodes;
  const Numbering& elements;
  bool binary = false;
  /// If set, data have a row for each node, or for each of these, in the order of the mesh's rows.
  const std::vector<ElementRow>* full_rows = nullptr;

  void level(const Field& field, std::size_t level, const DataHeader& header) const;
  void all_levels(const Field& field, const std::string& name, const DataTags& tags = {}) const;
  void node_set(const Set& set, const std::string& name) const;
  void full_element_level(const Field& field, std::size_t level, const DataHeader& header) const;
};

}  // namespace gwio::gmsh
