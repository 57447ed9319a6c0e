#pragma once

// What the Model's vocabulary implies, for the formats and the solver alike.

#include <gwio/model.hpp>

#include <algorithm>

namespace gwio {

/// Whether a condition's values are those of the unknown, not a flux or a rate.
constexpr bool gives_unknown(ConditionKind kind) {
  return kind == ConditionKind::dirichlet || kind == ConditionKind::cauchy;
}

/// Whether items are named by an element and a local number.
constexpr bool is_local(Location on) { return on == Location::sides || on == Location::edges; }

constexpr bool has_meaning(Quantity quantity) {
  return quantity != Quantity::user && quantity != Quantity::native;
}

/// Whether the values are the numbers of an enumeration, which have no mean.
constexpr bool is_enumerated(Quantity quantity) {
  return quantity == Quantity::sorption_isotherm || quantity == Quantity::reaction_law;
}

inline bool is_conductivity_form(const Field& field) {
  return field.on == Location::elements && field.quantity >= Quantity::conductivity &&
         field.quantity <= Quantity::anisotropy_tensor;
}

/// Where a scheme has its unknowns.
constexpr Location location_of(TransportScheme scheme) {
  if (scheme == TransportScheme::fv_ncfe) return Location::sides;
  return scheme == TransportScheme::fv_fe ? Location::nodes : Location::elements;
}

/// Whether a boundary concentration is only that of the water that comes in.
constexpr bool fixes_inflow_alone(TransportScheme scheme) {
  return scheme == TransportScheme::explicit_upwind ||
         scheme == TransportScheme::discontinuous_galerkin;
}

inline bool has_production(const Model& model) {
  return std::any_of(model.species.begin(), model.species.end(),
                     [](const Species& species) { return species.production != 0; });
}

inline bool lists_any(const Links& links) {
  return links.joints.size() > 0 || !links.couplings.empty() || !links.overlaps.empty();
}

/// The same for both directions of an edge.
inline std::uint64_t edge_key(Index a, Index b) {
  return std::uint64_t{std::min(a, b)} << 32U | std::max(a, b);
}

/// The number of corners at each end of a prism or a hexahedron; 0 for any other element.
constexpr unsigned end_corners(ElementType type) {
  return type == ElementType::prism ? 3 : type == ElementType::hexahedron ? 4 : 0;
}

/// An element's nodes, less those of a higher order.
inline std::span<const Index> corners_of(const Mesh& mesh, std::size_t element) {
  return mesh.element(element).first(node_count(shape(mesh.types[element])));
}

}  // namespace gwio
