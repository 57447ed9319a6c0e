#include "solver/places.hpp"

#include "solver/points.hpp"

#include <gwio/geometry.hpp>

#include <algorithm>
#include <map>

namespace gwio::solver {

std::vector<Point> element_places(const Mesh& mesh) {
  std::vector<Point> places(mesh.element_count());
  for (Index e = 0; e < places.size(); ++e) places[e] = mesh.origin + centroid(mesh, e);
  return places;
}

std::vector<Point> node_places(const Mesh& mesh) {
  std::vector<Point> places = mesh.nodes;
  for (Point& place : places) place = mesh.origin + place;
  return places;
}

std::vector<Index> match_places(const std::vector<Point>& a, const std::vector<Point>& b,
                                Matching matching) {
  double extent = 0;
  for (const Point& place : a) extent = std::max(extent, length(place - a.front()));
  const double slack = 1e-7 * extent + 1e-12;
  // Sorted along a skew direction, in which the rows of a regular grid do not line up.
  const Point skew = normalised({0.7390851332, 0.5671432904, 0.3678794412});
  std::multimap<double, Index> sorted;
  for (Index i = 0; i < b.size(); ++i) sorted.emplace(dot(b[i], skew), i);
  std::vector<Index> matches;
  for (const Point& place : a) {
    const double key = dot(place, skew);
    const auto end = sorted.upper_bound(key + slack);
    auto best = end;
    for (auto near = sorted.lower_bound(key - slack); near != end; ++near) {
      const bool there = length(b[near->second] - place) <= slack;
      if (there && (best == end || near->second < best->second)) best = near;
    }
    matches.push_back(best == end ? unmatched : best->second);
    if (best != end && matching == Matching::one_to_one) sorted.erase(best);
  }
  return matches;
}

}  // namespace gwio::solver
