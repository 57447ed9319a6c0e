#include <gwio/condition.hpp>

#include <algorithm>
#include <cmath>

namespace gwio {

std::string_view name(Process process) {
  constexpr std::array names{"flow", "mass", "heat"};
  return names.at(static_cast<std::size_t>(process));
}

std::string_view name(ConditionKind kind) {
  constexpr std::array names{"dirichlet", "neumann", "cauchy", "total_flux", "well", "gradient"};
  return names.at(static_cast<std::size_t>(kind));
}

double TimeSeries::at(double time) const {
  if (times.empty()) return missing;
  const double period = times.back() - times.front();
  if (cyclic && period > 0) time -= period * std::floor((time - times.front()) / period);
  const auto later =
      static_cast<std::size_t>(std::upper_bound(times.begin(), times.end(), time) - times.begin());
  if (later == 0) return values.front();
  const std::size_t last = later - 1;
  if (later == times.size() || interpolation == Interpolation::steps || time == times[last]) {
    return values[last];
  }
  const double share = (time - times[last]) / (times[later] - times[last]);
  return values[last] + share * (values[later] - values[last]);
}

}  // namespace gwio
