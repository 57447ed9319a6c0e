#pragma once

// The fracture network: FTRANS names a node or an element by its fracture and its id there.

#include "formats/ftrans/syntax.hpp"
#include "io/format_entry.hpp"
#include "model/id_index.hpp"
#include "text/scanner.hpp"

#include <gwio/geometry.hpp>

namespace gwio::ftrans {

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

}  // namespace gwio::ftrans
