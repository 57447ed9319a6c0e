#pragma once

#include "formats/feflow/schema/condition_codes.hpp"
#include "formats/feflow/write/draft.hpp"

namespace gwio::feflow {

struct NodeCondition {
  Index node = 0;
  ConditionEntry entry{};
  Id modulation = 0;
};

/// One for each node that has a condition of the process and species, in FEFLOW's units and order.
/// Time series that they need are added to the draft.
std::vector<NodeCondition> node_conditions(Draft& draft, const std::vector<Condition>& conditions,
                                           Process process, Index copy);

/// For each node of a 2D mesh, the mean thickness of the elements at it.
std::vector<double> thickness_at_nodes(const Draft& draft);

void write_conditions(text::Output& out, const Draft& draft,
                      const std::vector<NodeCondition>& nodes, Process process);

}  // namespace gwio::feflow
