// Sources that depend on the concentration, and the solute that a sink takes along.

#include "forms/solutes/solutes.hpp"
#include "model/values.hpp"
#include "ops/data/levels.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace gwio::forms {
namespace {

const Field* of_species(const Model& model, Quantity quantity, Index species) {
  return model.find(quantity, Location::elements, species);
}

template <class Test>
bool any_value(const Model& model, Quantity quantity, Test test) {
  return std::any_of(model.fields.begin(), model.fields.end(), [&](const Field& field) {
    return field.quantity == quantity && std::any_of(field.data.begin(), field.data.end(), test);
  });
}

bool is_negative(double value) { return value < 0; }
bool is_nonzero(double value) { return std::abs(value) > 0; }
bool has_sinks(const Model& model) {
  return any_value(model, Quantity::water_source,
                   model.physics.convective_form ? is_nonzero : is_negative);
}
bool has_exchange(const Model& model) {
  return any_value(model, Quantity::source_exchange_rate, is_nonzero);
}

Field zeros(const Model& model, Quantity quantity, Index species) {
  Field made = Field::of(quantity, Location::elements, standard_unit(quantity, model.time_unit),
                         model.mesh.element_count(), 0);
  made.species = own_species(model, species);
  return made;
}

// The species' values, with 0 where it has none.
Field or_zeros(const Model& model, Quantity quantity, Index species) {
  Field made = zeros(model, quantity, species);
  combine(made, of_species(model, quantity, species), 0, std::plus<>());
  return made;
}

// The share of the water that the sinks take in a unit of time. In the convective form, added water
// is like the water around it, as if a source were a negative sink.
Field sink_rates(const Model& model, Index species) {
  Field rates = or_zeros(model, Quantity::water_source, species);
  combine(
      rates, of_species(model, Quantity::porosity, species), 1, [&](double source, double pores) {
        return (source < 0 || model.physics.convective_form) && pores > 0 ? 0 - source / pores : 0;
      });
  return rates;
}

// Where sorption is not linear, the solid is left out, and that is reported.
Field retardations(const Model& model, Index species, const Field& rates, Report& report) {
  Field made = zeros(model, Quantity::user, species);
  const Sorption sorption(model, species);
  for (Index e = 0; e < made.data.size(); ++e) made.data[e] = sorption.retardation(e);
  if (has_nonzero(rates.data) && (has_gaps(made.data) || model.physics.dual_porosity)) {
    report.add(Effect::approximated, Topic::physics, "the rate at which solute is lost",
               "it allows for linear sorption in the mobile zone alone");
  }
  return made;
}

void replace_fields(Model& model, std::initializer_list<Quantity> quantities,
                    std::vector<Field> made) {
  remove_fields(model, quantities);
  for (Field& field : made) {
    if (has_nonzero(field.data)) model.fields.push_back(std::move(field));
  }
}

void report_other_sinks(Report& report, bool are_to_keep) {
  report.add(Effect::approximated, Topic::physics, "the solute at sinks and sources",
             are_to_keep ? "in this version of Flow123d, water leaves and joins without solute, "
                           "unless through a side"
                         : "the water that a sink takes carries it along, unlike in Flow123d");
}

}  // namespace

void make_losses_sources(Model& model, Report& report) {
  const Physics& physics = model.physics;
  if (!physics.two_way_sources && has_exchange(model)) {
    report.add(Effect::approximated, Topic::physics, "field source_exchange_rate",
               "it also takes solute away where there is more than source_concentration");
  }
  const bool has_other_laws = any_value(model, Quantity::reaction_law, [](double law) {
    return law > static_cast<int>(ReactionLaw::decay);
  });
  const bool takes_sinks = !physics.sinks_keep_solute && has_sinks(model);
  if (!physics.sinks_keep_solute && physics.transient_flow) {
    report.add(Effect::noted, Topic::physics, "the solute of stored water",
               "in Flow123d, water that goes into storage leaves it behind");
  }
  if (!takes_sinks && (has_other_laws || !any_value(model, Quantity::reaction_rate, is_nonzero)))
    return;

  std::vector<Field> made;
  for (Index s = 0; s < species_count(model); ++s) {
    Field lost = has_other_laws ? zeros(model, Quantity::reaction_rate, s)
                                : or_zeros(model, Quantity::reaction_rate, s);
    combine(lost, of_species(model, Quantity::reaction_law, s), 1, std::multiplies<>());
    const Field factors = retardations(model, s, lost, report);
    combine(lost, &factors, 1, std::multiplies<>());
    const Field sunk = sink_rates(model, s);
    if (takes_sinks) combine(lost, &sunk, 0, std::plus<>());

    Field rate = or_zeros(model, Quantity::source_exchange_rate, s);
    Field target = or_zeros(model, Quantity::source_concentration, s);
    combine(target, &rate, 0, std::multiplies<>());
    combine(rate, &lost, 0, std::plus<>());
    combine(target, &rate, 0, [](double gain, double all) { return gain == 0 ? 0 : gain / all; });
    made.insert(made.end(), {std::move(rate), std::move(target)});
  }
  if (!has_other_laws)
    remove_fields(model,
                  {Quantity::reaction_rate, Quantity::reaction_law, Quantity::reaction_exponent});
  replace_fields(model, {Quantity::source_exchange_rate, Quantity::source_concentration},
                 std::move(made));
}

