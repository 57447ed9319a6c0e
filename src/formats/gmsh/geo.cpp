#include "formats/gmsh/mesh_file.hpp"
#include "ops/mesh/outline.hpp"
#include "ops/mesh/supermesh.hpp"

#include <array>
#include <cmath>
#include <map>
#include <numbers>

namespace gwio::gmsh {
namespace {

using Place = std::array<double, 2>;

double distance_between(const Place& a, const Place& b) {
  return std::hypot(b[0] - a[0], b[1] - a[1]);
}
Place between(const Place& a, const Place& b, double share) {
  return {a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])};
}

// The circle through a side's ends and its midside node.
struct Arc {
  Place centre{};
  double radius = 0;
  double start = 0;
  double sweep = 0;

  Place at(double share) const {
    return {centre[0] + radius * std::cos(start + share * sweep),
            centre[1] + radius * std::sin(start + share * sweep)};
  }
};

std::optional<Arc> arc_through(const Place& from, const Place& middle, const Place& to) {
  const Place a{middle[0] - from[0], middle[1] - from[1]};
  const Place b{to[0] - from[0], to[1] - from[1]};
  const double turn = 2 * (a[0] * b[1] - a[1] * b[0]);
  const double a_squared = a[0] * a[0] + a[1] * a[1];
  const double b_squared = b[0] * b[0] + b[1] * b[1];
  if (!(std::abs(turn) > 1e-9 * (a_squared + b_squared))) return std::nullopt;
  Arc arc{{from[0] + (b[1] * a_squared - a[1] * b_squared) / turn,
           from[1] + (a[0] * b_squared - b[0] * a_squared) / turn}};
  arc.radius = distance_between(arc.centre, from);
  arc.start = std::atan2(from[1] - arc.centre[1], from[0] - arc.centre[0]);
  arc.sweep = std::atan2(to[1] - arc.centre[1], to[0] - arc.centre[0]) - arc.start;
  if (arc.sweep * turn < 0) arc.sweep += std::copysign(2 * std::numbers::pi, turn);
  return arc;
}

struct Outline {
  std::vector<Place> places;

  double area() const {
    double twice = 0;
    for (std::size_t k = 2; k < places.size(); ++k) {
      twice += (places[k - 1][0] - places[0][0]) * (places[k][1] - places[0][1]) -
               (places[k][0] - places[0][0]) * (places[k - 1][1] - places[0][1]);
    }
    return std::abs(twice) / 2;
  }

  bool holds(const Place& place) const {
    bool inside = false;
    for (std::size_t k = 0; k < places.size(); ++k) {
      const Place& a = places[k];
      const Place& b = places[(k + 1) % places.size()];
      if ((a[1] > place[1]) != (b[1] > place[1]) &&
          place[0] < between(a, b, (place[1] - a[1]) / (b[1] - a[1]))[0])
        inside = !inside;
    }
    return inside;
  }
};

class GeoWriter {
 public:
  explicit GeoWriter(io::WriteJob& job)
      : job_(job),
        supermesh_(ops::checked_supermesh(job.model())),
        out_(job.output()),
        tags_(supermesh_.nodes.size()) {}

  void write() {
    out_ << "// A FEFLOW supermesh. Mesh it with: gmsh -2 FILE\n";
    for (const Supermesh::Item& item : supermesh_.items) {
      if (item.kind == Supermesh::ItemKind::polygon) write_polygon(item);
    }
    std::size_t lines = 0;
    std::size_t points = 0;
    for (const Supermesh::Item& item : supermesh_.items) {
      if (item.kind == Supermesh::ItemKind::line) write_line(item, ++lines);
      if (item.kind == Supermesh::ItemKind::point) write_point_group(item, ++points);
      if (item.refinement > 0) {
        job_.report().add(Effect::dropped, Topic::settings, "the levels of refinement",
                          "they are steps of FEFLOW's mesh generators");
      }
    }
    // Of two sizes for a point, Gmsh takes the last, so the finest polygon comes last.
    std::sort(sizes_.begin(), sizes_.end(), std::greater<>());
    for (const auto& size : sizes_)
      out_ << "MeshSize{PointsOf{Surface{" << size.second << "};}} = " << text::rounded(size.first)
           << ";\n";
  }

 private:
  Place place_of(Index node) const { return {supermesh_.nodes[node].x, supermesh_.nodes[node].y}; }

  int add_point(const Place& place) {
    const Point& origin = job_.model().mesh.origin;
    out_ << "Point(" << ++point_count_ << ") = {" << place[0] + origin[0] << ", "
         << place[1] + origin[1] << ", 0};\n";
    return point_count_;
  }

  int point_of(Index node) {
    return tags_[node] != 0 ? tags_[node] : tags_[node] = add_point(place_of(node));
  }

  void write_list(std::string_view start, const std::vector<int>& tags) {
    out_ << start << " = {";
    for (const int& tag : tags) out_ << (&tag == tags.data() ? "" : ", ") << tag;
    out_ << "};\n";
    out_.drain_if_full();
  }

  int add_curve(std::string_view kind, const std::vector<int>& points) {
    write_list(text::concat(kind, '(', ++curve_count_, ')'), points);
    return curve_count_;
  }

