#include <gwio/hydraulics.hpp>

#include "model/vectors.hpp"
#include "ops/data/conductivity_forms.hpp"
#include "ops/data/element_values.hpp"
#include "ops/data/tensors.hpp"

#include <algorithm>

namespace gwio {
namespace {

using ops::ConductivityForms;
using ops::ElementValues;
using namespace vectors;

// From the element's centroid straight to the side, within the element.
Point way_to_side(const Mesh& mesh, Side side) {
  Point way = centroid(mesh, side) - centroid(mesh, side.element);
  const Corners corners = side_nodes(mesh, side);
  const auto along = [&](std::size_t k) {
    return mesh.nodes[corners.nodes[k]] - mesh.nodes[corners.nodes[0]];
  };
  if (corners.count == 1) return way;
  if (corners.count == 2) return way - (dot(way, along(1)) / dot(along(1), along(1))) * along(1);
  const Point normal = normalised(cross(along(1), along(2)));
  return dot(way, normal) * normal;
}

}  // namespace

std::vector<double> cross_sections(const Model& model) {
  const Mesh& mesh = model.mesh;
  const ElementValues given(model, Quantity::cross_section);
  std::vector<double> sections(mesh.element_count(), 1);
  for (Index e = 0; e < sections.size(); ++e) {
    if (given.has(e) && dimension(mesh.types[e]) < 3) sections[e] = given(e);
  }
  return sections;
}

std::vector<Tensor> conductivity_tensors(const Model& model) {
  const ConductivityForms forms(model);
  std::vector<Tensor> tensors(model.mesh.element_count());
  for (Index e = 0; e < tensors.size(); ++e) tensors[e] = forms.of(e);
  return tensors;
}

std::vector<double> coupling_conductances(const Model& model, const Topology& topology) {
  if (topology.couplings().empty()) return {};
  const ConductivityForms forms(model);
  const std::vector<double> sections = cross_sections(model);
  const ElementValues factors(model, Quantity::coupling_factor);
  const auto conductance = [&](const Coupling& link) {
    const double higher = sections[link.higher.element];
    const double factor = factors.value_or(link.lower, 1);
    if (model.physics.coupling == CouplingLaw::links) return link.coefficient * higher;
    if (model.physics.coupling == CouplingLaw::cross_section) return factor * sections[link.lower];
    const Point way = way_to_side(model.mesh, link.higher);
    const Point normal = normalised(way);
    if (model.physics.coupling == CouplingLaw::conductivity) {
      const double across = ops::between(normal, forms.of(link.lower), normal);
      return factor * 2 * across * higher * higher / sections[link.lower];
    }
    constexpr double tight = 1e4;
    const double across = ops::between(normal, forms.of(link.higher.element), normal);
    return tight * (std::isnan(across) ? 1 : across) * higher / length(way);
  };
  std::vector<double> conductances;
  conductances.reserve(topology.couplings().size());
  for (const Coupling& link : topology.couplings()) conductances.push_back(conductance(link));
  return conductances;
}

}  // namespace gwio
