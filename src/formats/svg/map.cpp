#include "formats/svg/map.hpp"

#include "formats/svg/chart.hpp"
#include "formats/svg/drawing.hpp"
#include "io/viewing.hpp"
#include "model/units.hpp"
#include "ops/mesh/outline.hpp"
#include "ops/mesh/view.hpp"
#include "text/strings.hpp"

#include <gwio/geometry.hpp>
#include <gwio/operations.hpp>

#include <algorithm>
#include <map>

namespace gwio::svg {
namespace {

using ops::View;

// The named field; else the first that varies, results before parameters.
const Field* field_to_show(const io::WriteJob& job, const Step& step, const View& view) {
  const Model& model = job.model();
  const std::string& wanted = job.options().map_field;
  std::vector<std::string> labels;
  const Field* first = nullptr;
  for (const std::vector<Field>* fields : {&step.fields, &model.fields}) {
    for (const Field& field : *fields) {
      labels.push_back(model.label(field));
      if (field.name == wanted || labels.back() == wanted) return &field;
      if (!wanted.empty()) continue;
      const ColourScale scale(view.values(field, step.time));
      if (scale.is_empty()) continue;
      if (!scale.is_constant()) return &field;
      if (first == nullptr) first = &field;
    }
  }
  if (wanted.empty()) return first;
  throw ModelError("the model has no field " + text::quoted(wanted), text::suggest(wanted, labels));
}

// One path for each colour keeps the file small.
void draw_cells(text::Output& out, const Page& page, const View& view,
                const std::vector<double>& values, const ColourScale& scale) {
  std::map<std::pair<bool, std::size_t>, std::string> paths;
  for (std::size_t c = 0; c < view.cells().size(); ++c) {
    const std::vector<Index>& nodes = view.cells()[c].nodes;
    std::string& path = paths[{nodes.size() == 2, scale.step_of(values[c])}];
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      path.append(k == 0 ? "M" : "L").append(page.place(view.spot(nodes[k])));
    }
    if (nodes.size() > 2) path += 'z';
  }
  const bool shows_edges = page.cell_size(view.cells().size()) > 4;
  for (const auto& [key, path] : paths) {
    const std::string colour = ColourScale::colour(key.second);
    if (key.first)
      out << R"(<path fill="none" stroke="black" stroke-width="4" d=")" << path << "\"/>\n";
    out << "<path fill=\"" << (key.first ? "none" : colour) << "\" stroke=\"" << colour
        << "\" stroke-width=\"" << (key.first ? 2.5 : 0.6) << "\" d=\"" << path << "\"/>\n";
    out.drain_if_full();
  }
  if (!shows_edges) return;
  out << R"(<path fill="none" stroke="black" stroke-opacity="0.25" stroke-width="0.4" d=")";
  for (const auto& path : paths) out << path.second;
  out << "\"/>\n";
}

void draw_conditions(Page& page, const Model& model, const View& view) {
  std::map<std::tuple<Process, ConditionKind>, std::vector<Spot>> kinds;
  for (const Condition& condition : model.conditions) {
    std::vector<Spot>& spots = kinds[{condition.process, condition.kind}];
    for (const Index node : condition.items.indices) {
      if (condition.items.on == Location::nodes && view.shows(node))
        spots.push_back(view.spot(node));
    }
    for (std::size_t i = 0; condition.items.on == Location::sides && i < condition.items.size();
         ++i) {
      const Corners corners = side_nodes(model.mesh, condition.items.sides[i]);
      if (!view.shows(corners.nodes[0])) continue;
      const Spot from = view.spot(corners.nodes[0]);
      const Spot to = view.spot(corners.nodes[corners.count / 2]);
      spots.push_back({(from[0] + to[0]) / 2, (from[1] + to[1]) / 2});
    }
  }
  // Wells and observation points come first, and so keep their true places.
  const auto draw = [&](bool wells) {
    for (const auto& [kind, spots] : kinds) {
      if (spots.empty() || wells != (std::get<1>(kind) == ConditionKind::well)) continue;
      page.markers(spots, text::concat(name(std::get<0>(kind)), ' ', name(std::get<1>(kind))),
                   !wells);
    }
  };
  draw(true);
  std::vector<Spot> observed;
  for (const ObservationPoint& point : model.observation_points)
    observed.push_back(view.spot(point.position));
  if (!observed.empty()) page.markers(observed, "observation point");
  draw(false);
  for (std::size_t p = 0; p < observed.size(); ++p)
    page.name_spot(observed[p], model.observation_points[p].name);
}