  // Gmsh's arcs must be shorter than half a circle, so a side gets three.
  std::vector<int> add_side(Index from, std::optional<Index> middle, Index to) {
    const int start = point_of(from);
    const int end = point_of(to);
    if (!middle) return {add_curve("Line", {start, end})};
    if (const std::optional<Arc> arc = arc_of(from, *middle, to)) {
      const int centre = add_point(arc->centre);
      const std::array ends{start, add_point(arc->at(1. / 3)), add_point(arc->at(2. / 3)), end};
      std::vector<int> curves;
      for (std::size_t k = 0; k < 3; ++k)
        curves.push_back(add_curve("Circle", {ends[k], centre, ends[k + 1]}));
      return curves;
    }
    return {add_curve("Bezier", {start, add_point(control_of(from, *middle, to)), end})};
  }

  std::optional<Arc> arc_of(Index from, Index middle, Index to) const {
    if (supermesh_.nodes[middle].kind != Supermesh::NodeKind::circular) return std::nullopt;
    return arc_through(place_of(from), place_of(middle), place_of(to));
  }

  Place control_of(Index from, Index middle, Index to) const {
    return between(between(place_of(from), place_of(to), 0.5), place_of(middle), 2);
  }

  // The curves from one corner to the next, which polygons and lines share.
  std::vector<int> side(Index from, std::optional<Index> middle, Index to) {
    const auto [known, is_new] =
        sides_.try_emplace({std::min(from, to), middle, std::max(from, to)});
    if (is_new) known->second = add_side(std::min(from, to), middle, std::max(from, to));
    if (from <= to) return known->second;
    std::vector<int> reversed(known->second.rbegin(), known->second.rend());
    for (int& curve : reversed) curve = -curve;
    return reversed;
  }

  void write_polygon(const Supermesh::Item& polygon) {
    const Outline& outline = outlines_.emplace_back(Outline{ops::outline_of(supermesh_, polygon)});
    std::vector<int> loop;
    for (std::size_t k = 0; k < polygon.nodes.size(); k += 2) {
      const Index to = polygon.nodes[(k + 2) % polygon.nodes.size()];
      const bool is_curved =
          supermesh_.nodes[polygon.nodes[k + 1]].kind > Supermesh::NodeKind::linear;
      const std::optional<Index> middle =
          is_curved ? std::optional(polygon.nodes[k + 1]) : std::nullopt;
      for (const int curve : side(polygon.nodes[k], middle, to)) loop.push_back(curve);
    }
    const auto tag = static_cast<int>(outlines_.size());
    write_list(text::concat("Curve Loop(", tag, ')'), loop);
    write_list(text::concat("Plane Surface(", tag, ')'), {tag});
    write_list(text::concat("Physical Surface(\"polygon_", tag, "\")"), {tag});
    if (polygon.proposed_elements <= 0) return;
    // The side of an equilateral triangle with the element's share of the area.
    const double size = std::sqrt(outline.area() / static_cast<double>(polygon.proposed_elements) *
                                  4 / std::sqrt(3.));
    if (size > 0 && std::isfinite(size)) sizes_.emplace_back(size, tag);
  }

  void embed(std::string_view kind, int tag, std::initializer_list<Place> places) {
    for (std::size_t p = 0; p < outlines_.size(); ++p) {
      if (!std::all_of(places.begin(), places.end(),
                       [&](const Place& place) { return outlines_[p].holds(place); }))
        continue;
      out_ << kind << '{' << tag << "} In Surface{" << p + 1 << "};\n";
      return;
    }
    job_.report().add(Effect::approximated, Topic::mesh,
                      "lines and points that lie in no single polygon",
                      "they are meshed on their own");
  }

  void write_line(const Supermesh::Item& line, std::size_t number) {
    const std::vector<Index> vertices = ops::line_vertices(supermesh_, line);
    std::vector<int> curves;
    for (std::size_t k = 1; k < vertices.size(); ++k) {
      const Index from = vertices[k - 1];
      const Index to = vertices[k];
      if (from == to) continue;
      const std::size_t known = sides_.size();
      curves.push_back(std::abs(side(from, std::nullopt, to).front()));
      const auto along = [&](double share) { return between(place_of(from), place_of(to), share); };
      if (sides_.size() > known)
        embed("Curve", curves.back(), {along(0.001), along(0.5), along(0.999)});
    }
    if (!curves.empty()) write_list(text::concat("Physical Curve(\"line_", number, "\")"), curves);
  }

  void write_point_group(const Supermesh::Item& group, std::size_t number) {
    std::vector<int> points;
    for (const Index node : group.nodes) {
      const bool is_new = tags_[node] == 0;
      points.push_back(point_of(node));
      if (is_new) embed("Point", points.back(), {place_of(node)});
    }
    if (!points.empty()) write_list(text::concat("Physical Point(\"point_", number, "\")"), points);
  }

  io::WriteJob& job_;
  const Supermesh& supermesh_;
  text::Output& out_;
  std::vector<int> tags_;
  int point_count_ = 0;
  int curve_count_ = 0;
  std::map<std::tuple<Index, std::optional<Index>, Index>, std::vector<int>> sides_;
  std::vector<Outline> outlines_;
  std::vector<std::pair<double, int>> sizes_;
};

}  // namespace

void write_geo(io::WriteJob& job) { GeoWriter(job).write(); }

}  // namespace gwio::gmsh
