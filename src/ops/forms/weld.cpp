#include "model/vectors.hpp"
#include "ops/coincidence.hpp"
#include "ops/forms/forms.hpp"
#include "ops/remap.hpp"

#include <algorithm>
#include <numeric>

namespace gwio::ops {

void weld_joints(Model& model, Report& report) {
  using namespace vectors;
  const Mesh& mesh = model.mesh;
  std::vector<Index> places = first_joined_nodes(mesh);
  // Joined sides that lie apart cannot share nodes without changing the mesh.
  const double slack = 1e-5 * extent_of(mesh);
  bool any = false;
  for (Index node = 0; node < places.size(); ++node) {
    if (length(mesh.nodes[places[node]] - mesh.nodes[node]) > slack) places[node] = node;
    any = any || places[node] != node;
  }
  if (!any) return;
  Mesh welded{{}, mesh.types, mesh.offsets, mesh.connectivity};
  for (Index& node : welded.connectivity) node = places[node];
  std::vector<Index> parents(mesh.element_count());
  std::iota(parents.begin(), parents.end(), Index{0});
  report.add(Effect::noted, Topic::mesh, "the nodes where fractures meet", "they are merged");
  model = Remap(mesh, std::move(welded), std::move(parents)).apply(model, report);
}

}  // namespace gwio::ops
