#include <gwio/model.hpp>

#include "text/strings.hpp"

#include <numbers>
#include <utility>

namespace gwio {
namespace {

std::string species_suffix(const Model& model, std::optional<Index> species) {
  if (!species) return {};
  const bool named = *species < model.species.size() && !model.species[*species].name.empty();
  return "/" + (named ? model.species[*species].name : std::to_string(*species + 1));
}

}  // namespace

double Decay::rate() const { return given == Given::rate ? value : std::numbers::ln2 / value; }

const Field& Model::field(std::string_view name) const {
  std::vector<std::string> labels;
  for (const Field& candidate : fields) {
    labels.push_back(label(candidate));
    if (candidate.name == name || labels.back() == name) return candidate;
  }
  throw ModelError("the model has no field " + text::quoted(name), text::suggest(name, labels));
}

Field& Model::field(std::string_view name) {
  return fields[static_cast<std::size_t>(&std::as_const(*this).field(name) - fields.data())];
}

const Set& Model::set(std::string_view name) const {
  std::vector<std::string> labels;
  for (const Set& candidate : sets) {
    if (labels.emplace_back(label(candidate)) == name) return candidate;
  }
  for (const Set& candidate : sets) {
    if (candidate.number && std::to_string(*candidate.number) == name) return candidate;
  }
  throw ModelError("the model has no set " + text::quoted(name), text::suggest(name, labels));
}

Set& Model::set(std::string_view name) {
  return sets[static_cast<std::size_t>(&std::as_const(*this).set(name) - sets.data())];
}

const Field* Model::find(Quantity quantity, Location on, std::optional<Index> of_species) const {
  const Field* shared = nullptr;
  for (const Field& candidate : fields) {
    if (candidate.quantity != quantity || candidate.on != on) continue;
    if (candidate.species == of_species) return &candidate;
    if (!candidate.species && shared == nullptr) shared = &candidate;
  }
  return shared;
}

std::string Model::label(const Field& field) const {
  return field.name + species_suffix(*this, field.species);
}

std::string Model::label(const Set& set) const {
  if (!set.name.empty() || !set.number) return set.name;
  return (set.role == SetRole::region ? "region_" : "group_") + std::to_string(*set.number);
}

std::string Model::label(const Condition& condition) const {
  return std::string(name(condition.process)) + " " + std::string(name(condition.kind)) +
         species_suffix(*this, condition.species);
}

}  // namespace gwio
