#include "formats/feflow/smh/xml_form.hpp"
#include "formats/feflow/write/draft.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace gwio::feflow {
namespace {

// What FEFLOW itself writes into a new model.
void complete_settings(Draft& draft) {
  Settings& settings = draft.all.settings;
  const Header& header = draft.header();
  if (!settings.gravity)
    settings.gravity = header.dimension == 3 ? std::array{0, 0, -1} : std::array{0, -1, 0};
  if (!settings.projected_gravity) settings.projected_gravity.emplace();
  if (!settings.error_norm) settings.error_norm.emplace();
  if (!settings.physics) settings.physics.emplace();
  if (header.problem != ProblemClass::flow && !settings.reference_values) {
    const ReferenceValues::Value fresh{true, 0};
    const ReferenceValues::Value sea{true, 35'000};
    settings.reference_values = {
        fresh, {true, 10}, sea, std::vector(header.species, std::vector{sea, fresh})};
  }
  if (header.unconfined && header.layered() && settings.slice_status.empty()) {
    settings.slice_status.assign(header.layers + 1, SliceStatus::dependent);
    settings.slice_status.front() = SliceStatus::phreatic;
    settings.slice_status.back() = SliceStatus::fixed;
    draft.report(Effect::defaulted, Topic::physics, "the kinds of slices",
                 "a phreatic top and a fixed bottom");
  }
}

// Users' text in a row must not end its cell, or start a statement.
void make_row_text_safe(Draft& draft) {
  Statements& all = draft.all;
  Settings& settings = all.settings;
  if (settings.solver_dump)
    settings.solver_dump->path = draft.safe_name(settings.solver_dump->path, "", "path");
  if (settings.splines) {
    for (auto* curves : {&settings.splines->saturation, &settings.splines->conductivity}) {
      for (Splines::Curve& curve : *curves) curve.name = draft.safe_name(curve.name, "", "spline");
    }
  }
  for (SpeciesRow& species : all.species) {
    species.options.formula = text::trim_end(indented_lines(species.options.formula));
  }
  for (SeriesRow& series : all.series) {
    SeriesOptions& options = series.options;
    if ((draft.foreign || draft.layout.binary) &&
        std::any_of(series.points.begin(), series.points.end(),
                    [](const auto& point) { return std::isnan(point[1]); })) {
      draft.report(Effect::noted, Topic::physics,
                   text::concat("the gaps of time series ", series.id),
                   "they are written as nan; the manual has no other mark, and no real ASCII file "
                   "has shown one");
    }
    options.origin = draft.safe_name(options.origin, " ", "origin of a time series");
    if (options.origin.empty()) options.origin = SeriesOptions{}.origin;
    if (options.unit_class)
      options.unit_class = draft.safe_name(*options.unit_class, "\"", "unit class");
  }
}

void draft_rows(Draft& draft, std::set<Keyword>& written) {
  for (const RowStatement& statement : row_statements()) {
    const Keyword keyword = statement.keyword;
    const bool is_empty_list = keyword == Keyword::observations &&
                               (draft.wants(keyword) || draft.layout.binary) &&
                               !draft.keeps_as_text(keyword);
    if (!statement.present(draft.all) && !is_empty_list) continue;
    written.insert(keyword);
    draft.add(keyword, [&draft, &statement](text::Output& out) {
      const auto spelt = draft.layout.spellings.find(statement.keyword);
      write_row(
          out, [&](Row& row) { statement.describe(row, draft.all); },
          spelt == draft.layout.spellings.end() ? nullptr : &spelt->second);
    });
  }
}

void write_options(text::Output& out, const Draft& draft) {
  out << '\n';
  for (const Option& option : draft.all.settings.options) {
    const std::string key = draft.safe_name(option.key, "=", "option");
    if (key.empty()) {
      draft.report(Effect::dropped, Topic::settings, "an option", "it has no key");
      continue;
    }
    out << "  " << key << '=' << draft.safe_name(option.value, "", "value") << '\n';
  }
}

void write_plugin(text::Output& out, const Draft& draft, const Plugin& plugin) {
  // The line is read from its end: the stage, then the version, and the rest is the name.
  const auto is_empty = [](const std::string& words) { return text::trim(words).empty(); };
  const std::size_t words = text::split(plugin.name).size();
  if ((words == 0 && !is_empty(plugin.stage)) ||
      (is_empty(plugin.stage) && !is_empty(plugin.version)) ||
      (words > 1 && is_empty(plugin.version))) {
    draft.report(Effect::approximated, Topic::naming, "plug-in " + text::quoted(plugin.name),
                 "it lacks a name, a version or a stage, so the others change places");
  }
  for (const std::string& word : {draft.safe_name(plugin.name, "", "plug-in"),
                                  draft.safe_name(plugin.version, " ", "version"),
                                  draft.safe_name(plugin.stage, " ", "stage")}) {
    if (!word.empty()) out << ' ' << word;
  }
  out << '\n';
  for (std::string_view rest = plugin.data; !rest.empty();) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    if (text::trim_end(line) == "@" || ends_plugin(line)) out << ' ';
    out << line << '\n';
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
  }
  out << "@\n";
}

void draft_blocks(Draft& draft, const std::set<Keyword>& written) {
  for (const TextBlock& block : draft.all.settings.blocks) {
    const Keyword keyword = find_keyword(block.keyword);
    if (block.keyword.empty() || keyword_at(block.keyword) != block.keyword ||
        keyword == Keyword::end) {
      throw ModelError("a block of FEFLOW's text has the keyword " + text::quoted(block.keyword) +
                       ", which is none");
    }
    if (written.contains(keyword)) {
      draft.report(Effect::dropped, Topic::physics, "the text of " + block.keyword,
                   "the model now has its own");
      continue;
    }
    draft.add(block.keyword, [&block](text::Output& out) {
      const bool is_apart = !block.text.empty() && (text::is_space(block.text[0]) ||
                                                    block.text[0] == ':' || block.text[0] == ';');
      const bool is_bare = block.text.empty();
      out << (is_bare ? "\n" : is_apart ? "" : " ") << indented_lines(block.text);
    });
  }
}

}  // namespace

