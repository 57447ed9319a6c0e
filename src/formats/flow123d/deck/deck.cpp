#include "formats/flow123d/deck/deck.hpp"

#include "formats/flow123d/deck/parts.hpp"
#include "formats/gmsh/mesh_file.hpp"
#include "formats/vtk/mesh_file.hpp"
#include "model/label.hpp"
#include "ops/mesh/coincidence.hpp"

#include <algorithm>
#include <cmath>

namespace gwio::flow123d {

Deck::Deck(io::ReadJob& read_job, Model& target, const io::Reference& mesh_file)
    : job(read_job), model(target), mesh_source(read_job.open(mesh_file)) {
  read_mesh_file(job, mesh_source, model);
  const Mesh& mesh = model.mesh;
  if (mesh.dimension() == 0) {
    mesh_source->fail(nullptr, mesh.element_count() == 0 ? "expected a mesh, found no elements"
                                                         : "expected a mesh, found only points");
  }
  for (std::size_t e = 0; e < mesh.element_count(); ++e) {
    const ElementType type = mesh.types[e];
    if (type == ElementType::tetrahedron || type == ElementType::triangle ||
        type == ElementType::line || type == ElementType::point) {
      continue;
    }
    mesh_source->fail(
        nullptr,
        text::concat("expected first-order lines, triangles and tetrahedra, found a ", name(type),
                     " of ", node_count(type), " nodes as element ", mesh.element_ids[e]),
        "Flow123d takes no others; converting the mesh alone to a deck splits them");
  }
  if (const auto node = ops::first_infinite_node(mesh)) {
    mesh_source->fail(nullptr,
                      text::concat("expected finite coordinates for node ", mesh.node_ids[*node]));
  }
  const auto distinct = [&](const Ids& ids, std::size_t count, const char* noun) {
    IdIndex index(ids, count);
    if (const auto twice = index.first_duplicate()) {
      mesh_source->fail(
          nullptr, text::concat("expected each ", noun, " id once, found ", ids[*twice], " again"));
    }
    return index;
  };
  distinct(mesh.node_ids, mesh.nodes.size(), "node");
  elements = distinct(mesh.element_ids, mesh.element_count(), "element");
  // Flow123d gives data in the mesh file no meaning, whatever their names.
  for (Field& field : model.fields) {
    field.name = full_label(model, field);
    field.quantity = Quantity::user;
    field.unit = {};
    field.species.reset();
  }
  model.species.clear();
  assign_regions();
  model.time_unit = job.options().deck_time_unit;
  model.physics.flow = true;
}

void read_mesh_file(io::ReadJob& job, const io::SourcePointer& source, Model& model) {
  if (!vtk::is_vtk(*source)) return gmsh::read_file(*source, model, gmsh::Repeats::own_element);
  vtk::read_file(job, source, model);
}

void fill_absent_phases(Decay::Phases& phases, const Physics& physics) {
  if (!physics.dual_porosity)
    phases = {phases.dissolved, phases.sorbed, phases.dissolved, phases.sorbed};
  if (!physics.sorption)
    phases = {phases.dissolved, phases.dissolved, phases.immobile, phases.immobile};
}

void Deck::trap(const text::Source& source, const char* at, const std::string& message) {
  std::vector<Finding>& findings = model.native.get<DeckTraps>().findings;
  constexpr std::size_t most_traps = 100;
  if (findings.size() >= most_traps ||
      std::any_of(findings.begin(), findings.end(),
                  [&](const Finding& known) { return known.message == message; }))
    return;
  const Position where = source.diagnose(at, "").where;
  findings.push_back(
      {Fault::program_trap,
       where.line > 0 ? text::concat(where.file, ':', where.line, ':') : where.file + ':',
       message});
}

void Deck::assign_regions() {
  std::vector<bool> taken(model.mesh.element_count());
  for (Set& set : model.sets) {
    const std::vector<Index>& members = set.items.indices;
    if (set.items.on != Location::elements || !set.number ||
        std::any_of(members.begin(), members.end(), [&](Index e) { return taken[e]; })) {
      continue;
    }
    set.role = SetRole::region;
    for (const Index e : members) taken[e] = true;
  }
  // Gmsh writes the tag 0 for an element in no group, and Flow123d takes it like any other.
  std::array<std::vector<Index>, 4> untagged;
  for (Index e = 0; e < taken.size(); ++e) {
    if (!taken[e]) untagged.at(dimension(model.mesh.types[e])).push_back(e);
  }
  for (std::vector<Index>& members : untagged) {
    if (members.empty()) continue;
    model.sets.push_back({"", 0, SetRole::region, {Location::elements, std::move(members)}});
  }
}

void Deck::mark_boundary_regions() {
  for (Set& set : model.sets) {
    if (set.role == SetRole::region && set.name.starts_with('.')) set.role = SetRole::boundary;
  }
}

void Deck::no_such_element(text::Scanner line, const char* start) {
  line.seek(start);
  line.expected("the id of an element of the mesh");
}

Field Deck::make_field(Quantity quantity, std::optional<Index> species, double value) const {
  const std::size_t count = model.mesh.element_count();
  job.source()->expand(nullptr, count, component_count(quantity));
  Field field =
      Field::of(quantity, Location::elements, standard_unit(quantity, model.time_unit), 0);
  text::resize_large(field.data, count * field.components, value);
  field.species = species;
  return field;
}

const Topology& Deck::topology() {
  if (!topology_) topology_.emplace(model);
  return *topology_;
}

void separate_storage_coefficients(Deck& deck) {
  Model& model = deck.model;
  const Field* section = model.find(Quantity::cross_section);
  const Field* found = model.find(Quantity::specific_storage);
  if (!model.physics.transient_flow || model.physics.lumped_storage || !section || !found) return;
  Field& storage = model.fields[static_cast<std::size_t>(found - model.fields.data())];
  Field coefficient = deck.make_field(Quantity::storage_coefficient);
  coefficient.times = storage.times;
  coefficient.data.resize(storage.data.size(), missing);
  bool any = false;
  for (std::size_t i = 0; i < storage.data.size(); ++i) {
    const double size = section->data[i % model.mesh.element_count()];
    if (size == 1 || std::isnan(size)) continue;
    std::swap(coefficient.data[i], storage.data[i]);
    any = true;
  }
  if (any) model.fields.push_back(std::move(coefficient));
}

}  // namespace gwio::flow123d
