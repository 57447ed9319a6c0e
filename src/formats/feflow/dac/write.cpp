#include "formats/feflow/dac/arrays.hpp"
#include "formats/feflow/dac/results.hpp"
#include "formats/feflow/syntax/number_table.hpp"
#include "formats/feflow/syntax/value_list.hpp"
#include "formats/feflow/write/conditions.hpp"
#include "model/validate.hpp"
#include "ops/data/moving.hpp"

#include <set>

namespace gwio::feflow {
namespace {

std::set<std::pair<Process, Index>> nodes_with_conditions(const Model& model) {
  std::set<std::pair<Process, Index>> nodes;
  for (const Condition& one : model.conditions) {
    for (const Index node : one.items.indices) nodes.emplace(one.process, node);
  }
  return nodes;
}

class StepWriter {
 public:
  StepWriter(text::Output& out, Draft& draft)
      : out_(out), draft_(draft), arrays_(expected_arrays(draft.all)) {}

  void write(const Step& step) {
    validate_step(draft_.model, step);
    written_.clear();
    source_ = nullptr;
    out_ << "$ " << text::Padded{step.number, 5} << ", " << aligned(draft_.in_days(step.time), 6)
         << '\n';
    const std::vector<StepArray> arrays = arrays_of(step);
    report_new_meanings(arrays);
    for (const StepArray& array : arrays) write_array(step, array);
    for (const Field& field : step.fields) {
      if (written_.contains(&field)) continue;
      draft_.report(Effect::dropped, Topic::results, "result " + draft_.model.label(field),
                    "a .dac has no array for it");
    }
    write_constraints(step);
  }

 private:
  static const Field* find_array(const Step& step, const Field& wanted) {
    for (const Field& field : step.fields) {
      const bool by_name = wanted.quantity == Quantity::native || field.quantity == Quantity::user;
      const bool same_species = field.species.value_or(0) == wanted.species.value_or(0);
      if (same_species && field.components == wanted.components && field.on != Location::sides &&
          (by_name ? field.name == wanted.name : field.quantity == wanted.quantity)) {
        return &field;
      }
    }
    return nullptr;
  }

  // Arrays of unknown meaning go back to where they were.
  std::vector<StepArray> arrays_of(const Step& step) const {
    std::vector<StepArray> arrays;
    const auto neutral = [&] {
      const Index length =
          arrays.size() < arrays_.size() ? arrays_[arrays.size()].length : draft_.header().nodes;
      return StepArray{
          {neutral_name(arrays.size()), Quantity::native, Location::nodes}, 0, 0, length};
    };
    while (arrays.size() < arrays_.size() && find_array(step, neutral().field) == nullptr)
      arrays.push_back(arrays_[arrays.size()]);
    while (const Field* field = find_array(step, neutral().field)) {
      arrays.push_back(neutral());
      if (field->on != Location::nodes ||
          !has_values(field->values().subspan(arrays.back().length)))
        continue;
      draft_.report(Effect::approximated, Topic::results, "result " + field->name,
                    "its place in a step holds fewer values");
    }
    return arrays;
  }

  // The lengths of arrays decide how a step is read, and those of the input are not kept.
  void report_new_meanings(const std::vector<StepArray>& arrays) const {
    std::vector<Index> lengths;
    lengths.reserve(arrays.size());
    for (const StepArray& array : arrays) lengths.push_back(array.length);
    const std::vector<StepArray> known = known_arrays(draft_.all, lengths);
    for (std::size_t a = 0; a < known.size(); ++a) {
      if (arrays[a].field.name != neutral_name(a)) continue;
      draft_.report(Effect::approximated, Topic::results, "result " + neutral_name(a),
                    "in its place it will be read as " + draft_.model.label(known[a].field));
    }
  }

  // Null if the field cannot be written.
  const Field* on_nodes_in_unit(const Field& field, const Unit& unit) {
    if (&field == source_) return &converted_;
    const std::string subject = "result " + draft_.model.label(field);
    const std::optional<double> scale = draft_.factor(field, unit, subject);
    const Field* values = &field;
    if (field.on != Location::nodes) {
      draft_.report(Effect::approximated, Topic::results, subject,
                    "each node gets the mean of its elements");
    }
    if (scale && *scale == 1 && field.on == Location::nodes) return values;
    const std::optional<double> per_depth =
        draft_.header().confined_plane() && field.quantity == Quantity::darcy_velocity
            ? draft_.factor(field, Unit("m/d"), subject)
            : std::nullopt;
    if (!scale && !per_depth) return nullptr;
    converted_ = ops::on_nodes(draft_.model.mesh, field);
    const std::vector<double> depths = scale ? std::vector<double>() : thickness_at_nodes(draft_);
    for (std::size_t i = 0; i < converted_.data.size(); ++i) {
      converted_.data[i] *=
          scale ? *scale : *per_depth * depths[i / field.components % depths.size()];
    }
    source_ = &field;
    return &converted_;
  }

