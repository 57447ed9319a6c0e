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

Unit standard_unit(Process process, ConditionKind kind, TimeUnit time) {
  const auto of_process = [&](std::array<const char*, 3> symbols) {
    return Unit(symbols.at(static_cast<std::size_t>(process))).with(time);
  };
  switch (kind) {
    case ConditionKind::neumann:
    case ConditionKind::total_flux: return of_process({"m/s", "kg/(m2 s)", "J/(m2 s)"});
    case ConditionKind::well: return of_process({"m3/s", "kg/s", "J/s"});
    case ConditionKind::gradient: return Unit("1");
    default: return of_process({"m", "kg/m3", "degC"});
  }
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
