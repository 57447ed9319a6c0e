#include "model/id_index.hpp"
#include "model/levels.hpp"
#include "model/steps.hpp"
#include "model/traits.hpp"
#include "model/units.hpp"
#include "model/values.hpp"
#include "ops/data/levels.hpp"
#include "ops/data/moving.hpp"
#include "text/buffer.hpp"
#include "text/strings.hpp"

#include <gwio/operations.hpp>

#include <algorithm>
#include <utility>

namespace gwio {
namespace {

// Puts the fields of one model on the mesh and the species of another.
class DataMover {
 public:
  DataMover(const Model& model, const Model& data, std::vector<Index> species)
      : from_(data.mesh),
        offsets_(model.mesh.offsets),
        node_count_(model.mesh.nodes.size()),
        nodes_(model.mesh.node_ids, node_count_),
        elements_(model.mesh.element_ids, model.mesh.element_count()),
        species_(std::move(species)),
        time_factor_(
            lacks_time_unit(data) ? 1 : seconds_in(data.time_unit) / seconds_in(model.time_unit)) {
    if (!lacks_time_unit(data))
      units_ = Model{.physics = data.physics, .time_unit = data.time_unit};
  }

  double time_factor() const { return time_factor_; }

  Field move(const Field& field) const {
    Field moved = ops::emptied(field, field.on);
    if (units_) moved.unit = unit_of(*units_, field);
    for (double& time : moved.times) time *= time_factor_;
    if (field.species) moved.species = species_[*field.species];
    if (is_local(field.on)) {
      for (const Side side : field.sides) {
        moved.sides.push_back({find(field, from_.element_ids[side.element]), side.local});
      }
      moved.data = field.data;
      return moved;
    }
    const std::vector<std::size_t> targets = targets_of(field);
    const std::size_t items = field.on == Location::nodes      ? node_count_
                              : field.on == Location::elements ? offsets_.size() - 1
                                                               : offsets_.back();
    const std::size_t width = field.components;
    moved.data.assign(items * width * field.level_count(), missing);
    for (std::size_t level = 0; level < field.level_count(); ++level) {
      for (std::size_t i = 0; i < targets.size(); ++i) {
        std::copy_n(&field.values(level)[i * width], width,
                    &moved.values(level)[targets[i] * width]);
      }
    }
    return moved;
  }

 private:
  Index find(const Field& field, Id id) const {
    const bool on_nodes = field.on == Location::nodes;
    const Index found = (on_nodes ? nodes_ : elements_).find(id);
    if (found != no_index) return found;
    throw ModelError(text::concat("field ", text::quoted(field.name), " has a value for ",
                                  on_nodes ? "node " : "element ", id, ", which the model lacks"),
                     "the data must come from the same mesh, with the same ids");
  }

  std::vector<std::size_t> targets_of(const Field& field) const {
    std::vector<Id> ids = field.ids;
    for (std::size_t i = 0; field.on == Location::nodes && i < from_.nodes.size(); ++i) {
      ids.push_back(from_.node_ids[i]);
    }
    for (std::size_t e = 0; field.on != Location::nodes && e < from_.element_count(); ++e) {
      ids.insert(ids.end(), field.on == Location::elements ? 1 : from_.element(e).size(),
                 from_.element_ids[e]);
    }
    std::vector<std::size_t> targets;
    for (std::size_t i = 0; i < ids.size(); ++i) {
      const Index item = find(field, ids[i]);
      if (field.on != Location::element_nodes) {
        targets.push_back(item);
        continue;
      }
      targets.push_back(i > 0 && ids[i - 1] == ids[i] ? targets.back() + 1 : offsets_[item]);
      const bool is_last = i + 1 == ids.size() || ids[i + 1] != ids[i];
      if (is_last == (targets.back() + 1 == offsets_[item + 1])) continue;
      throw ModelError(text::concat("field ", text::quoted(field.name),
                                    " has another number of nodes for element ", ids[i]));
    }
    return targets;
  }