void draft_settings(Draft& draft) {
  Settings& settings = draft.all.settings;
  const Model& model = draft.model;
  if (const auto* layout = model.native.find<Layout>()) draft.job.carried(*layout);
  const Header& before = draft.layout.header;
  if (draft.foreign || before.problem != draft.header().problem ||
      before.unconfined != draft.header().unconfined) {
    complete_settings(draft);
  }
  if (draft.all.lumped && !settings.physics) settings.physics.emplace();
  make_row_text_safe(draft);
  std::set<Keyword> written;
  draft_rows(draft, written);
  if (!settings.options.empty()) {
    written.insert(Keyword::options);
    draft.add(Keyword::options, [&draft](text::Output& out) { write_options(out, draft); });
  }
  if (model.supermesh) {
    written.insert(Keyword::supermesh);
    const auto* options = model.native.find<SupermeshOptions>();
    if (options != nullptr) {
      draft.job.carried(*options);
      SupermeshOptions left_out;
      left_out.background_maps = options->background_maps;
      left_out.report_dropped(draft.job.report());
    }
    draft.add(Keyword::supermesh, [&draft, options](text::Output& out) {
      write_supermesh_block(out << '\n', *draft.model.supermesh,
                            options != nullptr ? *options : SupermeshOptions{},
                            draft.layout.supermesh_tree, draft.job.report());
    });
  }
  if (model.mesh.element_count() > draft.header().elements) {
    written.insert(draft.layout.fracture_base ? Keyword::fractures : Keyword::dfe);
  }
  if (!settings.material_histories.empty()) written.insert(Keyword::material_histories);
  draft_blocks(draft, written);
  for (const Plugin& plugin : settings.plugins) {
    draft.add(Keyword::plugin, [&](text::Output& out) { write_plugin(out, draft, plugin); });
  }
  for (const Plugin& plugin : settings.plugin_info) {
    draft.add(Keyword::plugin_info, [&](text::Output& out) { write_plugin(out, draft, plugin); });
  }
}

}  // namespace gwio::feflow
