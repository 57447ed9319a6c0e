#include "ops/data/moving.hpp"

#include "model/traits.hpp"
#include "text/system.hpp"

#include <gwio/geometry.hpp>

#include <cmath>

namespace gwio::ops {
namespace {

// `pairs(add)` calls `add(source item, target item, weight)`.
template <class Pairs>
Field weighted_means(const Field& field, Location on, std::size_t items, Pairs pairs) {
  Field moved = emptied(field, on);
  const std::size_t width = field.components;
  const bool is_choice = is_enumerated(field.quantity);
  moved.data.assign(items * width * field.level_count(), missing);
  for (std::size_t level = 0; level < field.level_count(); ++level) {
    const std::span<const double> from = field.values(level);
    const std::span<double> to = moved.values(level);
    std::vector<double> weights(to.size());
    pairs([&](std::size_t source, std::size_t target, double weight) {
      for (std::size_t c = 0; c < width; ++c) {
        const double value = from[source * width + c];
        if (std::isnan(value)) continue;
        // A running mean, so that equal values stay exactly what they are.
        double& mean = to[target * width + c];
        if (is_choice && !std::isnan(mean)) continue;
        double& total = weights[target * width + c];
        total += weight;
        mean = std::isnan(mean) || total == 0 ? value : mean + (value - mean) * (weight / total);
      }
    });
  }
  return moved;
}

}  // namespace

std::vector<double> gather(const std::vector<double>& data, std::size_t levels, std::size_t width,
                           std::span<const Index> sources) {
  std::vector<double> gathered;
  if (data.empty()) return gathered;
  text::resize_large(gathered, levels * width * sources.size());
  double* to = gathered.data();
  for (std::size_t level = 0; level < levels; ++level) {
    const double* from = data.data() + level * (data.size() / levels);
    for (const Index source : sources) {
      for (std::size_t c = 0; c < width; ++c) *to++ = from[source * width + c];
    }
  }
  return gathered;
}

Field emptied(const Field& field, Location on) {
  return {field.name, field.quantity, on, field.unit, field.components, field.species, field.times};
}

Field on_elements(const Mesh& mesh, const Field& field) {
  if (field.on == Location::elements) return field;
  return weighted_means(field, Location::elements, mesh.element_count(), [&](auto add) {
    for (std::size_t i = 0; i < field.sides.size(); ++i) add(i, field.sides[i].element, 1);
    if (field.on != Location::nodes && field.on != Location::element_nodes) return;
    for (std::size_t e = 0; e < mesh.element_count(); ++e) {
      const std::size_t first = mesh.offsets[e];
      for (std::size_t k = first; k < first + node_count(shape(mesh.types[e])); ++k) {
        add(field.on == Location::nodes ? mesh.connectivity[k] : k, e, 1);
      }
    }
  });
}

Field on_nodes(const Mesh& mesh, const Field& field) {
  if (field.on == Location::nodes) return field;
  return weighted_means(field, Location::nodes, mesh.nodes.size(), [&](auto add) {
    for (std::size_t i = 0; i < field.sides.size(); ++i) {
      const Side side = field.sides[i];
      const bool edge = field.on == Location::edges;
      const double weight = edge ? 1 : measure(mesh, side);
      for (const Index node : edge ? edge_nodes(mesh, side) : side_nodes(mesh, side)) {
        add(i, node, weight);
      }
    }
    if (field.on != Location::elements && field.on != Location::element_nodes) return;
    for (Index e = 0; e < mesh.element_count(); ++e) {
      const double weight = std::abs(measure(mesh, e));
      for (std::size_t k = mesh.offsets[e]; k < mesh.offsets[e + 1]; ++k) {
        add(field.on == Location::elements ? e : k, mesh.connectivity[k], weight);
      }
    }
  });
}

}  // namespace gwio::ops