std::string title_of(const Model& model) {
  if (!model.title.empty() || model.source.files.empty()) return model.title;
  return text::to_utf8(model.source.files.front().filename());
}

void draw_mesh(io::WriteJob& job) {
  const Model& model = job.model();
  const View view(model, job.options().map_slice);
  Step step{0, model.time.start};
  std::string caption = text::counted(view.cells().size(), "element");
  if (!view.caption().empty()) caption += ", " + view.caption();
  if (model.results && model.results->size() > 0) {
    step = io::step_for_viewing(model, model.results->size() - 1);
    caption += text::concat(", time ", text::rounded(step.time), ' ', symbol(model.time_unit));
  }
  const Field* field = field_to_show(job, step, view);
  const std::vector<double> values =
      field == nullptr ? std::vector(view.cells().size(), missing) : view.values(*field, step.time);
  std::vector<Spot> spots;
  for (Index node = 0; node < model.mesh.nodes.size(); ++node) {
    if (view.shows(node)) spots.push_back(view.spot(node));
  }
  Page page(job.output(), spots, title_of(model), caption, job.options().exaggeration);
  const ColourScale scale(values);
  draw_cells(job.output(), page, view, values, scale);
  if (field != nullptr) {
    const bool is_tensor = field->components > 1 && field->name.ends_with("tensor");
    page.colour_legend(scale, model.label(*field) + (is_tensor ? " xx" : ""), field->unit.symbol());
  }
  const std::optional<double> interval = job.options().contour_interval;
  std::vector<ops::Contour> contours;
  if (field != nullptr && ops::has_contours(*field)) {
    // Even steps would all lie in the top colours of a logarithmic scale.
    if (interval || !scale.is_logarithmic())
      contours = ops::trace_contours(view, field->values(field->level_at(step.time)), interval);
  } else if (interval.value_or(0) != 0) {
    throw ModelError("contour lines need a field with a number at each node",
                     "choose one with WriteOptions::map_field");
  }
  page.contour_lines(contours);
  draw_conditions(page, model, view);
  page.contour_labels(contours);
  page.finish();
}

void draw_supermesh(io::WriteJob& job, const Supermesh& supermesh) {
  using enum Supermesh::ItemKind;
  std::vector<std::vector<Spot>> outlines;
  std::vector<Spot> all;
  for (const Supermesh::Item& item : supermesh.items) {
    outlines.push_back(ops::outline_of(supermesh, item));
    all.insert(all.end(), outlines.back().begin(), outlines.back().end());
  }
  if (all.empty()) throw UnsupportedError("the supermesh has nothing to draw");
  text::Output& out = job.output();
  Page page(out, all, title_of(job.model()),
            "supermesh of " + text::counted(outlines.size(), "item"), job.options().exaggeration);
  std::vector<Spot> points;
  for (const Supermesh::ItemKind kind : {polygon, line, point}) {
    for (std::size_t i = 0; i < outlines.size(); ++i) {
      if (supermesh.items[i].kind != kind || outlines[i].empty()) continue;
      if (kind == point) {
        points.insert(points.end(), outlines[i].begin(), outlines[i].end());
        continue;
      }
      out << "<path fill=\"" << (kind == polygon ? ColourScale::colour(24 + i * 13 % 40) : "none")
          << R"(" fill-opacity="0.5" stroke=")" << (kind == polygon ? "black" : "#1f4fa0")
          << R"(" stroke-width="1.5" d="M)";
      for (const Spot& spot : outlines[i]) out << page.place(spot) << ' ';
      out << (kind == polygon ? "z" : "") << "\"/>\n";
    }
  }
  if (!points.empty()) page.markers(points, "point");
  page.finish();
}

}  // namespace

void write_map(io::WriteJob& job) {
  if (job.options().si) job.adopt(in_standard_units(job.model()));
  const Model& model = job.model();
  if (job.options().chart) {
    draw_chart(job, title_of(model));
  } else if (model.mesh.nodes.empty() && model.supermesh) {
    draw_supermesh(job, *model.supermesh);
  } else {
    draw_mesh(job);
  }
  job.carry_nothing("a picture shows one field, and holds no data");
}

}  // namespace gwio::svg
