#include "model/id_index.hpp"
#include "model/steps.hpp"
#include "model/traits.hpp"
#include "ops/data/moving.hpp"
#include "text/buffer.hpp"
#include "text/strings.hpp"

#include <gwio/operations.hpp>

#include <algorithm>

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
        time_factor_(data.results ? seconds_in(data.time_unit) / seconds_in(model.time_unit) : 1) {}

  double time_factor() const { return time_factor_; }

  Field move(const Field& field) const {
    Field moved = ops::emptied(field, field.on);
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
};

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
  std::vector<Field> moved;
  for (const Field& field : data.fields) moved.push_back(mover->move(field));

  model.species = std::move(species);
  for (Field& field : moved) {
    const auto same = std::find_if(model.fields.begin(), model.fields.end(), [&](const Field& own) {
      return own.name == field.name && own.on == field.on && own.species == field.species;
    });
    if (same == model.fields.end()) {
      model.fields.push_back(std::move(field));
      continue;
    }
    report.add(Effect::noted, Topic::physics, "field " + model.label(field),
               "the merged one replaces it");
    *same = std::move(field);
  }
  if (!data.results) return;
  if (model.results) {
    report.add(Effect::noted, Topic::results, "the result steps", "the merged ones replace them");
  }
  const auto move_step = [mover](Step& step) {
    for (Field& field : step.fields) field = mover->move(field);
    step.conditions.clear();
  };
  model.results = map_steps(data.results, move_step, mover->time_factor());
}

}  // namespace gwio
