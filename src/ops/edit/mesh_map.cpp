#include "ops/edit/mesh_map.hpp"

#include "model/traits.hpp"
#include "model/vectors.hpp"
#include "ops/edit/places.hpp"
#include "ops/mesh/box.hpp"
#include "ops/mesh/selections.hpp"

namespace gwio::ops {
namespace {

using namespace vectors;

// A corner with less of a share is there by rounding: FEFLOW's text has few digits.
constexpr double least_weight = 1e-4;

std::vector<bool> highest_elements(const Mesh& mesh) {
  const unsigned highest = mesh.dimension();
  std::vector<bool> marks(mesh.element_count());
  for (std::size_t e = 0; e < marks.size(); ++e) marks[e] = dimension(mesh.types[e]) == highest;
  return marks;
}

std::vector<bool> nodes_of_sides(const Mesh& mesh, const std::vector<Side>& sides) {
  if (sides.empty()) throw ModelError("the mesh has no elements with an outer boundary");
  std::vector<bool> marks;
  mark_nodes(mesh, {Location::sides, {}, sides}, marks);
  return marks;
}

void tidy(std::vector<Stencil::Share>& shares) {
  std::erase_if(shares, [](const Stencil::Share& share) { return share.weight < least_weight; });
  double sum = 0;
  for (const Stencil::Share& share : shares) sum += share.weight;
  for (Stencil::Share& share : shares) share.weight /= sum;
  std::stable_sort(shares.begin(), shares.end(),
                   [](const auto& a, const auto& b) { return a.weight > b.weight; });
}

// The candidates for the point of a side that is nearest: on each edge, and within each triangle.
std::vector<std::vector<Stencil::Share>> feet_on(const Mesh& mesh, const Corners& side,
                                                 const Point& point) {
  std::vector<std::vector<Stencil::Share>> feet;
  for (unsigned k = 0; k < side.count; ++k) {
    const std::array nodes{side.nodes[k], side.nodes[(k + 1) % side.count],
                           side.nodes[(k + 2) % side.count]};
    const Point u = mesh.nodes[nodes[1]] - mesh.nodes[nodes[0]];
    const Point v = mesh.nodes[nodes[2]] - mesh.nodes[nodes[0]];
    const Point w = point - mesh.nodes[nodes[0]];
    const double along = dot(u, u) > 0 ? std::clamp(dot(w, u) / dot(u, u), 0.0, 1.0) : 0;
    feet.push_back({{nodes[0], 1 - along}, {nodes[1], along}});
    const Point normal = cross(u, v);
    if (side.count < 3 || dot(normal, normal) == 0) continue;
    const double s = dot(cross(w, v), normal) / dot(normal, normal);
    const double t = dot(cross(u, w), normal) / dot(normal, normal);
    if (s >= 0 && t >= 0 && s + t <= 1)
      feet.push_back({{nodes[0], 1 - s - t}, {nodes[1], s}, {nodes[2], t}});
  }
  return feet;
}

}  // namespace

NearestNode::NearestNode(const std::vector<Point>& points, std::vector<Index> among)
    : points_(points), order_(std::move(among)), axes_(order_.size()) {
  arrange(0, order_.size());
}

void NearestNode::arrange(std::size_t first, std::size_t last) {
  if (last - first < 2) return;
  Box box;
  for (std::size_t i = first; i < last; ++i) box.add(points_[order_[i]]);
  const Point size = box.size();
  const auto axis =
      static_cast<std::uint8_t>(std::max_element(size.begin(), size.end()) - size.begin());
  const std::size_t middle = (first + last) / 2;
  const auto at = [&](std::size_t i) { return order_.begin() + static_cast<std::ptrdiff_t>(i); };
  std::nth_element(at(first), at(middle), at(last),
                   [&](Index a, Index b) { return points_[a][axis] < points_[b][axis]; });
  axes_[middle] = axis;
  arrange(first, middle);
  arrange(middle + 1, last);
}

void NearestNode::search(std::size_t first, std::size_t last, const Point& point,
                         Best& best) const {
  if (first == last) return;
  const std::size_t middle = (first + last) / 2;
  const Point apart = point - points_[order_[middle]];
  if (length(apart) < best.distance) best = {order_[middle], length(apart)};
  const double beyond = apart[axes_[middle]];
  for (const bool lower : {beyond < 0, !(beyond < 0)}) {
    if (lower != (beyond < 0) && std::abs(beyond) >= best.distance) return;
    search(lower ? first : middle + 1, lower ? middle : last, point, best);
  }
}

Index NearestNode::to(const Point& point) const {
  Best best{order_.front(), HUGE_VAL};
  search(0, order_.size(), point, best);
  return best.node;
}

Body::Body(const Mesh& of_mesh)
    : mesh(of_mesh),
      elements(highest_elements(mesh)),
      outer(outer_sides({"", mesh})),
      outer_nodes(nodes_of_sides(mesh, outer)),
      locator_(mesh, elements),
      nearest_(mesh.nodes, marked_indices(outer_nodes)),
      sides_at_(mesh.nodes.size()) {
  for (Index s = 0; s < outer.size(); ++s) {
    for (const Index node : side_nodes(mesh, outer[s])) sides_at_[node].push_back(s);
  }
}

Stencil Body::on_nearest_side(const Point& point, double& share_of_side) const {
  std::vector<Index> sides = sides_at_[nearest_.to(point)];
  // Beside a short side, the nearest node need not be one of the nearest side.
  if (const std::optional<Place> place = locator_.locate(point)) {
    for (const Index node : corners_of(mesh, place->element))
      sides.insert(sides.end(), sides_at_[node].begin(), sides_at_[node].end());
  }
  Stencil best;
  double least = HUGE_VAL;
  for (const Index s : sides) {
    const Corners corners = side_nodes(mesh, outer[s]);
    Box box;
    for (const Index node : corners) box.add(mesh.nodes[node]);
    for (std::vector<Stencil::Share>& foot : feet_on(mesh, corners, point)) {
      Point apart = point;
      for (const Stencil::Share& share : foot)
        apart = apart - share.weight * mesh.nodes[share.node];
      if (best.side && !(length(apart) < least)) continue;
      least = length(apart);
      share_of_side = least == 0 ? 0 : least / length(box.size());
      best = {std::move(foot), outer[s].element, outer[s]};
    }
  }
  tidy(best.shares);
  return best;
}

Stencil Body::stencil_at(const Point& point, bool on_border) const {
  // A chord of a quarter circle is a fifth of its length from the arc.
  constexpr double reach = 0.25;
  const std::optional<Place> place = locator_.locate(point);
  if (!place || on_border) {
    double share_of_side = 0;
    Stencil projected = on_nearest_side(point, share_of_side);
    projected.is_beyond = !(share_of_side <= reach);
    projected.cuts_corner = !on_border;
    if (!place || !projected.is_beyond) return projected;
  }
  Stencil inside{{}, place->element};
  const std::span<const Index> corners = corners_of(mesh, place->element);
  for (std::size_t k = 0; k < corners.size(); ++k)
    inside.shares.push_back({corners[k], place->weights[k]});
  tidy(inside.shares);
  inside.cuts_corner =
      std::all_of(inside.shares.begin(), inside.shares.end(),
                  [&](const Stencil::Share& share) { return outer_nodes[share.node]; });
  return inside;
}

}  // namespace gwio::ops
