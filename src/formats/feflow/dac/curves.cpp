#include "text/buffer.hpp"

#include <gwio/feflow/parts.hpp>
#include <gwio/model.hpp>

#include <array>

namespace gwio::feflow {
namespace {

// Real files have shown the head and the flow budget. The others follow the manual's masks.
constexpr std::array<std::string_view, 9> window_quantities{"",
                                                            "hydraulic_head",
                                                            "concentration",
                                                            "concentration",
                                                            "temperature",
                                                            "temperature",
                                                            "flow_budget",
                                                            "mass_budget",
                                                            "heat_budget"};

// FEFLOW numbers the curves of the observation points, and gives those of the wells letters.
std::string point_name(const Model& model, const Diagrams& diagrams, std::size_t window,
                       std::size_t position) {
  const std::string& name = diagrams.windows[window].curves[position].name;
  const std::vector<ObservationPoint>& points = model.observation_points;
  const auto observed = static_cast<std::size_t>(diagrams.observation_points);
  const bool has_points = window == 1 || window == 3 || window == 5;
  if (window == 1 && position >= observed && !diagrams.wells.empty() && name.size() <= 2)
    return "well " + name;
  const bool is_numbered = has_points && points.size() == observed && position < observed &&
                           name == std::to_string(position + 1);
  return is_numbered && !points[position].name.empty() ? points[position].name : name;
}

}  // namespace

std::vector<StoredCurve> Diagrams::stored_curves(const Model& model) const {
  std::vector<double> own_times = times;
  for (double& time : own_times) time *= seconds_in(TimeUnit::day) / seconds_in(model.time_unit);
  std::vector<StoredCurve> all;
  if (residuals) all.push_back({residuals->name, "residual", {}, own_times, residuals->values});
  for (std::size_t w = 1; w < windows.size(); ++w) {
    const bool is_known = windows.size() == window_quantities.size() || w == 1;
    const std::string quantity =
        is_known ? std::string(window_quantities.at(w)) : text::concat("window_", w);
    const Unit unit(quantity == "hydraulic_head" ? "m" : quantity == "flow_budget" ? "m3/d" : "");
    for (std::size_t c = 0; c < windows[w].curves.size(); ++c) {
      const Curve& curve = windows[w].curves[c];
      all.push_back({point_name(model, *this, w, c), quantity, unit, own_times, curve.values});
    }
  }
  return all;
}

}  // namespace gwio::feflow
