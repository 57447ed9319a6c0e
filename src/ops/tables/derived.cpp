#include "model/levels.hpp"
#include "model/validate.hpp"
#include "text/buffer.hpp"

#include <gwio/geometry.hpp>
#include <gwio/query.hpp>
#include <gwio/table.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace gwio {
namespace {

constexpr std::array<std::string_view, 3> derived_names{"drawdown", "pressure_head", "water_table"};
// FEFLOW's results have this field where slices move with the water table.
constexpr std::string_view moved_elevation = "elevation";

const Field* head_among(const std::vector<Field>& fields, Quantity quantity) {
  for (const Location on : {Location::nodes, Location::elements}) {
    for (const Field& field : fields) {
      if (field.quantity == quantity && field.on == on && field.ids.empty()) return &field;
    }
  }
  return nullptr;
}

std::vector<double> in_metres(const Field& field, double time) {
  const std::span<const double> level = field.values(field.level_at(time));
  std::vector<double> values(level.begin(), level.end());
  const double factor = factor_to(Model(), field, Unit("m"));
  for (double& value : values) value *= factor;
  return values;
}

// Holds all that it needs of the model, which the steps may outlive.
class Deriver {
 public:
  Deriver(const Model& model, Derived kind, const Field& head)
      : kind_(kind), on_(head.on), layering_(model.mesh.layering.value_or(Layering{})) {
    const Mesh& mesh = model.mesh;
    if (kind == Derived::drawdown) {
      const Field* initial = model.find(Quantity::initial_head, on_);
      base_ =
          in_metres(initial != nullptr && initial->ids.empty() ? *initial : head, model.time.start);
      return;
    }
    if (kind == Derived::water_table && (!mesh.layering || on_ != Location::nodes))
      throw ModelError("a water table needs a layered model with heads on its nodes");
    if (mesh.projection == Projection::horizontal && mesh.dimension() == 2)
      throw ModelError("an aquifer seen from above has no elevation, and so no pressure head");
    const std::size_t up = mesh.projection > Projection::horizontal ? 1 : 2;
    base_.resize(on_ == Location::nodes ? mesh.nodes.size() : mesh.element_count());
    for (Index i = 0; i < base_.size(); ++i)
      base_[i] = (on_ == Location::nodes ? mesh.nodes[i] : centroid(mesh, i))[up] + mesh.origin[up];
  }

  void add_to(std::vector<Field>& fields, Quantity head_quantity, double time) const {
    const auto named = [&](std::string_view wanted) {
      return std::find_if(fields.begin(), fields.end(),
                          [&](const Field& one) { return one.name == wanted && one.on == on_; });
    };
    const Field* head = head_among(fields, head_quantity);
    if (named(name(kind_)) != fields.end() || head == nullptr || head->item_count() != base_.size())
      return;
    Field made{std::string(name(kind_)), Quantity::user, on_, Unit("m")};
    if (kind_ == Derived::pressure_head && head_quantity == Quantity::hydraulic_head)
      made.quantity = Quantity::pressure_head;
    made.data = in_metres(*head, time);
    std::vector<double> base = base_;
    const auto moved = named(moved_elevation);
    if (kind_ != Derived::drawdown && moved != fields.end() &&
        moved->quantity == Quantity::native && moved->data.size() == base.size()) {
      for (std::size_t i = 0; i < base.size(); ++i)
        base[i] = std::isnan(moved->data[i]) ? base[i] : moved->data[i];
    }
    if (kind_ == Derived::water_table) {
      made.data = water_table(made.data, base);
    } else {
      for (std::size_t i = 0; i < base.size(); ++i)
        made.data[i] = kind_ == Derived::drawdown ? base[i] - made.data[i] : made.data[i] - base[i];
    }
    fields.push_back(std::move(made));
  }

 private:
  std::vector<double> water_table(const std::vector<double>& heads,
                                  const std::vector<double>& elevations) const {
    const std::size_t stride = layering_.nodes_per_slice;
    const std::size_t end = stride * (layering_.layers + 1);
    std::vector<double> levels(heads.size(), missing);
    for (std::size_t top = 0; top < stride; ++top) {
      std::size_t wet = top;
      while (wet < end && !(heads[wet] >= elevations[wet])) wet += stride;
      if (wet >= end) continue;
      double level = heads[wet];
      if (wet > top && !std::isnan(heads[wet - stride])) {
        const double below = heads[wet] - elevations[wet];
        const double above = heads[wet - stride] - elevations[wet - stride];
        level = std::lerp(elevations[wet], elevations[wet - stride], below / (below - above));
      }
      for (std::size_t node = top; node < end; node += stride) levels[node] = level;
    }
    return levels;
  }

  Derived kind_;
  Location on_;
  Layering layering_;
  std::vector<double> base_;  // The reference heads, or the elevations.
};

class DerivedResults : public Results {
 public:
  DerivedResults(std::shared_ptr<const Results> base, Deriver deriver, Derived kind,
                 std::string head_name)
      : base_(std::move(base)),
        deriver_(std::move(deriver)),
        kind_(kind),
        head_name_(std::move(head_name)) {}

  std::size_t size() const override { return base_->size(); }
  double time(std::size_t index) const override { return base_->time(index); }
  Step step(std::size_t index) const override { return completed(base_->step(index)); }
  Step partial_step(std::size_t index, const std::vector<std::string>& names) const override {
    if (std::find(names.begin(), names.end(), name(kind_)) == names.end())
      return base_->partial_step(index, names);
    std::vector<std::string> needed = names;
    needed.insert(needed.end(), {head_name_, std::string(moved_elevation)});
    return completed(base_->partial_step(index, needed));
  }

 private:
  Step completed(Step step) const {
    deriver_.add_to(step.fields, Quantity::hydraulic_head, step.time);
    return step;
  }

  std::shared_ptr<const Results> base_;
  Deriver deriver_;
  Derived kind_;
  std::string head_name_;
};

}  // namespace

std::string_view name(Derived field) { return derived_names.at(static_cast<std::size_t>(field)); }

std::optional<Derived> find_derived(std::string_view name) {
  const auto* found = std::find(derived_names.begin(), derived_names.end(), name);
  if (found == derived_names.end()) return std::nullopt;
  return static_cast<Derived>(found - derived_names.begin());
}

void add_derived(Model& model, Derived field) {
  validate(model);
  const auto is_there = [&](const std::vector<Field>& fields) {
    return std::any_of(fields.begin(), fields.end(),
                       [&](const Field& one) { return one.name == name(field); });
  };
  if (is_there(model.fields)) return;
  const std::string lack =
      text::concat(name(field), " needs hydraulic heads, and the model has none");
  if (!model.results || model.results->size() == 0) {
    if (field == Derived::drawdown)
      throw ModelError("drawdown needs results, and the model has none");
    const Field* head = head_among(model.fields, Quantity::hydraulic_head);
    if (head == nullptr) head = head_among(model.fields, Quantity::initial_head);
    if (head == nullptr) throw ModelError(lack);
    return Deriver(model, field, *head).add_to(model.fields, head->quantity, model.time.start);
  }
  move_levels_into_steps(model);
  const Step first = model.results->step(0);
  validate_step(model, first);
  if (is_there(first.fields)) return;
  const Field* head = head_among(first.fields, Quantity::hydraulic_head);
  if (head == nullptr) throw ModelError(lack);
  model.results = std::make_shared<DerivedResults>(model.results, Deriver(model, field, *head),
                                                   field, head->name);
}

}  // namespace gwio
