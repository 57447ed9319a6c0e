#include "forms/nodes/arrangement.hpp"
#include "model/traits.hpp"
#include "ops/mesh/places.hpp"
#include "text/strings.hpp"

#include <cmath>
#include <unordered_set>

namespace gwio::forms {
namespace {

std::vector<bool> elements_with_properties(const Model& model) {
  std::vector<bool> given(model.mesh.element_count());
  for (const Field& field : model.fields) {
    const bool is_law = field.quantity == Quantity::native && field.name == law_field;
    if (field.on != Location::elements || (!is_law && !is_conductivity_form(field))) continue;
    for (std::size_t e = 0; e < given.size(); ++e) {
      if (!std::isnan(field.data[e * field.components])) given[e] = true;
    }
  }
  return given;
}

// Which of the candidates lie on the mesh's outer sides.
std::vector<bool> on_boundary(const Mesh& mesh, const std::vector<bool>& candidates) {
  const unsigned spanned = mesh.dimension();
  std::vector<bool> outer(candidates.size());
  std::unordered_set<std::uint64_t> outer_edges;
  const auto contribution = [&](Index e) {
    return ops::Contribution{dimension(mesh.types[e]) == spanned, candidates[e]};
  };
  const auto visit = [&](unsigned, std::span<const Side> sides, std::span<const Index> elements) {
    if (sides.size() != 1) return;
    for (const Index e : elements) outer[e] = true;
    const Corners corners = side_nodes(mesh, sides[0]);
    for (unsigned k = 0; k < corners.count; ++k)
      outer_edges.insert(edge_key(corners.nodes[k], corners.nodes[(k + 1) % corners.count]));
  };
  ops::for_each_place(mesh, contribution, 1, {visit});
  for (Index e = 0; e < outer.size(); ++e) {
    if (candidates[e] && dimension(mesh.types[e]) == 1)
      outer[e] = outer_edges.contains(edge_key(mesh.element(e)[0], mesh.element(e)[1]));
  }
  return outer;
}

}  // namespace

// An element with a law or a conductivity is a feature. So is one inside the mesh that is in a
// set. The others only mark places, as Gmsh's boundary elements do.
std::vector<Index> find_features(const Model& model, const std::vector<bool>& used_nodes,
                                 Report& report) {
  const Mesh& mesh = model.mesh;
  const unsigned spanned = mesh.dimension();
  const std::vector<bool> given = elements_with_properties(model);
  std::vector<bool> grouped(mesh.element_count());
  std::vector<bool> marker(mesh.element_count());
  for (const Set& set : model.sets) {
    if (set.items.on != Location::elements) continue;
    for (const Index e : set.items.indices)
      (set.role == SetRole::boundary ? marker : grouped)[e] = true;
  }
  std::vector<bool> lower(mesh.element_count());
  for (Index e = 0; e < lower.size(); ++e) lower[e] = dimension(mesh.types[e]) < spanned;
  const std::vector<bool> outer = on_boundary(mesh, lower);

  std::vector<Index> features;
  std::size_t loose = 0;
  std::size_t ungrouped = 0;
  for (Index e = 0; e < lower.size(); ++e) {
    if (!lower[e] || marker[e]) continue;
    if (!given[e] && !grouped[e]) ++ungrouped;
    if (dimension(mesh.types[e]) == 0 || (!given[e] && (!grouped[e] || outer[e]))) continue;
    const std::span<const Index> corners = corners_of(mesh, e);
    if (std::all_of(corners.begin(), corners.end(), [&](Index node) { return used_nodes[node]; })) {
      features.push_back(e);
    } else {
      ++loose;
    }
  }
  if (loose > 0) {
    report.add(Effect::dropped, Topic::physics, text::counted(loose, "lower-dimensional element"),
               "a discrete feature must lie on nodes of the mesh around it");
  }
  if (ungrouped > 0) {
    report.add(Effect::dropped, Topic::mesh, text::counted(ungrouped, "lower-dimensional element"),
               "they are in no set and have no conductivity, so they are no discrete features");
  }
  return features;
}

}  // namespace gwio::forms
