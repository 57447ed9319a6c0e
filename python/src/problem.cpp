// What a model poses: its physics, its times, its species and its observation points.

#include "bindings.hpp"

namespace gwio::python {
namespace {

void bind_physics(nb::module_& module) {
  nb::class_<Part<Physics>> type(module, "Physics", "Which equations the model poses.");
  show(type, "settings_text");
  member(type, "flow", &Physics::flow, "Whether it poses a flow problem.");
  member(type, "mass", &Physics::mass, "Whether it poses mass transport.");
  member(type, "heat", &Physics::heat, "Whether it poses heat transport.");
  member(type, "transient_flow", &Physics::transient_flow, "False for steady flow.");
  member(type, "transient_transport", &Physics::transient_transport, "False for steady transport.");
  member(type, "lumped_storage", &Physics::lumped_storage,
         "Whether the storage matrix is diagonal.");
  member(type, "density_driven", &Physics::density_driven, "Whether density drives the flow.");
  member(type, "unsaturated", &Physics::unsaturated, "Whether the flow is unsaturated.");
  member(type, "free_surface", &Physics::free_surface, "Whether the aquifer is unconfined.");
  member(type, "sorption", &Physics::sorption, "Whether sorption fields are in force.");
  member(type, "dual_porosity", &Physics::dual_porosity, "Whether there is an immobile zone.");
  member(type, "prefer_dispersivities", &Physics::prefer_dispersivities,
         "Whether dispersivities win over a tensor.");
  member(type, "split_sources", &Physics::split_sources,
         "Whether `mass_source` is a rate of water.");
  member(type, "convective_form", &Physics::convective_form,
         "False for the divergence form of transport.");
  member(type, "coupling", &Physics::coupling,
         "How elements exchange water with the sides that they lie on.");
  member(type, "scheme", &Physics::scheme, "The transport scheme.");
  member(type, "explicit_weight", &Physics::explicit_weight,
         "0 is implicit, 0.5 Crank-Nicolson, 1 explicit.");
  member(type, "p_laplacian", &Physics::p_laplacian,
         "The exponent of nonlinear diffusion; 0 for none.");
  member(type, "starts_in_equilibrium", &Physics::starts_in_equilibrium,
         "Whether the solid starts in equilibrium with the initial concentration.");
  member(type, "two_way_sources", &Physics::two_way_sources,
         "Whether `source_exchange_rate` also takes solute away.");
  member(type, "sinks_keep_solute", &Physics::sinks_keep_solute,
         "Whether water that a sink or storage takes leaves its solute behind.");
  member(type, "lumped_sources", &Physics::lumped_sources,
         "Whether an element's water source is put on its sides.");
  point_member(type, "gravity", &Physics::gravity,
               "A computed pressure head is the head plus this times the position.");
}

void bind_time(nb::module_& module) {
  using Held = Part<TimeSettings>;
  nb::class_<Held> type(module, "TimeSettings", "The run's times, in the model's unit of time.");
  show(type, "settings_text");
  member(type, "start", &TimeSettings::start, "When the run starts.");
  member(type, "end", &TimeSettings::end, "When it ends.");
  member(type, "step", &TimeSettings::step, "The constant step, or the first one if `adaptive`.");
  member(type, "adaptive", &TimeSettings::adaptive, "Whether the program chooses its steps.");
  member(type, "save_step", &TimeSettings::save_step, "The time between results.");
  member(type, "first_step", &TimeSettings::first_step, "A limit for the first step alone.");
  member(type, "step_growth", &TimeSettings::step_growth,
         "No step is longer than this many times the last.");
  member(type, "transport_step", &TimeSettings::transport_step,
         "A limit for the steps of explicit transport.");
  const auto list = [&](const char* name, std::vector<double> TimeSettings::*times,
                        const char* doc) {
    type.def_prop_rw(
        name,
        [times](const Held& self) -> Floats {
          return array_of(self.get().*times, Access::read_only);
        },
        [times](const Held& self, const ArrayLike& given) {
          self.get().*times = floats_of(given).values;
        },
        nb::for_getter(doc));
  };
  list("step_lengths", &TimeSettings::step_lengths,
       "In place of `step`. A read-only copy: assign a whole list.");
  list("save_times", &TimeSettings::save_times,
       "The times of results. A read-only copy: assign a whole list.");
}

void bind_species(nb::module_& module) {
  auto species = item_class<Species>(module, "Species", "A dissolved substance.");
  member(species, "name", &Species::name, "May be empty. Its number from 1 then stands for it.");
  member(species, "production", &Species::production,
         "A constant gain of concentration per time, everywhere.");
  member(species, "molar_mass", &Species::molar_mass,
         "Only its ratio to another species' counts, in a decay.");
  member(species, "solubility", &Species::solubility,
         "What is above it joins the solid, in kg/m3.");

  auto decay = item_class<Decay>(module, "Decay", "First-order decay of one species into others.");
  const auto phase = [&](const char* name, bool Decay::Phases::*flag) {
    decay.def_prop_rw(
        name, [flag](const Item<Decay>& self) { return self.get().phases.*flag; },
        [flag](const Item<Decay>& self, bool value) { self.get().phases.*flag = value; },
        nb::for_getter("Whether the parent decays in this phase."));
  };
  phase("dissolved", &Decay::Phases::dissolved);
  phase("sorbed", &Decay::Phases::sorbed);
  phase("immobile", &Decay::Phases::immobile);
  phase("immobile_sorbed", &Decay::Phases::immobile_sorbed);
  decay.def_prop_ro(
      "parent",
      [](const Item<Decay>& self) { return *species_name(self.store->model, self.get().parent); },
      "The species that decays.");
  member(decay, "given", &Decay::given, "What `value` is.");
  member(decay, "value", &Decay::value, "In the model's unit of time, or per it.");
  decay.def_prop_ro(
      "rate", [](const Item<Decay>& self) { return self.get().rate(); },
      "Per unit of time, however it is given.");
  decay.def_prop_ro(
      "products",
      [](const Item<Decay>& self) {
        std::map<std::string, double> shares;
        for (const Decay::Product& product : self.get().products)
          shares[*species_name(self.store->model, product.species)] += product.share;
        return shares;
      },
      "A copy of each product's share.");
}

void bind_observation_point(nb::module_& module) {
  using Held = Item<ObservationPoint>;
  auto type =
      item_class<ObservationPoint>(module, "ObservationPoint", "A place where results are wanted.");
  member(type, "name", &ObservationPoint::name, "May be empty.");
  type.def_prop_ro(
      "position", [](const Held& self) { return tuple_of(self.get().position); },
      "In metres from the mesh's origin, as the nodes are.");
  fixed_member(type, "node", &ObservationPoint::node, "The index of the node that it is tied to.");
  fixed_member(type, "element", &ObservationPoint::element,
               "The index of the element that the file says it is in.");
  fixed_member(type, "slice", &ObservationPoint::slice,
               "The slice of a layered mesh that it is on.");
}

}  // namespace

void bind_problem(nb::module_& module) {
  bind_physics(module);
  bind_time(module);
  bind_species(module);
  bind_observation_point(module);
}

}  // namespace gwio::python
