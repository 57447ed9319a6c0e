#include "formats/flow123d/records/schema.hpp"
#include "model/traits.hpp"
#include "text/hash.hpp"

namespace gwio::flow123d {
namespace {

template <class Value>
double as_hashed(const Value& value) {
  if constexpr (std::is_enum_v<Value>) {
    return static_cast<int>(value);
  } else {
    return static_cast<double>(value);
  }
}

template <class Value>
double as_hashed(const std::optional<Value>& value) {
  return value ? as_hashed(*value) : missing;
}

template <class... Values>
void add_values(text::Hash& hash, const Values&... values) {
  (hash.add_number(as_hashed(values)), ...);
}

void add_frame(text::Hash& hash, const Model& model) {
  const Mesh& mesh = model.mesh;
  hash.add_all(mesh.nodes);
  hash.add_all(mesh.types);
  hash.add_all(mesh.connectivity);
  hash.add_all(mesh.element_ids.listed);
  add_values(hash, mesh.element_ids.first, model.time_unit, model.time.start);
  for (const Set& set : model.sets) {
    if (set.role == SetRole::selection) continue;
    add_values(hash, set.number, set.role);
    hash.add_all(set.name);
    hash.add_all(set.items.indices);
  }
  for (const Species& species : model.species) {
    hash.add_all(species.name);
    add_values(hash, species.molar_mass);
  }
  const Physics& physics = model.physics;
  add_values(hash, physics.flow, physics.mass, physics.heat, physics.transient_flow,
             physics.transient_transport, physics.lumped_storage, physics.unsaturated,
             physics.sorption, physics.dual_porosity, physics.split_sources,
             physics.convective_form, physics.isotherm, physics.coupling, physics.scheme,
             physics.starts_in_equilibrium, physics.two_way_sources, physics.sinks_keep_solute,
             physics.lumped_sources);
  hash.add_all(physics.gravity);
}

void add_times(text::Hash& hash, const TimeSettings& time) {
  add_values(hash, time.end, time.step, time.adaptive, time.save_step, time.first_step,
             time.transport_step);
  hash.add_all(time.step_lengths);
  hash.add_all(time.save_times);
}

void add_condition(text::Hash& hash, const Condition& condition) {
  const Constraints& bounds = condition.constraints;
  add_values(hash, condition.process, condition.kind, condition.species, condition.head,
             condition.holds_on_outflow, bounds.kind);
  for (const std::optional<Bound>& bound :
       {bounds.minimum, bounds.maximum, bounds.minimum_head, bounds.maximum_head}) {
    add_values(hash, bound ? bound->value : missing);
  }
  hash.add_all(condition.unit.symbol() + bounds.unit.symbol());
  hash.add_all(condition.items.indices);
  hash.add_all(condition.items.sides);
  hash.add_all(condition.times);
  hash.add_all(condition.values);
  hash.add_all(condition.coefficients);
}

}  // namespace

Part part_of(Quantity quantity) {
  using enum Quantity;
  switch (quantity) {
    case cross_section: return Part::cross_section;
    case coupling_factor: return Part::coupling;
    case water_source: return Part::water_source;
    case specific_storage:
    case storage_coefficient: return Part::storage;
    case initial_head:
    case initial_pressure_head: return Part::initial_head;
    case porosity: return Part::porosity;
    case initial_concentration: return Part::initial_concentration;
    case initial_temperature: return Part::heat;
    case mass_source:
    case concentration_source:
    case source_exchange_rate:
    case source_concentration: return Part::solute_sources;
    default: break;
  }
  switch (role_of(quantity)) {
    case QuantityRole::conductivity:
    case QuantityRole::anisotropy: return Part::conductivity;
    case QuantityRole::dispersion: return Part::dispersion;
    case QuantityRole::heat: return Part::heat;
    case QuantityRole::initial:
    case QuantityRole::transport: return Part::reactions;
    default: return Part::none;
  }
}

Fingerprints fingerprints_of(const Model& model) {
  std::array<text::Hash, part_count> hashes;
  const auto of = [&](Part part) -> text::Hash& { return hashes[static_cast<std::size_t>(part)]; };
  add_frame(of(Part::frame), model);
  add_times(of(Part::times), model.time);
  for (const Field& field : model.fields) {
    if (part_of(field.quantity) == Part::none) continue;
    text::Hash& hash = of(part_of(field.quantity));
    add_values(hash, field.quantity, field.on, field.species);
    hash.add_all(field.unit.symbol());
    hash.add_all(field.times);
    hash.add_all(field.data);
  }
  for (const Condition& condition : model.conditions)
    add_condition(of(Part::conditions), condition);
  for (const Set& set : model.sets) of(Part::conditions).add_all(set.items.sides);
  for (const Species& species : model.species) {
    add_values(of(Part::solute_sources), species.production);
    add_values(of(Part::reactions), species.solubility);
  }
  for (const Decay& decay : model.decays) {
    const Decay::Phases& phases = decay.phases;
    add_values(of(Part::reactions), decay.parent, decay.rate(), phases.dissolved, phases.sorbed,
               phases.immobile, phases.immobile_sorbed);
    for (const Decay::Product& product : decay.products)
      add_values(of(Part::reactions), product.species, product.share);
  }
  Fingerprints prints{};
  for (std::size_t part = 0; part < part_count; ++part) prints[part] = hashes[part].value() | 1U;
  return prints;
}

}  // namespace gwio::flow123d
