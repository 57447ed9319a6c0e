#include <gwio/hydraulics.hpp>

#include "model/vectors.hpp"
#include "ops/data/element_values.hpp"
#include "ops/data/tensors.hpp"

#include <algorithm>
#include <numbers>

namespace gwio {
namespace {

using ops::ElementValues;
using namespace vectors;

class ConductivityForms {
 public:
  explicit ConductivityForms(const Model& model) : model_(model) {}

  Tensor of(Index e) const {
    if (transmissivity_.has(e)) return shaped(e, transmissivity_(e) / sections_[e]);
    if (scalar_.has(e)) return shaped(e, scalar_(e));
    if (resistivity_.has(e)) return shaped(e, 1 / resistivity_(e));
    if (x_.has(e)) return {x_(e), y_.value_or(e, x_(e)), z_.value_or(e, x_(e)), 0, 0, 0};
    if (tensor_.has(e)) return whole(tensor_, e);
    if (inverse_.has(e)) return ops::inverse(whole(inverse_, e));
    if (local_.has(e)) return ops::from_axes(flat(local_, e), ops::axes_of(model_.mesh, e));
    if (local_inverse_.has(e)) {
      return ops::from_axes(ops::inverse(flat(local_inverse_, e)), ops::axes_of(model_.mesh, e));
    }
    return {missing, missing, missing, missing, missing, missing};
  }

 private:
  static Tensor whole(const ElementValues& values, Index e) {
    return {values(e, 0), values(e, 1), values(e, 2), values(e, 3), values(e, 4), values(e, 5)};
  }

  // Across the plane it gets the mean, so that the whole tensor has an inverse.
  static Tensor flat(const ElementValues& values, Index e) {
    return {values(e, 0), values(e, 1), (values(e, 0) + values(e, 1)) / 2, values(e, 2), 0, 0};
  }

  Tensor shaped(Index e, double largest) const {
    if (anisotropy_.has(e)) {
      Tensor tensor = whole(anisotropy_, e);
      for (double& value : tensor) value *= largest;
      return tensor;
    }
    const double ratio = ratio_.value_or(e, 1);
    if (ratio == 1) return {largest, largest, largest, 0, 0, 0};
    const double angle = angle_.value_or(e, 0) * std::numbers::pi / 180;
    const double cosine = std::cos(angle);
    const double sine = std::sin(angle);
    return ops::from_axes({largest, largest * ratio, largest, 0, 0, 0},
                          {{{cosine, sine, 0}, {-sine, cosine, 0}, {0, 0, 1}}});
  }

  const Model& model_;
  std::vector<double> sections_ = cross_sections(model_);
  ElementValues scalar_{model_, Quantity::conductivity};
  ElementValues x_{model_, Quantity::conductivity_x};
  ElementValues y_{model_, Quantity::conductivity_y};
  ElementValues z_{model_, Quantity::conductivity_z};
  ElementValues tensor_{model_, Quantity::conductivity_tensor};
  ElementValues local_{model_, Quantity::local_conductivity_tensor};
  ElementValues resistivity_{model_, Quantity::resistivity};
  ElementValues inverse_{model_, Quantity::resistivity_tensor};
  ElementValues local_inverse_{model_, Quantity::local_resistivity_tensor};
  ElementValues transmissivity_{model_, Quantity::transmissivity};
  ElementValues ratio_{model_, Quantity::anisotropy_ratio};
  ElementValues angle_{model_, Quantity::anisotropy_angle};
  ElementValues anisotropy_{model_, Quantity::anisotropy_tensor};
};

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