void make_sources_losses(Model& model, Report& report) {
  const bool is_two_way = std::exchange(model.physics.two_way_sources, false);
  if (is_two_way && model.physics.sinks_keep_solute &&
      any_value(model, Quantity::source_exchange_rate, is_negative))
    model.physics.convective_form = true;
  const bool keeps = std::exchange(model.physics.sinks_keep_solute, false) && has_sinks(model);
  if (!is_two_way || !has_exchange(model)) {
    if (keeps) report_other_sinks(report, false);
    return;
  }
  std::vector<Field> made;
  for (Index s = 0; s < species_count(model); ++s) {
    Field lost = or_zeros(model, Quantity::source_exchange_rate, s);
    Field gained = or_zeros(model, Quantity::source_concentration, s);
    combine(gained, &lost, 0, std::multiplies<>());
    combine(gained, of_species(model, Quantity::porosity, s), 1, std::multiplies<>());
    combine(made.emplace_back(or_zeros(model, Quantity::mass_source, s)), &gained, 0,
            std::plus<>());

    const Field sunk = sink_rates(model, s);
    combine(lost, keeps ? &sunk : nullptr, 0, [&](double all, double by_sinks) {
      constexpr double rounding = 1e-9;
      if (all - by_sinks < -rounding * std::abs(by_sinks)) report_other_sinks(report, false);
      return all - by_sinks > rounding * std::abs(by_sinks) ? all - by_sinks : 0;
    });
    const Field factors = retardations(model, s, lost, report);
    combine(lost, &factors, 1, std::divides<>());
    combine(made.emplace_back(or_zeros(model, Quantity::reaction_rate, s)), &lost, 0,
            std::plus<>());
  }
  replace_fields(model,
                 {Quantity::source_exchange_rate, Quantity::source_concentration,
                  Quantity::mass_source, Quantity::reaction_rate},
                 std::move(made));
}

void report_one_way_sources(const Model& model, Report& report) {
  if (!model.physics.sinks_keep_solute && has_sinks(model)) report_other_sinks(report, true);
  if (model.physics.two_way_sources && has_exchange(model)) {
    report.add(Effect::approximated, Topic::physics, "field source_exchange_rate",
               "in this version of Flow123d, it takes no solute away");
  }
}

bool has_simple_solutes(const Model& model) {
  const Physics& physics = model.physics;
  const auto has_chemistry = [](const Species& species) {
    return species.molar_mass != 1 || species.solubility;
  };
  const auto has_phases = [](const Decay& decay) { return decay.phases != Decay::Phases{}; };
  return !physics.mass ||
         (physics.starts_in_equilibrium && !physics.two_way_sources && !physics.sinks_keep_solute &&
          std::none_of(model.species.begin(), model.species.end(), has_chemistry) &&
          std::none_of(model.decays.begin(), model.decays.end(), has_phases));
}

}  // namespace gwio::forms

void gwio::simplify_solutes(Model& model, Report& report) {
  if (forms::has_simple_solutes(model)) return;
  const TimeUnit time = model.time_unit;
  model = in_standard_units(std::move(model), time);
  forms::start_in_equilibrium(model, report);
  forms::decay_by_element(model, report);
  forms::decay_in({}, model, report);
  for (Decay& decay : model.decays) decay.phases = {};
  model.physics.saves_before_decay = false;
  forms::drop_chemistry(model, report);
  forms::make_sources_losses(model, report);
}
