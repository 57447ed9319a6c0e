// A whole model in other units.

#include "model/series.hpp"
#include "model/steps.hpp"
#include "model/units.hpp"

#include <gwio/operations.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace gwio {
namespace {

void scale(std::vector<double>& values, double factor) {
  if (factor == 1) return;
  for (double& value : values) value *= factor;
}

class UnitChange {
 public:
  UnitChange(const Model& model, TimeUnit target)
      : from_{.physics = model.physics, .time_unit = model.time_unit},
        target_(target),
        time_factor_(seconds_in(model.time_unit) / seconds_in(target)) {}

  double time_factor() const { return time_factor_; }

  void change(Field& field) const {
    field.unit = unit_of(from_, field);
    scale(field.data, standardise(field.unit));
    scale(field.times, time_factor_);
  }

  /// `scaled_series(id, factor)` gives the id of a series with its values multiplied.
  template <class ScaledSeries>
  void change(Condition& condition, ScaledSeries scaled_series) const {
    Constraints& bounds = condition.constraints;
    if (bounds.minimum || bounds.maximum) {
      bounds.unit = bound_unit(from_, condition);
      const double factor = standardise(bounds.unit);
      for (std::optional<Bound>* bound : {&bounds.minimum, &bounds.maximum}) {
        if (!*bound) continue;
        (*bound)->value *= factor;
        if ((*bound)->series) (*bound)->series = scaled_series(*(*bound)->series, factor);
      }
    }
    condition.unit = unit_of(from_, condition);
    const double factor = standardise(condition.unit);
    scale(condition.values, factor);
    if (condition.series) condition.series = scaled_series(*condition.series, factor);
    scale(condition.times, time_factor_);
    scale(condition.coefficients, 1 / time_factor_);
  }

  void change(TimeSettings& time) const {
    time.start *= time_factor_;
    for (std::optional<double>* value : {&time.end, &time.step, &time.save_step, &time.first_step,
                                         &time.transport_step, &time.sample_step}) {
      if (*value) **value *= time_factor_;
    }
    scale(time.step_lengths, time_factor_);
    scale(time.save_times, time_factor_);
  }

 private:
  // Returns the factor for the values. A unit that is not known is its own standard.
  double standardise(Unit& unit) const {
    const Unit given = std::exchange(unit, unit.si().with(target_));
    return required_factor(given, unit, "a value");
  }

  Model from_;  // Only what gives a value without a unit its meaning.
  TimeUnit target_;
  double time_factor_;
};

// A series has the unit of the condition that uses it, so each factor needs its own copy.
void change_conditions(Model& model, const UnitChange& units) {
  Id last_id = 0;
  for (TimeSeries& series : model.time_series) {
    scale(series.times, units.time_factor());
    last_id = std::max(last_id, series.id);
  }
  const SeriesTable table(model.time_series);
  std::map<std::pair<Id, double>, TimeSeries> copies;
  const auto scaled_series = [&](Id id, double factor) {
    if (factor == 1) return id;
    const auto [copy, added] = copies.try_emplace({id, factor}, *table.find(id));
    if (added) {
      copy->second.id = ++last_id;
      scale(copy->second.values, factor);
    }
    return copy->second.id;
  };
  for (Condition& condition : model.conditions) units.change(condition, scaled_series);
  for (auto& copy : copies) model.time_series.push_back(std::move(copy.second));
}

// With c' = f c, the same sorbed mass k c^a needs k' = k f^(1 − a).
void change_freundlich_coefficients(Model& model) {
  for (Field& coefficients : model.fields) {
    if (coefficients.quantity != Quantity::sorption_coefficient ||
        coefficients.on != Location::elements)
      continue;
    const Index species = coefficients.species.value_or(0);
    const double factor =
        concentration_factor(model, species, standard_unit(Quantity::concentration));
    const Field* kinds = model.find(Quantity::sorption_isotherm, Location::elements, species);
    const Field* exponents = model.find(Quantity::sorption_parameter, Location::elements, species);
    for (std::size_t i = 0; factor != 1 && exponents != nullptr && i < coefficients.data.size();
         ++i) {
      const std::size_t e = i % coefficients.item_count();
      const double kind = kinds == nullptr || std::isnan(kinds->data[e])
                              ? static_cast<int>(model.physics.isotherm)
                              : kinds->data[e];
      if (kind == static_cast<int>(Isotherm::freundlich) && !std::isnan(exponents->data[e]))
        coefficients.data[i] *= std::pow(factor, 1 - exponents->data[e]);
    }
  }
}

}  // namespace

Model in_standard_units(Model model, TimeUnit time) {
  validate(model);
  require_fitting_units(model);
  if (lacks_time_unit(model)) model.time_unit = time;
  const UnitChange units(model, time);
  const double factor = units.time_factor();
  change_freundlich_coefficients(model);
  for (Field& field : model.fields) units.change(field);
  change_conditions(model, units);
  units.change(model.time);
  for (Coupling& link : model.mesh.links.couplings) link.coefficient /= factor;
  for (Overlap& link : model.mesh.links.overlaps) link.coefficient /= factor;
  for (Species& species : model.species) species.production /= factor;
  for (Decay& decay : model.decays)
    decay.value *= decay.given == Decay::Given::rate ? 1 / factor : factor;
  const auto change_step = [units](Step& step) {
    for (Field& field : step.fields) units.change(field);
    for (Condition& condition : step.conditions) {
      // A step's condition only shows what stood then, so it may keep its unit with its series.
      if (series_used_by(condition).empty())
        units.change(condition, [](Id id, double) { return id; });
    }
  };
  model.results = map_steps(model.results, change_step, factor);
  model.time_unit = time;
  model.time_unit_stated = true;
  return model;
}

}  // namespace gwio
