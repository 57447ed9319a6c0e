#include "solver/verdict/smoothing.hpp"

#include "solver/cells.hpp"
#include "solver/points.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

namespace gwio::solver {
namespace {

// The value of a side or an element in both models; missing in one that has none there.
struct Sample {
  Corners nodes{};  // In the copy's mesh.
  double size = 0;
  double original = missing;
  double copy = missing;
};

// A blur keeps each value between the original ones around it, and takes about as much from some
// places as it gives to others. It may reach a place whose nodes all touch the original values.
bool is_blur(const std::vector<Sample>& samples) {
  std::map<Index, std::pair<double, double>> ranges;
  double largest = 0;
  for (const Sample& sample : samples) {
    if (std::isnan(sample.original)) continue;
    largest = std::max(largest, std::abs(sample.original));
    for (const Index node : sample.nodes) {
      auto& range = ranges.try_emplace(node, HUGE_VAL, -HUGE_VAL).first->second;
      range = {std::min(range.first, sample.original), std::max(range.second, sample.original)};
    }
  }
  const double rounding = 1e-9 * largest;
  double gained = 0;
  double moved = 0;
  double size = 0;
  for (const Sample& sample : samples) {
    if (std::isnan(sample.copy)) continue;
    // Each node lies in its own range, and the place has the mean of its nodes.
    double least = 0;
    double most = 0;
    for (const Index node : sample.nodes) {
      const auto range = ranges.find(node);
      if (range == ranges.end()) return false;
      least += range->second.first / sample.nodes.count;
      most += range->second.second / sample.nodes.count;
    }
    if (sample.copy < least - rounding || sample.copy > most + rounding) return false;
    if (std::isnan(sample.original)) continue;
    const double weight = sample.size * sample.nodes.count;
    gained += weight * (sample.copy - sample.original);
    moved += weight * std::abs(sample.copy - sample.original);
    size += weight;
  }
  return size > 0 && std::abs(gained) <= moved / 4 + rounding * size;
}

// The conditions of one kind for one unknown.
struct ConditionGroup {
  Process process = Process::flow;
  std::optional<Index> species{};
  ConditionKind kind = ConditionKind::dirichlet;

  bool shares_unknown(const Condition& condition) const {
    return condition.process == process && condition.items.on == Location::sides &&
           (!condition.species || condition.species == species);
  }
  bool has(const Condition& condition) const {
    return shares_unknown(condition) && condition.kind == kind;
  }
};

bool is_rate(ConditionKind kind) {
  return kind != ConditionKind::dirichlet && kind != ConditionKind::cauchy;
}

class Restorer {
 public:
  Restorer(const Model& original, Model& copy, const Frame& frame,
           const std::vector<Index>& matches)
      : original_(original), copy_(copy), placed_(frame.placed(copy.mesh)), matches_(matches) {}

  void restore_initial_values(const Field& own) {
    const auto other =
        std::find_if(copy_.fields.begin(), copy_.fields.end(), [&](const Field& one) {
          return one.quantity == own.quantity && one.on == Location::elements &&
                 one.species.value_or(0) == own.species.value_or(0);
        });
    if (other == copy_.fields.end() || own.level_count() > 1 || other->level_count() > 1) return;
    const bool is_pressure = own.quantity == Quantity::initial_pressure_head;
    const auto datum = [&](const Model& model, Index e) {
      return is_pressure ? centroid(model.mesh, e)[2] : 0;
    };
    std::vector<Sample> samples;
    for (Index e = 0; e < matches_.size(); ++e) {
      const Index twin = matches_[e];
      Sample& sample = samples.emplace_back(Sample{{},
                                                   std::abs(measure(copy_.mesh, twin)),
                                                   own.data[e] + datum(original_, e),
                                                   other->data[twin] + datum(copy_, twin)});
      for (const Index node : copy_.mesh.element(twin))
        sample.nodes.nodes.at(sample.nodes.count++) = node;
    }
    if (!is_blur(samples)) return;
    for (Index e = 0; e < matches_.size(); ++e)
      other->data[matches_[e]] = samples[e].original - datum(copy_, matches_[e]);
  }

  void restore_conditions() {
    std::vector<Condition> moved;
    for (const Condition& condition : original_.conditions) moved.push_back(on_copy(condition));
    std::set<std::tuple<Process, std::optional<Index>, ConditionKind>> groups;
    for (const Condition& one : copy_.conditions)
      groups.emplace(one.process, one.species, one.kind);
    for (const auto& [process, species, kind] : groups) {
      const ConditionGroup group{process, species, kind};
      if (!is_blurred(group, moved)) continue;
      std::erase_if(copy_.conditions, [&](const Condition& one) {
        return group.has(one) && one.species == group.species;
      });
      for (const Condition& condition : moved) {
        if (group.has(condition)) copy_.conditions.emplace_back(condition).species = species;
      }
    }
  }

