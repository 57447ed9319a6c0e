#include "ops/mesh/contours.hpp"

#include "model/traits.hpp"
#include "text/buffer.hpp"
#include "text/numbers.hpp"

#include <cmath>
#include <unordered_map>

namespace gwio::ops {
namespace {

// The pieces of one level. Each joins two edges of a triangle, and an edge has at most two pieces.
class Tracer {
 public:
  void add(const View& view, std::span<const double> values, const std::array<Index, 3>& corners,
           double level) {
    std::vector<std::size_t> ends;
    for (std::size_t k = 0; k < 3; ++k) {
      const Index a = corners[k];
      const Index b = corners[(k + 1) % 3];
      if ((values[a] >= level) == (values[b] >= level)) continue;
      const auto [known, is_new] = by_edge_.try_emplace(edge_key(a, b), crossings_.size());
      const double share = (level - values[a]) / (values[b] - values[a]);
      if (is_new) {
        crossings_.push_back({{std::lerp(view.spot(a)[0], view.spot(b)[0], share),
                               std::lerp(view.spot(a)[1], view.spot(b)[1], share)}});
      }
      ends.push_back(known->second);
    }
    if (ends.size() != 2) return;
    crossings_[ends[0]].next.push_back(ends[1]);
    crossings_[ends[1]].next.push_back(ends[0]);
  }

  // Open lines are followed from an end first, so that only rings remain.
  void finish(double level, std::vector<Contour>& all) {
    for (const bool from_ends : {true, false}) {
      for (std::size_t c = 0; c < crossings_.size(); ++c) {
        while (from_ends ? crossings_[c].next.size() % 2 == 1 : !crossings_[c].next.empty()) {
          Contour line{level, follow(c)};
          if (line.spots.size() > 1) all.push_back(std::move(line));
        }
      }
    }
  }

 private:
  struct Crossing {
    Spot spot{};
    std::vector<std::size_t> next{};
  };

  std::vector<Spot> follow(std::size_t at) {
    std::vector<Spot> spots{crossings_[at].spot};
    while (!crossings_[at].next.empty()) {
      const std::size_t next = crossings_[at].next.back();
      crossings_[at].next.pop_back();
      std::vector<std::size_t>& back = crossings_[next].next;
      back.erase(std::find(back.begin(), back.end(), at));
      at = next;
      if (crossings_[at].spot != spots.back()) spots.push_back(crossings_[at].spot);
    }
    return spots;
  }

  std::vector<Crossing> crossings_;
  std::unordered_map<std::uint64_t, std::size_t> by_edge_;
};

std::vector<double> levels_between(double least, double most, std::optional<double> interval) {
  constexpr double most_levels = 1000;
  if (interval && !(*interval >= 0 && std::isfinite(*interval)))
    throw ModelError("the interval of contour lines must be a number from 0");
  // A smaller range is rounding.
  const bool varies = most - least > 1e-10 * std::max(std::abs(least), std::abs(most));
  if (interval == 0.0 || !varies || !std::isnormal((most - least) / most_levels)) return {};
  const double step = interval.value_or(round_length((most - least) / 7));
  if ((most - least) / step > most_levels) {
    throw ModelError(text::concat("values from ", text::rounded(least), " to ", text::rounded(most),
                                  " would have more than a thousand contour levels"),
                     "raise WriteOptions::contour_interval");
  }
  std::vector<double> levels;
  const double first = std::floor(least / step);
  for (int i = 0; i <= static_cast<int>((most - least) / step) + 1; ++i) {
    // So that three times 0.1 is 0.3.
    const double level =
        text::to_real(text::rounded((first + i) * step, 14)).value_or(missing) + 0.0;
    if (level > least && level < most) levels.push_back(level);
  }
  return levels;
}

}  // namespace

double round_length(double limit) {
  const double power = std::pow(10, std::floor(std::log10(limit)));
  return power * (limit >= 5 * power ? 5 : limit >= 2 * power ? 2 : 1);
}

bool has_contours(const Field& field) {
  return field.on == Location::nodes && field.components == 1 && field.ids.empty();
}

std::vector<Contour> trace_contours(const View& view, std::span<const double> at_nodes,
                                    std::optional<double> interval) {
  double least = HUGE_VAL;
  double most = -HUGE_VAL;
  for (Index n = 0; n < at_nodes.size(); ++n) {
    if (!view.shows(n) || !std::isfinite(at_nodes[n])) continue;
    least = std::min(least, at_nodes[n]);
    most = std::max(most, at_nodes[n]);
  }
  const std::vector<double> levels = levels_between(least, most, interval);
  std::vector<Tracer> tracers(levels.size());
  for (const View::Cell& cell : view.cells()) {
    for (std::size_t k = 2; k < cell.nodes.size(); ++k) {
      const std::array corners{cell.nodes[0], cell.nodes[k - 1], cell.nodes[k]};
      const std::array values{at_nodes[corners[0]], at_nodes[corners[1]], at_nodes[corners[2]]};
      if (!std::isfinite(values[0] + values[1] + values[2])) continue;
      const auto [low, high] = std::minmax_element(values.begin(), values.end());
      auto l = static_cast<std::size_t>(std::upper_bound(levels.begin(), levels.end(), *low) -
                                        levels.begin());
      for (; l < levels.size() && levels[l] <= *high; ++l)
        tracers[l].add(view, at_nodes, corners, levels[l]);
    }
  }
  std::vector<Contour> all;
  for (std::size_t l = 0; l < levels.size(); ++l) tracers[l].finish(levels[l], all);
  return all;
}

}  // namespace gwio::ops
