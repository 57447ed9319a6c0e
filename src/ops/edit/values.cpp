#include "ops/edit/values.hpp"

#include "model/label.hpp"
#include "model/units.hpp"
#include "model/values.hpp"
#include "ops/mesh/selections.hpp"
#include "text/buffer.hpp"
#include "text/strings.hpp"

#include <algorithm>
#include <cmath>

namespace gwio::ops {

std::vector<double> sample(const Mesh& mesh, const EditValue& value, const Selection& items) {
  std::vector<double> values(items.size(), value.number);
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (value.formula) values[i] = value.formula(world_position(mesh, items, i));
    if (std::isfinite(values[i])) continue;
    const Point at = world_position(mesh, items, i);
    throw ModelError(text::concat("the value is not a finite number at (", at[0], ", ", at[1], ", ",
                                  at[2], ')'));
  }
  return values;
}

std::vector<double> sample_factor(const Mesh& mesh, const EditValue& factor,
                                  const Selection& items) {
  if (factor.series || has_dimension(factor.unit))
    throw ModelError("a factor is a number or a formula, without a unit");
  return sample(mesh, factor, items);
}

TimeSeries series_for(const Model& model, const EditValue& value) {
  TimeSeries series = value.series.value();
  if (series.times.empty() || series.times.size() != series.values.size() ||
      has_gaps(series.times) || !std::is_sorted(series.times.begin(), series.times.end()))
    throw ModelError("a time series needs a value for each time, and times that do not fall");
  if (lacks_time_unit(model)) return series;
  const double factor = seconds_in(value.series_time_unit) / seconds_in(model.time_unit);
  for (double& time : series.times) time *= factor;
  return series;
}

void adopt_time_unit(Model& model, const EditValue& value, Report& report) {
  if (!value.series || !lacks_time_unit(model)) return;
  model.time_unit = value.series_time_unit;
  model.time_unit_stated = true;
  report.add(Effect::noted, Topic::physics, "the unit of time",
             text::concat("it is now ", symbol(model.time_unit), ", as in the time series"));
}

std::optional<Index> species_in(const Model& model, std::string_view label,
                                std::vector<Species>& species) {
  const std::optional<std::string_view> name = split_label(label).species;
  if (!name) return std::nullopt;
  const Index found = species_labelled(species, *name);
  if (!name->empty() && (found < model.species.size() || model.physics == Physics{})) return found;
  std::vector<std::string> known;
  known.reserve(model.species.size());
  for (const Species& one : model.species) known.push_back(one.name);
  throw ModelError("the model has no species " + text::quoted(*name), text::suggest(*name, known));
}

}  // namespace gwio::ops
