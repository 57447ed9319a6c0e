#include "formats/vtk/read/grid.hpp"

#include "formats/vtk/cell_kinds.hpp"
#include "model/vectors.hpp"
#include "text/buffer.hpp"
#include "text/strings.hpp"

#include <algorithm>
#include <cstring>
#include <tuple>

namespace gwio::vtk {
namespace {

void put_in_gmsh_order(const CellKind& kind, Index* nodes) {
  if (kind.order.empty()) return;
  std::array<Index, 27> stored{};
  std::copy_n(nodes, kind.order.size(), stored.begin());
  for (std::size_t k = 0; k < kind.order.size(); ++k) nodes[kind.order[k]] = stored[k];
}

// A file does not say which VTK it is for, so the winding of most wedges decides.
void turn_wedges(Mesh& mesh) {
  using namespace vectors;
  const auto is_wedge = [](ElementType type) {
    return type == ElementType::prism || type == ElementType::prism15;
  };
  std::ptrdiff_t upright = 0;
  for (std::size_t e = 0; e < mesh.element_count(); ++e) {
    if (!is_wedge(mesh.types[e])) continue;
    const auto at = [&](std::size_t k) { return mesh.nodes[mesh.element(e)[k]]; };
    const double volume = dot(cross(at(1) - at(0), at(2) - at(0)),
                              (at(3) - at(0)) + (at(4) - at(1)) + (at(5) - at(2)));
    upright += volume > 0 ? 1 : volume < 0 ? -1 : 0;
  }
  for (std::size_t e = 0; e < mesh.element_count(); ++e) {
    if (!is_wedge(mesh.types[e])) continue;
    put_in_gmsh_order(cell_kind(mesh.types[e], {9, upright > 0 ? 7U : 1U}),
                      mesh.connectivity.data() + mesh.offsets[e]);
  }
}

}  // namespace

Grid::Grid(const std::vector<io::SourcePointer>& files) {
  std::uint64_t items = 0;
  for (const io::SourcePointer& file : files) {
    const Document& document =
        *documents_.emplace_back(std::make_unique<Document>(file, "UnstructuredGrid"));
    for (const pugi::xml_node node : document.body().children("Piece")) {
      const Piece piece{&document, node, document.count(node, "NumberOfPoints"),
                        document.count(node, "NumberOfCells")};
      items += std::max(piece.points, piece.cells);
      file->check_limit(document.place(node), &Limits::entities, items);
      if (items > std::numeric_limits<Index>::max())
        document.fail(node, "the grid has too many points or cells");
      pieces_.push_back(piece);
    }
  }
  list_arrays();
}

void Grid::list_arrays() {
  // An array whose name a piece repeats is one of its own.
  using Key = std::tuple<std::string, Location, unsigned>;
  std::map<Key, std::vector<std::size_t>> known;
  for (std::size_t p = 0; p < pieces_.size(); ++p) {
    std::map<Key, std::size_t> uses;
    for (const pugi::xml_node section : pieces_[p].node.children()) {
      const std::string_view tag = section.name();
      if (tag == "Points" || tag == "Cells") continue;
      const Location on = tag == "PointData" ? Location::nodes : Location::elements;
      for (const pugi::xml_node node : section.children()) {
        if (node.type() != pugi::node_element) continue;
        const DataArray array{pieces_[p].document, node};
        if ((tag != "PointData" && tag != "CellData") || !array.has_numbers()) {
          unread_.push_back(array);
          continue;
        }
        const Key key{array.name(), on, array.components()};
        std::vector<std::size_t>& places = known[key];
        const std::size_t use = uses[key]++;
        if (use == places.size()) {
          places.push_back(arrays_.size());
          arrays_.push_back({array.name(), on});
        }
        arrays_[places[use]].parts[p] = array;
      }
    }
  }
}

std::vector<DataArray> Grid::field_data() const {
  std::vector<DataArray> arrays;
  for (const pugi::xml_node node : document().body().child("FieldData").children()) {
    if (node.type() == pugi::node_element) arrays.push_back({&document(), node});
  }
  return arrays;
}

DataArray Grid::Piece::coordinates() const {
  const DataArray array{document, node.child("Points").child("DataArray")};
  if (array.node.empty()) document->fail(node, "expected the piece's Points, found none");
  if (array.components() != 3) array.fail("must have three components, as it holds the points");
  return array;
}

DataArray Grid::Piece::cell_array(const char* name) const {
  const DataArray array{document, node.child("Cells").find_child_by_attribute("Name", name)};
  if (array.node.empty())
    document->fail(
        node, text::concat("expected the array '", name, "' in the piece's Cells, found none"));
  return array;
}

void Grid::Piece::add_points(Mesh& mesh) const {
  if (points == 0) return;
  const std::vector<double> values = coordinates().values<double>(3 * points);
  const std::size_t first = mesh.nodes.size();
  text::resize_large(mesh.nodes, first + points);
  std::memcpy(mesh.nodes.data() + first, values.data(), points * sizeof(Point));
}

// Call it after `add_points`. Wedges stay in the file's order.
void Grid::Piece::add_cells(Mesh& mesh) const {
  if (cells == 0) return;
  const std::size_t first_cell = mesh.element_count();
  const std::size_t first_entry = mesh.connectivity.size();
  const std::vector<Index> numbers = cell_array("types").values<Index>(cells);
  cell_array("offsets").append_to(mesh.offsets, cells);
  const std::size_t entries = mesh.offsets.back();
  if (first_entry + entries > std::numeric_limits<Index>::max())
    cell_array("offsets").fail("is too long for a mesh");
  cell_array("connectivity").append_to(mesh.connectivity, entries);
  const auto first_node = static_cast<Index>(mesh.nodes.size() - points);
  for (Index& point : std::span(mesh.connectivity).subspan(first_entry)) {
    if (point >= points)
      cell_array("connectivity")
          .fail(text::concat("names point ", point, ", and the piece has ", points));
    point += first_node;
  }
  text::reserve_large(mesh.types, first_cell + cells);
  const CellKind* kind = nullptr;
  std::size_t size = 0;
  std::size_t begin = 0;
  for (std::size_t c = 0; c < cells; ++c) {
    Index& end = mesh.offsets[first_cell + c + 1];
    if (end < begin || end > entries) cell_array("offsets").fail("does not rise");
    if (kind == nullptr || numbers[c] != kind->number || end - begin != size) {
      size = end - begin;
      kind = find_cell_kind(numbers[c], size);
    }
    if (kind == nullptr) {
      document->refuse(cell_array("types").node,
                       text::concat("cell ", c, " has the type ", numbers[c], " and ",
                                    text::counted(size, "point"), ", as no finite element has"),
                       "ParaView's filter Tetrahedralize divides polygons and polyhedra");
    }
    mesh.types.push_back(kind->type);
    if (kind->type != ElementType::prism15)
      put_in_gmsh_order(*kind, mesh.connectivity.data() + first_entry + begin);
    begin = end;
    end += static_cast<Index>(first_entry);
  }
}

Mesh Grid::mesh() const {
  Mesh mesh;
  for (const Piece& piece : pieces_) {
    piece.add_points(mesh);
    piece.add_cells(mesh);
  }
  if (mesh.nodes.empty())
    document().fail(document().body(), "expected a grid with points, found none");
  turn_wedges(mesh);
  return mesh;
}

bool Grid::Piece::is_stored_like(const Piece& other) const {
  const auto same = [](const DataArray& a, const DataArray& b) {
    return a.type() == b.type() && a.document->stored(a.node) == b.document->stored(b.node);
  };
  const auto same_cells = [&](const char* name) {
    return same(cell_array(name), other.cell_array(name));
  };
  return points == other.points && cells == other.cells &&
         (points == 0 || same(coordinates(), other.coordinates())) &&
         (cells == 0 ||
          (same_cells("connectivity") && same_cells("offsets") && same_cells("types")));
}

bool Grid::is_stored_like(const Grid& other) const {
  return std::equal(pieces_.begin(), pieces_.end(), other.pieces_.begin(), other.pieces_.end(),
                    [](const Piece& a, const Piece& b) { return a.is_stored_like(b); });
}

void Grid::require_mesh_of(const Grid& other) const {
  const Mesh own = mesh();
  const Mesh wanted = other.mesh();
  if (own.nodes == wanted.nodes && own.types == wanted.types &&
      own.connectivity == wanted.connectivity)
    return;
  document().refuse(document().body(), "the frame has other points or cells than the first",
                    "a series has one mesh; read this frame as a file of its own");
}

Field Grid::field(const GridArray& array) const {
  Field field{array.name, Quantity::user, array.on, Unit(array.first().unit()),
              array.first().components()};
  for (std::size_t p = 0; p < pieces_.size(); ++p) {
    const Piece& piece = pieces_[p];
    const std::size_t count = piece.size(array.on) * field.components;
    if (const auto part = array.parts.find(p); part != array.parts.end()) {
      if (part->second.unit() != field.unit.symbol())
        part->second.fail("has another unit than in an earlier piece");
      part->second.append_to(field.data, count);
      continue;
    }
    piece.document->source().expand(piece.document->place(piece.node), count + 1);
    field.data.insert(field.data.end(), count, missing);
  }
  return field;
}

std::optional<std::vector<Id>> Grid::integers(const GridArray& array) const {
  if (array.parts.size() != pieces_.size() || array.first().components() != 1) return std::nullopt;
  std::vector<Id> values;
  for (const auto& [piece, part] : array.parts) {
    if (!part.has_integers()) return std::nullopt;
    part.append_to(values, pieces_[piece].size(array.on));
  }
  return values;
}

}  // namespace gwio::vtk
