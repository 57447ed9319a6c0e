#include "formats/feflow/schema/observations.hpp"

#include "formats/feflow/read/assembly.hpp"

namespace gwio::feflow {

void finish_observations(Assembly& assembly) {
  const std::vector<ObservationRow>& rows = assembly.all.observations;
  Model& model = assembly.model;
  const int base = assembly.layout.binary ? 0 : likely_base(rows, model.mesh);
  assembly.layout.observation_base = base;
  for (const ObservationRow& row : rows) {
    PlacedPoint placed = place_point(row, model.mesh, base);
    if (!placed.confirmed) {
      assembly.source.warn(assembly.observations_at,
                           "observation point " + text::quoted(row.name) +
                               " is not at the node or in the element that it names");
    }
    model.observation_points.push_back(std::move(placed.point));
    assembly.all.settings.observation_styles.push_back(row.style);
  }
}

}  // namespace gwio::feflow
