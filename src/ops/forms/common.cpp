#include "ops/coincidence.hpp"
#include "ops/forms/forms.hpp"
#include "ops/remap.hpp"
#include "ops/tensors.hpp"

#include <gwio/vectors.hpp>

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

Field& element_field(Model& model, Quantity quantity, std::optional<Index> species) {
  for (Field& field : model.fields) {
    const bool fits = field.on == Location::elements && field.species == species;
    if (fits && field.quantity == quantity) return field;
  }
  const Field* shared = model.find(quantity);
  Field made = shared != nullptr ? *shared
                                 : Field::of(quantity, Location::elements, standard_unit(quantity),
                                             model.mesh.element_count());
  made.species = species;
  return model.fields.emplace_back(std::move(made));
}

void remove_fields(Model& model, std::initializer_list<Quantity> quantities) {
  std::erase_if(model.fields, [&](const Field& field) {
    return std::find(quantities.begin(), quantities.end(), field.quantity) != quantities.end();
  });
}

void set_conductivities(Model& model, const std::vector<Tensor>& tensors) {
  using enum Quantity;
  remove_fields(
      model, {conductivity, conductivity_x, conductivity_y, conductivity_z, conductivity_tensor,
              local_conductivity_tensor, resistivity, resistivity_tensor, local_resistivity_tensor,
              transmissivity, anisotropy_ratio, anisotropy_angle, anisotropy_tensor});
  const auto is_plain = [](const Tensor& tensor) {
    return std::isnan(tensor[0]) || is_isotropic(tensor);
  };
  const bool scalar = std::all_of(tensors.begin(), tensors.end(), is_plain);
  Field& field = element_field(model, scalar ? conductivity : conductivity_tensor);
  field.unit = standard_unit(field.quantity, model.time_unit);
  for (std::size_t e = 0; e < tensors.size(); ++e) {
    std::copy_n(tensors[e].begin(), field.components, &field.data[e * field.components]);
  }
}

bool is_per_thickness_sum(const Unit& unit, const Unit& density) {
  return unit.factor_to(Unit("m " + density.symbol())).has_value();
}

Unit flux_unit(Process process) {
  constexpr std::array symbols{"m/s", "kg/(m2 s)", "J/(m2 s)"};
  return Unit(symbols.at(static_cast<std::size_t>(process)));
}

}  // namespace gwio::ops
