#pragma once

// The fracture network: FTRANS names a node or an element by its fracture and its id there.

#include "formats/module.hpp"
#include "model/id_index.hpp"
#include "text/scanner.hpp"

#include <gwio/geometry.hpp>

namespace gwio::ftrans {

namespace heading {
inline constexpr std::string_view mesh = "[FRACTURE_FLOW_MESH]";
inline constexpr std::string_view times = "[FRACTURE_TRANSPORT_TIME_MESH]";
inline constexpr std::string_view coefficients = "[FRACTURE_TRANSPORT_COEFFICIENTS]";
inline constexpr std::string_view initial = "[FRACTURE_TRANSPORT_INITIAL_CONDITIONS]";
inline constexpr std::string_view conditions = "[FRACTURE_TRANSPORT_BOUNDARY_CONDITIONS]";
inline constexpr std::string_view results = "[FRACTURE_TRANSPORT_RESULTS]";
inline constexpr std::string_view estimates = "[FRACTURE_TRANSPORT_A_POSTERIORI_ERROR_ESTIMATES]";
}  // namespace heading

bool has_heading(const text::Source& source, std::string_view heading);
/// A cursor after the heading; a located error if the file has another.
text::Scanner after_heading(const text::Source& source, std::string_view heading);

/// Passes `name{` or `{name`, in any letter case, if it comes next.
bool open_block(text::Scanner& scanner, std::string_view name);
/// A cursor on the rows up to `}name`, which is passed.
text::Scanner block_rows(text::Scanner& scanner, std::string_view name);

/// The three numbers that the mesh has for each element, which FTRANS does not use.
inline constexpr std::string_view conductivity_name = "fflow_conductivity";

using Local = std::array<double, 2>;

/// The lines that open a fracture, after its number.
struct FractureHeader {
  std::array<Id, 2> type_and_set{1, 1};
  Point centre{};
  double radius = 0;
  Point normal{};
  double exponent = 1;
  Point origin{};
  Local local_origin{};
  Point other{};
  Local local_other{};
  Point x_axis{};  ///< Of any length, like the next.
  Point y_axis{};

  Plane plane() const;
  /// Each line's numbers, after the first line.
  template <class Header, class Visit>
  static void for_each_line(Header& header, Visit visit) {
    visit("the centre", std::span(header.centre), std::span(header.centre).first(0));
    visit("the radius", std::span(&header.radius, 1), std::span(header.centre).first(0));
    visit("the normal", std::span(header.normal), std::span(header.centre).first(0));
    visit("the exponent", std::span(&header.exponent, 1), std::span(header.centre).first(0));
    visit("the origin", std::span(header.origin), std::span(header.local_origin));
    visit("another point", std::span(header.other), std::span(header.local_other));
    visit("the x axis", std::span(header.x_axis), std::span(header.centre).first(0));
    visit("the y axis", std::span(header.y_axis), std::span(header.centre).first(0));
  }
};

Point global_point(const Plane& plane, const Local& local);

/// What a mesh file has besides the Model's mesh and sets.
struct Fractures : NativePart {
  struct Fracture {
    Id number = 0;
    FractureHeader header{};
    Index first_node = 0;
    Index node_count = 0;
    Index first_element = 0;
    Index element_count = 0;
    Ids node_ids{};
    Ids element_ids{};
  };
  Id mesh_id = 1;
  Point extent{};
  std::vector<Fracture> fractures{};
  /// Of each node, as the file spelt them. Used only where they still give the node's position.
  std::vector<Local> local_nodes{};
  bool is_for_ids = false;  ///< In a solution, where nothing else of it matters.

  std::unique_ptr<NativePart> clone() const override;
  void list(PropertySink& sink) const override;
  void report_dropped(Report& report) const override;
  std::unique_ptr<NativePart> for_solution() const override;
};

/// Reads `fid id` and `fid id side`. Safe on any thread.
class NetworkIndex {
 public:
  explicit NetworkIndex(const Fractures& network);

  Index element(text::Scanner& line) const { return find(line, elements_, "the id of an element"); }
  Index node(text::Scanner& line) const { return find(line, nodes_, "the id of a node"); }
  Side side(text::Scanner& line) const {
    const Index of = element(line);
    return {of, static_cast<Index>(line.integer("a side number", 0, 2))};
  }

 private:
  struct Items {
    Index first = 0;
    IdIndex ids;
  };
  Index find(text::Scanner& line, const std::vector<Items>& items, const char* what) const {
    const char* start = line.position();
    const Index fracture = fractures_.find(line.integer("a fracture id"));
    if (fracture == no_index) [[unlikely]]
      refuse(line, start, "the id of a fracture");
    start = line.position();
    const Index item = items[fracture].ids.find(line.integer(what));
    if (item == no_index) [[unlikely]]
      refuse(line, start, what);
    return items[fracture].first + item;
  }
  [[noreturn]] static void refuse(text::Scanner line, const char* start, const char* what);

  IdIndex fractures_;
  std::vector<Items> elements_;
  std::vector<Items> nodes_;
};

void read_mesh(const text::Source& source, Model& model);

/// A model's triangles, sorted into fractures for writing.
class Layout {
 public:
  explicit Layout(io::WriteJob& job);

  struct Part {
    Id number = 0;
    const Set* set = nullptr;
    const Fractures::Fracture* kept = nullptr;  ///< If it still fits.
    std::vector<Index> elements{};
    std::vector<Index> nodes{};
  };
  std::vector<Part> parts;
  std::vector<bool> computed;
  const Fractures* network = nullptr;  ///< If the model has one.

  bool has_node(Index node) const { return nodes_[node].part != no_index; }
  Index part_of(Index element) const { return elements_[element].part; }
  Id node_id(const Part& part, Index position) const {
    return part.kept != nullptr ? part.kept->node_ids[position] : Id{position};
  }
  Id element_id(Index element) const {
    const Part& part = parts[elements_[element].part];
    const Index position = elements_[element].position;
    return part.kept != nullptr ? part.kept->element_ids[position] : Id{position};
  }
  void put_element(text::Buffer& out, Index element) const {
    out << parts[part_of(element)].number << ' ' << element_id(element);
  }
  void put_side(text::Buffer& out, Side side) const {
    put_element(out, side.element);
    out << ' ' << side.local;
  }
  /// In the first fracture that has it.
  void put_node(text::Buffer& out, Index node) const {
    const Part& part = parts[nodes_[node].part];
    out << part.number << ' ' << node_id(part, nodes_[node].position);
  }
  /// Marks the sets that are fractures as carried.
  void carry_sets(io::WriteJob& job) const;
  /// The elements in the order in which they are written.
  std::vector<Index> in_order() const;

 private:
  void add_part(const Mesh& mesh, const Set* set, std::vector<Index> members);
  void number_parts(Report& report);

  struct Place {
    Index part = no_index;
    Index position = 0;
  };
  std::vector<Place> elements_;
  std::vector<Place> nodes_;
  std::vector<Index> last_part_of_node_;
  IdIndex kept_by_number_;
};

/// Each fracture's plane: its set's, or else that of its triangles. Throws if they are not flat.
std::vector<Plane> fracture_planes(const Mesh& mesh, const Layout& layout);

void write_mesh(io::WriteJob& job, text::Output& out, const Layout& layout,
                const std::vector<Plane>& planes);

}  // namespace gwio::ftrans
