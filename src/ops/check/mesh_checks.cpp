#include "model/id_index.hpp"
#include "model/traits.hpp"
#include "model/vectors.hpp"
#include "ops/check/checks.hpp"
#include "ops/mesh/coincidence.hpp"
#include "ops/mesh/describe.hpp"
#include "text/buffer.hpp"

#include <algorithm>
#include <set>

namespace gwio::ops {
namespace {

using namespace vectors;

void check_ids(Inspection& found, const Ids& ids, std::size_t count,
               std::string (*describe)(const Mesh&, Index)) {
  const IdIndex index(ids, count);
  if (!index.first_duplicate()) return;
  const Mesh& mesh = found.model.mesh;
  for (Index i = 0; i < count; ++i) {
    const Index first = index.find(ids[i]);
    if (first == i) continue;
    found.add(Fault::duplicate_id, describe(mesh, i), "has the id of " + describe(mesh, first));
  }
}

double reach(const Mesh& mesh, std::span<const Index> nodes) {
  double longest = 0;
  for (const Index node : nodes) {
    longest = std::max(longest, length(mesh.nodes[node] - mesh.nodes[nodes[0]]));
  }
  return longest;
}

void check_shapes(Inspection& found) {
  const Mesh& mesh = found.model.mesh;
  for (Index e = 0; e < mesh.element_count(); ++e) {
    const unsigned spanned = dimension(mesh.types[e]);
    if (spanned == 0) continue;
    const double size = measure(mesh, e);
    constexpr double flat = 1e-12;
    constexpr std::array nouns{"length", "area", "volume"};
    if (!(std::abs(size) > flat * std::pow(reach(mesh, mesh.element(e)), spanned))) {
      found.add(Fault::degenerate_element, describe_element(mesh, e),
                text::concat("has no ", nouns.at(spanned - 1)));
    } else if (size < 0) {
      found.add(Fault::inverted_element, describe_element(mesh, e),
                "is inside out: its volume is " + text::rounded(size));
    }
  }
}

// A polygon has no inside and outside of its own, but can lie on top of its neighbour.
void check_folds(Inspection& found) {
  const Mesh& mesh = found.model.mesh;
  for (Index facet = 0; facet < found.topology.facet_count(); ++facet) {
    const std::span<const Side> sides = found.topology.sides(facet);
    if (sides.size() != 2 || dimension(mesh.types[sides[0].element]) != 2) continue;
    const Corners ends = side_nodes(mesh, sides[0]);
    const Point& start = mesh.nodes[ends.nodes[0]];
    const auto normal = [&](Side side) {
      return normalised(
          cross(mesh.nodes[ends.nodes[1]] - start, centroid(mesh, side.element) - start));
    };
    if (dot(normal(sides[0]), normal(sides[1])) > 1 - 1e-12) {
      found.add(Fault::inverted_element, describe_element(mesh, sides[1].element),
                "is folded over " + describe_element(mesh, sides[0].element));
    }
  }
}

bool same_place(const Mesh& mesh, std::span<const Index> a, std::span<const Index> b,
                double scale) {
  // Parts that have their own nodes meet only to the digits of their file.
  const double slack = 1e-4 * scale;
  return a.size() == b.size() && std::all_of(a.begin(), a.end(), [&](Index node) {
           return std::any_of(b.begin(), b.end(), [&](Index other) {
             return length(mesh.nodes[node] - mesh.nodes[other]) <= slack;
           });
         });
}

void check_stated_links(Inspection& found) {
  const Mesh& mesh = found.model.mesh;
  std::set<Side> seen;
  // Fractures that are given in their own frames are joined by the file's word alone.
  const bool has_frames = std::any_of(found.model.sets.begin(), found.model.sets.end(),
                                      [](const Set& set) { return set.plane.has_value(); });
  const auto check_place = [&](Side side, std::span<const Index> other,
                               const auto& describe_other) {
    const Corners own = side_nodes(mesh, side);
    if (has_frames || same_place(mesh, {own.begin(), own.end()}, other,
                                 reach(mesh, mesh.element(side.element)))) {
      return;
    }
    found.add(Fault::wrong_neighbours, describe_side(mesh, side),
              "is linked to " + describe_other() + ", which is elsewhere");
  };
  for (std::size_t j = 0; j < mesh.links.joints.size(); ++j) {
    const std::span<const Side> sides = mesh.links.joints[j];
    for (const Side side : sides) {
      const Corners first = side_nodes(mesh, sides[0]);
      check_place(side, {first.begin(), first.end()},
                  [&] { return describe_side(mesh, sides[0]); });
      if (seen.insert(side).second) continue;
      found.add(Fault::wrong_neighbours, describe_side(mesh, side), "is in two joints");
    }
  }
  for (const Coupling& link : mesh.links.couplings) {
    check_place(link.higher, corners_of(mesh, link.lower),
                [&] { return describe_element(mesh, link.lower); });
  }
}

void check_missing_links(Inspection& found) {
  const Mesh& mesh = found.model.mesh;
  if (!mesh.links.complete) return;
  const Topology& topology = found.topology;
  const Links derived = derive_links(mesh, computed_elements(found.model));
  for (std::size_t j = 0; j < derived.joints.size(); ++j) {
    const std::span<const Side> sides = derived.joints[j];
    for (const Side side : sides) {
      if (topology.facet(side) == topology.facet(sides[0])) continue;
      found.add(Fault::wrong_neighbours, describe_side(mesh, side),
                "is not joined to " + describe_side(mesh, sides[0]) + ", which has its nodes");
    }
  }
  std::set<std::pair<Index, Side>> stated;
  for (const Coupling& link : mesh.links.couplings) stated.emplace(link.lower, link.higher);
  for (const Coupling& link : derived.couplings) {
    if (stated.contains({link.lower, link.higher})) continue;
    found.add(Fault::wrong_neighbours, describe_side(mesh, link.higher),
              "is not coupled to " + describe_element(mesh, link.lower) + ", which lies on it");
  }
}

void check_nodes(Inspection& found) {
  const Mesh& mesh = found.model.mesh;
  // Where a file joins sides that have their own nodes, those are meant to coincide.
  std::vector<bool> joined(mesh.nodes.size());
  for (std::size_t j = 0; j < mesh.links.joints.size(); ++j) {
    const std::span<const Side> sides = mesh.links.joints[j];
    for (const Side side : sides) {
      const Corners own = side_nodes(mesh, side);
      const Corners first = side_nodes(mesh, sides[0]);
      if (std::is_permutation(own.begin(), own.end(), first.begin(), first.end())) continue;
      for (const Index node : own) joined[node] = true;
      for (const Index node : first) joined[node] = true;
    }
  }
  const std::vector<Index> first = first_coincident(mesh, 1e-12 * extent_of(mesh));
  for (Index n = 0; n < first.size(); ++n) {
    if (!std::isfinite(length(mesh.nodes[n]))) {
      found.add(Fault::missing_value, describe_node(mesh, n), "has no finite position");
    } else if (first[n] != n && !(joined[n] && joined[first[n]])) {
      found.add(Fault::coincident_nodes, describe_node(mesh, n),
                text::concat("coincides with node ", mesh.node_ids[first[n]]));
    }
  }
}

}  // namespace

void check_mesh(Inspection& inspection) {
  const Mesh& mesh = inspection.model.mesh;
  check_ids(inspection, mesh.node_ids, mesh.nodes.size(), describe_node);
  check_ids(inspection, mesh.element_ids, mesh.element_count(), describe_element);
  check_shapes(inspection);
  check_folds(inspection);
  check_stated_links(inspection);
  check_missing_links(inspection);
  check_nodes(inspection);
}

}  // namespace gwio::ops
