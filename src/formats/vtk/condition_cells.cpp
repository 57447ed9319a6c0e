#include "formats/vtk/condition_cells.hpp"

#include "model/id_index.hpp"

#include <gwio/geometry.hpp>

#include <algorithm>
#include <map>

namespace gwio::vtk {
namespace {

class ConditionCells {
 public:
  explicit ConditionCells(const Model& model)
      : model_(model), places_(model.mesh.nodes.size(), no_index) {
    made.mesh.origin = model.mesh.origin;
    for (const Condition& condition : model.conditions) add_condition(condition);
    add_covered_sides();
    for (const ObservationPoint& point : model.observation_points) add_observation(point);
  }

  Model made;

 private:
  Index node_for(Index old) {
    if (places_[old] == no_index)
      places_[old] = add_node(model_.mesh.nodes[old], model_.mesh.node_ids[old]);
    return places_[old];
  }

  Index add_node(const Point& position, Id id) {
    made.mesh.nodes.push_back(position);
    made.mesh.node_ids.listed.push_back(id);
    return static_cast<Index>(made.mesh.nodes.size() - 1);
  }

  // The id is that of the element that the cell lies on, or 0.
  Index add_cell(ElementType type, std::span<const Index> nodes, Id id, const std::string& set) {
    Mesh& mesh = made.mesh;
    const auto cell = static_cast<Index>(mesh.element_count());
    mesh.types.push_back(type);
    mesh.connectivity.insert(mesh.connectivity.end(), nodes.begin(), nodes.end());
    mesh.offsets.push_back(static_cast<Index>(mesh.connectivity.size()));
    mesh.element_ids.listed.push_back(id);
    const auto [known, added] = sets_.try_emplace(set, made.sets.size());
    if (added) made.sets.push_back({set});
    made.sets[known->second].items.indices.push_back(cell);
    return cell;
  }

  Index add_on_element(ElementType type, std::span<const Index> old_nodes, Index element,
                       const std::string& set) {
    std::vector<Index> nodes;
    for (const Index old : old_nodes) nodes.push_back(node_for(old));
    return add_cell(type, nodes, model_.mesh.element_ids[element], set);
  }

  Index add_side(const Corners& corners, Index element, const std::string& set) {
    constexpr std::array types{ElementType::point, ElementType::line, ElementType::triangle,
                               ElementType::quadrangle};
    return add_on_element(types.at(corners.count - 1), {corners.begin(), corners.end()}, element,
                          set);
  }

  void add_condition(const Condition& condition) {
    const Mesh& mesh = model_.mesh;
    const std::string label = model_.label(condition);
    const Location on = condition.items.on;
    Selection items{on == Location::nodes ? on : Location::elements};
    for (const Index item : condition.items.indices) {
      if (on != Location::nodes) {
        items.indices.push_back(add_on_element(mesh.types[item], mesh.element(item), item, label));
        continue;
      }
      items.indices.push_back(node_for(item));
      add_cell(ElementType::point, {&items.indices.back(), 1}, 0, label);
      if (condition.kind == ConditionKind::well) continue;
      carriers_.try_emplace(label, mesh.nodes.size()).first->second[item] = true;
    }
    for (const Side side : condition.items.sides) {
      const Corners corners =
          on == Location::edges ? edge_nodes(mesh, side) : side_nodes(mesh, side);
      items.indices.push_back(add_side(corners, side.element, label));
    }
    made.conditions.emplace_back(condition).items = std::move(items);
  }

  // A condition on nodes acts on each outer side whose nodes all carry it.
  void add_covered_sides() {
    if (carriers_.empty()) return;
    const Topology topology(model_);
    for (Index facet = 0; facet < topology.facet_count(); ++facet) {
      if (!topology.is_outer(facet)) continue;
      const Side side = topology.sides(facet)[0];
      const Corners corners = side_nodes(model_.mesh, side);
      for (const auto& kind : carriers_) {
        const auto carries = [&](Index node) { return kind.second[node]; };
        if (corners.count > 1 && std::all_of(corners.begin(), corners.end(), carries))
          add_side(corners, side.element, kind.first);
      }
    }
  }

  void add_observation(const ObservationPoint& point) {
    const Index node = add_node(point.position, 0);
    const Index cell = add_cell(ElementType::point, {&node, 1}, 0, "observation points");
    if (!point.name.empty())
      made.sets.push_back({"observation " + point.name, {}, {}, {Location::elements, {cell}}});
  }

  const Model& model_;
  std::vector<Index> places_;
  std::map<std::string, std::size_t> sets_;
  std::map<std::string, std::vector<bool>> carriers_;  // By kind of condition, for each node.
};

}  // namespace

Model condition_cells(const Model& model, Report& report) {
  Model cells = std::move(ConditionCells(model).made);
  if (cells.mesh.element_count() == 0)
    throw UnsupportedError(
        "the model has no conditions and no observation points to make cells of");
  cells.species = model.species;
  cells.time_series = model.time_series;
  cells.time.start = model.time.start;
  cells.time_unit = model.time_unit;
  cells.time_unit_stated = model.time_unit_stated;
  // The steps give a series its frames, so that it plays beside the results.
  std::vector<Step> frames;
  for (std::size_t i = 0; model.results && i < model.results->size(); ++i)
    frames.push_back({static_cast<Id>(i), model.results->time(i)});
  if (!frames.empty()) cells.results = make_results(std::move(frames));
  report.add(Effect::noted, Topic::mesh, "the mesh and its fields",
             "left out as asked; the cells are the places of conditions and observation points");
  return cells;
}

}  // namespace gwio::vtk
