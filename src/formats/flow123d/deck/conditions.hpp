#pragma once

// Conditions as Flow123d sees them: at each time, at most one on each side.

#include "io/write_job.hpp"
#include "model/traits.hpp"
#include "model/values.hpp"

#include <compare>

namespace gwio::flow123d {

struct SideCondition {
  Side side{};
  ConditionKind kind = ConditionKind::dirichlet;
  HeadKind head = HeadKind::hydraulic;
  double value = 0;
  double coefficient = 0;
  /// The most that may flow in through a seepage face, or the head at a river's bed.
  double bound = missing;
  bool holds_on_outflow = false;
};

/// What holds from one time to the next.
struct ConditionLevel {
  double time = 0;
  std::vector<SideCondition> sides{};
};

/// Adds one Condition for each kind. A side has `missing` at the times at which it has another
/// kind or none. Another bound or coefficient makes another Condition.
void add_conditions(Model& model, Process process, std::optional<Index> species,
                    std::span<const ConditionLevel> levels);

/// What a deck can say besides fixed values, and the fluxes and transfers of water.
struct ConditionPowers {
  bool switches = false;  ///< Seepage faces, and rivers with a bed.
  bool transport_fluxes = false;
};

/// The model's conditions on sides, each level sorted by side, with at least one level.
/// Marks those that a deck can carry.
std::vector<ConditionLevel> take_conditions(io::WriteJob& job, Process process,
                                            std::optional<Index> species,
                                            ConditionPowers powers = {});

/// The level in force at a time, and a side's condition in a level.
const ConditionLevel& level_at(std::span<const ConditionLevel> levels, double time);
const SideCondition* find_condition(const ConditionLevel& level, Side side);

/// The value as Flow123d's old files give it: a head is a pressure head.
double pressure_or_flux(const Mesh& mesh, const SideCondition& condition);

/// Drops each level that repeats the one before it, and the time of a lone level.
void merge_equal_levels(std::vector<double>& times, std::vector<double>& values);

}  // namespace gwio::flow123d
