#include "forms/shared.hpp"
#include "forms/solutes/solutes.hpp"
#include "model/id_index.hpp"
#include "model/vectors.hpp"
#include "ops/data/moving.hpp"
#include "ops/data/tensors.hpp"
#include "ops/mesh/coincidence.hpp"
#include "ops/mesh/remap.hpp"
#include "text/strings.hpp"

#include <algorithm>

namespace gwio::forms {
namespace {

using namespace vectors;

void take_velocity_from_results(Model& model, Report& report) {
  if (!model.results || model.results->size() == 0 ||
      model.find(Quantity::darcy_velocity) != nullptr) {
    return;
  }
  for (const Field& field : model.results->step(model.results->size() - 1).fields) {
    if (field.quantity != Quantity::darcy_velocity) continue;
    make_per_volume(model, model.fields.emplace_back(on_elements(model.mesh, field)),
                    cross_sections(model));
    report.add(Effect::noted, Topic::physics, "the velocity", "it is that of the last result step");
    return;
  }
}

void keep_triangles(Model& model, Report& report) {
  remove_markers(model, report);
  std::vector<bool> keep;
  std::array<std::size_t, 4> counts{};
  for (const ElementType type : model.mesh.types) {
    keep.push_back(type == ElementType::triangle);
    ++counts.at(dimension(type));
  }
  if (counts[2] == 0) {
    throw UnsupportedError("a fracture network needs 2D elements, and the model has none",
                           "a 3D part cannot become fractures");
  }
  if (counts[2] == keep.size()) return;
  for (const unsigned spanned : {3U, 1U}) {
    if (counts.at(spanned) == 0) continue;
    report.add(Effect::dropped, Topic::physics,
               "the " + std::to_string(spanned) + "D part, of " +
                   text::counted(counts.at(spanned), "element"),
               "only 2D parts can become fractures");
  }
  model = keeping(model.mesh, keep).apply(model, report);
}

// The global x and y axes where the plane has them, so that a map keeps its coordinates.
Plane plane_of(const Mesh& mesh, Index triangle) {
  Point normal = axes_of(mesh, triangle)[2];
  if (normal[2] < 0) normal = -1.0 * normal;
  const Point along = std::abs(normal[0]) < 0.9 ? Point{1, 0, 0} : Point{0, 1, 0};
  const Point x = normalised(along - dot(along, normal) * normal);
  return {dot(mesh.nodes[mesh.element(triangle)[0]], normal) * normal, x, cross(normal, x)};
}

// Grows each fracture from its largest triangle over the neighbours that lie in its plane.
std::vector<Set> find_fractures(const Model& model) {
  const Mesh& mesh = model.mesh;
  const Topology topology(model);
  const double slack = 1e-7 * extent_of(mesh);
  std::vector<std::pair<double, Index>> seeds;
  for (Index e = 0; e < mesh.element_count(); ++e) seeds.emplace_back(-measure(mesh, e), e);
  std::sort(seeds.begin(), seeds.end());
  std::vector<bool> taken(mesh.element_count());
  std::vector<Set> fractures;
  for (const auto& [negated_area, seed] : seeds) {
    if (taken[seed]) continue;
    if (!(negated_area < 0)) throw ModelError("a triangle has no area", "gwio::check finds it");
    const Plane plane = plane_of(mesh, seed);
    const auto in_plane = [&, normal = cross(plane.x_axis, plane.y_axis)](Index node) {
      return std::abs(dot(mesh.nodes[node] - plane.origin, normal)) <= slack;
    };
    std::vector<Index> members{seed};
    taken[seed] = true;
    for (std::size_t i = 0; i < members.size(); ++i) {
      for (Index local = 0; local < 3; ++local) {
        for (const Side side : topology.sides(topology.facet({members[i], local}))) {
          const std::span<const Index> nodes = mesh.element(side.element);
          if (taken[side.element] || !std::all_of(nodes.begin(), nodes.end(), in_plane)) continue;
          taken[side.element] = true;
          members.push_back(side.element);
        }
      }
    }
    std::sort(members.begin(), members.end());
    fractures.push_back({"", {}, SetRole::region, {Location::elements, std::move(members)}, plane});
  }
  std::sort(fractures.begin(), fractures.end(),
            [](const Set& a, const Set& b) { return a.items.indices[0] < b.items.indices[0]; });
  for (std::size_t f = 0; f < fractures.size(); ++f) fractures[f].number = static_cast<Id>(f);
  return fractures;
}

bool fits_fractures(const Model& model, TimeUnit time) {
  const std::vector<ElementType>& types = model.mesh.types;
  std::vector<bool> framed(types.size());
  for (const Set& set : model.sets) {
    if (set.role != SetRole::region || !set.plane || set.items.on != Location::elements) continue;
    for (const Index e : set.items.indices) framed[e] = types[e] == ElementType::triangle;
  }
  return has_deck_values(model, time) && has_simple_solutes(model) &&
         std::find(framed.begin(), framed.end(), false) == framed.end();
}

Model to_fractures(Model model, TimeUnit time, Report& report) {
  Model flat = to_cells(std::move(model), time, report);
  simplify_solutes(flat, report);
  take_velocity_from_results(flat, report);
  keep_triangles(flat, report);
  for (Set& set : flat.sets) {
    set.role = SetRole::selection;
    set.plane.reset();
  }
  const std::vector<Set> fractures = find_fractures(flat);
  flat.sets.insert(flat.sets.begin(), fractures.begin(), fractures.end());
  return flat;
}

}  // namespace

const Form fracture_form{fits_fractures, to_fractures};

}  // namespace gwio::forms
