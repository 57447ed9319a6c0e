#include "ops/mesh/layers.hpp"
#include "model/id_index.hpp"
#include "ops/mesh/plan.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

namespace gwio::ops {
namespace {

// An element's two ends; corner k of the top is above corner k of the bottom.
struct Pillar {
  unsigned corners = 0;
  std::array<Index, 4> top{};
  std::array<Index, 4> bottom{};
};

// Both ends run counter-clockwise from above. A hexahedron may stand on any of its faces.
std::optional<Pillar> pillar_of(const Mesh& mesh, Index element) {
  constexpr std::array<std::array<unsigned, 8>, 3> hexahedron_ends{
      {{0, 1, 2, 3, 4, 5, 6, 7}, {0, 4, 5, 1, 3, 7, 6, 2}, {0, 3, 7, 4, 1, 2, 6, 5}}};
  const ElementType type = shape(mesh.types[element]);
  if (type != ElementType::prism && type != ElementType::hexahedron) return std::nullopt;
  const std::span<const Index> nodes = mesh.element(element);
  const unsigned corners = node_count(type) / 2;
  for (const auto& ends : std::span(hexahedron_ends).first(corners == 4 ? 3 : 1)) {
    Pillar pillar{corners};
    for (unsigned k = 0; k < corners; ++k) {
      pillar.bottom[k] = nodes[ends[k]];
      pillar.top[k] = nodes[ends[corners + k]];
    }
    if (mesh.nodes[pillar.top[0]][2] < mesh.nodes[pillar.bottom[0]][2])
      std::swap(pillar.top, pillar.bottom);
    bool upright = true;
    for (unsigned k = 0; k < corners; ++k) {
      const Point& top = mesh.nodes[pillar.top[k]];
      const Point& bottom = mesh.nodes[pillar.bottom[k]];
      upright = upright &&
                top[2] - bottom[2] > std::abs(top[0] - bottom[0]) + std::abs(top[1] - bottom[1]);
    }
    if (!upright) continue;
    if (ring_area(mesh, std::span(pillar.top).first(corners)) < 0) {
      std::swap(pillar.top[1], pillar.top[corners - 1]);
      std::swap(pillar.bottom[1], pillar.bottom[corners - 1]);
    }
    return pillar;
  }
  return std::nullopt;
}

// The nodes slice by slice, if every column of them is as long as every other.
std::vector<Index> nodes_by_slice(const std::vector<Pillar>& pillars, std::size_t node_count,
                                  Index& per_slice) {
  std::vector<Index> below(node_count, no_index);
  std::vector<Index> above(node_count, no_index);
  for (const Pillar& pillar : pillars) {
    for (unsigned k = 0; k < pillar.corners; ++k) {
      const Index was_below = std::exchange(below[pillar.top[k]], pillar.bottom[k]);
      const Index was_above = std::exchange(above[pillar.bottom[k]], pillar.top[k]);
      if ((was_below != no_index && was_below != pillar.bottom[k]) ||
          (was_above != no_index && was_above != pillar.top[k])) {
        return {};
      }
    }
  }
  std::vector<Index> nodes;
  for (Index n = 0; n < node_count; ++n) {
    if (above[n] == no_index && below[n] != no_index) nodes.push_back(n);
  }
  per_slice = static_cast<Index>(nodes.size());
  if (nodes.empty()) return {};
  for (std::size_t first = 0;; first += per_slice) {
    const bool is_last = below[nodes[first]] == no_index;
    for (std::size_t i = first; i < first + per_slice; ++i) {
      if ((below[nodes[i]] == no_index) != is_last) return {};
      if (!is_last) nodes.push_back(below[nodes[i]]);
    }
    if (is_last) return nodes;
  }
}

// A mesher's rounding must not make the columns lean.
void straighten_columns(std::vector<Point>& nodes, Index per_slice) {
  for (std::size_t n = per_slice; n < nodes.size(); ++n) {
    const Point& top = nodes[n % per_slice];
    const double slack = 1e-10 * (std::abs(top[0]) + std::abs(top[1]) + top[2] - nodes[n][2]);
    if (std::abs(nodes[n][0] - top[0]) + std::abs(nodes[n][1] - top[1]) > slack) continue;
    nodes[n][0] = top[0];
    nodes[n][1] = top[1];
  }
}

}  // namespace

std::optional<Arrangement> as_layers(const Mesh& mesh, const std::vector<Index>& solids) {
  std::vector<Pillar> pillars;
  for (const Index e : solids) {
    const std::optional<Pillar> pillar = pillar_of(mesh, e);
    if (!pillar) return std::nullopt;
    pillars.push_back(*pillar);
  }
  Arrangement stack;
  Index per_slice = 0;
  stack.old_nodes = nodes_by_slice(pillars, mesh.nodes.size(), per_slice);
  if (stack.old_nodes.empty()) return std::nullopt;
  std::vector<Index> new_nodes(mesh.nodes.size());
  for (Index n = 0; n < stack.old_nodes.size(); ++n) {
    new_nodes[stack.old_nodes[n]] = n;
    stack.mesh.nodes.push_back(mesh.nodes[stack.old_nodes[n]]);
  }
  straighten_columns(stack.mesh.nodes, per_slice);

  // An outline is known by its edge that leaves its least column.
  std::vector<Pillar> outlines;
  std::unordered_map<std::uint64_t, Index> outline_by_edge;
  const auto columns_of = [&](const Pillar& pillar) {
    std::array<Index, 4> ring{};
    for (unsigned k = 0; k < pillar.corners; ++k) ring[k] = new_nodes[pillar.top[k]] % per_slice;
    std::rotate(ring.begin(), std::min_element(ring.begin(), ring.begin() + pillar.corners),
                ring.begin() + pillar.corners);
    return ring;
  };
  const auto edge_of = [](const std::array<Index, 4>& ring) {
    return std::uint64_t{ring[0]} << 32U | ring[1];
  };
  for (const Pillar& pillar : pillars) {
    if (new_nodes[pillar.top[0]] >= per_slice) continue;
    outline_by_edge[edge_of(columns_of(pillar))] = static_cast<Index>(outlines.size());
    outlines.push_back(pillar);
  }
  const auto layers = static_cast<Index>(stack.old_nodes.size() / per_slice - 1);
  if (outlines.size() * layers != pillars.size()) return std::nullopt;
  stack.old_elements.assign(pillars.size(), no_index);
  for (std::size_t p = 0; p < pillars.size(); ++p) {
    const Pillar& pillar = pillars[p];
    const Index layer = new_nodes[pillar.top[0]] / per_slice;
    const auto in_layer = [&](Index node) { return new_nodes[node] / per_slice == layer; };
    const std::array<Index, 4> ring = columns_of(pillar);
    const auto found = outline_by_edge.find(edge_of(ring));
    if (found == outline_by_edge.end() || columns_of(outlines[found->second]) != ring ||
        !std::all_of(pillar.top.begin(), pillar.top.begin() + pillar.corners, in_layer) ||
        std::exchange(stack.old_elements[layer * outlines.size() + found->second], solids[p]) !=
            no_index) {
      return std::nullopt;
    }
  }
  for (Index layer = 0; layer < layers; ++layer) {
    for (const Pillar& outline : outlines) {
      std::array<Index, 8> nodes{};
      for (unsigned k = 0; k < outline.corners; ++k) {
        nodes[outline.corners + k] = new_nodes[outline.top[k]] % per_slice + layer * per_slice;
        nodes[k] = nodes[outline.corners + k] + per_slice;
      }
      stack.mesh.add_element(outline.corners == 3 ? ElementType::prism : ElementType::hexahedron,
                             std::span(nodes).first(2 * outline.corners));
    }
  }
  stack.mesh.layering = Layering{layers, per_slice, static_cast<Index>(outlines.size())};
  return stack;
}

}  // namespace gwio::ops
