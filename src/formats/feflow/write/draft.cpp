#include "formats/feflow/write/draft.hpp"

#include "formats/feflow/schema/materials.hpp"
#include "formats/feflow/write/recognition.hpp"
#include "forms/nodes/arrangement.hpp"

#include <cmath>

#include <gwio/query.hpp>

namespace gwio::feflow {
namespace {

const Model& in_feflow_form(io::WriteJob& job, bool foreign, bool same_mesh, Header& header) {
  if (foreign && has_recognisable_fields(job.model()))
    job.adopt(with_recognised_fields(job.model()));
  if (same_mesh) return job.model();
  if (auto made = forms::arranged(job.model(), foreign, job.report())) job.adopt(std::move(*made));
  const Mesh& mesh = job.model().mesh;
  header.elements = static_cast<Index>(std::count_if(
      mesh.types.begin(), mesh.types.end(),
      [spanned = mesh.dimension()](ElementType type) { return dimension(type) == spanned; }));
  return job.model();
}

}  // namespace

Draft::Draft(io::WriteJob& write_job)
    : job(write_job),
      foreign(job.model().native.find<Layout>() == nullptr),
      layout(foreign ? Layout{} : *job.model().native.find<Layout>()),
      same_mesh(!foreign && layout.mesh_signature == signature_of(job.model().mesh)),
      all{layout.header},
      model(in_feflow_form(job, foreign, same_mesh, all.header)),
      days_per_unit_(seconds_in(model.time_unit) / seconds_in(TimeUnit::day)) {
  if (const auto* settings = model.native.find<Settings>()) {
    all.settings = *settings;
    job.carried(*settings);
  }
  for (const Field& field : model.fields) {
    if (field.quantity == Quantity::user) continue;
    const std::string_view name =
        field.quantity == Quantity::native ? field.name : std::string_view();
    fields_.try_emplace({field.quantity, name, field.on, field.species}, &field);
  }
}

bool Draft::keeps_as_text(Keyword keyword) const {
  const std::vector<TextBlock>& blocks = all.settings.blocks;
  return std::any_of(blocks.begin(), blocks.end(),
                     [&](const TextBlock& block) { return block.keyword == spelling(keyword); });
}

void Draft::report(Effect effect, Topic topic, std::string subject, std::string reason) const {
  job.report().add(effect, topic, std::move(subject), std::move(reason));
}

std::string Draft::safe_name(const std::string& name, std::string_view forbidden,
                             std::string_view noun) const {
  std::string safe = text::replace_unsafe(text::replace_unsafe(name, "", ' '), forbidden, '\'');
  // Only quotes keep the blanks around a name.
  if (forbidden != "\"") safe = std::string(text::trim(safe));
  if (safe != name) {
    report(Effect::approximated, Topic::naming, text::concat(noun, ' ', text::quoted(name)),
           "FEFLOW's files cannot hold some of its characters");
  }
  return safe;
}

const Field* Draft::find(Quantity quantity, std::string_view name, Location on,
                         std::optional<Index> species) const {
  if (quantity != Quantity::native) name = {};
  auto found = fields_.find({quantity, name, on, species});
  if (found == fields_.end()) found = fields_.find({quantity, name, on, std::nullopt});
  return found == fields_.end() ? nullptr : found->second;
}

Unit Draft::unit_for(const Unit& usual, std::optional<Index> species) const {
  return species_unit(usual, all.settings, species);
}

std::optional<double> Draft::factor(const Unit& unit, bool stated, const Unit& wanted,
                                    const std::string& subject) const {
  if (stated || model.time_unit_stated || !unit.symbol().starts_with("kg")) {
    const std::optional<double> scale = unit.factor_to(wanted);
    if (!stated && model.time_unit_stated && scale && *scale != 1) {
      report(Effect::noted, Topic::physics, "the unit of " + subject,
             "it states none, so it is " + unit.symbol());
    }
    return scale;
  }
  // A file without units was most likely made for FEFLOW, whose masses are grams.
  const Unit assumed = wanted.with(model.time_unit);
  report(Effect::defaulted, Topic::physics, "the unit of " + subject,
         "it is taken to be " + assumed.symbol());
  return assumed.factor_to(wanted);
}

std::optional<double> Draft::factor(const Field& field, const Unit& wanted,
                                    const std::string& subject) const {
  const Unit unit = unit_of(model, field);
  if (wanted == Unit()) {
    return has_meaning(field.quantity) ? unit.factor_to(unit.si().with(TimeUnit::day)) : 1.0;
  }
  const Unit own = unit_for(wanted, field.species);
  if (unit == Unit()) return own.with(model.time_unit).factor_to(own);
  return factor(unit, field.unit != Unit(), own, subject);
}

Column Draft::column(const Field& field, const Unit& wanted, std::size_t first,
                     std::size_t count) const {
  const std::string subject = "field " + model.label(field);
  const std::optional<double> scale = factor(field, wanted, subject);
  if (!scale || field.components != 1) return {};
  if (field.level_count() > 1) {
    report(Effect::approximated, Topic::physics, subject,
           "only its values at the start time are written");
  }
  Column column(field.values(field.level_at(model.time.start)).subspan(first, count));
  if (*scale != 1) {
    for (double& value : column.changeable()) value *= *scale;
  }
  return column;
}

std::size_t Draft::listed_nodes(const Field& field) const {
  const bool on_dual_nodes =
      has_values(field.values().subspan(std::size_t{header().nodes} * field.components));
  return on_dual_nodes ? model.mesh.nodes.size() : header().nodes;
}

void Draft::add(std::string word, Body body) {
  pieces_.push_back({std::move(word), std::move(body)});
}

void Draft::write(text::Output& out) {
  std::stable_sort(pieces_.begin(), pieces_.end(), [](const Piece& a, const Piece& b) {
    return find_keyword(a.word) < find_keyword(b.word);
  });
  // A statement that the file did not have stays behind the one that FEFLOW puts before it.
  std::map<std::string_view, std::vector<std::size_t>> places;
  for (std::size_t i = layout.binary ? 0 : layout.order.size(); i > 0; --i)
    places[layout.order[i - 1]].push_back(i);
  std::vector<std::pair<std::size_t, std::size_t>> ranks;
  for (std::size_t p = 0, rank = 0; p < pieces_.size(); ++p) {
    if (std::vector<std::size_t>& left = places[pieces_[p].word]; !left.empty()) {
      rank = left.back();
      left.pop_back();
    }
    ranks.emplace_back(rank, p);
  }
  std::sort(ranks.begin(), ranks.end());
  write_header(out, header());
  for (const auto& rank : ranks) {
    out << pieces_[rank.second].word;
    pieces_[rank.second].body(out);
    out.drain_if_full();
  }
  out << "END\n";
}

void write_model(Draft& draft, text::Output& out) {
  draft_problem(draft);
  draft_mesh(draft);
  draft_conditions(draft);
  draft_materials(draft);
  draft_initial_values(draft);
  draft_distributions(draft);
  draft_histories(draft);
  draft_features(draft);
  draft_sets(draft);
  draft_observations(draft);
  draft_settings(draft);
  draft.write(out);
}

}  // namespace gwio::feflow
