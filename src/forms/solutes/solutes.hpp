#pragma once

// Programs differ in what an initial concentration means, in which phases decay and in what a sink
// takes along. These steps restate a transport problem in another program's terms.
// All take a model in standard units, with its parameters on elements.

#include "forms/shared.hpp"
#include "ops/data/sorption.hpp"

namespace gwio::forms {

/// Whether `simplify_solutes` would leave the model as it is.
bool has_simple_solutes(const Model& model);

/// Puts the solute that the solid holds at the start into the water, and leaves the solid clean.
void start_clean(Model& model, Report& report);
/// The reverse: shares the initial mass between the water and the solid.
void start_in_equilibrium(Model& model, Report& report);

/// Changes the rate of each decay so that as much mass decays if it acts in these phases.
void decay_in(Decay::Phases phases, Model& model, Report& report);
/// Makes a decay act in both phases where the retardation differs between elements. It keeps the
/// lowest rate, and `reaction_rate` gets the rest.
void decay_by_element(Model& model, Report& report);
/// Puts the ratios of molar masses into the products' shares, and drops the solubilities.
void drop_chemistry(Model& model, Report& report);
/// Makes a `Decay` of each rate of decay that is the same in all elements.
void make_decays_of_rates(Model& model);
/// Adds a species for the decays that have no product.
void give_decays_products(Model& model, Report& report);

/// Makes two-way sources of the rates of decay, and of what the sinks take along.
void make_losses_sources(Model& model, Report& report);
/// The reverse, as far as it goes.
void make_sources_losses(Model& model, Report& report);
/// Reports the sources and sinks that act otherwise in a program with one-way sources, whose sinks
/// keep the solute.
void report_one_way_sources(const Model& model, Report& report);

/// Puts linear sorption into a larger porosity.
void retard_by_porosity(Model& model, Report& report);

/// The species of a field that is made for this one: none in a model that lists none.
inline std::optional<Index> own_species(const Model& model, Index species) {
  return model.species.empty() ? std::nullopt : std::optional(species);
}

/// The value that all computed elements share; missing if they differ.
template <class Value>
double shared_value(const Model& model, Value value_of) {
  const std::vector<bool> computed = computed_elements(model);
  std::optional<double> first;
  for (Index e = 0; e < computed.size(); ++e) {
    if (!computed[e]) continue;
    const double value = value_of(e);
    if (!first) first = value;
    if (!(std::abs(value - *first) <= 1e-12 * std::abs(value))) return missing;
  }
  return first.value_or(missing);
}

}  // namespace gwio::forms
