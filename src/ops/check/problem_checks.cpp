#include "model/series.hpp"
#include "model/traits.hpp"
#include "ops/check/checks.hpp"
#include "ops/data/element_values.hpp"
#include "ops/data/overruled.hpp"
#include "ops/data/tensors.hpp"
#include "ops/mesh/describe.hpp"
#include "ops/mesh/partition.hpp"
#include "text/buffer.hpp"
#include "text/strings.hpp"

#include <algorithm>
#include <map>

namespace gwio::ops {
namespace {

void check_series(Inspection& found) {
  const SeriesTable table(found.model.time_series);
  for (const Condition& condition : found.model.conditions) {
    for (const Id id : series_used_by(condition)) {
      if (!table.find(id)->times.empty()) continue;
      found.add(Fault::missing_reference, "condition " + found.model.label(condition),
                text::concat("refers to time series ", id, ", which has no values"));
    }
  }
}

void check_condition_sides(Inspection& found) {
  for (const Condition& condition : found.model.conditions) {
    if (condition.items.on != Location::sides) continue;
    for (const Side side : condition.items.sides) {
      const Topology& topology = found.topology;
      if (!topology.is_computed(side.element) || topology.is_outer(topology.facet(side))) continue;
      found.add(Fault::misplaced_condition, describe_side(found.model.mesh, side),
                "has a " + found.model.label(condition) + " condition, but is an inner side");
    }
  }
}

// Elements, and after them nodes, in the groups that water can pass between.
Partition connected_parts(const Inspection& found, bool through_nodes) {
  const Mesh& mesh = found.model.mesh;
  const auto elements = static_cast<Index>(mesh.element_count());
  Partition parts(elements + mesh.nodes.size());
  for (Index facet = 0; facet < found.topology.facet_count(); ++facet) {
    const std::span<const Side> sides = found.topology.sides(facet);
    const auto first = std::find_if(sides.begin(), sides.end(),
                                    [&](Side side) { return found.is_active[side.element]; });
    for (auto side = first; side != sides.end(); ++side) {
      if (found.is_active[side->element]) parts.join(side->element, first->element);
    }
  }
  for (const Coupling& link : found.topology.couplings()) {
    parts.join(link.lower, link.higher.element);
  }
  for (Index e = 0; through_nodes && e < elements; ++e) {
    if (!found.is_active[e]) continue;
    for (const Index node : mesh.element(e)) parts.join(e, elements + node);
  }
  return parts;
}

void check_fixed_heads(Inspection& found) {
  const Model& model = found.model;
  // With storage, the initial state fixes the head.
  if (!model.physics.flow || model.physics.transient_flow) return;
  const auto elements = static_cast<Index>(model.mesh.element_count());
  Partition parts = connected_parts(
      found, std::any_of(model.conditions.begin(), model.conditions.end(),
                         [](const Condition& any) { return any.items.on == Location::nodes; }));
  std::vector<bool> fixed(elements + model.mesh.nodes.size());
  for (const Condition& condition : model.conditions) {
    if (condition.process != Process::flow || !gives_unknown(condition.kind)) continue;
    const Index first = condition.items.on == Location::nodes ? elements : 0;
    for (const Index item : condition.items.indices) fixed[parts.group(first + item)] = true;
    for (const Side side : condition.items.sides) fixed[parts.group(side.element)] = true;
  }
  std::map<Index, std::size_t> floating;
  for (Index e = 0; e < elements; ++e) {
    if (found.is_active[e] && !fixed[parts.group(e)]) ++floating[parts.group(e)];
  }
  for (const auto& [first, size] : floating) {
    found.add(Fault::undetermined_head, describe_element(model.mesh, first),
              "is in a connected part of " + text::counted(size, "element") +
                  " with no Dirichlet or Newton (Cauchy) condition of flow");
  }
}

// FEFLOW's discrete features may follow another law than Darcy's, with parameters of their own.
class FeatureLaws {
 public:
  explicit FeatureLaws(const Model& model)
      : model_(model),
        laws_(find("feature_law")),
        areas_(find("feature_area")),
        parameters_(find("feature_flow_parameter")) {}

