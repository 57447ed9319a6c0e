#pragma once

#include "formats/vtk/read/data_array.hpp"

#include <map>

namespace gwio::vtk {

/// The arrays of one name in all pieces.
struct GridArray {
  std::string name{};
  Location on = Location::elements;
  std::map<std::size_t, DataArray> parts{};  ///< By piece.

  const DataArray& first() const { return parts.begin()->second; }
};

/// The pieces of one or more .vtu files, end to end. Points that they share are not merged.
class Grid {
 public:
  explicit Grid(const std::vector<io::SourcePointer>& files);

  const Document& document() const { return *documents_.front(); }
  /// Those with numbers on points or cells, in the file's order.
  const std::vector<GridArray>& arrays() const { return arrays_; }
  /// Those of the first file.
  std::vector<DataArray> field_data() const;
  /// Arrays of text or bits, and those in sections that VTK does not have.
  const std::vector<DataArray>& unread() const { return unread_; }

  Mesh mesh() const;
  /// Whether both have the same bytes for their points and cells. It takes no time to decode them.
  bool is_stored_like(const Grid& other) const;
  /// Throws UnsupportedError unless this grid has the points and cells of the other.
  void require_mesh_of(const Grid& other) const;

  /// A user's field with the array's name and unit. It is missing in pieces without the array.
  Field field(const GridArray& array) const;
  /// None unless every piece has one whole number for each item.
  std::optional<std::vector<Id>> integers(const GridArray& array) const;

 private:
  struct Piece {
    const Document* document = nullptr;
    pugi::xml_node node{};
    std::size_t points = 0;
    std::size_t cells = 0;

    std::size_t size(Location on) const { return on == Location::nodes ? points : cells; }
    DataArray coordinates() const;
    DataArray cell_array(const char* name) const;
    void add_points(Mesh& mesh) const;
    void add_cells(Mesh& mesh) const;
    bool is_stored_like(const Piece& other) const;
  };

  void list_arrays();

  std::vector<std::unique_ptr<Document>> documents_;
  std::vector<Piece> pieces_;
  std::vector<GridArray> arrays_;
  std::vector<DataArray> unread_;
};

}  // namespace gwio::vtk
