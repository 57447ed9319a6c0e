#include "formats/feflow/read/ascii/statements.hpp"
#include "formats/feflow/schema/elements.hpp"
#include "formats/feflow/schema/fracture_rows.hpp"

#include <unordered_set>

namespace gwio::feflow {
namespace {

// How many of the features' edges are no edges of the mesh.
std::size_t stray_edges(const Features& features, const Mesh& mesh) {
  std::unordered_set<std::uint64_t> edges;
  std::unordered_set<Index> ends;
  for (const Features::Element& element : features.elements) {
    for (unsigned k = 0; k < element.node_count; ++k) {
      edges.insert(edge_key(element.nodes[k], element.nodes[(k + 1) % element.node_count]));
      ends.insert(element.nodes[k]);
    }
  }
  for (std::size_t e = 0; e < mesh.element_count(); ++e) {
    const std::span<const Index> nodes = mesh.element(e);
    for (const auto& edge : edge_corners(mesh.types[e])) {
      if (ends.contains(nodes[edge[0]])) edges.erase(edge_key(nodes[edge[0]], nodes[edge[1]]));
    }
  }
  return edges.size();
}

}  // namespace

// The manual does not say whether nodes count from 0, as in the binary form, or from 1.
// Features follow the mesh's edges, which mostly decides it.
void read_fractures(text::Scanner body, Assembly& assembly) {
  const char* place = body.position();
  FractureRows rows;
  read_leading_row(body, [&](Row& row) { describe_fractures(row, rows); });
  body.accept(',');
  body.skip_space();
  const std::size_t group_count = body.count("a number of groups", 2);
  body.end_line();
  std::vector<NamedList> groups =
      read_named_lists(body, {rows.elements.size(), "a feature's number"});
  if (groups.size() != group_count) {
    body.fail(
        text::concat("expected ", text::counted(group_count, "group"), ", found ", groups.size()));
  }

  assembly.source.expand(place, rows.values[1].size(), assembly.header().species);
  std::array<std::optional<Features>, 2> readings;
  std::array<std::size_t, 2> strays{SIZE_MAX, SIZE_MAX};
  for (int base = 0; base < 2; ++base) {
    readings[base] = features_from(rows, assembly.header(), base);
    if (readings[base]) strays[base] = stray_edges(*readings[base], assembly.model.mesh);
  }
  const int base = strays[1] < strays[0] ? 1 : 0;
  if (!readings[base])
    assembly.source.fail(place,
                         "expected features whose types, nodes and properties fit the model");
  if (strays[0] == strays[1] && !rows.elements.empty()) {
    assembly.source.warn(
        place,
        "the mesh does not show whether FRACTURES counts nodes from 0 or from 1; 0 is assumed",
        "compare the features' places with what FEFLOW shows");
  }
  for (NamedList& group : groups)
    readings[base]->groups.push_back({std::move(group.name), std::move(group.members)});
  assembly.add_features(std::move(*readings[base]), place);
  assembly.layout.fracture_base = base;
  for (const FractureRow& row : rows.elements)
    assembly.layout.fracture_numbers.push_back(row.number);
}

}  // namespace gwio::feflow
