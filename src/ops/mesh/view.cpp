#include "ops/mesh/view.hpp"

#include "model/traits.hpp"
#include "ops/data/moving.hpp"
#include "ops/mesh/plan.hpp"
#include "text/buffer.hpp"

#include <gwio/geometry.hpp>

#include <algorithm>
#include <cmath>

namespace gwio::ops {

View::View(const Model& model, Index slice) : mesh_(model.mesh), shown_(mesh_.nodes.size()) {
  require_slice(mesh_, slice);
  if (mesh_.layering) {
    take_slice(slice);
  } else {
    take_plane(model);
  }
  if (cells_.empty()) throw UnsupportedError("the model has no elements to draw");
  for (const Cell& cell : cells_) {
    for (const Index node : cell.nodes) shown_[node] = true;
  }
}

// A slice shows the layer below it; the last, the one above.
void View::take_slice(Index slice) {
  const Layering& layering = *mesh_.layering;
  const Index layer = std::min(slice, layering.layers - 1);
  const std::size_t end =
      std::min(std::size_t{layer + 1} * layering.elements_per_layer, mesh_.element_count());
  for (Index e = layer * layering.elements_per_layer; e < end; ++e) {
    for (Index local = 0; local < 2; ++local) {
      const Corners face = side_nodes(mesh_, {e, local});
      if (face.nodes[0] / layering.nodes_per_slice == slice)
        cells_.push_back({e, {face.begin(), face.end()}});
    }
  }
  caption_ = text::concat("slice ", slice + 1, " of ", layering.layers + 1, ", layer ", layer + 1);
}

void View::take_plane(const Model& model) {
  if (mesh_.dimension() == 3) {
    throw UnsupportedError(
        "a map needs a 2D model or a layered one",
        "choose its 2D elements with ElementFilter::dimensions, or write a .vtu");
  }
  // Seen along the axis in which it is thinnest.
  Point reach{};
  for (const Point& node : mesh_.nodes) {
    for (std::size_t k = 0; k < 3; ++k)
      reach[k] = std::max(reach[k], std::abs(node[k] - mesh_.nodes[0][k]));
  }
  if (reach[2] > std::min(reach[0], reach[1])) {
    axes_ = {reach[0] >= reach[1] ? std::size_t{0} : 1, 2};
    caption_ = axes_[0] == 0 ? "x-z plane" : "y-z plane";
  }
  const std::vector<bool> computed = computed_elements(model);
  for (Index e = 0; e < mesh_.element_count(); ++e) {
    const std::span<const Index> corners = corners_of(mesh_, e);
    if (computed[e]) cells_.push_back({e, {corners.begin(), corners.end()}});
  }
}

std::vector<double> View::values(const Field& field, double time) const {
  const bool as_it_is = field.on == Location::nodes || field.on == Location::elements;
  const Field moved = as_it_is ? Field() : ops::on_elements(mesh_, field);
  const std::span<const double> level = (as_it_is ? field : moved).values(field.level_at(time));
  const bool is_vector = field.components == 3 && (field.quantity == Quantity::darcy_velocity ||
                                                   field.quantity == Quantity::user);
  const auto at = [&](std::size_t item) {
    const double* own = &level[item * field.components];
    return is_vector ? std::hypot(own[0], own[1], own[2]) : own[0];
  };
  std::vector<double> values;
  for (const Cell& cell : cells_) {
    double mean = field.on == Location::nodes ? 0 : at(cell.element);
    for (std::size_t k = 0; field.on == Location::nodes && k < cell.nodes.size(); ++k) {
      mean += (at(cell.nodes[k]) - mean) / static_cast<double>(k + 1);
    }
    values.push_back(mean);
  }
  return values;
}

}  // namespace gwio::ops
