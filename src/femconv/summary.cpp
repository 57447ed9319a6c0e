#include "femconv/summary.hpp"

#include <gwio/query.hpp>

#include <algorithm>

namespace femconv {
namespace {

std::vector<std::string> problem_of(const gwio::Model& model) {
  const gwio::Physics& physics = model.physics;
  const std::string transport = physics.transient_transport ? "transient " : "steady ";
  const std::vector<std::pair<bool, std::string>> traits{
      {physics.flow, physics.transient_flow ? "transient flow" : "steady flow"},
      {physics.mass, transport + "mass transport"},
      {physics.heat, transport + "heat transport"},
      {physics.unsaturated, "unsaturated"},
      {physics.free_surface, "free surface"},
      {physics.density_driven, "density-driven"},
      {physics.sorption, "sorption"},
      {physics.dual_porosity, "dual porosity"},
      {!model.decays.empty(), "decay chains"},
      {model.mesh.projection == gwio::Projection::vertical, "vertical section"},
      {model.mesh.projection == gwio::Projection::axisymmetric, "axisymmetric"}};
  std::vector<std::string> words;
  for (const auto& [present, word] : traits) {
    if (present) words.push_back(word);
  }
  return words;
}

void add_mesh(const gwio::Mesh& mesh, Summary& summary) {
  for (auto run = mesh.types.begin(); run != mesh.types.end();) {
    const auto end = std::find_if(run, mesh.types.end(), [&](auto type) { return type != *run; });
    summary.element_types[*run] += static_cast<std::size_t>(end - run);
    run = end;
  }
  gwio::Point least{HUGE_VAL, HUGE_VAL, HUGE_VAL};
  gwio::Point most{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
  for (const gwio::Point& node : mesh.nodes) {
    for (std::size_t k = 0; k < 3; ++k) {
      least[k] = std::min(least[k], node[k]);
      most[k] = std::max(most[k], node[k]);
    }
  }
  for (std::size_t k = 0; k < 3 && !mesh.nodes.empty(); ++k) {
    summary.extent[k] = {least[k] + mesh.origin[k], most[k] + mesh.origin[k]};
  }
}

void add_fields(const gwio::Model& model, Summary& summary) {
  const auto row_of = [&](const gwio::Field& field, bool is_result) {
    return Summary::FieldRow{model.label(field), field.on, field.unit.symbol(), field.components,
                             is_result};
  };
  std::map<std::pair<std::string, gwio::Location>, std::size_t> rows;
  for (const gwio::Field& field : model.fields) {
    // The steps of a .msh are levels of its fields too, and get one row.
    if (!field.times.empty())
      rows.try_emplace({model.label(field), field.on}, summary.fields.size());
    summary.fields.emplace_back(row_of(field, false)).range.add(field.data);
  }
  for (std::size_t i = 0; model.results && i < model.results->size(); ++i) {
    const gwio::Step step = model.results->step(i);
    summary.result_times.push_back(step.time);
    for (const gwio::Field& field : step.fields) {
      const auto row = rows.try_emplace({model.label(field), field.on}, summary.fields.size());
      if (row.second) summary.fields.push_back(row_of(field, true));
      summary.fields[row.first->second].is_result = true;
      summary.fields[row.first->second].range.add(field.data);
    }
  }
}

void add_bounds(const gwio::Model& model, const gwio::Condition& condition,
                Summary::ConditionRow& row) {
  const gwio::Constraints& limits = condition.constraints;
  const auto add = [&](const char* name, const std::optional<gwio::Bound>& bound,
                       const std::string& symbol) {
    if (!bound) return;
    Summary::BoundRow& known = row.bounds[{name, symbol}];
    known.size += condition.items.size();
    known.timed = known.timed || bound->series;
    if (!bound->series) known.range.add({&bound->value, 1});
  };
  const std::string unit = gwio::bound_unit(model, condition).symbol();
  add("minimum", limits.minimum, unit);
  add("maximum", limits.maximum, unit);
  add("minimum head", limits.minimum_head, "m");
  add("maximum head", limits.maximum_head, "m");
}

void add_conditions(const gwio::Model& model, Summary& summary) {
  std::map<std::tuple<std::string, gwio::Location, std::string, gwio::HeadKind>, std::size_t> rows;
  for (const gwio::Condition& condition : model.conditions) {
    const auto known = rows.try_emplace(
        {model.label(condition), condition.items.on, condition.unit.symbol(), condition.head},
        summary.conditions.size());
    if (known.second) summary.conditions.push_back({&condition});
    Summary::ConditionRow& row = summary.conditions[known.first->second];
    row.size += condition.items.size();
    row.timed = row.timed || condition.series || condition.modulation || condition.times.size() > 1;
    row.range.add(condition.values);
    add_bounds(model, condition, row);
  }
}

}  // namespace

void Range::add(std::span<const double> values) {
  double low = std::isnan(least) ? HUGE_VAL : least;
  double high = std::isnan(most) ? -HUGE_VAL : most;
  for (const double value : values) {
    low = value < low ? value : low;
    high = value > high ? value : high;
  }
  if (low > high) return;
  least = low;
  most = high;
}

Summary summarise(const gwio::Model& model) {
  Summary summary;
  summary.problem = problem_of(model);
  add_mesh(model.mesh, summary);
  add_fields(model, summary);
  add_conditions(model, summary);
  gwio::Report native;
  for (const auto& part : model.native.all()) part->report_dropped(native);
  for (const gwio::Loss& entry : native.entries()) summary.native_parts.push_back(entry.subject);
  return summary;
}

}  // namespace femconv
