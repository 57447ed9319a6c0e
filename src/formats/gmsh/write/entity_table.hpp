#pragma once

#include "formats/gmsh/write/plan.hpp"

namespace gwio::gmsh {

/// The entities that a 4.1 file declares. There, groups and partitions belong to entities, so
/// an entity whose elements differ in them is split.
struct EntityTable {
  /// Gives each of the plan's blocks its final entity.
  explicit EntityTable(Plan& plan);

  /// `Entity::other_groups` holds all of an entity's groups here.
  std::map<Key, Entity> entities;
  std::vector<NodeRun> node_runs;
  int partition_count = 0;
};

}  // namespace gwio::gmsh
