#pragma once

#include "io/viewing.hpp"

#include <gwio/model.hpp>

#include <map>

namespace gwio::gmsh {

/// Names an entity or a physical group: each dimension has its own tags.
struct Key {
  int dimension = 0;
  int tag = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the 0 of a comparison for a pointer
  friend auto operator<=>(const Key&, const Key&) = default;
};

struct Entity {
  std::array<double, 6> box{};  ///< A point uses the first three.
  std::vector<int> boundary{};
  /// Groups with elements are sets of the Model. These are the rest: those of an entity without
  /// elements, and those written with a minus sign.
  std::vector<int> other_groups{};
  std::optional<Key> parent{};  ///< Of a partitioned entity.
  std::vector<int> partitions{};
};

/// The nodes up to `end` that earlier runs leave.
struct NodeRun {
  Index end = 0;
  Key entity{};
  unsigned parameters = 0;  ///< For each node, in `Part::parameters`.
};

struct ElementRun {
  Index end = 0;
  int entity = 0;
  Index more_tags = 0;  ///< Into `Part::tag_lists`: what follows the first two tags in 2.x.
};

struct PeriodicLink {
  Key entity{};
  int master = 0;
  std::vector<double> affine{};
  std::vector<std::array<Index, 2>> nodes{};
};

struct GhostElement {
  Id element = 0;
  int owner = 0;
  std::vector<int> partitions{};
};

/// What a data section says beyond its field.
struct DataTags {
  std::vector<std::string> more_strings{};
  std::vector<Id> steps{};  ///< Empty if they count from 0.
};

struct OtherSection {
  enum class Fits { any_file, text_file, binary_file };

  std::string name{};  ///< Empty for text outside any section.
  std::string body{};
  Fits fits = Fits::any_file;
};

/// Before version 2.2, a third tag was the partition. Since then, a count of partitions comes
/// first.
std::vector<int> with_partition_count(std::vector<int> more_tags);

/// What only .msh files have.
struct Part : NativePart, io::ElementTags {
  std::map<Key, Entity> entities;
  std::vector<NodeRun> node_runs;
  std::vector<double> parameters;
  std::vector<ElementRun> element_runs;
  std::vector<std::vector<int>> tag_lists{{}};
  int partition_count = 0;
  std::vector<std::array<int, 2>> ghost_entities;
  std::vector<GhostElement> ghost_elements;
  std::vector<PeriodicLink> periodic_links;
  std::multimap<Id, int> empty_group_dimensions;
  std::map<std::string, DataTags> data_tags;  ///< By the section's name.
  std::vector<OtherSection> other_sections;
  std::size_t node_count = 0;  ///< Of the mesh that the runs describe.

  /// False once nodes or elements have been added or removed.
  bool fits(const Mesh& mesh) const;
  /// Whether entities say more than a writer would make up.
  bool has_geometry() const;
  /// Whether some element has a further tag that is not zero.
  bool has_more_tags() const;

  /// Whether the entity holds one partition's copies of its neighbours' elements.
  bool is_ghost(Key entity) const;
  Tags element_tags(const Mesh& mesh) const override;

  void report_mesh_details(Report& report, const std::string& reason) const;

  std::unique_ptr<NativePart> clone() const override { return std::make_unique<Part>(*this); }
  void list(PropertySink& sink) const override;
  void report_dropped(Report& report) const override;
};

}  // namespace gwio::gmsh
