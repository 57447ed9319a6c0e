#pragma once

// The flow conditions of a nodal model, node by node, and how they switch.

#include "solver/nodal/aquifer.hpp"

#include <cmath>

namespace gwio::solver {

/// Which part of a condition's law is acting.
enum class Regime { given, outward, least_head, most_head, least_inflow, most_inflow };

/// A fixed head, or else an inflow of `inflow` − `leak` × head.
struct NodeLaw {
  double head = missing;
  double inflow = 0;
  double leak = 0;
};

/// What one condition asks of one node at one time. Rates are volumes per time, into the model.
struct Load {
  Index node = 0;
  ConditionKind kind = ConditionKind::dirichlet;
  /// The head, or the inflow of a flux or a well. Missing if the condition is not in force.
  double value = missing;
  double leak_in = 0;  ///< Of a transfer condition: rate × area.
  double leak_out = 0;
  double least_head = -HUGE_VAL;
  double most_head = HUGE_VAL;
  double least_inflow = -HUGE_VAL;
  double most_inflow = HUGE_VAL;

  bool gives_head() const {
    return kind == ConditionKind::dirichlet || kind == ConditionKind::cauchy;
  }
  /// The regime to try first.
  Regime first_regime() const { return leak_out > leak_in ? Regime::outward : Regime::given; }
  NodeLaw law(Regime regime) const;
  /// The regime that fits the head and the inflow that `regime` has led to.
  Regime next_regime(Regime regime, double head, double inflow) const;
};

/// Whether `Loads` takes this flow condition.
bool is_load(const Model& model, const Condition& condition);
/// Whether a flux or a transfer has a node on a discrete feature and on no whole side. `Loads`
/// leaves that node out.
bool is_on_feature_alone(const Model& model, const Condition& condition);

class Loads {
 public:
  explicit Loads(const Aquifer& aquifer);

  /// One load for each node of each condition, always in the same order. Over a step, heads have
  /// their value at its end and rates that of its middle.
  std::vector<Load> during(double from, double to, std::span<const double> heads) const;

 private:
  /// A side whose nodes all carry a flux condition, or all a transfer condition.
  struct Face {
    Index element = 0;
    std::vector<std::size_t> loads{};
    Integrals::ByCorner shares{};
  };
  void find_faces(ConditionKind kind);

  const Aquifer& aquifer_;
  std::vector<const Condition*> conditions_;
  std::vector<Face> faces_;
};

}  // namespace gwio::solver
