#include "forms/nodes/arrangement.hpp"

#include "model/id_index.hpp"
#include "model/traits.hpp"
#include "ops/mesh/box.hpp"
#include "ops/mesh/plan.hpp"
#include "text/buffer.hpp"
#include "text/strings.hpp"

#include <gwio/geometry.hpp>
#include <gwio/hydraulics.hpp>

#include <cmath>

namespace gwio::forms {
namespace {

// The axis along which a 2D mesh has no extent.
std::size_t flat_axis(const Mesh& mesh, const std::vector<bool>& used) {
  ops::Box box;
  for (std::size_t n = 0; n < used.size(); ++n) {
    if (used[n]) box.add(mesh.nodes[n]);
  }
  const Point size = box.size();
  const double slack = 1e-9 * std::hypot(size[0], size[1], size[2]);
  for (const std::size_t axis : {2, 1, 0}) {
    if (!(size[axis] > slack)) return axis;
  }
  throw UnsupportedError(
      "FEFLOW cannot hold a surface that is curved or tilted, unless solids lie around it",
      "a 2D mesh must be parallel to two of the axes");
}

// Turns a section in the x-z or y-z plane into FEFLOW's x-y plane, where y is up.
Model laid_flat(Model model, std::size_t across) {
  const std::size_t along = 1 - across;
  const auto turn = [&](Point& point) { point = {point[along], point[2], point[across]}; };
  if (std::any_of(model.fields.begin(), model.fields.end(), is_conductivity_form)) {
    Field turned = Field::of(Quantity::conductivity_tensor, Location::elements,
                             standard_unit(Quantity::conductivity_tensor, model.time_unit), 0);
    for (const Tensor& k : conductivity_tensors(model)) {
      turned.data.insert(turned.data.end(),
                         {k[along], k[2], k[across], k[4 + along], k[3], k[4 + across]});
    }
    std::erase_if(model.fields, is_conductivity_form);
    model.fields.push_back(std::move(turned));
  }
  for (Point& node : model.mesh.nodes) turn(node);
  for (ObservationPoint& point : model.observation_points) turn(point.position);
  turn(model.mesh.origin);
  model.mesh.projection = Projection::vertical;
  return model;
}

bool is_inverted(const Mesh& mesh, Index element) {
  if (dimension(mesh.types[element]) == 3) return measure(mesh, element) < 0;
  return ring_area(mesh, corners_of(mesh, element)) < 0;
}

void mirror(ElementType type, Index* nodes) {
  if (const unsigned half = end_corners(type)) {
    std::swap_ranges(nodes, nodes + half, nodes + half);
    return;
  }
  const bool has_four_in_ring = type == ElementType::quadrangle || type == ElementType::pyramid;
  std::swap(nodes[1], nodes[has_four_in_ring ? 3 : 2]);
}

void append_elements(Arrangement& arrangement, const Mesh& old, const std::vector<Index>& elements,
                     bool orient) {
  const std::vector<Index> new_nodes = new_numbers(arrangement.old_nodes, old.nodes.size());
  for (const Index e : elements) {
    const std::span<const Index> corners = corners_of(old, e);
    std::array<Index, 8> nodes{};
    std::transform(corners.begin(), corners.end(), nodes.begin(),
                   [&](Index node) { return new_nodes[node]; });
    const ElementType type = shape(old.types[e]);
    if (orient && is_inverted(old, e)) mirror(type, nodes.data());
    arrangement.mesh.add_element(type, std::span(nodes).first(corners.size()));
    arrangement.old_elements.push_back(e);
  }
}

bool counts_from_one(const Ids& ids, const std::vector<Index>& olds) {
  for (std::size_t i = 0; i < olds.size(); ++i) {
    if (ids[olds[i]] != static_cast<Id>(i) + 1) return false;
  }
  return true;
}

void report_changes(const Mesh& old, const Arrangement& arrangement, Report& report) {
  if (std::any_of(old.types.begin(), old.types.end(),
                  [](ElementType type) { return shape(type) != type; })) {
    report.add(Effect::approximated, Topic::mesh, "elements of higher order",
               "only their corners are written");
  } else if (arrangement.old_nodes.size() < old.nodes.size()) {
    report.add(Effect::dropped, Topic::mesh,
               text::counted(old.nodes.size() - arrangement.old_nodes.size(), "node"),
               "no element of the mesh's dimension uses them");
  }
  if (!counts_from_one(old.node_ids, arrangement.old_nodes)) {
    report.add(Effect::approximated, Topic::naming, "the numbers of nodes",
               "FEFLOW counts from 1, in its own order");
  }
  if (!counts_from_one(old.element_ids, arrangement.old_elements)) {
    report.add(Effect::approximated, Topic::naming, "the numbers of elements",
               "FEFLOW counts from 1, in its own order");
  }
}

}  // namespace

std::optional<Model> arranged(const Model& given, bool find_layers, Report& report) {
  const unsigned spanned = given.mesh.dimension();
  if (spanned < 2) {
    throw UnsupportedError("FEFLOW needs a mesh of 2D or 3D elements, and the model has none");
  }
  std::vector<Index> regular;
  std::vector<bool> used(given.mesh.nodes.size());
  for (Index e = 0; e < given.mesh.element_count(); ++e) {
    if (dimension(given.mesh.types[e]) != spanned) continue;
    regular.push_back(e);
    for (const Index node : corners_of(given.mesh, e)) used[node] = true;
  }
  std::optional<Model> flat;
  if (const std::size_t across = spanned == 2 ? flat_axis(given.mesh, used) : 2; across != 2) {
    flat = laid_flat(given, across);
    report.add(Effect::noted, Topic::mesh, "the vertical section", "its z is FEFLOW's y");
  }
  const Model& model = flat ? *flat : given;
  const Mesh& old = model.mesh;

  std::optional<Arrangement> arrangement;
  if (spanned == 3 && (find_layers || old.layering)) arrangement = as_layers(old, regular);
  if (!arrangement) {
    arrangement.emplace();
    for (Index n = 0; n < used.size(); ++n) {
      if (!used[n]) continue;
      arrangement->old_nodes.push_back(n);
      arrangement->mesh.nodes.push_back(old.nodes[n]);
    }
    append_elements(*arrangement, old, regular, true);
  }
  if (regular.size() < old.element_count()) {
    append_elements(*arrangement, old, find_features(model, used, report), false);
  }
  report_changes(old, *arrangement, report);
  const Mesh& mesh = arrangement->mesh;
  if (mesh.layering != old.layering || mesh.types != old.types ||
      mesh.connectivity != old.connectivity || mesh.nodes != old.nodes ||
      !std::is_sorted(arrangement->old_elements.begin(), arrangement->old_elements.end())) {
    return rearranged(model, std::move(*arrangement), report);
  }
  return flat;
}

}  // namespace gwio::forms
