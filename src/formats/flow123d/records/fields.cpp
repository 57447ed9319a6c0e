#include "formats/flow123d/records/fields.hpp"

#include "formats/gmsh/mesh_file.hpp"
#include "model/label.hpp"

#include <cmath>

namespace gwio::flow123d {
namespace {

void collect_leaves(const Node& node, std::vector<const Node*>& leaves) {
  if (node.kind != Node::Kind::array) leaves.push_back(&node);
  for (std::size_t i = 0; node.kind == Node::Kind::array && i < node.children.size(); ++i) {
    collect_leaves(node.children[i], leaves);
  }
}

const Node& member(const Node& record, std::string_view key) {
  const Node* found = record.find(key);
  if (found == nullptr) record.expected(text::concat("a record with the key ", key));
  return *found;
}

std::vector<const Node*> leaves_of(const Node& value) {
  std::vector<const Node*> leaves;
  collect_leaves(value.kind == Node::Kind::record ? member(value, "value") : value, leaves);
  return leaves;
}

double constant_of(const Node& leaf, const FieldKey& key) {
  constexpr std::array<std::string_view, 4> isotherms{"none", "linear", "freundlich", "langmuir"};
  const bool is_type = key.shape == Shape::boundary_type;
  if (leaf.kind != Node::Kind::string ||
      (!is_type && key.quantity != Quantity::sorption_isotherm)) {
    return leaf.as_number();
  }
  const std::span<const std::string_view> names =
      is_type ? std::span<const std::string_view>(boundary_type_names) : isotherms;
  const auto found = std::find(names.begin(), names.end(), leaf.text);
  if (found == names.end()) {
    leaf.expected(is_type ? "none, dirichlet, neumann, robin or total_flux" : "a type of sorption",
                  text::suggest(leaf.text, {names.begin(), names.end()}));
  }
  return static_cast<double>(found - names.begin());
}

bool is_choice(const FieldKey& key) {
  return key.shape == Shape::boundary_type || key.quantity == Quantity::sorption_isotherm;
}

void check_numbers(const Node& value, const FieldKey& key, std::span<const double> given) {
  const double most = key.shape == Shape::boundary_type ? boundary_type_names.size() - 1 : 3;
  for (const double number : given) {
    if (!std::isfinite(number)) value.expected("a value at every element of the region");
    if (is_choice(key) && (number < 0 || number > most || number != std::floor(number))) {
      value.expected(text::concat("whole numbers from 0 to ", most));
    }
  }
  if (key.shape != Shape::tensor || given.size() != 9) return;
  const double noise = 1e-12 * (std::abs(given[0]) + std::abs(given[4]) + std::abs(given[8]));
  if (std::abs(given[1] - given[3]) > noise || std::abs(given[2] - given[6]) > noise ||
      std::abs(given[5] - given[7]) > noise) {
    value.expected("a symmetric tensor");
  }
}

}  // namespace

FieldType field_type(const Node& value) {
  const std::string_view type = type_of(value);
  if (type.empty() || type == "FieldConstant") return FieldType::constant;
  if (type == "FieldFormula") return FieldType::formula;
  if (type == "FieldElementwise") return FieldType::elementwise;
  if (type == "FieldPython" || type == "FieldInterpolatedP0") return FieldType::not_evaluated;
  value.find("TYPE")->expected(
      "a type of field",
      text::suggest(type, {"FieldConstant", "FieldFormula", "FieldElementwise", "FieldPython"}));
}

std::size_t width_of(const FieldKey& key, std::size_t species) {
  return key.shape == Shape::tensor ? 6 : key.shape == Shape::per_species ? species : 1;
}

std::vector<std::optional<std::size_t>> Sampler::layout(const Node& value, const FieldKey& key,
                                                        std::size_t count) const {
  constexpr std::nullopt_t zero = std::nullopt;
  if (key.shape == Shape::tensor) {
    if (count == 1) return {0, 0, 0, zero, zero, zero};
    if (count == 3) return {0, 1, 2, zero, zero, zero};
    if (count == 6) return {0, 3, 5, 1, 2, 4};
    if (count == 9) return {0, 4, 8, 1, 2, 5};
    value.expected("a tensor of 1, 3, 6 or 9 numbers");
  }
  const std::size_t width = width_of(key, species_);
  if (count != 1 && count != width) {
    value.expected(width == 1
                       ? "one value"
                       : text::concat("one value or one for each of ", width, " substances"));
  }
  std::vector<std::optional<std::size_t>> sources(width);
  for (std::size_t k = 0; k < width; ++k) sources[k] = count == 1 ? 0 : k;
  return sources;
}

std::vector<Formula>& Sampler::formulas(const Node& value) {
  const std::vector<const Node*> leaves = leaves_of(value);
  std::vector<std::string> texts;
  texts.reserve(leaves.size());
  for (const Node* leaf : leaves)
    texts.push_back(leaf->kind == Node::Kind::number ? leaf->text : leaf->as_string());
  const auto [known, added] = formulas_.try_emplace(texts);
  for (std::size_t i = 0; added && i < leaves.size(); ++i) {
    // A parser takes as much memory as a few thousand numbers.
    if (value.source != nullptr) value.source->expand(value.at, 2000 + 8 * texts[i].size());
    const Formula& formula = known->second.emplace_back(texts[i]);
    if (!formula.fault().empty())
      leaves[i]->expected("a formula in x, y, z and t", formula.fault());
  }
  return known->second;
}

const Sampler::Data& Sampler::data(const Node& value) {
  const Node& file = member(value, "gmsh_file");
  const Node& name = member(value, "field_name");
  const auto known = data_.find({file.as_string(), name.as_string()});
  if (known != data_.end()) return known->second;
  if (deck_ == nullptr) value.expected("a field that needs no file");
  const io::Reference reference{file.source, file.at, file.text,
                                deck_->job.source()->path().parent_path()};
  Model* holder = &deck_->model;
  if (const auto read = files_.find(file.text); read != files_.end()) {
    holder = &read->second;
  } else if (const io::SourcePointer source = deck_->job.open(reference);
             source->path().lexically_normal() != deck_->mesh_source->path().lexically_normal()) {
    holder = &files_[file.text];
    gmsh::read_file(*source, *holder, gmsh::Repeats::own_element);
  }
  std::vector<std::string> names;
  for (const Field& field : holder->fields) {
    if (field.on != Location::elements ||
        (holder == &deck_->model && field.quantity != Quantity::user))
      continue;
    names.push_back(full_label(*holder, field));
    if (names.back() != name.text && field.name != name.text) continue;
    if (holder == &deck_->model) used_mesh_data_.push_back(field.name);
    file.source->expand(file.at, field.data.size());
    Ids ids = field.ids.empty() ? holder->mesh.element_ids : Ids();
    for (std::size_t i = 0; i < field.ids.size(); ++i) append_id(ids, i, field.ids[i]);
    Data& found = data_[{file.text, name.text}] = {&field, IdIndex(ids, field.item_count())};
    // The deck's own fields move as more are added.
    if (holder == &deck_->model) found.field = &copies_.emplace_back(field);
    return found;
  }
  name.expected("the name of element data in " + text::quoted(file.text),
                text::suggest(name.text, names));
}

std::vector<double> Sampler::sample(const Node& value, const FieldKey& key, const Zone& zone,
                                    double time) {
  const std::size_t width = width_of(key, species_);
  const FieldType type = field_type(value);
  std::vector<double> values;
  text::resize_large(values, zone.size() * width, missing);
  if (type == FieldType::not_evaluated) return values;

  std::vector<double> given;
  std::vector<Formula>* evaluated = type == FieldType::formula ? &formulas(value) : nullptr;
  const Data* read = type == FieldType::elementwise ? &data(value) : nullptr;
  if (type == FieldType::constant) {
    for (const Node* leaf : leaves_of(value)) given.push_back(constant_of(*leaf, key));
    check_numbers(value, key, given);
  } else {
    given.resize(evaluated != nullptr ? evaluated->size() : read->field->components);
  }
  if (read != nullptr && zone.region == nullptr && zone.size() > 0) {
    value.expected("a constant or a formula, since the implicit boundary has no elements");
  }
  const auto sources = layout(value, key, given.size());
  const bool has_rules = given.size() > 1 || is_choice(key);
  const std::span<const double> level = read != nullptr
                                            ? read->field->values(read->field->level_at(time))
                                            : std::span<const double>();
  for (std::size_t i = 0; i < zone.size(); ++i) {
    if (evaluated != nullptr) {
      const Point point = zone.region != nullptr ? sampling_point(mesh_, zone.elements()[i])
                                                 : sampling_point(mesh_, zone.sides[i]);
      for (std::size_t k = 0; k < given.size(); ++k) given[k] = (*evaluated)[k](point, time);
    } else if (read != nullptr) {
      const Id id = mesh_.element_ids[zone.elements()[i]];
      const Index item = read->items.find(id);
      if (item == no_index || std::isnan(level[item * given.size()])) {
        value.expected(text::concat("data with a value for element ", id));
      }
      std::copy_n(&level[item * given.size()], given.size(), given.begin());
    }
    if (type != FieldType::constant && (has_rules || !std::isfinite(given[0])))
      check_numbers(value, key, given);
    for (std::size_t k = 0; k < width; ++k)
      values[i * width + k] = sources[k] ? given[*sources[k]] : 0;
  }
  return values;
}

bool Sampler::uses_time(const Node& value) {
  if (field_type(value) != FieldType::formula) return false;
  const std::vector<Formula>& all = formulas(value);
  return std::any_of(all.begin(), all.end(),
                     [](const Formula& formula) { return formula.uses_time(); });
}

std::span<const double> Sampler::data_times(const Node& value) {
  if (field_type(value) != FieldType::elementwise) return {};
  return data(value).field->times;
}

void Sampler::remove_used_mesh_data() {
  std::erase_if(deck_->model.fields, [&](const Field& field) {
    return field.quantity == Quantity::user && field.on == Location::elements &&
           std::find(used_mesh_data_.begin(), used_mesh_data_.end(), field.name) !=
               used_mesh_data_.end();
  });
}

}  // namespace gwio::flow123d
