#include "model/traits.hpp"
#include "model/vectors.hpp"
#include "ops/mesh/box.hpp"
#include "ops/mesh/plan.hpp"
#include "ops/tables/tables.hpp"
#include "text/buffer.hpp"
#include "text/strings.hpp"

#include <gwio/geometry.hpp>
#include <gwio/query.hpp>

namespace gwio::ops {
namespace {

struct Station {
  std::string name;
  Point position{};              // Relative to the mesh's origin.
  std::optional<Place> place{};  // Nothing outside the active elements.
};

class StationFinder {
 public:
  explicit StationFinder(const Model& model)
      : mesh_(model.mesh), computed_(computed_elements(model)) {}

  Station in_space(std::string name, const Point& position) {
    if (!space_) space_.emplace(mesh_, computed_);
    return {std::move(name), position, space_->locate(position)};
  }

  // The element is that of the layer below, or else of the one above.
  Station on_slice(std::string name, Point position, Index slice) {
    require_slice(mesh_, slice);
    const Layering& layering = *mesh_.layering;
    if (!plan_locator_) plan_locator_.emplace(plan_ = plan_of(mesh_));
    const std::optional<Place> flat = plan_locator_->locate(position);
    for (const Index layer : {slice, slice - 1}) {
      if (!flat || layer >= layering.layers) continue;
      Place place{layer * layering.elements_per_layer + flat->element};
      if (!computed_[place.element]) continue;
      const std::span<const Index> corners = corners_of(mesh_, place.element);
      const std::span<const Index> flat_corners = plan_.element(flat->element);
      position[2] = 0;
      for (std::size_t k = 0; k < flat_corners.size(); ++k) {
        const Index node = slice * layering.nodes_per_slice + flat_corners[k];
        const auto own = std::find(corners.begin(), corners.end(), node) - corners.begin();
        place.weights.at(static_cast<std::size_t>(own)) = flat->weights[k];
        position[2] += flat->weights[k] * mesh_.nodes[node][2];
      }
      return {std::move(name), position, place};
    }
    return {std::move(name), position};
  }

  Station of(const Probe& probe, Index slice) {
    const std::string name = !probe.name.empty() ? probe.name
                             : probe.z
                                 ? text::concat('(', probe.x, ' ', probe.y, ' ', *probe.z, ')')
                                 : text::concat('(', probe.x, ' ', probe.y, ')');
    Point position{probe.x - mesh_.origin[0], probe.y - mesh_.origin[1],
                   probe.z.value_or(0) - mesh_.origin[2]};
    if (!probe.z && !mesh_.layering) {
      if (!box_) box_ = box_around(mesh_.nodes);
      if (box_->size()[2] > 0)
        throw ModelError("the point " + name +
                         " needs a z: the mesh is not flat, and has no slices");
      position[2] = box_->least[2];
    }
    Station found =
        probe.z || !mesh_.layering ? in_space(name, position) : on_slice(name, position, slice);
    if (found.place) return found;
    throw ModelError("the point " + name + " is not in an active element",
                     "positions are in world coordinates");
  }

 private:
  const Mesh& mesh_;
  std::vector<bool> computed_;
  std::optional<Locator> space_;
  std::optional<Box> box_;
  Mesh plan_;
  std::optional<Locator> plan_locator_;
};

std::vector<Station> find_stations(const Model& model, const TableOptions& options) {
  if (options.slice) require_slice(model.mesh, *options.slice);
  StationFinder finder(model);
  std::vector<Station> stations;
  for (const Probe& probe : options.probes)
    stations.push_back(finder.of(probe, options.slice.value_or(0)));
  for (std::size_t p = 0; options.probes.empty() && p < model.observation_points.size(); ++p) {
    const ObservationPoint& point = model.observation_points[p];
    const bool has_slice = point.slice && model.mesh.layering;
    if (options.slice && model.mesh.layering && point.slice != options.slice) continue;
    const std::string name = point.name.empty() ? std::to_string(p + 1) : point.name;
    const Point position = point.node ? model.mesh.nodes.at(*point.node) : point.position;
    stations.push_back(has_slice ? finder.on_slice(name, position, *point.slice)
                                 : finder.in_space(name, position));
    if (stations.back().place || !options.run.on_warning) continue;
    options.run.on_warning({{},
                            "observation point " + text::quoted(name) +
                                " is not in an active element, so it has no values"});
  }
  if (!stations.empty()) return stations;
  throw ModelError(
      options.slice ? "the slice has no observation points" : "the model has no observation points",
      "give places with TableOptions::probes");
}

// Parameters come only on request, unless there are no results to show.
std::vector<const Field*> observable(const Model& model, const Step& step, bool with_parameters) {
  std::vector<const Field*> found;
  for (const std::vector<Field>* fields : {&step.fields, &model.fields}) {
    for (const Field& field : *fields) {
      if (!is_local(field.on) && field.ids.empty() && (with_parameters || fields == &step.fields))
        found.push_back(&field);
    }
  }
  return found;
}

}  // namespace

void tabulate_observations(const Model& model, const TableOptions& options, const TableSink& sink) {
  using namespace vectors;
  const std::vector<Station> stations = find_stations(model, options);
  const std::vector<std::size_t> steps = steps_asked(model, options, true);
  const bool with_parameters = steps.empty() || !options.fields.empty();
  Step step = steps.empty() ? Step{0, model.time.start} : read_step(model, steps[0], options);
  const FieldColumns columns(model, observable(model, step, with_parameters), options,
                             "to observe");
  Table heading;
  add_column<Column::Texts>(heading, "point");
  add_column<Column::Reals>(heading, "time", unit_of_time(model));
  add_position_columns(heading);
  columns.add_to(heading);
  Rows rows(std::move(heading), sink);
  for (std::size_t s = 0; s < std::max<std::size_t>(steps.size(), 1); ++s) {
    if (s > 0) step = read_step(model, steps[s], options);
    const auto shown = columns.among(observable(model, step, with_parameters));
    for (const Station& station : stations) {
      rows.text(station.name).real(step.time).point(station.position + model.mesh.origin);
      for (const FieldColumns::Shown& one : shown) {
        const std::vector<double> values = one.field == nullptr || !station.place
                                               ? std::vector(one.components, missing)
                                               : interpolate(model.mesh, *one.field, *station.place,
                                                             one.field->level_at(step.time));
        for (const double value : values) rows.real(one.factor * value);
      }
    }
  }
  rows.finish();
}

}  // namespace gwio::ops
