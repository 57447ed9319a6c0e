#include "forms/cells/form.hpp"
#include "model/traits.hpp"
#include "ops/data/element_values.hpp"
#include "ops/data/moving.hpp"

#include <gwio/hydraulics.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

namespace gwio::forms {
namespace {

bool has_any(const Model& model, std::initializer_list<Quantity> quantities) {
  return std::any_of(quantities.begin(), quantities.end(),
                     [&](Quantity quantity) { return model.find(quantity) != nullptr; });
}

// An unconfined aquifer seen from above is as thick as it is wet.
void thickness_from_elevations(Model& model, Report& report) {
  const Mesh& mesh = model.mesh;
  const bool is_plan = mesh.projection == Projection::horizontal && mesh.dimension() == 2;
  if (is_plan && model.physics.free_surface && has_any(model, {Quantity::aquifer_bottom})) {
    const Field* given = model.find(Quantity::initial_head, Location::nodes);
    const Field heads = given == nullptr ? Field() : on_elements(mesh, *given);
    Field& sections = element_field(model, Quantity::cross_section);
    const ElementValues top(model, Quantity::aquifer_top);
    const ElementValues bottom(model, Quantity::aquifer_bottom);
    for (Index e = 0; e < mesh.element_count(); ++e) {
      const double head = heads.data.empty() ? missing : heads.data[e];
      const double thickness = (head > bottom(e) ? std::fmin(head, top(e)) : top(e)) - bottom(e);
      if (dimension(mesh.types[e]) != 2 || !(thickness > 0)) continue;
      for (std::size_t level = 0; level < sections.level_count(); ++level)
        sections.values(level)[e] = thickness;
    }
    report.add(Effect::approximated, Topic::physics, "the aquifer's thickness",
               "it is fixed at the initial head, or at the top where that is dry");
    const ElementValues yield(model, Quantity::specific_yield);
    const ElementValues elastic(model, Quantity::specific_storage);
    Field storage = Field::of(Quantity::storage_coefficient, Location::elements, Unit("1"),
                              mesh.element_count());
    for (Index e = 0; e < mesh.element_count(); ++e) {
      if (yield.has(e)) storage.data[e] = yield(e) + elastic.value_or(e, 0) * sections.data[e];
    }
    remove_fields(model,
                  {Quantity::aquifer_top, Quantity::aquifer_bottom, Quantity::specific_yield});
    model.fields.push_back(std::move(storage));
  }
}

void revolve(Model& model, Report& report) {
  Mesh& mesh = model.mesh;
  if (mesh.projection != Projection::axisymmetric) return;
  std::vector<double>& sections = element_field(model, Quantity::cross_section).data;
  for (std::size_t i = 0; i < sections.size(); ++i) {
    const double radius = centroid(mesh, static_cast<Index>(i % mesh.element_count()))[0];
    sections[i] = (std::isnan(sections[i]) ? 1 : sections[i]) * 2 * std::numbers::pi * radius;
  }
  mesh.projection = Projection::vertical;
  report.add(Effect::approximated, Topic::discretisation, "the axial symmetry",
             "each element is as thick as the circle through its centroid is long");
}

// A model with a quantity on elements and on sides or nodes too means those where its scheme has
// its unknowns. Only these go on.
void drop_overruled_fields(Model& model, Report& report) {
  const Location ruling = location_of(model.physics.scheme);
  std::set<std::pair<Quantity, std::optional<Index>>> ruled;
  for (const Field& field : model.fields) {
    if (has_meaning(field.quantity) && field.on == ruling)
      ruled.emplace(field.quantity, field.species);
  }
  std::erase_if(model.fields, [&](const Field& field) {
    if (field.on == ruling || !ruled.contains({field.quantity, field.species})) return false;
    report.add(Effect::noted, Topic::physics, "the other values of field " + model.label(field),
               "the model's scheme takes those on " + std::string(name(ruling)));
    return true;
  });
}

enum class Combine { replace, add };

void divide_by_thickness(Model& model, Quantity per_area, Quantity per_volume, Combine combine) {
  if (!has_any(model, {per_area})) return;
  const std::vector<double> sections = cross_sections(model);
  Field& target = element_field(model, per_volume);
  const ElementValues given(model, per_area);
  for (std::size_t i = 0; i < target.data.size(); ++i) {
    const std::size_t e = i % sections.size();
    const bool adds = combine == Combine::add && !std::isnan(target.data[i]);
    if (given.has(e)) target.data[i] = given(e) / sections[e] + (adds ? target.data[i] : 0);
  }
  remove_fields(model, {per_area});
}

}  // namespace

void make_cell_parameters(Model& model, Report& report) {
  report_later_levels(model, report, [](const Field& field) {
    using enum Quantity;
    constexpr std::array converted{storage_coefficient, recharge,          top_bottom_inflow,
                                   transfer_rate_in,    transfer_rate_out, aquifer_top,
                                   aquifer_bottom};
    return std::count(converted.begin(), converted.end(), field.quantity) > 0;
  });
  thickness_from_elevations(model, report);
  if (has_any(model,
              {Quantity::conductivity_x, Quantity::transmissivity, Quantity::anisotropy_ratio})) {
    unify_conductivities(model, report);
  }
  divide_by_thickness(model, Quantity::storage_coefficient, Quantity::specific_storage,
                      Combine::replace);
  divide_by_thickness(model, Quantity::recharge, Quantity::water_source, Combine::add);
  // The fields above are sums over the stated thickness, and not over the circle.
  revolve(model, report);
  const std::vector<double> sections = cross_sections(model);
  for (Field& field : model.fields) make_per_volume(model, field, sections);
  for (Condition& condition : model.conditions) {
    if (condition.items.on != Location::sides || fit_of(model, condition) != UnitFit::per_thickness)
      continue;
    const std::vector<Side>& sides = condition.items.sides;
    for (std::size_t i = 0; i < condition.values.size(); ++i)
      condition.values[i] /= sections[sides[i % sides.size()].element];
    condition.unit = standard_unit(condition.process, condition.kind, model.time_unit);
  }
}

void move_fields_to_cells(Model& model, Report& report) {
  drop_overruled_fields(model, report);
  const std::vector<double> sections = cross_sections(model);
  for (Field& field : model.fields) {
    if (!has_meaning(field.quantity)) continue;
    if (field.quantity == Quantity::initial_head && !model.physics.transient_flow) continue;
    if (field.on != Location::elements) {
      const auto differs = [&](double value) { return value != field.data.front(); };
      if (std::any_of(field.data.begin(), field.data.end(), differs)) {
        report.add(Effect::approximated, Topic::discretisation, "field " + model.label(field),
                   "each element has the mean of its nodes or sides");
      }
      field = on_elements(model.mesh, field);
      make_per_volume(model, field, sections);
    }
    if (field.quantity != Quantity::initial_head) continue;
    field.quantity = Quantity::initial_pressure_head;
    field.name = name(field.quantity);
    for (std::size_t i = 0; i < field.data.size(); ++i) {
      field.data[i] -= centroid(model.mesh, static_cast<Index>(i % field.item_count()))[2];
    }
  }
}

}  // namespace gwio::forms
