#pragma once

// What the Model's vocabulary implies, for the formats and the solver alike.

#include <gwio/model.hpp>

#include <algorithm>

namespace gwio {

/// What a quantity is to a model.
enum class QuantityRole {
  none,  ///< A user's or a native field.
  result,
  initial,
  conductivity,  ///< One of the forms that give its size.
  anisotropy,    ///< Shapes a conductivity that is one number.
  geometry,
  flow,  ///< Any other parameter of flow.
  dispersion,
  transport,  ///< Any other parameter of transport.
  heat,       ///< A parameter of heat transport.
};

struct QuantityTraits {
  Quantity quantity;
  std::string_view name;
  QuantityRole role;
  std::string_view unit;  ///< In SI. Empty where it depends on the element or on another field.
  unsigned components = 1;
  bool may_be_summed =
      false;  ///< An aquifer seen from above may give it summed over its thickness.
};

const QuantityTraits& traits_of(Quantity quantity);
inline QuantityRole role_of(Quantity quantity) { return traits_of(quantity).role; }

constexpr bool is_flux(ConditionKind kind) {
  return kind == ConditionKind::neumann || kind == ConditionKind::total_flux;
}

/// Whether a condition's values are those of the unknown, not a flux or a rate.
constexpr bool gives_unknown(ConditionKind kind) {
  return kind == ConditionKind::dirichlet || kind == ConditionKind::cauchy;
}

/// Whether `minimum` and `maximum` are the same kind of value as the condition's own.
inline bool bounds_own_values(const Condition& condition) {
  const ConditionKind bounded = condition.constraints.kind.value_or(condition.kind);
  return bounded == condition.kind || (gives_unknown(bounded) && gives_unknown(condition.kind));
}

/// A head that holds only while no more than a given flux comes in.
inline bool is_seepage(const Condition& condition) {
  const Constraints& bounds = condition.constraints;
  const bool is_density =
      bounds.kind == ConditionKind::neumann && condition.items.on == Location::sides;
  const bool bounds_flow = is_density || (bounds.kind && !gives_unknown(*bounds.kind) &&
                                          bounds.maximum && bounds.maximum->value == 0);
  return condition.process == Process::flow && condition.kind == ConditionKind::dirichlet &&
         bounds_flow && bounds.maximum && !bounds.maximum->series && !bounds.minimum &&
         !bounds.minimum_head && !bounds.maximum_head;
}

/// The head below which a river gives no more water, if that is all that constrains it.
inline std::optional<double> river_bed(const Condition& condition) {
  const Constraints& bounds = condition.constraints;
  const bool bounds_head = bounds.kind && gives_unknown(*bounds.kind) &&
                           condition.head == HeadKind::hydraulic &&
                           (bounds.unit == Unit() ? condition.unit : bounds.unit) == Unit("m");
  const std::optional<Bound>& bed = bounds.minimum ? bounds.minimum : bounds.minimum_head;
  if (condition.process != Process::flow || condition.kind != ConditionKind::cauchy || !bed ||
      bed->series || bounds.maximum || bounds.maximum_head ||
      (bounds.minimum && (bounds.minimum_head || !bounds_head))) {
    return std::nullopt;
  }
  return bed->value;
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
  const QuantityRole role = role_of(field.quantity);
  return field.on == Location::elements &&
         (role == QuantityRole::conductivity || role == QuantityRole::anisotropy);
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
