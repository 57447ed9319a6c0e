#include "forms/solutes/solutes.hpp"

#include <algorithm>
#include <cmath>

namespace gwio::forms {
namespace {

// The share of a species' mass in the mobile zone that is in these phases.
double decaying_share(Decay::Phases phases, double retardation) {
  return ((phases.dissolved ? 1 : 0) + (phases.sorbed ? retardation - 1 : 0)) / retardation;
}

// Over the computed elements whose sorption is linear.
double mean_retardation(const Model& model, const Sorption& sorption) {
  const std::vector<bool> computed = computed_elements(model);
  double mean = 1;
  double count = 0;
  for (Index e = 0; e < computed.size(); ++e) {
    const double own = computed[e] ? sorption.retardation(e) : missing;
    if (!std::isnan(own)) mean += (own - mean) / ++count;
  }
  return mean;
}

// The rate in both phases that takes the same mass, in each computed element. Empty unless all
// of them sorb linearly.
std::vector<double> rates_in_both_phases(const Model& model, const Decay& decay) {
  const Sorption sorption(model, decay.parent);
  const std::vector<bool> computed = computed_elements(model);
  std::vector<double> rates(computed.size(), missing);
  for (Index e = 0; e < rates.size(); ++e) {
    if (!computed[e]) continue;
    rates[e] = decay.rate() * decaying_share(decay.phases, sorption.retardation(e));
    if (!std::isfinite(rates[e])) return {};
  }
  return rates;
}

}  // namespace

void decay_by_element(Model& model, Report& report) {
  if (model.physics.dual_porosity) return;
  for (Decay& decay : model.decays) {
    const auto has_law = [](const Field& field) {
      return field.quantity == Quantity::reaction_law;
    };
    if (decay.phases.dissolved == decay.phases.sorbed || !sorbs(model, decay.parent) ||
        std::any_of(model.fields.begin(), model.fields.end(), has_law))
      continue;
    const std::vector<double> rates = rates_in_both_phases(model, decay);
    double least = missing;
    for (const double rate : rates) least = std::fmin(least, rate);
    const auto is_higher = [&](double rate) { return rate - least > 1e-12 * rate; };
    if (std::none_of(rates.begin(), rates.end(), is_higher)) continue;
    std::vector<double>& more = element_field(model, Quantity::reaction_rate, decay.parent).data;
    for (std::size_t i = 0; i < more.size(); ++i)
      more[i] = (std::isnan(more[i]) ? 0 : more[i]) + rates[i % rates.size()] - least;
    decay = {decay.parent, Decay::Given::rate, least, std::move(decay.products)};
    const std::string& species = model.species[decay.parent].name;
    report.add(Effect::noted, Topic::physics, "the decay of " + species,
               "it acts in other phases, at rates that take the same mass in each element");
    if (decay.products.empty()) continue;
    report.add(Effect::approximated, Topic::physics, "the products of " + species,
               "they come at the lowest of its rates");
  }
}

void decay_in(Decay::Phases phases, Model& model, Report& report) {
  for (Decay& decay : model.decays) {
    const Decay::Phases own = decay.phases;
    const bool is_sorbed = sorbs(model, decay.parent);
    const bool mobile_differs =
        own.dissolved != phases.dissolved || (is_sorbed && own.sorbed != phases.sorbed);
    const bool immobile_differs = own.immobile != phases.immobile ||
                                  (is_sorbed && own.immobile_sorbed != phases.immobile_sorbed);
    if (!mobile_differs && !(model.physics.dual_porosity && immobile_differs)) continue;
    const Sorption sorption(model, decay.parent);
    const double shared = shared_value(model, [&](Index e) { return sorption.retardation(e); });
    const double retardation = std::isnan(shared) ? mean_retardation(model, sorption) : shared;
    decay.value =
        decay.rate() * decaying_share(own, retardation) / decaying_share(phases, retardation);
    decay.given = Decay::Given::rate;
    decay.phases = phases;
    const bool is_exact = !std::isnan(shared) && !model.physics.dual_porosity;
    report.add(is_exact ? Effect::noted : Effect::approximated, Topic::physics,
               "the decay of " + model.species[decay.parent].name,
               is_exact ? "it acts in other phases, at a rate that takes the same mass"
                        : "it acts in other phases, at a rate that fits only the mobile zone's "
                          "mean linear retardation");
  }
}

void drop_chemistry(Model& model, Report& report) {
  for (Decay& decay : model.decays) {
    for (Decay::Product& product : decay.products) {
      product.share *=
          model.species[product.species].molar_mass / model.species[decay.parent].molar_mass;
    }
  }
  for (Species& species : model.species) {
    if (species.molar_mass != 1)
      report.add(Effect::noted, Topic::physics, "the molar masses",
                 "their ratios are in the shares of the decays' products");
    if (species.solubility)
      report.add(Effect::dropped, Topic::physics, "the solubility of " + species.name,
                 "only Flow123d from 1.8 on has one");
    species.molar_mass = 1;
    species.solubility.reset();
  }
}

void make_decays_of_rates(Model& model) {
  std::vector<Decay> made;
  for (Index s = 0; s < species_count(model); ++s) {
    const Field* field = model.find(Quantity::reaction_rate, Location::elements, s);
    if (field == nullptr) continue;
    const ElementValues rates(model, Quantity::reaction_rate, s);
    const ElementValues laws(model, Quantity::reaction_law, s);
    const double rate = shared_value(model, [&](Index e) {
      const double law = laws.value_or(e, static_cast<int>(ReactionLaw::decay));
      return law == static_cast<int>(ReactionLaw::none)    ? 0
             : law == static_cast<int>(ReactionLaw::decay) ? rates.value_or(e, 0)
                                                           : missing;
    });
    if (!(rate >= 0) || field->level_count() > 1) return;
    if (rate > 0) made.push_back({s, Decay::Given::rate, rate});
  }
  if (!made.empty() && model.species.empty()) model.species.emplace_back();
  model.decays.insert(model.decays.end(), made.begin(), made.end());
  remove_fields(model,
                {Quantity::reaction_rate, Quantity::reaction_law, Quantity::reaction_exponent});
}

void give_decays_products(Model& model, Report& report) {
  if (std::none_of(model.decays.begin(), model.decays.end(),
                   [](const Decay& decay) { return decay.products.empty(); }))
    return;
  const auto added = static_cast<Index>(model.species.size());
  // What was given for all species is not meant for the new one.
  for (std::size_t f = 0, count = model.fields.size(); f < count; ++f) {
    using enum Quantity;
    constexpr std::array amounts{initial_concentration,
                                 initial_immobile_concentration,
                                 initial_sorbed_concentration,
                                 initial_immobile_sorbed_concentration,
                                 mass_source,
                                 concentration_source,
                                 source_concentration};
    const Quantity quantity = model.fields[f].quantity;
    if (model.fields[f].species || std::count(amounts.begin(), amounts.end(), quantity) == 0)
      continue;
    std::vector<double>& values = element_field(model, quantity, added).data;
    std::fill(values.begin(), values.end(), 0);
  }
  for (std::size_t c = 0, count = model.conditions.size(); c < count; ++c) {
    if (model.conditions[c].process != Process::mass || model.conditions[c].species) continue;
    model.conditions[c].species = 0;
    for (Index s = 1; s < added; ++s)
      model.conditions.emplace_back(Condition(model.conditions[c])).species = s;
  }
  model.species.push_back({"decayed"});
  for (Decay& decay : model.decays) {
    if (decay.products.empty()) decay.products.push_back({added});
  }
  report.add(Effect::noted, Topic::physics, "the substance decayed",
             "it is added, since a decay needs a product");
}

}  // namespace gwio::forms