  Mesh from_;
  std::vector<Index> offsets_;
  std::size_t node_count_;
  IdIndex nodes_;
  IdIndex elements_;
  std::vector<Index> species_;
  double time_factor_;
  std::optional<Model> units_;  // What gives the data's values their units, if it has any.
};

// The added values where there are any, and elsewhere the model's own.
Field overlaid(const Model& model, const Field& own, const Field& added) {
  const bool is_as_given = added.unit == Unit() || unit_of(model, own) == Unit();
  const double factor = is_as_given ? 1 : factor_to(model, added, unit_of(model, own));
  Field both = own;
  if (unit_of(model, own) == Unit()) both.unit = added.unit;
  ops::add_levels(both, added.times);
  for (std::size_t level = 0; level < both.level_count(); ++level) {
    const std::span<const double> above =
        added.values(added.level_at(both.times.empty() ? 0 : both.times[level]));
    for (std::size_t i = 0; i < above.size(); ++i) {
      if (!std::isnan(above[i])) both.values(level)[i] = factor * above[i];
    }
  }
  return both;
}

// An element has its conductivity in one form, so a merged form takes the place of the others.
void clear_other_forms(Model& model, const Field& added, Report& report) {
  if (role_of(added.quantity) != QuantityRole::conductivity || added.on != Location::elements)
    return;
  const auto is_axis = [](const Field& field) {
    return field.quantity == Quantity::conductivity_x ||
           field.quantity == Quantity::conductivity_y || field.quantity == Quantity::conductivity_z;
  };
  for (Field& field : model.fields) {
    if (role_of(field.quantity) != QuantityRole::conductivity || field.on != added.on ||
        field.quantity == added.quantity || (is_axis(field) && is_axis(added))) {
      continue;
    }
    for (std::size_t i = 0; i < field.data.size(); ++i) {
      const std::size_t e = i / field.components % model.mesh.element_count();
      if (std::isnan(added.data[e * added.components]) ||
          std::isnan(std::exchange(field.data[i], missing)))
        continue;
      report.add(Effect::noted, Topic::physics, "field " + model.label(field),
                 "the merged " + added.name + " takes its place");
    }
  }
}

// Steps that mirror fields follow these fields, and never replace a model's real results.
void mirror_merged_levels(Model& model, const Model& data) {
  if (model.results && !steps_mirror_levels(model)) return;
  StepNumbers fields;
  for (const Results* results : {data.results.get(), model.results.get()}) {
    if (const StepNumbers* mirrored = mirrored_fields(results))
      fields.insert(mirrored->begin(), mirrored->end());
  }
  offer_levels_as_steps(model, fields);
}

}  // namespace

void merge_data(Model& model, const Model& data, Report& report) {
  validate(model);
  validate(data);
  if (data.fields.empty() && !data.results) throw ModelError("there are no fields to merge");
  std::vector<Species> species = model.species;
  std::vector<Index> positions;
  for (const Species& added : data.species) {
    const auto known = std::find_if(species.begin(), species.end(),
                                    [&](const Species& own) { return own.name == added.name; });
    positions.push_back(static_cast<Index>(known - species.begin()));
    if (known == species.end()) species.push_back(added);
  }
  const auto mover = std::make_shared<const DataMover>(model, data, std::move(positions));
  // All that can fail comes first, so that an error leaves the model as it was.
  std::vector<Field> moved;
  const auto own_like = [&](const Field& field) {
    return std::find_if(model.fields.begin(), model.fields.end(), [&](const Field& own) {
      return own.name == field.name && own.on == field.on && own.species == field.species;
    });
  };
  std::vector<std::optional<Field>> completed;
  for (const Field& field : data.fields) {
    const Field& added = moved.emplace_back(mover->move(field));
    const auto own = own_like(added);
    const bool is_partial = own != model.fields.end() && own->components == added.components &&
                            !is_local(added.on) && has_gaps(added.data);
    completed.push_back(is_partial ? std::optional(overlaid(model, *own, added)) : std::nullopt);
    if (own != model.fields.end() && added.unit == Unit()) moved.back().unit = own->unit;
  }

  model.species = std::move(species);
  for (std::size_t f = 0; f < moved.size(); ++f) {
    clear_other_forms(model, moved[f], report);
    const std::string subject = "field " + model.label(moved[f]);
    if (data.fields[f].unit == Unit() && lacks_time_unit(data) && !lacks_time_unit(model) &&
        has_dimension(unit_of(model, moved[f]))) {
      report.add(Effect::noted, Topic::physics, "the unit of merged " + subject,
                 "it is taken to be " + unit_of(model, moved[f]).symbol());
    }
    const auto own = own_like(moved[f]);
    if (own == model.fields.end()) {
      model.fields.push_back(std::move(moved[f]));
      continue;
    }
    report.add(Effect::noted, Topic::physics, subject,
               completed[f] ? "the merged one replaces it where that has values"
                            : "the merged one replaces it");
    *own = std::move(completed[f] ? *completed[f] : moved[f]);
  }
  if (!data.results || steps_mirror_levels(data)) return mirror_merged_levels(model, data);
  if (model.results && !steps_mirror_levels(model)) {
    report.add(Effect::noted, Topic::results, "the result steps", "the merged ones replace them");
  }
  const auto move_step = [mover](Step& step) {
    for (Field& field : step.fields) field = mover->move(field);
    step.conditions.clear();
  };
  model.results = map_steps(data.results, move_step, mover->time_factor());
}

}  // namespace gwio
