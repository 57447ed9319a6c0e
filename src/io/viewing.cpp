#include "io/viewing.hpp"

#include "model/series.hpp"
#include "model/traits.hpp"
#include "model/units.hpp"
#include "model/validate.hpp"
#include "ops/data/moving.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

#include <algorithm>

#include <gwio/operations.hpp>

namespace gwio::io {

namespace {

// These formats have no unit of time, so a value whose meaning rests on the model's must state its
// own.
void settle_units(WriteJob& job) {
  const Model& model = job.model();
  const auto is_implied = [&](const auto& item) {
    return item.unit == Unit() && has_dimension(unit_of(model, item));
  };
  const bool has_implied =
      std::any_of(model.fields.begin(), model.fields.end(), is_implied) ||
      std::any_of(model.conditions.begin(), model.conditions.end(), is_implied);
  if (job.options().si) {
    if (has_implied && lacks_time_unit(model)) {
      job.report().add(Effect::defaulted, Topic::physics, "the units that are not stated",
                       "they are taken to be SI");
    }
    job.adopt(in_standard_units(job.take_model()));
  } else if (has_implied && !lacks_time_unit(model)) {
    Model stated = job.take_model();
    state_units(stated);
    job.adopt(std::move(stated));
  }
}

}  // namespace

const Model& prepare_for_viewing(WriteJob& job) {
  settle_units(job);
  const Model& model = job.model();
  const std::string reason = std::string(name(job.format())) + " has no place for it";
  const auto drop = [&](bool present, Topic topic, const char* subject) {
    if (present) job.report().add(Effect::dropped, topic, subject, reason);
  };
  drop(!model.title.empty(), Topic::naming, "the title");
  drop(model.mesh.projection == Projection::vertical ||
           model.mesh.projection == Projection::axisymmetric,
       Topic::physics, "the vertical projection");
  drop(std::any_of(model.sets.begin(), model.sets.end(), [](const Set& set) { return set.plane; }),
       Topic::mesh, "the sets' local frames");
  drop(has_production(model), Topic::physics, "the species' production");
  if (model.mesh.origin != Point{}) {
    job.report().add(Effect::noted, Topic::mesh, "the origin", "it is added to the coordinates");
  }
  const auto has_levels = [](const Field& field) { return !field.times.empty(); };
  const bool has_times =
      model.results || std::any_of(model.fields.begin(), model.fields.end(), has_levels);
  if (has_times && model.time_unit != TimeUnit::second) {
    job.report().add(Effect::noted, Topic::results, "the times",
                     "their unit is " + std::string(symbol(model.time_unit)));
  }
  return model;
}

Step step_for_viewing(const Model& model, std::size_t index) {
  Step step = model.results->step(index);
  validate_step(model, step);
  for (Field& field : step.fields) {
    const Unit unit = unit_of(model, field);
    if (has_dimension(unit) && !lacks_time_unit(model)) field.unit = unit;
  }
  return step;
}

bool is_symmetric_tensor(const Field& field) {
  return field.components == 6 && (field.quantity == Quantity::conductivity_tensor ||
                                   field.quantity == Quantity::resistivity_tensor ||
                                   field.quantity == Quantity::anisotropy_tensor);
}

Viewable::Viewable(const Model& model, const Field& field, Report& report) : field_(&field) {
  if (!is_local(field.on)) return;
  moved_ = ops::on_elements(model.mesh, field);
  report.add(Effect::approximated, Topic::physics, "field " + model.label(field),
             "each element has the mean of its sides");
}

std::vector<Field> condition_fields(WriteJob& job, double time) {
  const Model& model = job.model();
  const SeriesTable series(model.time_series);
  std::vector<Field> fields;
  std::map<std::tuple<std::string, Location, std::string>, std::size_t> by_kind;
  for (const Condition& condition : model.conditions) {
    std::string label = model.label(condition);
    job.carried(condition);
    job.report().add(Effect::approximated, Topic::physics, "condition " + label,
                     "only its values are written, as an array");
    if (condition.head == HeadKind::pressure) label += " pressure";
    std::replace(label.begin(), label.end(), ' ', '_');
    const Location on = condition.items.on;
    const auto [known, added] =
        by_kind.try_emplace({label, on, condition.unit.symbol()}, fields.size());
    const bool on_sides = is_local(on);
    if (added) {
      Field& field = fields.emplace_back(Field{label, Quantity::user, on, condition.unit});
      const Mesh& mesh = model.mesh;
      if (!on_sides) {
        field.data.assign(on == Location::nodes ? mesh.nodes.size() : mesh.element_count(),
                          missing);
      }
    }
    Field& field = fields[known->second];
    const std::vector<double> values = series.values_at(condition, time);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (on_sides) {
        field.sides.push_back(condition.items.sides[i]);
        field.data.push_back(values[i]);
      } else {
        field.data[condition.items.indices[i]] = values[i];
      }
    }
  }
  for (Field& field : fields) {
    if (is_local(field.on)) field = ops::on_elements(model.mesh, field);
  }
  return fields;
}

void report_step_conditions(WriteJob& job, const Step& step) {
  if (step.conditions.empty()) return;
  job.report().add(Effect::dropped, Topic::results, "the steps' constrained conditions",
                   std::string(name(job.format())) + " has no place for it");
}

std::string UniqueNames::make(const std::string& name, Location on, unsigned components) {
  if (!text::fits_xml(name)) {
    report_.add(Effect::approximated, Topic::naming, "the name " + text::quoted(name),
                "it holds control characters, or is not UTF-8");
    return make(text::replace_unsafe(text::repair_utf8(name), "", ' '), on, components);
  }
  unsigned& uses = uses_[{name, on, components}];
  if (++uses == 1) return name;
  report_.add(Effect::approximated, Topic::naming, "the name " + text::quoted(name),
              "it is used twice, so a number is added");
  return make(text::concat(name, " (", uses, ")"), on, components);
}

}  // namespace gwio::io
