#include "model/validate.hpp"

#include "model/series.hpp"
#include "model/traits.hpp"
#include "model/values.hpp"
#include "text/buffer.hpp"
#include "text/strings.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace gwio {
namespace {

class Validator {
 public:
  explicit Validator(const Model& model) : model_(model), mesh_(model.mesh) {}

  void mesh() {
    subject_ = [] { return "the mesh"; };
    require(mesh_.offsets.size() == mesh_.types.size() + 1 && mesh_.offsets.front() == 0 &&
                mesh_.offsets.back() == mesh_.connectivity.size(),
            "has offsets that do not fit its elements");
    unsigned nodes = 0;
    for (std::size_t e = 0; e < mesh_.types.size(); ++e) {
      if (e == 0 || mesh_.types[e] != mesh_.types[e - 1]) nodes = node_count(mesh_.types[e]);
      if (nodes == 0 || mesh_.offsets[e + 1] != std::size_t{mesh_.offsets[e]} + nodes) {
        fail(text::concat("has the wrong number of nodes for the type of element index ", e));
      }
    }
    indices(mesh_.connectivity, mesh_.nodes.size(), "node");
    require(fits(mesh_.node_ids, mesh_.nodes.size()) && fits(mesh_.element_ids, mesh_.types.size()),
            "lists more or fewer ids than it has nodes or elements");
    require(std::all_of(mesh_.origin.begin(), mesh_.origin.end(),
                        [](double x) { return std::isfinite(x); }),
            "has an origin that is not finite");
    links();
    require(!mesh_.layering || layering_fits(mesh_, *mesh_.layering),
            "has a layering that does not fit its nodes and elements");
  }

  void field(const Field& field) {
    subject_ = [&] { return "field " + text::quoted(model_.label(field)); };
    species(field.species);
    require(field.components > 0, "has no components");
    require(!has_meaning(field.quantity) || field.components == component_count(field.quantity),
            "has the wrong number of components for its quantity");
    sides(field.sides, field.on);
    times(field.times);
    const std::size_t wanted = item_count(field) * field.components * field.level_count();
    if (field.data.size() != wanted) {
      fail(text::concat("has ", field.data.size(), " values in place of ", wanted));
    }
  }

  void set(const Set& set) {
    subject_ = [&] { return "set " + text::quoted(model_.label(set)); };
    selection(set.items);
  }

  void condition(const Condition& condition) {
    subject_ = [&] { return "condition " + text::quoted(model_.label(condition)); };
    species(condition.species);
    selection(condition.items);
    times(condition.times);
    if (condition.series && !condition.values.empty()) {
      throw ModelError(subject_() + " has both values and a time series",
                       "clear Condition::values, or reset Condition::series");
    }
    for (const Id id : series_used_by(condition)) {
      if (series_.find(id) == nullptr)
        fail(text::concat("refers to time series ", id, ", which is not there"));
    }
    const std::size_t size = condition.items.size();
    require(condition.values.size() == size * condition.level_count() ||
                (condition.series && condition.values.empty()),
            "does not have one value for each item and time");
    require(condition.coefficients.empty() || condition.coefficients.size() == size,
            "does not have one coefficient for each item");
  }

  void rest() {
    for (const TimeSeries& series : model_.time_series) {
      subject_ = [&] { return text::concat("time series ", series.id); };
      times(series.times);
      require(series.times.size() == series.values.size(), "does not have a value for each time");
    }
    subject_ = [] { return "a decay"; };
    for (const Decay& decay : model_.decays) {
      species(decay.parent);
      for (const Decay::Product& product : decay.products) species(product.species);
    }
    subject_ = [] { return "an observation point"; };
    for (const ObservationPoint& point : model_.observation_points) {
      if (point.node) index(*point.node, mesh_.nodes.size(), "node");
      if (point.element) index(*point.element, mesh_.element_count(), "element");
    }
    subject_ = [] { return "the supermesh"; };
    if (!model_.supermesh) return;
    for (const Supermesh::Item& item : model_.supermesh->items) {
      indices(item.nodes, model_.supermesh->nodes.size(), "node");
    }
  }

 private:
  [[noreturn]] void fail(const std::string& fault) const {
    throw ModelError(subject_() + " " + fault);
  }

  void require(bool holds, const char* fault) const {
    if (!holds) fail(fault);
  }

