#pragma once

#include "formats/gmsh/part.hpp"
#include "io/write_job.hpp"

namespace gwio::gmsh {

/// The tags that nodes or elements are written with.
class Numbering {
 public:
  enum class Rule { keep, positive, positive_int };

  /// Shifts or replaces ids that the rule does not allow, and reports that.
  Numbering(const Ids& ids, std::size_t count, Rule rule, const std::string& noun, Report& report);

  Id operator()(std::size_t index) const {
    return (listed_ == nullptr ? static_cast<Id>(index) : listed_[index]) + shift_;
  }
  Id least() const { return least_; }
  Id most() const { return most_; }
  bool is_changed() const { return changed_; }

 private:
  const Id* listed_ = nullptr;
  Id shift_ = 0;
  Id least_ = 0;
  Id most_ = 0;
  bool changed_ = false;
};

/// Consecutive elements with the same type, entity, groups and further tags.
struct Block {
  Index begin = 0;
  Index end = 0;
  int entity = 0;
  Index groups = 0;     ///< Into `Plan::group_lists`.
  Index more_tags = 0;  ///< Into `Part::tag_lists`.
};

/// All that the two versions' writers need to know about a mesh.
struct Plan {
  /// `part` may be null. `groups` are sets of the mesh's elements.
  Plan(const Mesh& planned, const Part* part, const std::vector<const Set*>& groups,
       Numbering::Rule rule, Report& losses);

  const Mesh& mesh;
  const Part& details;  ///< Empty if the model has none that fit.
  Report& report;
  Numbering nodes;
  Numbering elements;
  std::map<Key, std::string> names;
  std::vector<std::vector<int>> group_lists;
  std::vector<Block> blocks;
  /// The partition that owns each element. Empty unless some are ghosts.
  std::vector<Id> owners;
  /// In place of groups, for text of version 2.2. A deck may have a material for each element.
  std::span<const int> deck_tags;

  Point position(std::size_t node) const;
  Key entity_of(const Block& block) const {
    return {static_cast<int>(dimension(mesh.types[block.begin])), block.entity};
  }
  /// The block that holds the element.
  const Block* block_at(std::size_t element) const;
};

/// A name that can stand between quotes. A change is reported.
std::string safe_name(std::string_view name, Report& report);

void write_physical_names(text::Output& out, const Plan& plan);
void write_mesh_22(text::Output& out, const Plan& plan, bool binary);
/// One row of $Elements.
struct ElementRow {
  Id id = 0;
  Index element = 0;
};

/// Version 2.2 repeats an element under a new id for each further group that it is in.
std::vector<ElementRow> element_rows_22(const Plan& plan);
void write_mesh_41(text::Output& out, Plan& plan, bool binary);

}  // namespace gwio::gmsh