  void write_array(const Step& step, const StepArray& array) {
    const unsigned decimals =
        array.precise ? decimals_for(draft_.header().options.result_bytes) : 6;
    const Field* given = find_array(step, array.field);
    if (const Field* field =
            given == nullptr ? nullptr : on_nodes_in_unit(*given, array.field.unit)) {
      written_.insert(given);
      return write_number_table(
          out_,
          field->data.data() + std::size_t{array.first_node} * field->components + array.component,
          array.length, field->components, decimals);
    }
    // A rate of zero is what a restart assumes anyway; any other made-up value would mislead.
    const double value = array.is_rate ? 0 : missing;
    draft_.report(Effect::defaulted, Topic::results, "result " + draft_.model.label(array.field),
                  array.is_rate ? "0" : "written as nan");
    write_number_table(out_, &value, array.length, 0, decimals);
  }

  void write_constraints(const Step& step) {
    std::set<std::pair<Process, Index>> constrained;
    for (const Condition& condition : draft_.model.conditions) {
      if (step.conditions.empty() || !condition.constraints.any() ||
          !draft_.header().has(condition.process))
        continue;
      constrained.emplace(condition.process, condition.species.value_or(0));
    }
    bool follows_empty_list = false;
    for (const auto& list : constrained) {
      const std::vector<NodeCondition> nodes =
          node_conditions(draft_, step.conditions, list.first, list.second);
      if (follows_empty_list && !nodes.empty()) {
        draft_.report(Effect::approximated, Topic::results, "the states of constraints",
                      "where one process has none, a .dac does not show whose the next are");
      }
      if (constrained.size() > 1) report_strays(step, list.first);
      follows_empty_list = follows_empty_list || nodes.empty();
      write_conditions(out_, draft_, nodes, list.first);
    }
    for (const Condition& condition : step.conditions) {
      if (constrained.contains({condition.process, condition.species.value_or(0)})) continue;
      draft_.report(Effect::dropped, Topic::results,
                    "the state of condition " + draft_.model.label(condition),
                    "a .dac lists it only where the model has constraints");
    }
  }

  // A reader tells the lists apart by the nodes at which the model has conditions.
  void report_strays(const Step& step, Process process) const {
    const auto is_known = [&](Index node) { return condition_nodes_.contains({process, node}); };
    for (const Condition& one : step.conditions) {
      const std::vector<Index>& nodes = one.items.indices;
      if (one.process != process || std::all_of(nodes.begin(), nodes.end(), is_known)) continue;
      draft_.report(Effect::approximated, Topic::results,
                    "the state of condition " + draft_.model.label(one),
                    "at a node where the model has none, a .dac does not show whose it is");
    }
  }

  text::Output& out_;
  Draft& draft_;
  std::set<std::pair<Process, Index>> condition_nodes_ = nodes_with_conditions(draft_.model);
  std::vector<StepArray> arrays_;
  std::set<const Field*> written_;
  const Field* source_ = nullptr;
  Field converted_;
};

Diagrams empty_diagrams(const Draft& draft) {
  constexpr std::size_t window_count = 9;
  Diagrams diagrams;
  diagrams.windows.resize(window_count);
  diagrams.trailer = {0};
  const Results* results = draft.model.results.get();
  for (std::size_t s = 0; results != nullptr && s < results->size(); ++s)
    diagrams.times.push_back(draft.in_days(results->time(s)));
  diagrams.skipped.resize(diagrams.times.size());
  return diagrams;
}

void write_diagrams(text::Output& out, const Draft& draft) {
  const auto* given = draft.model.native.find<Diagrams>();
  if (given != nullptr) draft.job.carried(*given);
  if (given == nullptr)
    draft.report(Effect::defaulted, Topic::view, "DIAGRAMS", "it has no curves");
  Diagrams diagrams = given != nullptr ? *given : empty_diagrams(draft);
  out << "DIAGRAMS";
  if (!diagrams.text.empty()) {
    out << (text::is_space(diagrams.text.front()) ? "" : "\n") << diagrams.text;
    return;
  }
  if (diagrams.residuals)
    diagrams.residuals->name = draft.safe_name(diagrams.residuals->name, "", "curve");
  for (Diagrams::Window& window : diagrams.windows) {
    for (Diagrams::Curve& curve : window.curves)
      curve.name = draft.safe_name(curve.name, "", "curve");
  }
  const std::optional<Spelling>& spelling = draft.layout.diagram_spelling;
  write_row(
      out, [&](Row& row) { describe_diagrams(row, diagrams); }, spelling ? &*spelling : nullptr);
}

}  // namespace

void write_dac(io::WriteJob& job) {
  Draft draft(job);
  text::Output& out = job.output();
  const std::array<std::string, 2>& heading = draft.layout.results_heading;
  out << (heading[0].empty() ? "+++++++++++++++ FEFLOW Computational Results +++++++++++++"
                             : heading[0])
      << '\n'
      << (heading[1].empty() ? undated : std::string_view(heading[1]))
      << "\n$    -1 : Basic data\n";
  write_model(draft, out);
  StepWriter steps(out, draft);
  const Results* results = draft.model.results.get();
  for (std::size_t s = 0; results != nullptr && s < results->size(); ++s) {
    steps.write(results->step(s));
    job.monitor().progress("writing",
                           static_cast<double>(s) / static_cast<double>(results->size()));
  }
  write_diagrams(out, draft);
}

}  // namespace gwio::feflow