  void times(const std::vector<double>& values) const {
    require(!has_gaps(values), "has a time that is not a number");
    const auto fall = std::is_sorted_until(values.begin(), values.end());
    if (fall != values.end()) fail(text::concat("has the time ", *fall, " after ", fall[-1]));
  }

  static bool fits(const Ids& ids, std::size_t count) {
    return ids.listed.empty() || ids.listed.size() == count;
  }

  void index(std::size_t value, std::size_t count, std::string_view noun) const {
    if (value < count) return;
    fail(text::concat("refers to ", noun, " index ", value, ", but there are ", count));
  }

  void indices(const std::vector<Index>& values, std::size_t count, std::string_view noun) const {
    Index largest = 0;
    for (const Index value : values) largest = std::max(largest, value);
    if (!values.empty()) index(largest, count, noun);
  }

  void species(std::optional<Index> value) const {
    if (value) index(*value, model_.species.size(), "species");
  }

  void sides(std::span<const Side> items, Location on) const {
    for (const Side side : items) {
      index(side.element, mesh_.element_count(), "element");
      const ElementType type = mesh_.types[side.element];
      if (on == Location::edges) {
        index(side.local, edge_corners(type).size(), "edge");
      } else {
        index(side.local, side_count(type), "side");
      }
    }
  }

  void selection(const Selection& items) const {
    require(items.on != Location::element_nodes &&
                (is_local(items.on) ? items.indices.empty() : items.sides.empty()),
            "lists items of another kind than it is on");
    sides(items.sides, items.on);
    if (items.on == Location::nodes) indices(items.indices, mesh_.nodes.size(), "node");
    if (items.on == Location::elements) indices(items.indices, mesh_.element_count(), "element");
  }

  void links() const {
    const Joints& joints = mesh_.links.joints;
    require(!joints.offsets.empty() && joints.offsets.front() == 0 &&
                joints.offsets.back() == joints.sides.size() &&
                std::is_sorted(joints.offsets.begin(), joints.offsets.end()),
            "has offsets that do not fit its joints");
    sides(joints.sides, Location::sides);
    for (const Coupling& coupling : mesh_.links.couplings) {
      index(coupling.lower, mesh_.element_count(), "element");
      sides({&coupling.higher, 1}, Location::sides);
    }
    for (const Overlap& overlap : mesh_.links.overlaps) {
      index(std::max(overlap.lower, overlap.higher), mesh_.element_count(), "element");
    }
  }

  std::size_t item_count(const Field& field) const {
    if (!field.ids.empty()) {
      require(mesh_.nodes.empty(), "names its items by id, although there is a mesh");
      return field.ids.size();
    }
    switch (field.on) {
      case Location::nodes: return mesh_.nodes.size();
      case Location::elements: return mesh_.element_count();
      case Location::element_nodes: return mesh_.connectivity.size();
      default: return field.sides.size();
    }
  }

  const Model& model_;
  const Mesh& mesh_;
  SeriesTable series_{model_.time_series};
  // There may be a million items, so a name is made only for a fault.
  std::function<std::string()> subject_;
};

}  // namespace

bool layering_fits(const Mesh& mesh, const Layering& layering) {
  const auto [layers, per_slice, per_layer] = layering;
  bool fits = layers > 0 && per_slice > 0 && per_layer > 0 &&
              (std::size_t{layers} + 1) * per_slice <= mesh.nodes.size() &&
              std::size_t{layers} * per_layer <= mesh.element_count();
  for (std::size_t layer = 0; fits && layer < layers; ++layer) {
    const std::size_t top = layer * per_slice;
    const std::size_t first = layer * per_layer;
    for (std::size_t e = first; e < first + per_layer; ++e) {
      fits &= (e > first && mesh.types[e] == mesh.types[e - 1]) || dimension(mesh.types[e]) == 3;
      for (const Index node : mesh.element(e)) fits &= node - top < std::size_t{2} * per_slice;
    }
  }
  return fits;
}

void validate(const Model& model) {
  Validator check(model);
  check.mesh();
  for (const Field& field : model.fields) check.field(field);
  for (const Set& set : model.sets) check.set(set);
  for (const Condition& condition : model.conditions) check.condition(condition);
  check.rest();
}

void validate_condition(const Model& model, const Condition& condition) {
  Validator(model).condition(condition);
}

void validate_step(const Model& model, const Step& step) {
  Validator check(model);
  for (const Field& field : step.fields) check.field(field);
  for (const Condition& condition : step.conditions) check.condition(condition);
}

}  // namespace gwio
