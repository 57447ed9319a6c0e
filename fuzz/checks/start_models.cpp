#include "start_models.hpp"

#include <gwio/build.hpp>
#include <gwio/geometry.hpp>

#include <initializer_list>

namespace gwio::fuzz {
namespace {

void add(Mesh& mesh, ElementType type, std::initializer_list<Index> nodes) {
  mesh.add_element(type, {nodes.begin(), nodes.size()});
}

Mesh plane(ElementType type) {
  Mesh mesh{{{0, 0, 0}, {4, 0, 0}, {5, 3, 0}, {0, 2, 0}}};
  if (type == ElementType::triangle) {
    add(mesh, type, {0, 1, 2});
    add(mesh, type, {0, 2, 3});
    return mesh;
  }
  add(mesh, type, {0, 1, 2, 3});
  add(mesh, type, {1, mesh.add_node({8, 0, 0}), mesh.add_node({8, 3, 0}), 2});
  return mesh;
}

Mesh start_mesh(std::size_t number) {
  if (number == 0) return plane(ElementType::triangle);
  if (number == 1) return plane(ElementType::quadrangle);
  if (number == 2) return extrude(plane(ElementType::triangle), {{3}, {1}});
  if (number == 3) {
    Mesh cracked = plane(ElementType::triangle);
    add(cracked, ElementType::line, {0, 2});
    return cracked;
  }
  Mesh solid{{{0, 0, 0}, {4, 0, 0}, {0, 3, 0}, {0, 0, 2}, {3, 3, 3}}};
  add(solid, ElementType::tetrahedron, {0, 1, 2, 3});
  add(solid, ElementType::tetrahedron, {1, 2, 3, 4});
  return solid;
}

// No two values are alike, so that a mix-up shows.
void add_field(Model& model, Quantity quantity, double first) {
  Field field = Field::of(quantity, Location::elements, standard_unit(quantity, model.time_unit),
                          model.mesh.element_count());
  for (std::size_t e = 0; e < field.data.size(); ++e)
    field.data[e] = first * (1 + 0.25 * static_cast<double>(e));
  model.fields.push_back(std::move(field));
}

// The outer sides at x = 0, or their nodes.
Selection west_of(const Model& model, Location on) {
  const Topology topology(model);
  Selection west{on};
  for (Index facet = 0; on == Location::sides && facet < topology.facet_count(); ++facet) {
    const Side side = topology.sides(facet)[0];
    const bool is_body = dimension(model.mesh.types[side.element]) > 1;
    if (is_body && centroid(model.mesh, side)[0] == 0) west.sides.push_back(side);
  }
  for (Index node = 0; on == Location::nodes && node < model.mesh.nodes.size(); ++node) {
    if (model.mesh.nodes[node][0] == 0) west.indices.push_back(node);
  }
  return west;
}

}  // namespace

Model start_model(std::size_t number) {
  constexpr std::size_t meshes = 5;
  const bool on_nodes = number / meshes % 2 == 0;
  Model model{{}, start_mesh(number % meshes)};
  model.time_unit = on_nodes ? TimeUnit::day : TimeUnit::second;
  model.physics.flow = model.physics.mass = model.physics.transient_transport = true;
  model.species = {{"salt"}};
  model.time = {0, 10, 1};
  add_field(model, Quantity::conductivity, 2);
  add_field(model, Quantity::porosity, 0.25);

  const Selection west = west_of(model, on_nodes ? Location::nodes : Location::sides);
  model.sets.push_back({"west", {}, SetRole::selection, west});
  model.sets.push_back({"zone", 1, SetRole::region, {Location::elements, {0}}});
  model.sets.push_back({"rest", 2, SetRole::region, {Location::elements, {1}}});
  if (model.mesh.element_count() > 2)
    model.sets.push_back({"crack", 3, SetRole::region, {Location::elements, {2}}});

  for (const Process process : {Process::flow, Process::mass}) {
    Condition fixed{process, ConditionKind::dirichlet};
    if (process == Process::mass) fixed.species = 0;
    fixed.items = west;
    fixed.unit = standard_unit(process, fixed.kind);
    fixed.values.assign(west.size(), process == Process::flow ? 7 : 0.5);
    model.conditions.push_back(std::move(fixed));
  }
  return model;
}

}  // namespace gwio::fuzz
