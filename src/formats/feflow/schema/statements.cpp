#include "formats/feflow/schema/statements.hpp"

namespace gwio::feflow {
namespace {

constexpr Form quoted_text{Notation::quoted};
constexpr Form own_line{Notation::next_line};
constexpr Form colour_code{Notation::colour};

void describe_scale(Row& row, Scale& scale) {
  row.line(",", {{"pixel size", scale.pixel_size, long_real},
                 {"window width", scale.window_width, long_real},
                 {"exaggeration", scale.exaggeration, long_real},
                 {"error tolerance", scale.error_tolerance, long_real},
                 {"shift", scale.shift[0], long_real},
                 {"shift", scale.shift[1], long_real}});
}

void describe_corner(Row& row, std::array<double, 2>& corner) {
  row.line(",", {{"x", corner[0]}, {"y", corner[1]}});
}

void describe_extents(Row& row, Extents& extents) {
  row.array("default", extents.standard, long_real, ",");
  row.mark(",\n");
  row.array("current", extents.current, long_real, ",");
  row.mark(",\n");
}

void describe_element_groups(Row& row, std::vector<std::array<int, 2>>& groups) {
  row.mark("  ");
  const std::size_t count = row.count("count", groups.size());
  row.end_line();
  row.each(groups, count, [&](std::array<int, 2>& range) {
    row.mark("  ");
    row.line(" ", {{"begin", range[0], padded(5)}, {"end", range[1], padded(5)}});
  });
}

void describe_initial_time(Row& row, double& time) { row.line("", {{"time", time}}); }

void describe_steps(Row& row, Statements& all) {
  row.rest("times", all.steps, Reach::statement, {}, {",", 12, Closing::inner_lines});
  const bool listed = all.header.stepping == Stepping::listed;
  const Id expected = listed ? all.header.step_count + 2 : 3;
  row.require(
      (static_cast<Id>(all.steps.size()) == expected && expected >= 3) || lists_time_levels(all),
      "the number of values does not fit the kind of time stepping in DIMENS");
}

void describe_step_control(Row& row, StepControl& control) {
  row.cells(",", {{"limit growth", control.limit_growth, padded(2)},
                  {"growth", control.growth, short_real},
                  {"limit longest", control.limit_longest, padded(2)},
                  {"longest", control.longest, short_real},
                  {"mode", control.mode, padded(2)}});
  row.mark(",");
  row.array("targets", control.targets, short_real, ",");
  row.optional(Reach::statement, control.shortest, [&](StepControl::Shortest& shortest) {
    row.mark(",");
    row.cells(",", {{"limit shortest", shortest.limited, padded(2)},
                    {"shortest", shortest.length, short_real},
                    {"violations", shortest.violations, padded(2)}});
  });
  row.end_line();
}

void describe_observations(Row& row, Statements& all) {
  const auto count = static_cast<std::size_t>(all.header.observation_points);
  row.each(all.observations, count, [&](ObservationRow& point) {
    CurveStyle& style = point.style;
    row.cells(",", {{"type", point.type, padded(5)},
                    {"node", point.node, padded(5)},
                    {"element", point.element, padded(5)},
                    {"slice", point.slice, padded(5)},
                    {"x", point.x, long_real},
                    {"y", point.y, long_real}});
    row.require(point.type >= ObservationRow::at_node && point.type <= ObservationRow::free,
                "the type of the point is not known");
    row.mark(" ");
    row.cells(",", {{"name", point.name, quoted_text},
                    {"line colour", style.line_colour, colour_code},
                    {"line style", style.line_style},
                    {"line width", style.line_width}});
    row.mark(" ");
    row.cells(",", {{"marker colour", style.marker_colour, colour_code},
                    {"marker type", style.marker_type},
                    {"marker size", style.marker_size},
                    {"visible", style.visible}});
    row.optional(Reach::line, point.z, [&](double& z) {
      row.mark(",");
      row.cell({"z", z, long_real});
    });
    row.end_line();
  });
  if (count == 0) row.end_line();
}

void describe_kinetics(Row& row, SpeciesOptions& species) {
  using Kinetics = SpeciesOptions::Kinetics;
  row.line("", {{"kinetics", species.kinetics}});
  row.require(species.kinetics >= Kinetics::degradation && species.kinetics <= Kinetics::formula,
              "the kind of kinetics is not known");
  if (species.kinetics == Kinetics::formula) {
    row.line("", {{"formula", species.formula, {Notation::xml}}});
    return;
  }
  const Wrap one_line{",", SIZE_MAX, Closing::every_line};
  row.rest("reactants", species.reactants, Reach::line, {}, one_line);
  row.each(species.coefficients, species.kinetics == Kinetics::monod ? 5 : 2,
           [&](std::vector<double>& line) {
             row.rest("coefficients", line, Reach::line, {Notation::scientific, 14, 6}, one_line);
           });
}

void describe_species(Row& row, Statements& all) {
  row.each(all.species, all.header.species, [&](SpeciesRow& species) {
    row.line(",",
             {{"phase", species.options.phase}, {"name", species.name, {Notation::rest_of_line}}});
  });
  for (SpeciesRow& species : all.species) describe_kinetics(row, species.options);
  for (SpeciesRow& species : all.species) row.line("", {{"kind", species.options.kind}});
}

void describe_one_series(Row& row, SeriesRow& series) {
  SeriesOptions& options = series.options;
  row.cell({"id", series.id, padded(5)});
  row.mark(" ");
  const std::size_t count = row.count("points", series.points.size(), padded(4));
  int older_type = series.type == SeriesRow::steps ? SeriesRow::linear : series.type;
  row.mark(" ");
  row.cells(" ", {{"older type", older_type, padded(4)},
                  {"name", series.name, quoted_text},
                  {"origin", options.origin, {Notation::word}},
                  {"type", series.type},
                  {"cyclic", series.cyclic},
                  {"ramp", options.ramp, {Notation::scientific, 0, 6}}});
  row.require((series.type >= 0 && series.type <= SeriesRow::akima_cubic) ||
                  series.type == SeriesRow::steps,
              "the kind of interpolation is not known");
  row.optional(Reach::line, options.unit_class, [&](std::string& unit_class) {
    row.mark(" ");
    row.cell({"unit class", unit_class, quoted_text});
    row.optional(Reach::line, options.unit, [&](int& unit) {
      row.mark(" ");
      row.cell({"unit", unit});
    });
  });
  row.end_line();
  row.each(series.points, count, [&](std::array<double, 2>& point) {
    row.mark(" ");
    row.line(",", {{"time", point[0], long_real}, {"value", point[1], long_real}});
  });
}

void describe_series(Row& row, std::vector<SeriesRow>& series) {
  const std::size_t count = row.count("count", series.size(), padded(5));
  row.end_line();
  row.each(series, count, [&](SeriesRow& one) { describe_one_series(row, one); });
}

void describe_fences(Row& row, std::vector<Fence>& fences) {
  const std::size_t count = row.count("count", fences.size(), padded(5));
  row.end_line();
  row.each(fences, count, [&](Fence& fence) {
    row.cell({"id", fence.id, padded(5)});
    row.mark(" ");
    const std::size_t points = row.count("points", fence.points.size(), padded(4));
    row.end_line();
    row.each(fence.points, points, [&](std::array<double, 2>& point) {
      row.line(",", {{"x", point[0], long_real}, {"y", point[1], long_real}});
    });
  });
}

void describe_slice_status(Row& row, std::vector<SliceStatus>& status) {
  row.rest("status", status, Reach::statement, padded(4), {" ", 20});
}

void describe_gravity(Row& row, std::array<int, 3>& gravity) {
  row.line(
      " ",
      {{"x", gravity[0], padded(3)}, {"y", gravity[1], padded(2)}, {"z", gravity[2], padded(2)}});
}

void describe_projected_gravity(Row& row, ProjectedGravity& gravity) {
  row.line(" ",
           {{"bottom", gravity.bottom_distribution, padded(2)}, {"used", gravity.used, padded(2)}});
}

void describe_error_norm(Row& row, ErrorNorm& norm) {
  row.line("", {{"norm", norm.norm}});
  row.optional(Reach::statement, norm.by_process, [&](ErrorNorm::ByProcess& each) {
    row.cell({"by process", each.used});
    for (std::size_t i = 0; i < each.norms.size(); ++i) {
      row.mark(" ");
      row.cells("", {{"tolerances", each.tolerances[i], {Notation::glued, 0, 6}},
                     {"norms", each.norms[i]}});
      row.require(each.norms[i] >= Norm::maximum && each.norms[i] <= Norm::l2,
                  "the kind of norm is not known");
    }
    row.end_line();
  });
}

void describe_dispersion_anisotropy(Row& row, int& kind) { row.line("", {{"kind", kind}}); }

void describe_refinement(Row& row, Statements& all) {
  std::optional<Refinement>& refinement = all.settings.refinement;
  if (!refinement) refinement.emplace();
  row.table("levels", refinement->node_levels, all.header.nodes_per_slice(), padded(3), {" ", 25});
  row.table("flags", refinement->element_flags, all.header.elements_per_layer(), padded(3),
            {" ", 25});
}

void describe_refinement_method(Row& row, RefinementMethod& method) {
  row.line("\n", {{"method", method.method}, {"error", method.error, short_real}});
}

void describe_reference_values(Row& row, Statements& all) {
  using Value = ReferenceValues::Value;
  std::optional<ReferenceValues>& values = all.settings.reference_values;
  if (!values) values.emplace();
  const auto pair = [&](std::string_view name, Value& value, std::string_view before) {
    row.mark(before);
    row.cells(",", {{"set", value.set}, {name, value.value, short_real}});
  };
  pair("concentration", values->concentration, "");
  pair("temperature", values->temperature, ",");
  pair("maximum concentration", values->maximum_concentration, ",");
  row.end_line();
  std::vector<std::vector<Value>>& lines = values->by_species;
  for (std::size_t s = 0; row.more(Reach::statement, s < lines.size()); ++s) {
    if (s == lines.size()) lines.emplace_back();
    for (std::size_t i = 0; i == 0 || (i == 1 && row.more(Reach::line, lines[s].size() > 1)); ++i) {
      if (i == lines[s].size()) lines[s].emplace_back();
      pair("by species", lines[s][i], i == 0 ? "" : ",");
    }
    row.end_line();
  }
}

void describe_physics(Row& row, Statements& all) {
  std::optional<PhysicsOptions>& physics = all.settings.physics;
  if (!physics) physics.emplace();
  row.cells(",", {{"well bore", physics->well_bore},
                  {"lumped", all.lumped},
                  {"extended Boussinesq", physics->extended_boussinesq},
                  {"neglect viscosity", physics->neglect_viscosity},
                  {"unconstrained bottom", physics->unconstrained_bottom},
                  {"reduced quadrature", physics->reduced_quadrature},
                  {"unconstrained top", physics->unconstrained_top},
                  {"most iterations", physics->most_iterations},
                  {"dry depth", physics->dry_depth, short_real},
                  {"reverse flow", physics->reverse_flow},
                  {"hysteresis threshold", physics->hysteresis_threshold, short_real},
                  {"seepage at bottom", physics->seepage_at_bottom},
                  {"seepage at top", physics->seepage_at_top}});
  row.mark(physics->flags.empty() ? "\n" : ",");
  row.rest("flags", physics->flags, Reach::statement, {}, {","});
}

void describe_unsaturated(Row& row, UnsaturatedOptions& options) {
  row.line(" ", {{"capacity scheme", options.capacity_scheme},
                 {"upstream weighting", options.upstream_weighting},
                 {"error checking", options.error_checking},
                 {"Newton", options.newton},
                 {"Richards form", options.richards_form},
                 {"hysteresis", options.hysteresis},
                 {"residual tolerance", options.residual_tolerance, short_real}});
}

void describe_density_polynomial(Row& row, std::array<double, 7>& coefficients) {
  row.array("coefficients", coefficients, short_real, " ");
  row.end_line();
}

void describe_stages(Row& row, Stages& stages) {
  const std::size_t count = row.count("count", stages.times.size());
  row.mark(",");
  row.line("", {{"saved", stages.saved}});
  row.table("times", stages.times, count, {}, {"", 1});
}

void describe_heat_exchanger(Row& row, HeatExchanger& exchanger) {
  row.line(",", {{"type", exchanger.type},
                 {"customised", exchanger.customised},
                 {"resistance mode", exchanger.resistance_mode},
                 {"method", exchanger.method}});
  row.line(",", {{"diameter", exchanger.diameter, short_real},
                 {"pipe distance", exchanger.pipe_distance, short_real}});
  for (HeatExchanger::Pipe& pipe : exchanger.pipes) {
    row.line(",", {{"pipe diameter", pipe.diameter, short_real},
                   {"pipe wall", pipe.wall, short_real},
                   {"pipe conductivity", pipe.conductivity, short_real}});
  }
  row.line(",", {{"flow", exchanger.flow, short_real},
                 {"fluid capacity", exchanger.fluid_capacity, short_real},
                 {"fluid conductivity", exchanger.fluid_conductivity, short_real},
                 {"fluid viscosity", exchanger.fluid_viscosity, short_real},
                 {"fluid density", exchanger.fluid_density, short_real},
                 {"transient flow", exchanger.transient_flow}});
  row.line(",", {{"grout capacity", exchanger.grout_capacity, short_real},
                 {"grout conductivity", exchanger.grout_conductivity, short_real}});
  row.array("transfers", exchanger.transfers, short_real, ",");
  row.end_line();
}

void describe_heat_exchangers(Row& row, std::vector<HeatExchanger>& exchangers) {
  const std::size_t count = row.count("count", exchangers.size());
  row.end_line();
  row.each(exchangers, count, [&](HeatExchanger& one) { describe_heat_exchanger(row, one); });
  for (HeatExchanger& exchanger : exchangers) {
    row.array("resistances", exchanger.resistances, short_real, ",");
    row.end_line();
  }
}

void describe_splines(Row& row, Splines& splines) {
  const std::size_t saturation = row.count("saturation curves", splines.saturation.size());
  row.mark(",");
  const std::size_t conductivity = row.count("conductivity curves", splines.conductivity.size());
  row.end_line();
  row.line(",", {{"saturation id", splines.saturation_id},
                 {"conductivity id", splines.conductivity_id}});
  const auto describe_curve = [&](Splines::Curve& curve) {
    row.cells(",", {{"used", curve.used},
                    {"curve type", curve.curve_type},
                    {"spline type", curve.spline_type}});
    row.mark(",");
    const std::size_t count = row.count("knots", curve.knots.size());
    row.mark("\n ");
    row.line("", {{"name", curve.name, own_line}});
    row.each(curve.knots, count, [&](std::array<double, 3>& knot) {
      row.array("knot", knot, short_real, ",");
      row.end_line();
    });
  };
  row.each(splines.saturation, saturation, describe_curve);
  row.each(splines.conductivity, conductivity, describe_curve);
}

void describe_solver_dump(Row& row, SolverDump& dump) {
  const auto setting = [&](std::string_view before, std::string_view label, const Cell& cell) {
    row.mark(before);
    row.label(label);
    row.cell(cell);
  };
  setting("  ", "enabled=", {"enabled", dump.enabled});
  setting(", ", "ascii=", {"ascii", dump.ascii});
  setting(", ", "time=", {"time", dump.time});
  setting(", ", "once=", {"once", dump.once});
  row.mark("\n  ");
  row.line("", {{"path", dump.path, own_line}});
}

void describe_flag(Row& /*row*/, bool& flag) { flag = true; }

template <class T>
T& member_of(Statements& all, T Settings::*member) {
  return all.settings.*member;
}

template <class T>
T& member_of(Statements& all, T Statements::*member) {
  return all.*member;
}

template <class T>
bool is_given(const std::vector<T>& items) {
  return !items.empty();
}

template <class T>
bool is_given(const T& optional_or_flag) {
  return static_cast<bool>(optional_or_flag);
}

template <class T>
T& given(std::optional<T>& item) {
  return item ? *item : item.emplace();
}

template <class T>
T& given(T& item) {
  return item;
}

// `describe_it` takes the member, or all the statements if it depends on others.
template <auto member, auto describe_it>
constexpr RowStatement statement(Keyword keyword) {
  return {keyword,
          [](const Statements& all) {
            return is_given(member_of(const_cast<Statements&>(all), member));
          },
          [](Statements& all) { member_of(all, member) = {}; },
          [](Row& row, Statements& all) {
            if constexpr (std::is_invocable_v<decltype(describe_it), Row&, Statements&>) {
              describe_it(row, all);
            } else {
              describe_it(row, given(member_of(all, member)));
            }
          }};
}

constexpr std::array all_row_statements{
    statement<&Settings::scale, describe_scale>(Keyword::scale),
    statement<&Statements::corner, describe_corner>(Keyword::corner),
    statement<&Settings::extents, describe_extents>(Keyword::extents),
    statement<&Settings::element_groups, describe_element_groups>(Keyword::element_groups),
    statement<&Statements::initial_time, describe_initial_time>(Keyword::initial_time),
    statement<&Statements::steps, describe_steps>(Keyword::steps),
    statement<&Settings::step_control, describe_step_control>(Keyword::step_control),
    statement<&Statements::observations, describe_observations>(Keyword::observations),
    statement<&Statements::species, describe_species>(Keyword::species),
    statement<&Statements::series, describe_series>(Keyword::series),
    statement<&Settings::fences, describe_fences>(Keyword::fences),
    statement<&Settings::slice_status, describe_slice_status>(Keyword::slice_status),
    statement<&Settings::confined_top, describe_flag>(Keyword::confined_top),
    statement<&Settings::gravity, describe_gravity>(Keyword::gravity),
    statement<&Settings::projected_gravity, describe_projected_gravity>(Keyword::projected_gravity),
    statement<&Statements::divergence, describe_flag>(Keyword::divergence),
    statement<&Settings::error_norm, describe_error_norm>(Keyword::error_norm),
    statement<&Settings::anisotropy_from_layers, describe_flag>(Keyword::anisotropy_from_layers),
    statement<&Settings::anisotropy_from_angles, describe_flag>(Keyword::anisotropy_from_angles),
    statement<&Settings::dispersion_anisotropy, describe_dispersion_anisotropy>(
        Keyword::dispersion_anisotropy),
    statement<&Settings::refinement, describe_refinement>(Keyword::refinement),
    statement<&Settings::refinement_method, describe_refinement_method>(Keyword::refinement_method),
    statement<&Settings::reference_values, describe_reference_values>(Keyword::reference_values),
    statement<&Settings::physics, describe_physics>(Keyword::physics),
    statement<&Settings::unsaturated, describe_unsaturated>(Keyword::unsaturated),
    statement<&Settings::density_polynomial, describe_density_polynomial>(
        Keyword::density_polynomial),
    statement<&Statements::stages, describe_stages>(Keyword::stages),
    statement<&Settings::heat_exchangers, describe_heat_exchangers>(Keyword::heat_exchangers),
    statement<&Settings::splines, describe_splines>(Keyword::splines),
    statement<&Settings::symmetric_solver, describe_symmetric_solver>(Keyword::symmetric_solver),
    statement<&Settings::nonsymmetric_solver, describe_nonsymmetric_solver>(
        Keyword::nonsymmetric_solver),
    statement<&Settings::solver_dump, describe_solver_dump>(Keyword::solver_dump),
};

}  // namespace

bool lists_time_levels(const Statements& all) {
  const std::vector<double>& times = all.steps;
  const Id surplus = static_cast<Id>(times.size()) - all.header.step_count;
  const auto falls = [](double a, double b) { return !(a < b); };
  return all.header.stepping == Stepping::listed && (surplus == 0 || surplus == 1) &&
         !times.empty() && std::adjacent_find(times.begin(), times.end(), falls) == times.end();
}

std::span<const RowStatement> row_statements() { return all_row_statements; }

const RowStatement* find_row_statement(Keyword keyword) {
  for (const RowStatement& candidate : all_row_statements) {
    if (candidate.keyword == keyword) return &candidate;
  }
  return nullptr;
}

}  // namespace gwio::feflow