  bool follows_darcy(Index element) const { return !(value(laws_, element) > 0); }

  void check(Inspection& found, Index element) const {
    // The laws after Hagen-Poiseuille's and Manning-Strickler's only connect nodes.
    constexpr double last_flow_law = 2;
    if (value(laws_, element) > last_flow_law) return;
    const std::string place = describe_element(model_.mesh, element);
    if (!(value(areas_, element) > 0))
      found.add(Fault::bad_cross_section, place, "has no positive cross-section");
    if (!(value(parameters_, element) > 0))
      found.add(Fault::bad_conductivity, place, "has no positive aperture or roughness");
  }

 private:
  const Field* find(std::string_view name) const {
    for (const Field& field : model_.fields) {
      if (field.quantity == Quantity::native && field.name == name &&
          field.on == Location::elements && field.ids.empty())
        return &field;
    }
    return nullptr;
  }
  static double value(const Field* field, Index element) {
    return field == nullptr ? missing : field->data[element];
  }

  const Model& model_;
  const Field* laws_;
  const Field* areas_;
  const Field* parameters_;
};

void check_conductivities(Inspection& found) {
  const Model& model = found.model;
  const std::vector<Tensor> tensors = conductivity_tensors(model);
  const std::vector<double> sections = cross_sections(model);
  const FeatureLaws laws(model);
  for (Index e = 0; e < tensors.size(); ++e) {
    if (!found.is_active[e]) continue;
    if (!laws.follows_darcy(e)) {
      laws.check(found, e);
      continue;
    }
    const auto add = [&](Fault fault, std::string message) {
      found.add(fault, describe_element(model.mesh, e), std::move(message));
    };
    if (!(sections[e] > 0)) {
      add(Fault::bad_cross_section, "has the cross-section " + text::rounded(sections[e]));
    }
    if (std::isnan(tensors[e][0])) {
      if (model.physics.flow) add(Fault::missing_value, "has no conductivity");
      continue;
    }
    const Axes axes = axes_of(model.mesh, e);
    const bool use_axes = !is_isotropic(tensors[e]) && std::isfinite(axes[1][0]);
    const Tensor own = use_axes ? in_axes(tensors[e], axes) : tensors[e];
    if (is_positive_definite(own, dimension(model.mesh.types[e]))) continue;
    add(Fault::bad_conductivity, "has a conductivity that is not positive definite");
  }
}

void check_porosities(Inspection& found) {
  const Model& model = found.model;
  for (const Field& field : model.fields) {
    const bool is_porosity =
        field.quantity == Quantity::porosity || field.quantity == Quantity::immobile_porosity;
    if (!is_porosity || field.on != Location::elements) continue;
    for (std::size_t i = 0; i < field.data.size(); ++i) {
      if (!(field.data[i] < 0 || field.data[i] > 1)) continue;
      const auto item = static_cast<Index>(i % field.item_count());
      found.add(
          Fault::bad_porosity,
          field.ids.empty() ? describe_element(model.mesh, item)
                            : text::concat("element ", field.ids[item]),
          "has " + model.label(field) + " " + text::rounded(field.data[i]) + ", outside 0..1");
    }
  }
  if (!model.physics.dual_porosity) return;
  const ElementValues mobile(model, Quantity::porosity);
  const ElementValues immobile(model, Quantity::immobile_porosity);
  for (Index e = 0; e < model.mesh.element_count(); ++e) {
    if (!(mobile(e) + immobile(e) > 1 + 1e-12) || std::max(mobile(e), immobile(e)) > 1) continue;
    found.add(Fault::bad_porosity, describe_element(model.mesh, e),
              "has mobile and immobile porosities that add up to more than 1");
  }
}

}  // namespace

void check_problem(Inspection& inspection) {
  check_series(inspection);
  check_condition_sides(inspection);
  check_fixed_heads(inspection);
  check_conductivities(inspection);
  for (const Overruled& form : overruled_conductivities(inspection.model)) {
    inspection.add(Fault::overruled_value, "field " + inspection.model.label(*form.field),
                   "has no effect: " + form.reason);
  }
  check_porosities(inspection);
}

}  // namespace gwio::ops
