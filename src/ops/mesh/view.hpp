#pragma once

#include <gwio/model.hpp>

namespace gwio::ops {

using Spot = std::array<double, 2>;

/// The flat part of a mesh that a map shows: all of a 2D model, or a slice of a layered one.
class View {
 public:
  /// A polygon or a line, and the element that it shows.
  struct Cell {
    Index element = 0;
    std::vector<Index> nodes;
  };

  /// Throws UnsupportedError if the mesh has no such part.
  View(const Model& model, Index slice);

  Spot spot(Index node) const { return {mesh_.nodes[node][axes_[0]], mesh_.nodes[node][axes_[1]]}; }
  Spot spot(const Point& point) const { return {point[axes_[0]], point[axes_[1]]}; }
  bool is_from_above() const { return axes_[1] == 1; }
  bool shows(Index node) const { return shown_[node]; }
  const std::vector<Cell>& cells() const { return cells_; }
  /// Like "slice 2 of 4" or "x-z plane"; may be empty.
  const std::string& caption() const { return caption_; }

  /// One for each cell. A vector gives its length, a tensor its first component.
  std::vector<double> values(const Field& field, double time) const;

 private:
  void take_slice(Index slice);
  void take_plane(const Model& model);

  const Mesh& mesh_;
  std::array<std::size_t, 2> axes_{0, 1};
  std::vector<Cell> cells_;
  std::vector<bool> shown_;
  std::string caption_;
};

}  // namespace gwio::ops
