// Each equation has its own times, and the Model one set of them.

#include "formats/flow123d/records/read/reading.hpp"
#include "model/values.hpp"

#include <algorithm>
#include <cmath>

namespace gwio::flow123d {
namespace {

class TimeReader {
 public:
  TimeReader(Model& model, const Equations& equations, Node& problem, Generation generation,
             const DeckUnits& units)
      : time_(model.time),
        physics_(model.physics),
        equations_(equations),
        problem_(problem),
        generation_(generation),
        units_(units),
        flow_(physics_.transient_flow ? equations.flow : nullptr),
        carrier_(equations.solute != nullptr ? equations.solute : equations.heat) {}

  void read() {
    if (flow_ == nullptr && carrier_ == nullptr) {
      // Steady flow is solved at the time of each record, up to its end.
      if (generation_ >= Generation::con_1_8)
        time_.start = setting({equations_.flow}, "start_time").value_or(0);
      if (generation_ >= Generation::con_1_8) time_.end = setting({equations_.flow}, "end_time");
      return;
    }
    const auto shared = [&](std::string_view key) {
      const std::optional<double> own = setting({equations_.solute, equations_.heat, flow_}, key);
      return own || generation_ == Generation::yaml ? own : setting({&problem_}, key);
    };
    time_.start = shared("start_time").value_or(0);
    time_.end = shared("end_time");
    if (!time_.end && generation_ != Generation::yaml)
      (carrier_ != nullptr ? carrier_ : flow_)->require("time/end_time");
    read_steps();
    if (generation_ == Generation::yaml) return read_output_grids();
    const SavePaths of_flow = save_paths(generation_, true);
    const SavePaths of_carrier = save_paths(generation_, false);
    time_.save_step =
        agreed({{carrier_, in(carrier_, of_carrier.step)}, {flow_, in(flow_, of_flow.step)}});
    Node* list =
        carrier_ != nullptr ? carrier_->find(of_carrier.times) : flow_->find(of_flow.times);
    for (const Node& item : items_of(hold(list, Part::times)))
      time_.save_times.push_back(item.as_number());
  }

 private:
  struct Given {
    Node* equation;
    Node* value;
  };

  static Node* in(Node* record, std::string_view path) {
    return record != nullptr ? record->find(path) : nullptr;
  }
  DeckUnits units_of(const Node& equation) const {
    return units_.with_unit(equation, "time/common_time_unit");
  }

  // The first value counts. One that differs from it stays the tree's own.
  std::optional<double> agreed(const std::vector<Given>& places) const {
    std::optional<double> first;
    for (const auto& [equation, value] : places) {
      if (value == nullptr) continue;
      const double own = units_of(*equation).time(*value);
      if (!first) first = own;
      if (*first == own) hold(value, Part::times);
    }
    return first;
  }

  std::optional<double> setting(std::initializer_list<Node*> equations,
                                std::string_view key) const {
    std::vector<Given> places;
    for (Node* equation : equations) {
      Node* record = in(equation, "time");
      // The record shrinks to its longest step.
      const bool is_shrunk = record != nullptr && record->kind != Node::Kind::record;
      places.push_back(
          {equation, is_shrunk ? (key == "max_dt" ? record : nullptr) : in(record, key)});
    }
    return agreed(places);
  }

  void read_steps() {
    const bool is_implicit = physics_.scheme == TransportScheme::discontinuous_galerkin;
    const std::initializer_list<Node*> implicit{flow_, is_implicit ? equations_.solute : nullptr,
                                                equations_.heat};
    const std::optional<double> first = setting(implicit, "init_dt");
    const std::optional<double> longest = setting(implicit, "max_dt");
    if (generation_ < Generation::con_1_8) {
      time_.step = first ? first : longest;
      return;
    }
    if (first > 0) time_.first_step = first;
    time_.step = longest > 0 ? longest : std::nullopt;
    const bool has_implicit = flow_ != nullptr || is_implicit || equations_.heat != nullptr;
    if (!time_.step && has_implicit && time_.end > time_.start)
      time_.step = *time_.end - time_.start;
    if (!is_implicit) time_.transport_step = setting({equations_.solute}, "max_dt");
    if (!(time_.transport_step > 0)) time_.transport_step.reset();
    constexpr double growth_of_flow_steps = 1.6;
    if (generation_ == Generation::yaml && flow_ != nullptr)
      time_.step_growth = growth_of_flow_steps;
  }

  void read_output_grids() {
    std::vector<double> times;
    std::vector<double> steps;  // Of the grids that cover the whole run.
    for (const auto& [equation, fields] : {Given{equations_.solute, equations_.transport},
                                           {equations_.heat, equations_.heat},
                                           {flow_, flow_}}) {
      Node* list = in(fields, "output/times") != nullptr ? in(fields, "output/times")
                                                         : in(equation, "output_stream/times");
      for (const Node& grid : items_of(hold(list, Part::times)))
        read_grid(grid, units_of(*equation), times, steps);
    }
    sort_unique(steps);
    if (!steps.empty()) time_.save_step = steps.back();
    for (std::size_t i = 0; i + 1 < steps.size(); ++i)
      add_grid(problem_, time_.start, steps[i], time_.end.value_or(time_.start), times);
    sort_unique(times);
    time_.save_times = std::move(times);
  }

  void read_grid(const Node& grid, const DeckUnits& common, std::vector<double>& times,
                 std::vector<double>& steps) const {
    if (grid.kind != Node::Kind::record) return times.push_back(common.time(grid));
    const DeckUnits units = common.with_unit(grid, "time_unit");
    const auto value = [&](std::string_view key) {
      const Node* given = grid.find(key);
      return given != nullptr ? std::optional(units.time(*given)) : std::nullopt;
    };
    const std::optional<double> step = value("step");
    if (step && !(*step > 0)) grid.find("step")->expected("a positive step");
    const double begin = value("begin").value_or(time_.start);
    if (!step) {
      times.push_back(begin);
      if (value("end")) times.push_back(*value("end"));
    } else if (begin == time_.start && !value("end")) {
      steps.push_back(*step);
    } else {
      add_grid(grid, begin, *step, value("end").value_or(time_.end.value_or(begin)), times);
    }
  }

  static void add_grid(const Node& place, double begin, double step, double end,
                       std::vector<double>& times) {
    const auto count =
        static_cast<std::uint64_t>(std::clamp((end - begin) / step + 1 + 1e-9, 0.0, 1e15));
    place.source->expand(place.at, count, 8);
    for (std::uint64_t k = 0; k < count; ++k)
      times.push_back(begin + static_cast<double>(k) * step);
  }

  TimeSettings& time_;
  const Physics& physics_;
  const Equations& equations_;
  Node& problem_;
  Generation generation_;
  DeckUnits units_;
  Node* flow_;     // Null if it is steady.
  Node* carrier_;  // The equation of solute, or else that of heat.
};

}  // namespace

void read_times(Model& model, const Equations& equations, Node& problem, Generation generation,
                const DeckUnits& units) {
  TimeReader(model, equations, problem, generation, units).read();
}

}  // namespace gwio::flow123d
