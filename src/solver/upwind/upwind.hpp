#pragma once

#include "solver/darcy/darcy.hpp"
#include "solver/upwind/reactions.hpp"

namespace gwio::solver {

/// Advection by explicit upwind steps on the elements, with reactions after each.
class Upwind {
 public:
  Upwind(const Cells& cells, const RunOptions& run);

  void set_flow(const FlowState& flow);
  /// The longest step that is stable in that flow.
  double longest_step() const;
  /// In the fewest equal steps that are stable. No data may change between the two times.
  void advance(double from, double to);

  std::vector<Field> fields() const;
  std::vector<Balance> balances() const;

 private:
  struct Transfer {
    Index from = 0;  ///< An element; for water that enters the model, a facet.
    Index to = 0;
    double rate = 0;
  };
  /// What changes one species' concentration in each element, whatever the flow.
  struct Supply {
    std::vector<double> through_sides;  ///< Mass per time.
    std::vector<double> constant;       ///< Concentration per time.
    std::vector<double> exchange_rate;
    std::vector<double> target;
    Balance rates{};  // `through_sides`, by kind of condition.
  };

  double pore_volume(Index element) const {
    return cells_.volumes[element] * reactions_->porosity(element);
  }
  Supply supply_of(Index species, double time) const;
  void take_reactions_at(double time);
  double stable_step(const std::vector<Supply>& supplies) const;
  /// Cuts each of the equal parts into stable steps. With sampled data it takes only the first.
  /// Returns where they end.
  double take_steps(double from, double to, std::size_t parts);
  void advect(Index species, const Supply& supply, double length);

  const Cells& cells_;
  const RunOptions& run_;
  std::unique_ptr<Reactions> reactions_;
  std::vector<Substance> substances_;
  std::vector<Substance> before_decay_;  ///< Empty unless that is what the model saves.
  std::vector<Transfer> transfers_;
  std::vector<Transfer> inflows_;
  std::vector<double> leaving_;   ///< From each element to outside the model.
  std::vector<double> sinking_;   ///< From each element into sinks or storage.
  std::vector<double> outflows_;  ///< All that carries solute out of each element.
  std::vector<Balance> balances_;
};

}  // namespace gwio::solver
