#include "formats/gmsh/write/entity_table.hpp"

#include <set>
#include <tuple>
#include <utility>

namespace gwio::gmsh {
namespace {

class EntityMaker {
 public:
  EntityMaker(Plan& plan, EntityTable& table) : plan_(plan), table_(table) {
    for (const auto& entity : table.entities) reserved_.insert(entity.first);
    for (const Block& block : plan.blocks) reserved_.insert(plan.entity_of(block));
    for (const NodeRun& run : plan.details.node_runs) reserved_.insert(run.entity);
    partitioned_ = !plan.blocks.empty() &&
                   std::all_of(plan.blocks.begin(), plan.blocks.end(),
                               [&](const Block& block) { return !owners(block).empty(); });
    if (!partitioned_ && plan.details.has_more_tags()) drop("the elements' further tags");
  }

  void place(Block& block) {
    const Key source = plan_.entity_of(block);
    const std::vector<int> partitions = partitioned_ ? owners(block) : std::vector<int>();
    const auto [known, added] = placed_.try_emplace({source, block.groups, partitions});
    if (added) known->second = make(source, plan_.group_lists[block.groups], partitions);
    block.entity = known->second.tag;
    if (known->second != source || !plan_.details.entities.contains(source)) {
      for (Index i = plan_.mesh.offsets[block.begin]; i < plan_.mesh.offsets[block.end]; ++i) {
        if (i == plan_.mesh.offsets[block.begin])
          begin_box(known->second, plan_.mesh.connectivity[i]);
        grow_box(plan_.mesh.connectivity[i]);
      }
    }
  }

  void place_nodes() {
    table_.node_runs = plan_.details.node_runs;
    if (table_.node_runs.empty() && !plan_.mesh.nodes.empty()) {
      Key home{3, 1};
      for (const Block& block : plan_.blocks) {
        const Key key = plan_.entity_of(block);
        if (&block == plan_.blocks.data() || key.dimension > home.dimension) home = key;
      }
      table_.node_runs.push_back({static_cast<Index>(plan_.mesh.nodes.size()), home});
    }
    Index begin = 0;
    for (const NodeRun& run : table_.node_runs) {
      if (table_.entities.try_emplace(run.entity).second) {
        begin_box(run.entity, begin);
        for (Index node = begin; node < run.end; ++node) grow_box(node);
      }
      begin = run.end;
    }
  }

 private:
  void drop(const char* subject) {
    plan_.report.add(Effect::dropped, Topic::mesh, subject, "version 4.1 has no place for it");
  }

  // 2.2 gives a count, the owning partitions, and ghost partitions with a minus sign.
  std::vector<int> owners(const Block& block) {
    const std::vector<int>& tags = plan_.details.tag_lists[block.more_tags];
    if (tags.size() < 2 || static_cast<std::size_t>(tags[0]) != tags.size() - 1) return {};
    std::vector<int> found(tags.begin() + 1, tags.end());
    if (std::erase_if(found, [](int tag) { return tag <= 0; }) > 0 && partitioned_) {
      drop("the ghost tags");
    }
    return found;
  }

  Key fresh_key(int dimension) {
    int& tag = last_fresh_[static_cast<std::size_t>(dimension)];
    while (reserved_.contains({dimension, ++tag})) {
    }
    return {dimension, tag};
  }

  Key make(Key source, const std::vector<int>& groups, const std::vector<int>& partitions) {
    const bool keeps_tag = source.tag > 0 && partitions.empty() && used_.insert(source).second;
    const Key key = keeps_tag ? source : fresh_key(source.dimension);
    if (source.tag <= 0) {
      plan_.report.add(Effect::approximated, Topic::naming, "entity tags below 1",
                       "version 4.1 needs positive ones");
    }
    Entity& entity = table_.entities[key];
    const std::vector<int> signed_groups = std::exchange(entity.other_groups, groups);
    for (int& tag : entity.other_groups) {
      if (std::find(signed_groups.begin(), signed_groups.end(), -tag) != signed_groups.end())
        tag = -tag;
    }
    if (!partitions.empty()) {
      const auto [parent, added] = parents_.try_emplace(source, source);
      if (added && source.tag <= 0) parent->second = fresh_key(source.dimension);
      table_.entities[parent->second];
      entity.parent = parent->second;
      entity.partitions = partitions;
      table_.partition_count =
          std::max(table_.partition_count, *std::max_element(partitions.begin(), partitions.end()));
    } else if (!keeps_tag && source.tag > 0) {
      plan_.report.add(Effect::noted, Topic::naming, "some entities",
                       "their elements differ in groups, so they are split");
    }
    return key;
  }

  void begin_box(Key key, Index node) {
    box_ = &table_.entities[key].box;
    is_point_ = key.dimension == 0;
    if (!boxed_.insert(key).second) return;
    const Point point = plan_.position(node);
    *box_ = {point[0], point[1], point[2]};
    if (!is_point_) std::copy(point.begin(), point.end(), box_->begin() + 3);
  }

  void grow_box(Index node) {
    const Point point = plan_.position(node);
    for (std::size_t axis = 0; axis < 3 && !is_point_; ++axis) {
      (*box_)[axis] = std::min((*box_)[axis], point[axis]);
      (*box_)[axis + 3] = std::max((*box_)[axis + 3], point[axis]);
    }
  }

  Plan& plan_;
  EntityTable& table_;
  bool partitioned_ = false;
  std::set<Key> reserved_;
  std::set<Key> used_;
  std::set<Key> boxed_;
  std::map<Key, Key> parents_;
  std::map<std::tuple<Key, Index, std::vector<int>>, Key> placed_;
  std::array<int, 4> last_fresh_{};
  std::array<double, 6>* box_ = nullptr;
  bool is_point_ = false;
};

}  // namespace

EntityTable::EntityTable(Plan& plan)
    : entities(plan.details.entities), partition_count(plan.details.partition_count) {
  EntityMaker maker(plan, *this);
  for (Block& block : plan.blocks) maker.place(block);
  maker.place_nodes();
  // Gmsh makes ghost entities itself. Declared here too, their elements would count as real ones.
  const auto highest = static_cast<int>(plan.mesh.dimension());
  std::erase_if(entities, [&](const auto& entity) {
    return entity.first.dimension == highest && plan.details.is_ghost(entity.first);
  });
}

}  // namespace gwio::gmsh
