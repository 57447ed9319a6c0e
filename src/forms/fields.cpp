#include "forms/shared.hpp"
#include "model/traits.hpp"
#include "ops/data/element_values.hpp"
#include "ops/data/tensors.hpp"

#include <algorithm>
#include <cmath>

namespace gwio::forms {

bool varies(std::span<const double> values) {
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  return !values.empty() && *most - *least > 1e-12 * std::abs(*most);
}

Field& element_field(Model& model, Quantity quantity, std::optional<Index> species) {
  for (Field& field : model.fields) {
    const bool fits = field.on == Location::elements && field.species == species;
    if (fits && field.quantity == quantity) return field;
  }
  const Field* shared = model.find(quantity);
  Field made = shared != nullptr ? *shared
                                 : Field::of(quantity, Location::elements,
                                             standard_unit(quantity, model.time_unit),
                                             model.mesh.element_count());
  made.species = species;
  return model.fields.emplace_back(std::move(made));
}

void extend_fields(Model& model) {
  const Mesh& mesh = model.mesh;
  for (Field& field : model.fields) {
    if (is_local(field.on) || !field.ids.empty()) continue;
    const std::size_t items = field.on == Location::nodes      ? mesh.nodes.size()
                              : field.on == Location::elements ? mesh.element_count()
                                                               : mesh.connectivity.size();
    if (items == field.item_count()) continue;
    const std::size_t size = items * field.components;
    std::vector<double> longer(size * field.level_count(), missing);
    for (std::size_t level = 0; level < field.level_count(); ++level) {
      std::copy(field.values(level).begin(), field.values(level).end(),
                longer.data() + level * size);
    }
    field.data = std::move(longer);
  }
}

void remove_fields(Model& model, std::initializer_list<Quantity> quantities) {
  std::erase_if(model.fields, [&](const Field& field) {
    return std::find(quantities.begin(), quantities.end(), field.quantity) != quantities.end();
  });
}

void make_per_volume(const Model& model, Field& field, const std::vector<double>& sections) {
  if (field.on != Location::elements || fit_of(model, field) != UnitFit::per_thickness) return;
  for (std::size_t i = 0; i < field.data.size(); ++i)
    field.data[i] /= sections[i / field.components % sections.size()];
  field.unit = standard_unit(field.quantity, model.time_unit);
}

void report_later_levels(const Model& model, Report& report, bool (*is_taken)(const Field&)) {
  for (const Field& field : model.fields) {
    if (field.level_count() == 1 || !is_taken(field)) continue;
    report.add(Effect::approximated, Topic::physics, "field " + model.label(field),
               "its values at the start go into other parameters");
  }
}

void report_missing_axes(const Model& model, Report& report) {
  const ElementValues along_x(model, Quantity::conductivity_x);
  for (const auto& [quantity, spanned] :
       {std::pair{Quantity::conductivity_y, 2U}, {Quantity::conductivity_z, 3U}}) {
    const ElementValues given(model, quantity);
    for (Index e = 0; e < model.mesh.element_count(); ++e) {
      if (!along_x.has(e) || given.has(e) || dimension(model.mesh.types[e]) < spanned) continue;
      report.add(Effect::defaulted, Topic::physics, std::string(name(quantity)),
                 "it is conductivity_x where the model gives none");
      break;
    }
  }
}

void unify_conductivities(Model& model, Report& report) {
  using enum Quantity;
  report_later_levels(model, report, is_conductivity_form);
  report_missing_axes(model, report);
  const std::vector<Tensor> tensors = conductivity_tensors(model);
  std::erase_if(model.fields, is_conductivity_form);
  const auto is_plain = [](const Tensor& tensor) {
    return std::isnan(tensor[0]) || is_isotropic(tensor);
  };
  const bool scalar = std::all_of(tensors.begin(), tensors.end(), is_plain);
  Field& field = element_field(model, scalar ? conductivity : conductivity_tensor);
  field.unit = standard_unit(field.quantity, model.time_unit);
  for (std::size_t e = 0; e < tensors.size(); ++e) {
    std::copy_n(tensors[e].begin(), field.components, &field.data[e * field.components]);
  }
}

}  // namespace gwio::forms
