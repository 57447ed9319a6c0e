#include "formats/feflow/read/assembly.hpp"
#include "formats/feflow/schema/materials.hpp"
#include "model/values.hpp"

#include <cmath>

namespace gwio::feflow {
namespace {

class FeatureFields {
 public:
  explicit FeatureFields(Assembly& assembly) : assembly_(assembly), fields_(assembly.model.fields) {
    for (std::size_t f = 0; f < fields_.size(); ++f) {
      const Field& field = fields_[f];
      if (field.quantity != Quantity::user) places_[{field.name, field.species}] = f;
    }
  }

  /// Gives the features that have a value their place in the field, which is made if need be.
  void put(Field prototype, const std::vector<double>& values) {
    if (!has_values(values)) return;
    const auto [place, is_new] =
        places_.try_emplace({prototype.name, prototype.species}, fields_.size());
    if (is_new) {
      prototype.data =
          assembly_.new_values(assembly_.features_at, assembly_.model.mesh.element_count());
      fields_.push_back(std::move(prototype));
    }
    Field& field = fields_[place->second];
    std::copy(values.begin(), values.end(), field.data.begin() + assembly_.header().elements);
    // The thickness of an aquifer and the area of a pipe now share the field.
    if (field.quantity == Quantity::cross_section) field.unit = Unit();
  }

 private:
  Assembly& assembly_;
  std::vector<Field>& fields_;
  std::map<std::pair<std::string, std::optional<Index>>, std::size_t> places_;
};

// Lengthens each level of a field, for the nodes and elements that features add.
void extend_field(Assembly& assembly, Field& field, std::size_t items) {
  if (field.item_count() == items) return;
  std::vector<double> longer =
      assembly.new_values(assembly.features_at, items * field.level_count());
  for (std::size_t level = 0; level < field.level_count(); ++level) {
    const std::span<const double> values = field.values(level);
    std::copy(values.begin(), values.end(), longer.data() + level * items);
  }
  field.data = std::move(longer);
}

void put_feature_property(FeatureFields& fields, Features::Property& property,
                          const Features& features, const Header& header) {
  const FeatureProperty* known = find_feature_property(property.process, property.id);
  const Unit unit(std::string(known == nullptr ? "" : known->unit));
  if (known != nullptr && known->quantity != Quantity::native) {
    std::vector<double> porous(property.values.size(), missing);
    for (std::size_t e = 0; e < porous.size(); ++e) {
      if (features.elements[e].law == FeatureLaw::darcy) std::swap(porous[e], property.values[e]);
    }
    Field shared = Field::of(known->quantity, Location::elements, shared_unit(*known, header), 0);
    shared.species = property.species;
    fields.put(std::move(shared), porous);
  }
  fields.put({feature_field_name(property.process, property.id), Quantity::native,
              Location::elements, unit, 1, property.species},
             property.values);
}

}  // namespace

void finish_features(Assembly& assembly) {
  if (!assembly.features) return;
  Features& features = *assembly.features;
  Model& model = assembly.model;
  Mesh& mesh = model.mesh;
  for (const Index parent : assembly.all.settings.dual_node_parents)
    mesh.add_node(Point(mesh.nodes[parent]));
  std::vector<double> laws;
  std::vector<double> modes;
  for (const Features::Element& element : features.elements) {
    constexpr std::array types{ElementType::line, ElementType::triangle, ElementType::quadrangle};
    const ElementType type = types.at(element.node_count - 2);
    if (dimension(type) >= assembly.header().dimension) {
      assembly.source.fail(assembly.features_at,
                           "expected only lines as features of a 2D mesh, found a face");
    }
    mesh.add_element(type, std::span(element.nodes).first(element.node_count));
    laws.push_back(static_cast<int>(element.law));
    modes.push_back(element.mode ? static_cast<int>(*element.mode) : missing);
  }
  for (Field& field : model.fields) {
    extend_field(assembly, field,
                 field.on == Location::nodes ? mesh.nodes.size() : mesh.element_count());
  }
  FeatureFields fields(assembly);
  fields.put({std::string(law_field), Quantity::native, Location::elements, Unit("1")}, laws);
  fields.put({std::string(mode_field), Quantity::native, Location::elements, Unit("1")}, modes);
  for (Features::Property& property : features.properties) {
    put_feature_property(fields, property, features, assembly.header());
  }
  for (Features::Group& group : features.groups) {
    if (group.members.empty()) {
      assembly.skip(assembly.features_at, Topic::naming,
                    "feature group " + text::quoted(group.name), "it is empty");
      continue;
    }
    for (Index& member : group.members) member += assembly.header().elements;
    model.sets.push_back(
        {group.name, {}, SetRole::region, {Location::elements, std::move(group.members)}});
  }
}

}  // namespace gwio::feflow
