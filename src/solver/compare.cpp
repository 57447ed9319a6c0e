#include "solver/places.hpp"

#include <gwio/solver.hpp>

#include <algorithm>
#include <cmath>
#include <map>

namespace gwio {
namespace {

struct Spread {
  Deviation worst;
  double gap = 0;
  double least = HUGE_VAL;
  double most = -HUGE_VAL;
  bool is_head = false;

  void add(const Field& a, const Field* b, double time, const std::vector<Point>& places,
           const std::vector<Index>& matches) {
    // A field in a unit that does not convert is as good as none.
    const std::optional<double> factor = b == nullptr        ? std::nullopt
                                         : b->unit == a.unit ? 1.0
                                                             : b->unit.factor_to(a.unit);
    for (std::size_t i = 0; i < a.data.size(); ++i) {
      if (std::isnan(a.data[i])) continue;
      const std::size_t item = i / a.components;
      const double other =
          !factor || matches[item] == solver::unmatched
              ? missing
              : *factor * b->data[std::size_t{matches[item]} * a.components + i % a.components];
      const double apart = std::isnan(other) ? HUGE_VAL : std::abs(a.data[i] - other);
      least = std::min(least, a.data[i]);
      most = std::max(most, a.data[i]);
      if (apart <= gap) continue;
      gap = apart;
      worst.time = time;
      worst.where = places[item];
    }
  }

  double size() const {
    const double magnitude = std::max(std::abs(least), std::abs(most));
    // Level water still has a head, against which rounding is small.
    return is_head ? std::max(most - least, 1e-6 * magnitude) : magnitude;
  }
};

std::optional<Step> step_at(const Model& model, double seconds) {
  for (std::size_t i = 0; i < model.results->size(); ++i) {
    const double own = model.results->time(i) * seconds_in(model.time_unit);
    if (std::abs(own - seconds) <= 1e-9 * std::abs(seconds)) return model.results->step(i);
  }
  return std::nullopt;
}

const Field* counterpart(const std::optional<Step>& step, const Field& field) {
  for (std::size_t f = 0; step && f < step->fields.size(); ++f) {
    const Field& other = step->fields[f];
    if (other.quantity == field.quantity && other.on == field.on &&
        other.species.value_or(0) == field.species.value_or(0)) {
      return &other;
    }
  }
  return nullptr;
}

// A result on elements stands for those of its quantity on nodes and on sides.
bool stands_for_quantity(const Step& step, const Field& field) {
  if (field.on != Location::nodes) return field.on == Location::elements;
  return std::none_of(step.fields.begin(), step.fields.end(), [&](const Field& other) {
    return other.quantity == field.quantity && other.on == Location::elements;
  });
}

struct Pairs {
  Pairs(const Mesh& a, const Mesh& b, Location on) {
    const auto places_of = on == Location::nodes ? solver::node_places : solver::element_places;
    places = places_of(a);
    matches = solver::match_places(places, places_of(b));
  }

  std::vector<Point> places;
  std::vector<Index> matches;
};

}  // namespace

std::vector<Deviation> compare(const Solution& a, const Solution& b) {
  if (!a.model.results || !b.model.results) throw ModelError("a solution has no results");
  std::map<Location, Pairs> pairs;
  std::map<std::string, Spread> spreads;
  const std::size_t count = a.model.results->size();
  for (std::size_t i = 0; i < count; ++i) {
    const Step step = a.model.results->step(i);
    std::optional<Step> other = step_at(b.model, step.time * seconds_in(a.model.time_unit));
    // A steady state holds at every time. Formats keep different times, but all keep the last.
    if (!other && b.model.results->size() == 1) other = b.model.results->step(0);
    if (!other && i + 1 < count) continue;
    for (const Field& field : step.fields) {
      // It repeats the hydraulic head, from a datum that formats choose differently.
      if (field.quantity == Quantity::pressure_head || !stands_for_quantity(step, field)) continue;
      const Pairs& own =
          pairs.try_emplace(field.on, a.model.mesh, b.model.mesh, field.on).first->second;
      const std::string label = a.model.label(field);
      Spread& spread = spreads.try_emplace(label, Spread{{label}}).first->second;
      spread.is_head = field.quantity == Quantity::hydraulic_head;
      spread.add(field, counterpart(other, field), step.time, own.places, own.matches);
    }
  }
  const auto head = spreads.find(std::string(name(Quantity::hydraulic_head)));
  const bool still = head != spreads.end() &&
                     head->second.most - head->second.least <= 1e-9 * std::abs(head->second.most);
  std::vector<Deviation> deviations;
  for (auto& [key, spread] : spreads) {
    // In level water, a velocity is nothing but rounding.
    if (still && key == name(Quantity::darcy_velocity)) continue;
    spread.worst.share = spread.gap == 0 ? 0 : spread.gap / spread.size();
    deviations.push_back(spread.worst);
  }
  return deviations;
}

}  // namespace gwio
