// The parameters of solute and of heat.

#include "formats/flow123d/records/write/writing.hpp"
#include "model/values.hpp"

#include <gwio/hydraulics.hpp>

#include <algorithm>
#include <cmath>

namespace gwio::flow123d {
namespace {

// The tortuosity is built in.
ValuesAt diffusions(DeckWriting& deck) {
  return deck.changed(Quantity::diffusion, Quantity::porosity, 1,
                      [](double free, double pores) { return free / std::cbrt(pores); });
}

// 1.7 has one value for all substances. It multiplies a dispersivity by the square of the water per
// area.
void plan_old_dispersion(DeckWriting& deck, RecordPlan& plan) {
  static constexpr FieldKey along{keys::disp_l.name, Part::dispersion};
  static constexpr FieldKey across{keys::disp_t.name, Part::dispersion};
  static constexpr FieldKey diffusion{keys::diff_m.name, Part::dispersion};
  const auto water_per_area = [&deck](std::optional<double> time) {
    Column values = cross_sections(deck.model);
    const Column porosities = deck.cells.column(Quantity::porosity, 0, time);
    for (std::size_t e = 0; e < porosities.size(); ++e)
      values[e] *= porosities[e] > 0 ? porosities[e] : 1;
    return values;
  };
  const auto weakened = [&](Quantity quantity) -> ValuesAt {
    return [=, &deck](std::optional<double> time, Index substance) {
      Column values = deck.cells.column(quantity, substance, time);
      const Column water = water_per_area(time);
      for (std::size_t e = 0; e < values.size(); ++e) values[e] /= water[e] * water[e];
      return values;
    };
  };
  deck.add(plan, along, Need::if_given, weakened(Quantity::longitudinal_dispersivity));
  deck.add(plan, across, Need::if_given, weakened(Quantity::transverse_dispersivity));
  deck.add(plan, diffusion, Need::if_given, diffusions(deck));
  // The method is unstable unless its penalty is well above the water per area.
  deck.add(plan, keys::dg_penalty, Need::if_given,
           [=](std::optional<double> time, Index /*substance*/) {
             constexpr double margin = 100;
             Column values = water_per_area(time);
             for (double& value : values) value *= margin;
             return values;
           });
  if (!deck.stale.has(Part::dispersion)) return;
  deck.cells.report(
      Effect::noted, "the dispersivities",
      "Flow123d 1.7.0 applies them only where the Darcy flux × the cross-section is above 1e-6");
  if (deck.cells.species_count() > 1) {
    deck.cells.report(
        Effect::approximated, "the substances after the first",
        "with dispersion, Flow123d 1.7.0 computes only the first; a YAML deck has all");
  }
}

}  // namespace

void plan_solutes(DeckWriting& deck) {
  const bool is_1_7 = deck.generation == Generation::con_1_7;
  RecordPlan& plan =
      deck.plan(deck.transport, deck.solute,
                deck.is_galerkin ? Subject::galerkin_transport : Subject::explicit_transport);
  deck.add(plan, is_1_7 ? keys::por_m : keys::porosity, Need::always, Quantity::porosity);
  deck.add(plan, keys::init_conc, Need::always, Quantity::initial_concentration);
  // From 1.8 on, sources are per volume of rock.
  deck.add(plan, keys::sources_density, Need::if_unusual,
           is_1_7 ? Quantity::concentration_source : Quantity::mass_source);
  deck.add(plan, keys::sources_sigma, Need::if_unusual,
           deck.changed(Quantity::source_exchange_rate, Quantity::porosity, 1,
                        [=](double rate, double pores) { return is_1_7 ? rate : rate * pores; }));
  deck.add(plan, keys::sources_conc, Need::if_unusual, Quantity::source_concentration);
  if (deck.is_galerkin && is_1_7) plan_old_dispersion(deck, plan);
  if (deck.is_galerkin && !is_1_7) {
    deck.add(plan, keys::disp_l, Need::if_given, Quantity::longitudinal_dispersivity);
    deck.add(plan, keys::disp_t, Need::if_given, Quantity::transverse_dispersivity);
    deck.add(plan, keys::diff_m, Need::if_given, diffusions(deck));
  }
  if (deck.stale.has(Part::reactions)) plan_reactions(deck, &plan);
  if (deck.stale.has(Part::conditions)) plan_transport_conditions(deck, plan, Process::mass);
}

void plan_heat(DeckWriting& deck) {
  RecordPlan& plan = deck.plan(deck.heat, deck.heat, Subject::heat);
  if (deck.stale.has(Part::conditions)) plan_transport_conditions(deck, plan, Process::heat);
  if (!deck.stale.has(Part::heat)) return;
  const auto disperses = [&](Quantity quantity) {
    return has_nonzero(deck.cells.column(quantity, {}, deck.model.time.start));
  };
  const auto everywhere = [&](double value) -> ValuesAt {
    return [=, &deck](std::optional<double> /*time*/, Index /*substance*/) {
      return Column(deck.cells.computed.size(), value);
    };
  };
  const auto per_mass = [&](Quantity capacity, double density) {
    return deck.changed(capacity, capacity, 1,
                        [=](double value, double /*same*/) { return value / density; });
  };
  deck.add(plan, keys::heat_porosity, Need::always, Quantity::heat_porosity);
  if (disperses(Quantity::heat_longitudinal_dispersivity) ||
      disperses(Quantity::heat_transverse_dispersivity)) {
    // Flow123d multiplies a dispersivity by the conductivity in place of the capacity, so the two
    // are made equal.
    constexpr double least_conductivity = 1e-12;
    const ValuesAt conductivity = [&deck](std::optional<double> time, Index /*substance*/) {
      Column values = deck.cells.column(Quantity::fluid_thermal_conductivity, {}, time);
      values.resize(deck.cells.computed.size());
      for (double& value : values) value = std::fmax(value, least_conductivity);
      return values;
    };
    deck.add(plan, keys::fluid_density, Need::always,
             deck.changed(Quantity::fluid_heat_capacity, Quantity::fluid_thermal_conductivity, 0,
                          [](double capacity, double other) {
                            return capacity / std::fmax(other, least_conductivity);
                          }));
    deck.add(plan, keys::fluid_heat_capacity, Need::always, conductivity);
    deck.add(plan, keys::fluid_heat_conductivity, Need::always, conductivity);
    deck.record(deck.heat).comments = {
        " Flow123d scales dispersion by fluid_heat_conductivity / fluid_heat_capacity. So these "
        "are",
        " equal here, and fluid_density is raised to keep the heat capacity per volume."};
  } else {
    deck.add(plan, keys::fluid_density, Need::always, everywhere(keys::fluid_density.fallback));
    deck.add(plan, keys::fluid_heat_capacity, Need::always,
             per_mass(Quantity::fluid_heat_capacity, keys::fluid_density.fallback));
    deck.add(plan, keys::fluid_heat_conductivity, Need::always,
             Quantity::fluid_thermal_conductivity);
  }
  // Only the product of density and capacity counts.
  constexpr double usual_solid_density = 2500;
  deck.add(plan, keys::solid_density, Need::always, everywhere(usual_solid_density));
  deck.add(plan, keys::solid_heat_capacity, Need::always,
           per_mass(Quantity::solid_heat_capacity, usual_solid_density));
  deck.add(plan, keys::solid_heat_conductivity, Need::always, Quantity::solid_thermal_conductivity);
  deck.add(plan, keys::heat_disp_l, Need::if_unusual, Quantity::heat_longitudinal_dispersivity);
  deck.add(plan, keys::heat_disp_t, Need::if_unusual, Quantity::heat_transverse_dispersivity);
  deck.add(plan, keys::fluid_thermal_source, Need::if_unusual, Quantity::fluid_heat_source);
  deck.add(plan, keys::solid_thermal_source, Need::if_unusual, Quantity::solid_heat_source);
  const Physics& physics = deck.model.physics;
  if (!physics.sinks_keep_solute) {
    // So the water that a sink takes has its heat with it. In the convective form, added water is
    // as warm as that around it.
    deck.add(plan, keys::fluid_heat_exchange_rate, Need::if_unusual,
             deck.changed(Quantity::water_source, Quantity::heat_porosity, 1,
                          [&physics](double source, double pores) {
                            return (source < 0 || physics.convective_form) && pores > 0
                                       ? -source / pores
                                       : 0;
                          }));
  }
  deck.add(plan, keys::init_temperature, Need::always, Quantity::initial_temperature);
}

}  // namespace gwio::flow123d
