#pragma once

// The regions of a deck with records, and the sets of them.

#include "formats/flow123d/deck/cells.hpp"
#include "formats/flow123d/tree/tree.hpp"

#include <map>
#include <unordered_map>
#include <utility>

namespace gwio::flow123d {

/// A region, or the outer sides that no boundary element marks.
struct Zone {
  const Region* region = nullptr;
  bool is_boundary = false;
  /// Of a boundary, once it is located. The elements are those that lie on a side.
  std::vector<Side> sides{};
  std::vector<Index> markers{};

  std::size_t size() const { return is_boundary ? sides.size() : region->elements.size(); }
  std::span<const Index> elements() const { return is_boundary ? markers : region->elements; }
};

class Zones {
 public:
  /// The regions must stay where they are.
  Zones(const Mesh& mesh, const std::vector<Region>& regions, std::vector<bool> computed,
        Generation generation);

  Index size() const { return static_cast<Index>(zones_.size()); }
  Index implicit() const { return size() - 1; }
  bool is_boundary(Index zone) const { return zones_[zone].is_boundary; }
  const Mesh& mesh() const { return mesh_; }
  /// Finds the sides of a boundary at the first call.
  const Zone& operator[](Index zone);
  /// Usually much quicker than finding them all.
  bool has_implicit_sides();
  /// The boundary that a side belongs to; the implicit one if no element marks it.
  Index of_side(Side side);
  /// How many boundary elements lie on no outer side, where Flow123d gives them no condition.
  std::size_t stray_markers();

  /// Takes one record of `mesh.sets`, or one operation of `mesh.regions` that makes a set.
  void define_set(const Node& definition);
  /// What a record's `region`, `rid` or `r_set` stands for.
  std::vector<Index> select(const Node& record);

 private:
  std::vector<Index> named(const Node& label);
  std::vector<Index> numbered(const Node& id);
  const std::vector<Index>& set_named(const Node& label) const;
  std::vector<Index> any_named(const Node& label);
  void locate_markers();
  /// The sides of these elements that none of them shares and no marker has.
  std::vector<Side> open_sides(const std::vector<bool>& elements);
  void index_regions();

  const Mesh& mesh_;
  std::vector<bool> computed_;
  Generation generation_;
  std::vector<Zone> zones_;
  std::unordered_multimap<std::string, Index> by_name_;
  std::unordered_multimap<Id, Index> by_number_;
  std::map<std::string, std::vector<Index>> sets_;
  std::vector<std::pair<Side, Index>> marked_;  // Sorted.
  std::size_t stray_ = 0;
  bool markers_located_ = false;
  bool implicit_located_ = false;
};

}  // namespace gwio::flow123d
