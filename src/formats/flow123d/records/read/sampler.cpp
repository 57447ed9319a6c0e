#include "formats/flow123d/records/read/sampler.hpp"

#include "formats/flow123d/tree/python_syntax.hpp"

#include <algorithm>
#include <cmath>

namespace gwio::flow123d {
namespace {

enum class FieldType { constant, formula, time_function, data, not_evaluated };

FieldType field_type(const Node& value) {
  const std::string_view type = type_of(value);
  if (type.empty() || type == "FieldConstant") return FieldType::constant;
  if (type == "FieldFormula") return FieldType::formula;
  if (type == "FieldTimeFunction") return FieldType::time_function;
  if (type == "FieldElementwise" || type == "FieldFE") return FieldType::data;
  if (type == "FieldPython" || type == "FieldInterpolatedP0") return FieldType::not_evaluated;
  value.find("TYPE")->expected(
      "a type of field", text::suggest(type, {"FieldConstant", "FieldFormula", "FieldTimeFunction",
                                              "FieldElementwise", "FieldFE", "FieldPython"}));
}

void collect_leaves(const Node& node, std::vector<const Node*>& leaves) {
  if (node.kind != Node::Kind::array) return leaves.push_back(&node);
  for (const Node& child : node.children) collect_leaves(child, leaves);
}

std::vector<const Node*> leaves_of(const Node& node) {
  std::vector<const Node*> leaves;
  collect_leaves(node, leaves);
  return leaves;
}

// The depth, the position, another field or one that the user defines.
bool names_field(const Node& node, const std::string& name) {
  if (name == "d" || name == "X" || name.find('_') != std::string::npos ||
      (!name.empty() && (node.key == name || (node.key == "name" && node.text == name))))
    return true;
  return std::any_of(node.children.begin(), node.children.end(),
                     [&](const Node& child) { return names_field(child, name); });
}

// A list has a field for each substance. So has a record whose keys hold such lists.
std::optional<Node> own_value(const Node& value, const FieldKey& key, Substance substance) {
  if (!key.is_per_species()) return std::nullopt;
  const auto pick = [&](const Node& list) {
    const std::size_t size = list.children.size();
    if (size != 1 && size != substance.count) {
      list.expected(substance.count == 1 ? "one value"
                                         : text::concat("one value or one for each of ",
                                                        substance.count, " substances"));
    }
    Node item = list.children[size == 1 ? 0 : substance.index];
    item.key = list.key;
    return item;
  };
  if (value.kind == Node::Kind::array) return pick(value);
  if (value.kind != Node::Kind::record || key.is_tensor()) return std::nullopt;
  Node own = value;
  for (Node& member : own.children) {
    if (member.kind == Node::Kind::array && member.key != "time_function" &&
        member.key != "used_fields" && member.key != "read_time_shift")
      member = pick(member);
  }
  return own;
}

std::vector<double> numbers_of(const Node& constant, const FieldKey& key) {
  std::vector<double> numbers;
  for (const Node* leaf : leaves_of(constant)) {
    if (leaf->kind != Node::Kind::string || key.words.empty()) {
      numbers.push_back(leaf->as_number());
      continue;
    }
    const auto found = std::find(key.words.begin(), key.words.end(), leaf->text);
    if (found == key.words.end() || leaf->text.empty()) {
      std::string allowed;
      for (const std::string_view word : key.words)
        allowed += word.empty() ? "" : text::concat(allowed.empty() ? "" : ", ", word);
      leaf->expected("one of " + allowed,
                     text::suggest(leaf->text, {key.words.begin(), key.words.end()}));
    }
    numbers.push_back(static_cast<double>(found - key.words.begin()));
  }
  return numbers;
}

std::span<const Node> points_of(const Node& function) {
  return key_or_self(
             key_or_self(function, function.find("value") != nullptr ? "value" : "time_function"),
             "values")
      .items();
}

bool is_pair(const Node& point) {
  return point.kind == Node::Kind::array && point.children.size() == 2;
}

double moment_of(const Node& point, const Node& function, const DeckUnits& units) {
  if (!is_pair(point) && point.kind != Node::Kind::record) point.expected("a time and a value");
  return units.with_unit(function, "time_unit")
      .time(is_pair(point) ? point.children[0] : key_or_self(point, "t"));
}

// Linear between its points, and level beyond them.
std::vector<double> function_at(const Node& value, const FieldKey& key, double time,
                                const DeckUnits& units) {
  std::vector<double> before;
  double earlier = 0;
  for (const Node& point : points_of(value)) {
    const double moment = moment_of(point, value, units);
    std::vector<double> after =
        numbers_of(is_pair(point) ? point.children[1] : key_or_self(point, "value"), key);
    if (!before.empty() && (moment <= earlier || after.size() != before.size()))
      point.expected("a later time, with a value of the same kind,");
    if (moment >= time) {
      for (std::size_t k = 0; k < before.size(); ++k)
        after[k] -= (after[k] - before[k]) * (moment - time) / (moment - earlier);
      return after;
    }
    before = std::move(after);
    earlier = moment;
  }
  return before;
}

void append_tensor(std::vector<double>& values, std::span<const double> given, const Node& value) {
  const auto& t = given;
  switch (given.size()) {
    case 1: values.insert(values.end(), {t[0], t[0], t[0], 0, 0, 0}); return;
    case 3: values.insert(values.end(), {t[0], t[1], t[2], 0, 0, 0}); return;
    case 6: values.insert(values.end(), {t[0], t[3], t[5], t[1], t[2], t[4]}); return;
    case 9: break;
    default: value.expected("a tensor of 1, 3, 6 or 9 numbers");
  }
  const double noise = 1e-12 * (std::abs(t[0]) + std::abs(t[4]) + std::abs(t[8]));
  if (std::abs(t[1] - t[3]) > noise || std::abs(t[2] - t[6]) > noise ||
      std::abs(t[5] - t[7]) > noise)
    value.expected("a symmetric tensor");
  values.insert(values.end(), {t[0], t[4], t[8], t[1], t[2], t[5]});
}

// The data of a .con deck may have a component for each substance.
void append_item(std::vector<double>& values, std::span<const double> given, const Node& value,
                 const FieldKey& key, Substance substance) {
  if (!std::all_of(given.begin(), given.end(),
                   [](double number) { return std::isfinite(number); })) {
    value.expected("a value at every element of the region");
  }
  if (key.is_per_species() && given.size() == substance.count &&
      type_of(value) == "FieldElementwise")
    given = given.subspan(substance.index, 1);
  if (key.is_tensor()) return append_tensor(values, given, value);
  if (given.size() != 1 && (!key.is_per_species() || given.size() != substance.count))
    value.expected("one value");
  const double number = values.emplace_back(given[given.size() == 1 ? 0 : substance.index]);
  if (key.words.empty()) return;
  const bool is_listed =
      number >= 0 && number < static_cast<double>(key.words.size()) && number == std::floor(number);
  if (!is_listed || key.words[static_cast<std::size_t>(number)].empty())
    value.expected("the name or the number of a kind that Flow123d has");
}

}  // namespace

std::vector<Formula>* Sampler::formulas(const Node& value) {
  std::vector<std::string> texts;
  std::vector<const Node*> places;
  for (const Node* leaf : leaves_of(key_or_self(value, "value"))) {
    const std::string& given = leaf->kind == Node::Kind::number ? leaf->text : leaf->as_string();
    texts.push_back(given);
    places.push_back(leaf);
  }
  const auto [known, added] = formulas_.try_emplace(texts);
  if (!added) return known->second ? &*known->second : nullptr;
  const bool is_yaml = tree_.generation == Generation::yaml;
  std::vector<Formula> all;
  for (std::size_t i = 0; i < texts.size(); ++i) {
    const std::vector<std::string> parts =
        is_yaml ? in_old_dialect(texts[i]) : std::vector{texts[i]};
    if (parts.empty())
      places[i]->expected("a formula in x, y, z and t",
                          "it is empty, too long or too deeply nested");
    for (const std::string& part : parts) {
      // A parser takes as much memory as a few thousand numbers.
      value.source->expand(value.at, 2000 + 8 * part.size());
      const Formula& formula = all.emplace_back(part);
      if (formula.fault().empty()) continue;
      if (texts[i].starts_with('<')) places[i]->as_number();
      if (is_yaml && (part.find_first_of("@[") != std::string::npos ||
                      names_field(tree_.root, formula.unknown_name())))
        return nullptr;
      places[i]->expected("a formula in x, y, z and t", formula.fault());
    }
  }
  return &known->second.emplace(std::move(all));
}

Sampler::Values Sampler::from_formulas(const Node& value, const FieldKey& key, Substance substance,
                                       const Zone& zone, double time) {
  std::vector<Formula>* all = formulas(value);
  if (all == nullptr) return std::nullopt;
  std::vector<double> values;
  std::vector<double> given(all->size());
  const Mesh& mesh = deck_.model.mesh;
  for (std::size_t i = 0; i < zone.size(); ++i) {
    const Point point = zone.region != nullptr ? sampling_point(mesh, zone.elements()[i])
                                               : sampling_point(mesh, zone.sides[i]);
    for (std::size_t k = 0; k < given.size(); ++k) given[k] = (*all)[k](point, time);
    append_item(values, given, value, key, substance);
  }
  return values;
}

Sampler::Values Sampler::from_data(const Node& value, const FieldKey& key, Substance substance,
                                   const Zone& zone, double time, const DeckUnits& units) {
  const ElementData* data = files_.data_of(value);
  if (data == nullptr) return std::nullopt;
  if (files_.is_collection(value)) tree_.fingerprints[static_cast<std::size_t>(key.part)] = 0;
  const Node* fallback = value.find("default_value");
  if (zone.region == nullptr && zone.size() > 0 && fallback == nullptr) {
    value.expected("a constant or a formula, since the implicit boundary has no elements");
  }
  const Node* shift = value.find("read_time_shift");
  const DeckUnits own = units.with_unit(value, "time_unit");
  // The time of a block has only a few digits.
  const double moment =
      (time + (shift != nullptr ? units.time(*shift) : 0)) / own.seconds * (1 + 1e-12);
  const std::span<const double> level = data->field.values(data->field.level_at(moment));
  const std::size_t width = data->field.components;
  std::vector<double> values;
  text::reserve_large(values, zone.size() * key.width());
  const bool is_one_number = width == 1 && !key.is_tensor() && key.words.empty();
  for (std::size_t i = 0; i < zone.size(); ++i) {
    const Index item = zone.region != nullptr ? data->items[zone.elements()[i]] : no_index;
    if (item != no_index && is_one_number && std::isfinite(level[item])) {
      values.push_back(level[item]);
    } else if (item != no_index && !std::isnan(level[item * width])) {
      append_item(values, level.subspan(item * width, width), value, key, substance);
    } else if (fallback != nullptr) {
      values.insert(values.end(), key.width(), fallback->as_number());
    } else if (data->is_by_place && item == no_index) {
      return std::nullopt;
    } else {
      value.expected(text::concat("data with a value for element ",
                                  deck_.model.mesh.element_ids[zone.elements()[i]]));
    }
  }
  return values;
}

std::vector<double> Sampler::sample(const Node& whole, const FieldKey& key, Substance substance,
                                    const Zone& zone, double time, const DeckUnits& units) {
  const std::optional<Node> own = own_value(whole, key, substance);
  const Node& value = own ? *own : whole;
  Values values;
  const auto everywhere = [&](const std::vector<double>& given) {
    std::vector<double> one;
    append_item(one, given, value, key, substance);
    text::resize_large(values.emplace(), zone.size() * one.size(), one[0]);
    for (std::size_t i = 0; one.size() > 1 && i < values->size(); ++i)
      (*values)[i] = one[i % one.size()];
  };
  switch (field_type(value)) {
    case FieldType::constant: everywhere(numbers_of(key_or_self(value, "value"), key)); break;
    case FieldType::time_function: everywhere(function_at(value, key, time, units)); break;
    case FieldType::formula: values = from_formulas(value, key, substance, zone, time); break;
    case FieldType::data: values = from_data(value, key, substance, zone, time, units); break;
    case FieldType::not_evaluated: break;
  }
  if (!values) {
    if (reported_.insert(whole.at).second) {
      const std::string subject = text::concat("the ", type_of(value), " of ", whole.key);
      whole.warn(subject + " is kept, but not evaluated: the model lacks its values");
      const bool is_of_flow = key.part <= Part::initial_head || key.part == Part::conditions;
      tree_.unread.emplace_back(subject, is_of_flow               ? Process::flow
                                         : key.part == Part::heat ? Process::heat
                                                                  : Process::mass);
    }
    return std::vector(zone.size() * key.width(), missing);
  }
  if (const Node* unit = value.find("unit")) {
    const double factor = units.factor(*unit);
    for (double& number : *values) number *= factor;
  }
  return std::move(*values);
}

std::vector<double> corner_times(const Node& whole, const FieldKey& key, std::size_t substances,
                                 const DeckUnits& units) {
  std::vector<double> times;
  for (std::size_t s = 0; s < substances; ++s) {
    const std::optional<Node> own = own_value(whole, key, {s, substances});
    const Node& value = own ? *own : whole;
    if (field_type(value) != FieldType::time_function) continue;
    for (const Node& point : points_of(value)) times.push_back(moment_of(point, value, units));
  }
  return times;
}

bool Sampler::changes_in_time(const Node& whole, const FieldKey& key, std::size_t substances) {
  for (std::size_t s = 0; s < substances; ++s) {
    const std::optional<Node> own = own_value(whole, key, {s, substances});
    const Node& value = own ? *own : whole;
    const FieldType type = field_type(value);
    const std::vector<Formula>* all = type == FieldType::formula ? formulas(value) : nullptr;
    const ElementData* data = type == FieldType::data ? files_.data_of(value) : nullptr;
    if (type == FieldType::time_function || (data != nullptr && data->field.level_count() > 1) ||
        (all != nullptr && std::any_of(all->begin(), all->end(), [](const Formula& formula) {
           return formula.uses_time();
         }))) {
      return true;
    }
  }
  return false;
}

}  // namespace gwio::flow123d
