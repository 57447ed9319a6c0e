#include <gwio/geometry.hpp>

#include "model/traits.hpp"
#include "model/vectors.hpp"
#include "ops/mesh/markers.hpp"

namespace gwio {
namespace {

using namespace vectors;

// Taken from the first node, so that map coordinates cost no digits.
Point mean_of(const Mesh& mesh, std::span<const Index> nodes) {
  const Point& first = mesh.nodes[nodes[0]];
  Point sum{};
  for (const Index node : nodes) sum = sum + (mesh.nodes[node] - first);
  return first + (1.0 / static_cast<double>(nodes.size())) * sum;
}

// For a quadrangle, half the product of its diagonals.
Point area_vector(const Mesh& mesh, std::span<const Index> nodes) {
  const auto at = [&](std::size_t corner) { return mesh.nodes[nodes[corner % nodes.size()]]; };
  return 0.5 * cross(at(2) - at(0), at(3) - at(1));
}

double flat_measure(const Mesh& mesh, std::span<const Index> nodes) {
  if (nodes.size() == 1) return 1;
  if (nodes.size() == 2) return length(mesh.nodes[nodes[1]] - mesh.nodes[nodes[0]]);
  return length(area_vector(mesh, nodes));
}

}  // namespace

Corners side_nodes(const Mesh& mesh, Side side) {
  Corners corners;
  const Index* nodes = mesh.element(side.element).data();
  for (const std::uint8_t corner : side_corners(mesh.types[side.element], side.local)) {
    corners.nodes[corners.count++] = nodes[corner];
  }
  return corners;
}

Corners edge_nodes(const Mesh& mesh, Side edge) {
  const auto ends = edge_corners(mesh.types[edge.element])[edge.local];
  const std::span<const Index> nodes = mesh.element(edge.element);
  return {{nodes[ends[0]], nodes[ends[1]]}, 2};
}

Point centroid(const Mesh& mesh, Index element) { return mean_of(mesh, corners_of(mesh, element)); }

Point centroid(const Mesh& mesh, Side side) {
  const Corners corners = side_nodes(mesh, side);
  return mean_of(mesh, {corners.begin(), corners.end()});
}

double measure(const Mesh& mesh, Index element) {
  const std::span<const Index> nodes = corners_of(mesh, element);
  if (dimension(mesh.types[element]) < 3) return flat_measure(mesh, nodes);
  const Point& apex = mesh.nodes[nodes[0]];
  if (nodes.size() == 4) {
    return dot(mesh.nodes[nodes[1]] - apex,
               cross(mesh.nodes[nodes[2]] - apex, mesh.nodes[nodes[3]] - apex)) /
           6;
  }
  // The divergence theorem; exact for warped faces too.
  double volume = 0;
  for (Index local = 0; local < side_count(mesh.types[element]); ++local) {
    const Corners face = side_nodes(mesh, {element, local});
    Point sum{};
    for (const Index node : face) sum = sum + (mesh.nodes[node] - apex);
    volume += dot(sum, area_vector(mesh, {face.begin(), face.end()})) / face.count;
  }
  return volume / 3;
}

double measure(const Mesh& mesh, Side side) {
  const Corners corners = side_nodes(mesh, side);
  return flat_measure(mesh, {corners.begin(), corners.end()});
}

std::vector<bool> ops::unmarked_elements(const Model& model) {
  const Mesh& mesh = model.mesh;
  std::vector<bool> unmarked(mesh.element_count());
  for (std::size_t e = 0; e < unmarked.size(); ++e)
    unmarked[e] = mesh.types[e] != ElementType::point;
  for (const Set& set : model.sets) {
    if (set.role != SetRole::boundary || set.items.on != Location::elements) continue;
    for (const Index element : set.items.indices) unmarked[element] = false;
  }
  return unmarked;
}

std::vector<bool> computed_elements(const Model& model) {
  std::vector<bool> computed = ops::unmarked_elements(model);
  const Field* active = model.find(Quantity::active);
  for (std::size_t e = 0; active != nullptr && e < computed.size(); ++e) {
    if (active->data[e] == 0) computed[e] = false;
  }
  return computed;
}

}  // namespace gwio
