#pragma once

#include "solver/cells.hpp"

#include <memory>

namespace gwio::solver {

/// Flow rates are volumes per time.
struct FlowState {
  std::vector<double> heads;           ///< Hydraulic, of each element.
  std::vector<double> side_flows;      ///< Out of each element, by `Cells::slot`.
  std::vector<double> coupling_flows;  ///< Into the lower element of each coupling.
  std::vector<double> boundary_flows;  ///< Out of the model, at each facet.
};

/// Darcy flow by lowest-order mixed-hybrid elements.
class Darcy {
 public:
  /// A steady problem is solved at once; a transient one is in its initial state.
  Darcy(const Cells& cells, const RunOptions& run);
  Darcy(const Darcy&) = delete;
  Darcy& operator=(const Darcy&) = delete;
  ~Darcy();

  /// One backward Euler step.
  void advance(double from, double to);
  /// The steady state for the data that hold at a time.
  void settle(double time);

  const FlowState& state() const;
  const Balance& balance() const;
  /// By element, then axis.
  std::vector<double> velocities() const;
  /// Pressure head, hydraulic head and velocity.
  std::vector<Field> fields() const;

 private:
  class System;
  std::unique_ptr<System> system_;
};

}  // namespace gwio::solver