 private:
  Side twin_of(Side side) const {
    const Point at = centroid(original_.mesh, side);
    Side best{matches_[side.element], 0};
    for (Side other = best; other.local < side_count(placed_.types[best.element]); ++other.local) {
      if (length(centroid(placed_, other) - at) < length(centroid(placed_, best) - at))
        best = other;
    }
    return best;
  }

  // An original condition as the copy would have it without any blur.
  Condition on_copy(Condition condition) const {
    const std::vector<Side> sides = condition.items.sides;
    for (std::size_t i = 0; i < sides.size(); ++i) {
      const Side twin = condition.items.sides[i] = twin_of(sides[i]);
      const double ratio = own_sections_[sides[i].element] / copy_sections_[twin.element];
      if (!condition.coefficients.empty()) condition.coefficients[i] *= ratio;
      for (std::size_t at = i; at < condition.values.size(); at += sides.size()) {
        if (is_rate(condition.kind)) {
          condition.values[at] *= ratio;
        } else if (condition.head == HeadKind::pressure && condition.process == Process::flow) {
          condition.values[at] += centroid(original_.mesh, sides[i])[2];
        }
      }
    }
    condition.head = HeadKind::hydraulic;
    for (double& time : condition.times) time += copy_.time.start - original_.time.start;
    return condition;
  }

  bool is_blurred(const ConditionGroup& group, const std::vector<Condition>& moved) const {
    std::set<double> times{copy_.time.start};
    // A node takes one kind of condition, so a side at a node of another kind may lose its own.
    std::set<Index> contested;
    for (const std::vector<Condition>* list : {&moved, &std::as_const(copy_.conditions)}) {
      for (const Condition& condition : *list) {
        if (group.has(condition)) times.insert(condition.times.begin(), condition.times.end());
        if (list == &moved || group.has(condition) || !group.shares_unknown(condition)) continue;
        for (const Side side : condition.items.sides) {
          for (const Index node : side_nodes(copy_.mesh, side)) contested.insert(node);
        }
      }
    }
    // Just after each change, since the two models may round its time differently.
    const double after = 1e-9 * (*times.rbegin() - *times.begin());
    return std::all_of(times.begin(), times.end(), [&](double time) {
      return is_blurred_at(time + after, group, moved, contested);
    });
  }

  bool is_blurred_at(double time, const ConditionGroup& group, const std::vector<Condition>& moved,
                     const std::set<Index>& contested) const {
    std::map<Side, Sample> values;
    std::map<Side, Sample> coefficients;
    const auto gather = [&](const std::vector<Condition>& conditions, double Sample::*member) {
      for (const Condition& condition : conditions) {
        for (std::size_t i = 0; group.has(condition) && i < condition.items.size(); ++i) {
          const Side side = condition.items.sides[i];
          values[side].*member = level_of(condition, time)[i];
          if (!condition.coefficients.empty())
            coefficients[side].*member = condition.coefficients[i];
        }
      }
    };
    gather(moved, &Sample::original);
    gather(copy_.conditions, &Sample::copy);
    for (const auto& entry : coefficients) {
      const Sample& both = entry.second;
      if (std::abs(both.copy - both.original) > 1e-9 * both.original) return false;
    }
    std::vector<Sample> samples;
    for (auto& [side, sample] : values) {
      sample.nodes = side_nodes(copy_.mesh, side);
      sample.size = measure(copy_.mesh, side);
      const bool is_lost = std::isnan(sample.copy) && !std::isnan(sample.original) &&
                           !(is_rate(group.kind) && sample.original == 0);
      if (is_lost && std::none_of(sample.nodes.begin(), sample.nodes.end(),
                                  [&](Index node) { return contested.contains(node); })) {
        return false;
      }
      samples.push_back(sample);
    }
    return is_blur(samples);
  }

  const Model& original_;
  Model& copy_;
  Mesh placed_;
  const std::vector<Index>& matches_;
  std::vector<double> own_sections_ = cross_sections(original_);
  std::vector<double> copy_sections_ = cross_sections(copy_);
};

}  // namespace

void undo_smoothing(const Model& original, Model& copy, const Frame& frame,
                    const std::vector<Index>& matches) {
  Restorer restorer(original, copy, frame, matches);
  for (const Field& field : original.fields) {
    const bool is_initial = field.quantity == Quantity::initial_pressure_head ||
                            field.quantity == Quantity::initial_concentration;
    if (is_initial && field.on == Location::elements) restorer.restore_initial_values(field);
  }
  restorer.restore_conditions();
}

}  // namespace gwio::solver
