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

// A binary file cuts names short.
std::string whole_name(const Model& model, const std::string& name, std::size_t position) {
  constexpr std::size_t cut_length = 11;
  const std::vector<ObservationPoint>& points = model.observation_points;
  const bool is_cut = name.size() >= cut_length && position < points.size() &&
                      points[position].name.starts_with(name);
  return is_cut ? points[position].name : name;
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
      all.push_back({whole_name(model, curve.name, c), quantity, unit, own_times, curve.values});
    }
  }
  return all;
}

}  // namespace gwio::feflow
