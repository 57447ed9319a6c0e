#include <gwio/build.hpp>

#include "ops/mesh/layers.hpp"
#include "ops/mesh/plan.hpp"
#include "text/buffer.hpp"

#include <gwio/model.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace gwio {
namespace {

void add_slice(Mesh& stack, const Mesh& plan, const std::vector<double>& elevations) {
  const std::size_t per_slice = plan.nodes.size();
  const std::size_t slice = stack.nodes.size() / per_slice + 1;
  if (elevations.size() != 1 && elevations.size() != per_slice) {
    throw ModelError(text::concat("slice ", slice, " has ", elevations.size(),
                                  " elevations, and the plan has ", per_slice, " nodes"));
  }
  for (std::size_t n = 0; n < per_slice; ++n) {
    const double z = elevations[elevations.size() == 1 ? 0 : n];
    const double above = slice == 1 ? HUGE_VAL : stack.nodes[stack.nodes.size() - per_slice][2];
    if (!std::isfinite(z) || z >= above) {
      throw ModelError(
          text::concat("slice ", slice, " has the elevation ", z, " at node ", plan.node_ids[n]),
          "slices run from the top, and each must lie below the one before it");
    }
    stack.nodes.push_back({plan.nodes[n][0], plan.nodes[n][1], z});
  }
}

}  // namespace

Mesh extrude(const Mesh& plan, const std::vector<std::vector<double>>& elevations) {
  validate(Model{.mesh = plan});
  const auto is_polygon = [](ElementType type) {
    return type == ElementType::triangle || type == ElementType::quadrangle;
  };
  if (plan.types.empty() || !std::all_of(plan.types.begin(), plan.types.end(), is_polygon)) {
    throw ModelError("a plan must have first-order triangles and quadrangles, and nothing else");
  }
  if (elevations.size() < 2) throw ModelError("a layer needs a slice above it and one below");
  if (2 * plan.connectivity.size() + plan.nodes.size() >
      std::numeric_limits<Index>::max() / elevations.size()) {
    throw ModelError("the layers would have more nodes or corners than a mesh can hold");
  }
  Mesh stack{.origin = plan.origin};
  for (const std::vector<double>& slice : elevations) add_slice(stack, plan, slice);
  const Layering layering{static_cast<Index>(elevations.size() - 1),
                          static_cast<Index>(plan.nodes.size()),
                          static_cast<Index>(plan.element_count())};
  for (Index layer = 0; layer < layering.layers; ++layer) {
    for (Index e = 0; e < layering.elements_per_layer; ++e) {
      const std::span<const Index> ring = plan.element(e);
      const std::size_t corners = ring.size();
      const bool is_clockwise = ops::ring_area(plan, ring) < 0;
      std::array<Index, 8> nodes{};
      for (std::size_t k = 0; k < corners; ++k) {
        nodes[corners + k] =
            ring[is_clockwise ? (corners - k) % corners : k] + layer * layering.nodes_per_slice;
        nodes[k] = nodes[corners + k] + layering.nodes_per_slice;
      }
      stack.add_element(corners == 3 ? ElementType::prism : ElementType::hexahedron,
                        std::span(nodes).first(2 * corners));
    }
  }
  stack.layering = layering;
  return stack;
}

std::optional<Arrangement> find_layers(const Mesh& mesh) {
  std::vector<Index> solids;
  for (Index e = 0; e < mesh.element_count(); ++e) {
    if (dimension(mesh.types[e]) == 3) solids.push_back(e);
  }
  std::optional<Arrangement> stack = ops::as_layers(mesh, solids);
  if (stack) stack->mesh.origin = mesh.origin;
  return stack;
}

}  // namespace gwio
