#include "ops/mesh/selections.hpp"

#include "model/traits.hpp"
#include "model/vectors.hpp"

#include <unordered_set>

namespace gwio::ops {

std::vector<Index> nodes_of_item(const Mesh& mesh, const Selection& items, std::size_t position) {
  if (items.on == Location::nodes) return {items.indices[position]};
  if (!is_local(items.on)) {
    const std::span<const Index> nodes = mesh.element(items.indices[position]);
    return {nodes.begin(), nodes.end()};
  }
  const Side side = items.sides[position];
  const Corners nodes =
      items.on == Location::edges ? edge_nodes(mesh, side) : side_nodes(mesh, side);
  return {nodes.begin(), nodes.end()};
}

void mark_nodes(const Mesh& mesh, const Selection& items, std::vector<bool>& marks) {
  marks.resize(mesh.nodes.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    for (const Index node : nodes_of_item(mesh, items, i)) marks[node] = true;
  }
}

Point world_position(const Mesh& mesh, const Selection& items, std::size_t position) {
  using namespace vectors;
  if (items.on == Location::nodes) return mesh.nodes[items.indices[position]] + mesh.origin;
  if (!is_local(items.on)) return centroid(mesh, items.indices[position]) + mesh.origin;
  if (items.on == Location::sides) return centroid(mesh, items.sides[position]) + mesh.origin;
  const Corners ends = edge_nodes(mesh, items.sides[position]);
  return 0.5 * (mesh.nodes[ends.nodes[0]] + mesh.nodes[ends.nodes[1]]) + mesh.origin;
}

std::vector<const Set*> sets_named(const Model& model, std::string_view name) {
  const std::string label = model.label(model.set(name));
  std::vector<const Set*> found;
  for (const Set& set : model.sets) {
    if (model.label(set) == label) found.push_back(&set);
  }
  return found;
}

std::vector<Index> marked_indices(const std::vector<bool>& marks) {
  std::vector<Index> indices;
  for (Index i = 0; i < marks.size(); ++i) {
    if (marks[i]) indices.push_back(i);
  }
  return indices;
}

Selection edges_or_nodes(const Mesh& mesh, const Selection& elements,
                         const std::vector<bool>& keep) {
  std::unordered_set<std::uint64_t> wanted;
  bool all_are_lines = true;
  for (const Index e : elements.indices) {
    all_are_lines = all_are_lines && dimension(mesh.types[e]) == 1;
    if (all_are_lines) wanted.insert(edge_key(mesh.element(e)[0], mesh.element(e)[1]));
  }
  Selection edges{Location::edges};
  for (Index e = 0; all_are_lines && !wanted.empty() && e < keep.size(); ++e) {
    const auto ends = edge_corners(mesh.types[e]);
    for (Index k = 0; keep[e] && k < ends.size(); ++k) {
      if (wanted.erase(edge_key(mesh.element(e)[ends[k][0]], mesh.element(e)[ends[k][1]])) > 0)
        edges.sides.push_back({e, k});
    }
  }
  if (all_are_lines && wanted.empty()) return edges;
  std::vector<bool> marks;
  mark_nodes(mesh, elements, marks);
  return {Location::nodes, marked_indices(marks)};
}

}  // namespace gwio::ops
