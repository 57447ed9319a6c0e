#include "formats/gis/module.hpp"

#include "formats/gis/package.hpp"
#include "model/traits.hpp"
#include "ops/mesh/contours.hpp"
#include "ops/mesh/outline.hpp"
#include "ops/mesh/selections.hpp"
#include "ops/tables/tables.hpp"
#include "text/numbers.hpp"
#include "text/strings.hpp"

#include <gwio/gis.hpp>
#include <gwio/operations.hpp>

namespace gwio::gis {
namespace {

std::optional<int> epsg_code(const std::string& crs) {
  if (crs.empty()) return std::nullopt;
  constexpr std::string_view prefix = "epsg:";
  const Id code = text::to_lower(crs).starts_with(prefix)
                      ? text::to_integer(crs.substr(prefix.size())).value_or(0)
                      : 0;
  if (code > 0 && code <= std::numeric_limits<int>::max()) return static_cast<int>(code);
  throw UnsupportedError("expected a coordinate system like EPSG:25833, found " +
                         text::quoted(crs));
}

Geometry in_world(const Mesh& mesh, Shape shape, std::vector<ops::Spot> spots) {
  double area = 0;
  for (std::size_t k = 2; k < spots.size(); ++k) {
    area += (spots[k - 1][0] - spots[0][0]) * (spots[k][1] - spots[0][1]) -
            (spots[k][0] - spots[0][0]) * (spots[k - 1][1] - spots[0][1]);
  }
  if (shape == Shape::polygon && area < 0) std::reverse(spots.begin(), spots.end());
  for (ops::Spot& spot : spots) spot = {spot[0] + mesh.origin[0], spot[1] + mesh.origin[1]};
  return {shape, std::move(spots)};
}

// Each row is a point at its own x and y.
Layer point_layer(std::string name, Table table) {
  const auto x = static_cast<std::size_t>(&table.column("x") - table.columns.data());
  return {std::move(name), Shape::point, std::move(table), [x](const Table& own, std::size_t row) {
            const auto at = [&](std::size_t c) {
              return std::get<Column::Reals>(own.columns[c].cells)[row];
            };
            return Geometry{Shape::point, {{at(x), at(x + 1)}}};
          }};
}

Layer listed_layer(std::string name, Shape shape, Table table, std::vector<Geometry> geometries) {
  return {std::move(name), shape, std::move(table),
          [all = std::move(geometries)](const Table&, std::size_t row) { return all[row]; }};
}

// A layer has one kind of shape, so the lines of a 2D model get their own.
void add_elements(const Model& model, const TableOptions& options, std::vector<Layer>& layers) {
  const Mesh& mesh = model.mesh;
  const std::vector<Index> items =
      ops::marked_indices(ops::items_asked(model, Location::elements, options));
  for (const Shape shape : {Shape::polygon, Shape::line}) {
    const auto fits = [&mesh, shape](Index e) {
      return shape == Shape::line ? dimension(mesh.types[e]) == 1 : dimension(mesh.types[e]) > 1;
    };
    if (std::none_of(items.begin(), items.end(), fits)) continue;
    const auto geometry = [&mesh, items, shape, fits, slice = *options.slice](
                              const Table&, std::size_t row) -> std::optional<Geometry> {
      if (!fits(items[row])) return std::nullopt;
      std::vector<ops::Spot> spots;
      for (const Index node : corners_of(mesh, items[row])) {
        if (!mesh.layering || node / mesh.layering->nodes_per_slice == slice)
          spots.push_back({mesh.nodes[node][0], mesh.nodes[node][1]});
      }
      return in_world(mesh, shape, std::move(spots));
    };
    layers.push_back({shape == Shape::line ? "lines" : "elements", shape,
                      make_table(model, TableKind::elements, options), geometry});
  }
}

Layer supermesh_layer(const Model& model) {
  Column::Integers numbers;
  Column::Texts kinds;
  std::vector<Geometry> geometries;
  Id number = 0;
  for (const Supermesh::Item& item : model.supermesh->items) {
    constexpr std::array shapes{Shape::polygon, Shape::line, Shape::point};
    constexpr std::array names{"polygon", "line", "point"};
    const auto kind = static_cast<std::size_t>(item.kind);
    std::vector<ops::Spot> spots = ops::outline_of(*model.supermesh, item);
    if (shapes.at(kind) == Shape::polygon && spots.size() > 1 && spots.front() == spots.back())
      spots.pop_back();
    const std::size_t before = geometries.size();
    if (shapes.at(kind) == Shape::point) {
      for (const ops::Spot& spot : spots)
        geometries.push_back(in_world(model.mesh, Shape::point, {spot}));
    } else if (spots.size() >= static_cast<std::size_t>(shapes.at(kind))) {
      geometries.push_back(in_world(model.mesh, shapes.at(kind), std::move(spots)));
    }
    numbers.insert(numbers.end(), geometries.size() - before, ++number);
    kinds.resize(geometries.size(), names.at(kind));
  }
  return listed_layer("supermesh", Shape::any, {{{"item", {}, numbers}, {"kind", {}, kinds}}},
                      std::move(geometries));
}

Layer contour_layer(const Model& model, const Field& field,
                    const std::vector<ops::Contour>& contours) {
  Column::Reals levels;
  std::vector<Geometry> geometries;
  for (const ops::Contour& contour : contours) {
    levels.push_back(contour.level);
    geometries.push_back(in_world(model.mesh, Shape::line, contour.spots));
  }
  const Column::Texts names(levels.size(), model.label(field));
  return listed_layer("contours", Shape::line,
                      {{{"field", {}, names}, {"level", field.unit, levels}}},
                      std::move(geometries));
}

// Of the named field; else of the first on nodes that varies, results before parameters.
void add_contours(const io::WriteJob& job, const ops::View& view, const Step& step,
                  std::vector<Layer>& layers) {
  const Model& model = job.model();
  const std::string& wanted = job.options().map_field;
  std::vector<std::string> labels;
  for (const std::vector<Field>* fields : {&step.fields, &model.fields}) {
    for (const Field& field : *fields) {
      if (!ops::has_contours(field)) continue;
      if (labels.emplace_back(model.label(field)) != wanted && field.name != wanted &&
          !wanted.empty())
        continue;
      const auto contours = ops::trace_contours(view, field.values(field.level_at(step.time)),
                                                job.options().contour_interval);
      layers.push_back(contour_layer(model, field, contours));
      if (!contours.empty() || !wanted.empty()) return;
    }
  }
  if (wanted.empty()) return;
  throw ModelError("the model has no field " + text::quoted(wanted) + " with a number at each node",
                   text::suggest(wanted, labels));
}

void add_mesh_layers(io::WriteJob& job, std::vector<Layer>& layers) {
  const Model& model = job.model();
  const ops::View view(model, job.options().map_slice);
  if (!view.is_from_above())
    throw UnsupportedError("the mesh stands upright, so it has no area in a GeoPackage",
                           "write an .svg or a .vtu");
  TableOptions options;
  Step step{0, model.time.start};
  options.steps = ops::steps_asked(model, options, false);
  if (!options.steps.empty()) step = ops::read_step(model, options.steps[0], options);
  options.run.on_warning = [&](const Diagnostic& warning) { job.monitor().warn(warning); };
  if (!model.observation_points.empty())
    layers.push_back(
        point_layer("observation_points", make_table(model, TableKind::observations, options)));
  options.slice = job.options().map_slice;
  layers.push_back(point_layer("conditions", make_table(model, TableKind::conditions, options)));
  layers.push_back(point_layer("nodes", make_table(model, TableKind::nodes, options)));
  add_contours(job, view, step, layers);
  add_elements(model, options, layers);
}

void write_gpkg(io::WriteJob& job) {
  const std::optional<int> epsg = epsg_code(job.options().crs);
  if (job.options().si) job.adopt(in_standard_units(job.model()));
  const Model& model = job.model();
  std::vector<Layer> layers;
  if (!model.mesh.nodes.empty() || !model.supermesh) add_mesh_layers(job, layers);
  if (model.supermesh) layers.push_back(supermesh_layer(model));
  write_package(job.output(), layers, epsg, job.monitor());
  job.carry_nothing("a GeoPackage shows one slice at one time, and cannot be read back");
}

}  // namespace

const io::FormatTable& table() {
  static const io::FormatTable formats(
      "GeoPackage",
      {{.info = io::describe(Format::gpkg, ".gpkg", "GeoPackage of a 2D model or a slice, for QGIS",
                             {Feature::mesh, Feature::sets, Feature::fields, Feature::conditions,
                              Feature::observation_points, Feature::supermesh, Feature::results}),
        .write = write_gpkg,
        .signature = "GPKG",
        .takes_steps = true}});
  return formats;
}

template <class>
Report write(const Model& model, const std::filesystem::path& path, const WriteOptions& options) {
  return table().write(model, path, options);
}

template Report write<>(const Model&, const std::filesystem::path&, const WriteOptions&);

}  // namespace gwio::gis
