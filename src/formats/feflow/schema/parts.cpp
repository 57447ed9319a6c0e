#include <gwio/feflow/parts.hpp>

#include "formats/feflow/schema/statements.hpp"
#include "model/values.hpp"

#include <algorithm>
#include <map>

namespace gwio::feflow {
namespace {

// Lines without the blanks around them, and without empty ones: layout is no difference.
std::string significant_text(std::string_view lines) {
  std::string kept;
  for (const std::string_view line : text::split(lines, "\n")) {
    if (!text::trim(line).empty()) kept.append(text::trim(line)) += '\n';
  }
  return kept;
}

// The statements with the settings' share of them, and nothing of the Model's.
Statements native_statements(const Settings& settings) {
  Statements all;
  all.settings = settings;
  all.header.observation_points = static_cast<Id>(settings.observation_styles.size());
  for (const CurveStyle& style : settings.observation_styles) {
    all.observations.emplace_back().style = style;
  }
  all.header.species = static_cast<Index>(settings.species.size());
  for (const SpeciesOptions& options : settings.species) all.species.push_back({"", options});
  for (const SeriesOptions& options : settings.series) {
    all.series.push_back({.id = static_cast<int>(options.series), .options = options});
  }
  if (settings.refinement) {
    all.header.nodes = static_cast<Index>(settings.refinement->node_levels.size());
    all.header.elements = static_cast<Index>(settings.refinement->element_flags.size());
  }
  return all;
}

void list_problem(PropertySink& sink, ProblemOptions problem) {
  list_row(sink, "FEFLOW", [&](Row& row) {
    row.cells("", {{"result precision", problem.result_bytes},
                   {"coordinate precision", problem.coordinate_bytes},
                   {"linearised Richards", problem.linearised_richards},
                   {"Crank-Nicolson", problem.crank_nicolson},
                   {"upwinding", problem.upwinding},
                   {"mesh optimisation", problem.mesh_optimisation},
                   {"predictor", problem.predictor},
                   {"adaptive mesh", problem.adaptive_mesh},
                   {"process id", problem.process_id},
                   {"reaction type", problem.reaction_type},
                   {"dispersion type", problem.dispersion_type},
                   {"reaction phases", problem.reaction_phases}});
  });
}

void list_plugins(PropertySink& sink, Keyword keyword, const std::vector<Plugin>& plugins) {
  for (const Plugin& plugin : plugins) {
    sink.text(text::concat(spelling(keyword), ' ', plugin.name),
              text::concat(plugin.version, ' ', plugin.stage, '\n', significant_text(plugin.data)));
  }
}

Topic topic_of(Keyword keyword) {
  switch (keyword) {
    case Keyword::scale:
    case Keyword::extents:
    case Keyword::observations:
    case Keyword::fences:
    case Keyword::client:
    case Keyword::metadata: return Topic::view;
    case Keyword::element_groups:
    case Keyword::step_control:
    case Keyword::gravity:
    case Keyword::projected_gravity:
    case Keyword::error_norm:
    case Keyword::refinement:
    case Keyword::refinement_method:
    case Keyword::reference_values:
    case Keyword::physics:
    case Keyword::species:
    case Keyword::series:
    case Keyword::symmetric_solver:
    case Keyword::nonsymmetric_solver:
    case Keyword::solver_dump:
    case Keyword::expressions: return Topic::settings;
    default: return Topic::physics;
  }
}

constexpr const char* only_in_feflow = "only FEFLOW's files have a place for it";

void report_native_physics(const Settings& settings, Report& report) {
  const auto dropped = [&](bool present, const char* subject) {
    if (present) report.add(Effect::dropped, Topic::physics, subject, only_in_feflow);
  };
  const bool unusual_species =
      std::any_of(settings.species.begin(), settings.species.end(), [](const SpeciesOptions& one) {
        return one.phase != SpeciesOptions::Phase::fluid ||
               one.kind != SpeciesOptions::Kind::chemical;
      });
  dropped(settings.problem.reaction_type != ReactionType::first_order, "reaction kinetics");
  dropped(settings.problem.dispersion_type != DispersionType::linear, "nonlinear dispersion");
  dropped(unusual_species, "the phases and kinds of species");
  dropped(!settings.material_histories.empty(), "materials that change over time");
  dropped(!settings.dual_node_parents.empty(), "dual-node connections");
  dropped(settings.physics && settings.physics->reverse_flow != 0, "the reversed flow field");
  for (const Plugin& plugin : settings.plugin_info) {
    report.add(Effect::dropped, Topic::physics, "plug-in " + text::quoted(plugin.name),
               only_in_feflow);
  }
}

void list_details(PropertySink& sink, const SupermeshOptions::Details& details,
                  const std::string& key) {
  for (const Option& attribute : details.attributes)
    sink.text(key + ' ' + attribute.key, attribute.value);
  if (!details.children.empty()) sink.text(key, significant_text(details.children));
}

}  // namespace

std::string& Settings::option(std::string_view key) {
  for (Option& candidate : options) {
    if (candidate.key == key) return candidate.value;
  }
  return options.emplace_back(Option{std::string(key), ""}).value;
}

std::unique_ptr<NativePart> Settings::clone() const { return std::make_unique<Settings>(*this); }

void Settings::list(PropertySink& sink) const {
  list_problem(sink, problem);
  Statements all = native_statements(*this);
  for (const RowStatement& statement : row_statements()) {
    if (!statement.present(all)) continue;
    sink.text(spelling(statement.keyword), "given");
    list_row(sink, spelling(statement.keyword), [&](Row& row) { statement.describe(row, all); });
  }
  if (first_step_time) sink.number("STEPS2 start", *first_step_time);
  list_numbers(sink, "CLASS further numbers", problem.further_class_numbers);
  list_numbers(sink, "DIMENS further numbers", problem.further_dimens_numbers);
  list_numbers(sink, "TSTAGES times", unsaved_stages);
  list_numbers(sink, "dual nodes", dual_node_parents);
  list_numbers(sink, "REF_DIS_I persistent", persistent_distributions[0]);
  list_numbers(sink, "REF_DISE_I persistent", persistent_distributions[1]);
  for (const MaterialHistory& history : material_histories) {
    list_numbers(
        sink, "MMLIST " + history.field,
        std::vector<int>{static_cast<int>(history.process), history.material,
                         static_cast<int>(history.interpolation), history.cyclic, history.active});
  }
  for (const Option& one : options) sink.text("OPTIONS " + one.key, one.value);
  for (const NumberedSet& set : numbered_sets) {
    list_numbers(sink, text::concat(spelling(keyword_of(set.kind)), ' ', set.name), set.members);
  }
  list_plugins(sink, Keyword::plugin, plugins);
  list_plugins(sink, Keyword::plugin_info, plugin_info);
  for (const TextBlock& block : blocks)
    sink.text(block.keyword + " text", significant_text(block.text));
}

void Settings::report_dropped(Report& report) const {
  report_native_physics(*this, report);
  const auto dropped = [&](Topic topic, std::string_view subject) {
    report.add(Effect::dropped, topic, std::string(subject), only_in_feflow);
  };
  const Statements all = native_statements(*this);
  for (const RowStatement& statement : row_statements()) {
    // The Model holds what matters of these three.
    const bool is_detail = statement.keyword == Keyword::observations ||
                           statement.keyword == Keyword::species ||
                           statement.keyword == Keyword::series;
    if (statement.present(all) && !is_detail)
      dropped(topic_of(statement.keyword), spelling(statement.keyword));
  }
  if (!options.empty()) dropped(Topic::settings, spelling(Keyword::options));
  if (!unsaved_stages.empty()) dropped(Topic::settings, spelling(Keyword::stages));
  if (!plugins.empty()) dropped(Topic::settings, spelling(Keyword::plugin));
  for (const TextBlock& block : blocks)
    dropped(topic_of(find_keyword(block.keyword)), block.keyword);
  for (const NumberedSet& set : numbered_sets) {
    report.add(Effect::dropped, Topic::naming, "set " + text::quoted(set.name),
               "FEFLOW's numbering of these faces or edges is not known");
  }
}

std::unique_ptr<NativePart> SupermeshOptions::clone() const {
  return std::make_unique<SupermeshOptions>(*this);
}

void SupermeshOptions::list(PropertySink& sink) const {
  list_details(sink, whole, "supermesh");
  for (std::size_t i = 0; i < items.size(); ++i) {
    list_details(sink, items[i], text::concat("supermesh item ", i + 1));
  }
  if (scale) {
    list_numbers(sink, "supermesh window",
                 std::vector{scale->window_width, scale->pixel_size, scale->exaggeration,
                             scale->shift[0], scale->shift[1]});
  }
  if (quadrangles) sink.text("supermesh elements", "quadrangles");
  if (!background_maps.empty()) sink.text("background maps", significant_text(background_maps));
}

void SupermeshOptions::report_dropped(Report& report) const {
  const auto has_settings = [](const Details& details) {
    return details.children.find("<property ") != std::string::npos ||
           details.children.find("<refinement>") != std::string::npos;
  };
  if (has_settings(whole) || std::any_of(items.begin(), items.end(), has_settings)) {
    report.add(Effect::dropped, Topic::settings, "the mesh generator's settings",
               "only a .fem or .dac has a place for it");
  }
  if (!background_maps.empty()) {
    report.add(Effect::dropped, Topic::view, "background maps", "only a .smh has a place for it");
  }
}

std::unique_ptr<NativePart> Diagrams::clone() const { return std::make_unique<Diagrams>(*this); }

void Diagrams::list(PropertySink& sink) const {
  if (!text.empty()) return sink.text("DIAGRAMS text", significant_text(text));
  Diagrams copy = *this;
  list_row(sink, "DIAGRAMS", [&](Row& row) { describe_diagrams(row, copy); });
}

void Diagrams::report_dropped(Report& report) const {
  const bool has_curves = std::any_of(windows.begin(), windows.end(),
                                      [](const Window& window) { return !window.curves.empty(); });
  if (has_curves || residuals || !text.empty()) {
    report.add(Effect::dropped, Topic::results, "diagram curves", "only a .dac has a place for it");
  }
}

}  // namespace gwio::feflow
