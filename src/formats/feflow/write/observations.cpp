#include "formats/feflow/schema/observations.hpp"
#include "formats/feflow/write/draft.hpp"
#include "ops/mesh/plan.hpp"

#include <cmath>

namespace gwio::feflow {
namespace {

// Finds the elements of a 2D mesh that hold the points, in one pass over the elements.
void locate_points(const Mesh& mesh, Index elements, std::vector<ObservationPoint>& points) {
  std::vector<ObservationPoint*> by_x;
  for (ObservationPoint& point : points) {
    if (!point.node && !point.element && !std::isnan(point.position[0])) by_x.push_back(&point);
  }
  std::sort(by_x.begin(), by_x.end(),
            [](const auto* a, const auto* b) { return a->position[0] < b->position[0]; });
  for (Index e = 0; e < elements && !by_x.empty(); ++e) {
    const std::span<const Index> corners = mesh.element(e);
    const auto [left, right] =
        std::minmax_element(corners.begin(), corners.end(),
                            [&](Index a, Index b) { return mesh.nodes[a][0] < mesh.nodes[b][0]; });
    auto at = std::lower_bound(by_x.begin(), by_x.end(), mesh.nodes[*left][0],
                               [](const auto* point, double x) { return point->position[0] < x; });
    for (; at != by_x.end() && (*at)->position[0] <= mesh.nodes[*right][0]; ++at) {
      if (!(*at)->element &&
          ops::height_within(mesh, corners, (*at)->position[0], (*at)->position[1]))
        (*at)->element = e;
    }
  }
}

ObservationRow observation_row(const Draft& draft, const ObservationPoint& point, int base) {
  const Header& header = draft.header();
  ObservationRow row{ObservationRow::in_element, base - 1,         base - 1, 0,
                     point.position[0],          point.position[1]};
  row.name = draft.safe_name(point.name, "\"", "observation point");
  // Between slices, only a free point keeps its height.
  const bool in_element =
      point.element && *point.element < header.elements && (!header.layered() || point.slice);
  if (point.node && *point.node < header.nodes) {
    row.type = ObservationRow::at_node;
    row.slice = static_cast<int>(*point.node / header.nodes_per_slice());
    row.node = base + static_cast<int>(*point.node % header.nodes_per_slice());
  } else if (in_element) {
    const Index layer = *point.element / header.elements_per_layer();
    const bool at_bottom =
        header.layered() && point.slice == header.layers && layer + 1 == header.layers;
    row.slice = static_cast<int>(at_bottom ? layer + 1 : layer);
    row.element = base + static_cast<int>(*point.element % header.elements_per_layer());
    if (!header.layered() && (header.dimension == 3 || point.position[2] != 0))
      row.z = point.position[2];
  } else if (point.slice && header.layered()) {
    row.slice = static_cast<int>(std::min(*point.slice, header.layers));
  } else {
    row.type = ObservationRow::free;
    row.z = point.position[2] + draft.model.mesh.origin[2];
  }
  if (point.slice && header.layered() && static_cast<Index>(row.slice) != *point.slice) {
    draft.report(Effect::approximated, Topic::settings, "observation point " + point.name,
                 "it gets the slice of its node or element");
  }
  return row;
}

// They count as they did in the input, unless a reader would take them otherwise.
std::vector<ObservationRow> observation_rows(const Draft& draft,
                                             const std::vector<ObservationPoint>& points) {
  const auto counted_from = [&](int base) {
    std::vector<ObservationRow> rows;
    rows.reserve(points.size());
    for (const ObservationPoint& point : points)
      rows.push_back(observation_row(draft, point, base));
    return rows;
  };
  for (const int base : {draft.layout.observation_base, 1 - draft.layout.observation_base}) {
    std::vector<ObservationRow> rows = counted_from(base);
    if (likely_base(rows, draft.model.mesh) == base) return rows;
  }
  draft.report(Effect::approximated, Topic::settings,
               "the nodes and elements of observation points", "the coordinates fit others better");
  return counted_from(0);
}

}  // namespace

void draft_observations(Draft& draft) {
  std::vector<ObservationPoint> points = draft.model.observation_points;
  if (points.empty() && draft.keeps_as_text(Keyword::observations)) return;
  if (draft.header().dimension == 2 && !draft.same_mesh)
    locate_points(draft.model.mesh, draft.header().elements, points);
  const std::vector<CurveStyle>& styles = draft.all.settings.observation_styles;
  draft.all.observations = observation_rows(draft, points);
  for (std::size_t p = 0; p < std::min(points.size(), styles.size()); ++p)
    draft.all.observations[p].style = styles[p];
  draft.all.header.observation_points = static_cast<Id>(points.size());
}

}  // namespace gwio::feflow
