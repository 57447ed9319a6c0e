#include "model/vectors.hpp"

#include <gwio/geometry.hpp>
#include <gwio/solver.hpp>

#include <algorithm>
#include <map>

namespace gwio {
namespace {

using namespace vectors;

std::vector<Point> centroids_of(const Mesh& mesh) {
  std::vector<Point> places;
  for (Index e = 0; e < mesh.element_count(); ++e)
    places.push_back(mesh.origin + centroid(mesh, e));
  return places;
}

// For each place of `a`, the one of `b` that is there too; empty if one has none.
std::vector<Index> match_places(const std::vector<Point>& a, const std::vector<Point>& b) {
  double extent = 0;
  for (const Point& place : a) extent = std::max(extent, length(place - a.front()));
  const double slack = 1e-7 * extent + 1e-12;
  // Sorted along a skew direction, in which the rows of a regular grid do not line up.
  const Point skew = normalised({0.7390851332, 0.5671432904, 0.3678794412});
  std::multimap<double, Index> sorted;
  for (Index i = 0; i < b.size(); ++i) sorted.emplace(dot(b[i], skew), i);
  std::vector<Index> matches;
  for (const Point& place : a) {
    const double key = dot(place, skew);
    const auto end = sorted.upper_bound(key + slack);
    auto best = end;
    for (auto near = sorted.lower_bound(key - slack); near != end; ++near) {
      const bool there = length(b[near->second] - place) <= slack;
      if (there && (best == end || near->second < best->second)) best = near;
    }
    if (best == end) return {};
    matches.push_back(best->second);
    sorted.erase(best);
  }
  return matches;
}

struct Spread {
  Deviation worst;
  double gap = 0;
  double least = HUGE_VAL;
  double most = -HUGE_VAL;
  bool is_head = false;

  void add(const Field& a, const Field* b, double time, const std::vector<Point>& places,
           const std::vector<Index>& matches) {
    const double factor = b == nullptr ? 1 : b->unit.factor_to(a.unit).value_or(1);
    for (std::size_t i = 0; i < a.data.size(); ++i) {
      if (std::isnan(a.data[i])) continue;
      const std::size_t item = i / a.components;
      const double other =
          b == nullptr || matches.empty()
              ? missing
              : factor * b->data[std::size_t{matches[item]} * a.components + i % a.components];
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

}  // namespace

std::vector<Deviation> compare(const Solution& a, const Solution& b) {
  if (!a.model.results || !b.model.results) throw ModelError("a solution has no results");
  const std::vector<Point> places = centroids_of(a.model.mesh);
  const std::vector<Index> matches = match_places(places, centroids_of(b.model.mesh));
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
      if (field.quantity == Quantity::pressure_head || field.on != Location::elements) continue;
      const std::string label = a.model.label(field);
      Spread& spread = spreads.try_emplace(label, Spread{{label}}).first->second;
      spread.is_head = field.quantity == Quantity::hydraulic_head;
      spread.add(field, counterpart(other, field), step.time, places, matches);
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
