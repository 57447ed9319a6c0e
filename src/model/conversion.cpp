#include "model/conversion.hpp"

#include "model/series.hpp"
#include "model/steps.hpp"
#include "text/strings.hpp"

#include <map>

namespace gwio {
namespace {

void scale(std::vector<double>& values, double factor) {
  if (factor == 1) return;
  for (double& value : values) value *= factor;
}

// Makes the unit SI, and returns the factor for the values.
double make_si(Unit& unit) {
  const Unit si = unit.si();
  const double factor = unit.factor_to(si).value_or(1);
  unit = si;
  return factor;
}

void field_to_si(Field& field, double seconds, CouplingLaw coupling) {
  const bool is_rate =
      field.quantity == Quantity::plane_velocity_polynomial ||
      (field.quantity == Quantity::coupling_factor && coupling == CouplingLaw::cross_section);
  scale(field.data, is_rate && field.unit == Unit() ? 1 / seconds : make_si(field.unit));
  scale(field.times, seconds);
}

double condition_to_si(Condition& condition, double seconds) {
  const double factor = make_si(condition.unit);
  scale(condition.values, factor);
  scale(condition.times, seconds);
  scale(condition.coefficients, 1 / seconds);
  condition.constraints = {};
  return factor;
}

// A series has the unit of the condition that uses it, so each factor needs its own copy.
void conditions_to_si(Model& model, double seconds) {
  Id last_id = 0;
  for (TimeSeries& series : model.time_series) {
    scale(series.times, seconds);
    last_id = std::max(last_id, series.id);
  }
  const SeriesTable table(model.time_series);
  std::map<std::pair<Id, double>, TimeSeries> copies;
  for (Condition& condition : model.conditions) {
    const double factor = condition_to_si(condition, seconds);
    const TimeSeries* series = table.find(condition.series);
    if (series == nullptr || factor == 1) continue;
    const auto [copy, added] = copies.try_emplace({series->id, factor}, *series);
    if (added) {
      copy->second.id = ++last_id;
      scale(copy->second.values, factor);
    }
    condition.series = copy->second.id;
  }
  for (auto& copy : copies) model.time_series.push_back(std::move(copy.second));
}

void times_to_seconds(TimeSettings& time, double seconds) {
  time.start *= seconds;
  for (std::optional<double>* value : {&time.end, &time.step, &time.save_step}) {
    if (*value) **value *= seconds;
  }
  scale(time.step_lengths, seconds);
  scale(time.save_times, seconds);
}

}  // namespace

Model in_si_units(Model model) {
  const double seconds = seconds_in(model.time_unit);
  const CouplingLaw coupling = model.physics.coupling;
  for (Field& field : model.fields) field_to_si(field, seconds, coupling);
  conditions_to_si(model, seconds);
  times_to_seconds(model.time, seconds);
  for (Coupling& link : model.mesh.links.couplings) link.coefficient /= seconds;
  for (Overlap& link : model.mesh.links.overlaps) link.coefficient /= seconds;
  for (Species& species : model.species) species.production /= seconds;
  for (Decay& decay : model.decays) {
    decay.value *= decay.given == Decay::Given::rate ? 1 / seconds : seconds;
  }
  const auto step_to_si = [seconds, coupling](Step& step) {
    for (Field& field : step.fields) field_to_si(field, seconds, coupling);
    for (Condition& condition : step.conditions) condition_to_si(condition, seconds);
  };
  model.results = map_steps(model.results, step_to_si, seconds);
  model.time_unit = TimeUnit::second;
  return model;
}

double standard_factor(const Field& field, TimeUnit time) {
  const Unit standard = standard_unit(field.quantity, time);
  if (field.unit == Unit() || standard == Unit()) return 1;
  if (const auto factor = field.unit.factor_to(standard)) return *factor;
  throw ModelError("field " + text::quoted(field.name) + " has the unit " +
                   text::quoted(field.unit.symbol()) + ", which does not convert to " +
                   standard.symbol());
}

}  // namespace gwio
