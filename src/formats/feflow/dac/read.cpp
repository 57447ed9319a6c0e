#include "formats/feflow/dac/arrays.hpp"
#include "formats/feflow/dac/results.hpp"
#include "formats/feflow/read/ascii/statements.hpp"
#include "formats/feflow/syntax/number_table.hpp"
#include "model/series.hpp"
#include "model/steps.hpp"

#include <set>

namespace gwio::feflow {
namespace {

struct StepPlace {
  Id number = 0;
  double time = 0;
  std::string_view data{};
};

// A process, or a species, that has a list of conditions in each step.
struct ConstrainedProcess {
  Process process = Process::flow;
  Index copy = 0;
  std::set<Index> nodes{};
  std::size_t constrained_nodes = 0;
};

bool starts_array(text::Scanner line) {
  line.skip_space();
  line.allow_commas();
  double value = 0;
  return line.try_real(value) && line.accept(',');
}

class TextResults : public Results {
 public:
  TextResults(const Assembly& assembly, std::vector<StepPlace> places)
      : source_(assembly.job.source()),
        nodes_(assembly.model.mesh.nodes.size()),
        places_(std::move(places)),
        arrays_(expected_arrays(assembly.all)) {
    problem_.header = assembly.header();
    problem_.settings.species = assembly.all.settings.species;
    problem_.divergence = assembly.all.divergence;
    for (const TimeSeries& series : assembly.model.time_series) series_.insert(series.id);
    std::map<std::pair<Process, Index>, ConstrainedProcess> processes;
    for (const Condition& condition : assembly.model.conditions) {
      const Index copy = condition.species.value_or(0);
      ConstrainedProcess& process =
          processes
              .try_emplace({condition.process, copy}, ConstrainedProcess{condition.process, copy})
              .first->second;
      process.nodes.insert(condition.items.indices.begin(), condition.items.indices.end());
      if (condition.constraints.any()) process.constrained_nodes += condition.items.size();
    }
    for (const auto& entry : processes) {
      if (entry.second.constrained_nodes > 0) constrained_.push_back(entry.second);
    }
  }

  /// Learns the arrays from the first step.
  void survey(const Statements& all) {
    text::Scanner scanner(*source_, places_.front().data);
    std::vector<Index> lengths;
    std::vector<double> values;
    while (starts_array(scanner)) {
      lengths.push_back(lengths.size() < arrays_.size() ? arrays_[lengths.size()].length
                                                        : problem_.header.nodes);
      values.resize(lengths.back());
      read_number_table(scanner, values, "a value of a step's array");
    }
    arrays_ = found_arrays(all, lengths, *source_, places_.front().data.data());
    source_->release(places_.front().data.data(), scanner.position());
  }

  /// For a file that ends without its diagrams.
  bool ends_in_whole_step() const {
    const std::string_view data = places_.back().data;
    try {
      const Step last = step(places_.size() - 1);
      if (last.conditions.empty())
        return constrained_.empty() && text::trim_end(data).ends_with(',');
      std::size_t listed = 0;
      std::size_t needed = 0;
      for (const Condition& condition : last.conditions) listed += condition.items.size();
      for (const ConstrainedProcess& process : constrained_) needed += process.constrained_nodes;
      return listed >= needed && data.ends_with('\n');
    } catch (const ParseError&) {
      return false;
    }
  }
  void drop_last() { places_.pop_back(); }

  std::size_t size() const override { return places_.size(); }
  double time(std::size_t index) const override { return step_entry(places_, index).time; }

  Step step(std::size_t index) const override {
    const StepPlace& place = step_entry(places_, index);
    const text::Source source = source_->for_one_step();
    text::Scanner scanner(source, place.data);
    Step step{place.number, place.time};
    read_arrays(scanner, std::vector(arrays_.size(), true), step);
    if (starts_array(scanner))
      scanner.fail(text::concat("expected ", text::counted(arrays_.size(), "array"),
                                ", as in the first step, found more"));
    read_constraints(scanner, step);
    source_->release(place.data.data(), scanner.end());
    return step;
  }

  Step partial_step(std::size_t index, const std::vector<std::string>& names) const override {
    const StepPlace& place = step_entry(places_, index);
    const text::Source source = source_->for_one_step();
    text::Scanner scanner(source, place.data);
    Step step{place.number, place.time};
    read_arrays(scanner, arrays_named(arrays_, names), step);
    return step;
  }

 private:
  void read_arrays(text::Scanner& scanner, const std::vector<bool>& wanted, Step& step) const {
    for (std::size_t a = 0; a < wanted.size(); ++a) {
      const StepArray& array = arrays_[a];
      const char* start = scanner.position();
      if (wanted[a] || !skip_number_table(scanner, array.length)) {
        std::vector<double> values;
        text::resize_large(
            values, scanner.backed(array.length, 2, "a number of values for an array", start));
        read_number_table(scanner, values,
                          text::concat("a value of ", array.field.name, " in step ", step.number));
        if (wanted[a]) add_array(step, array, std::move(values), nodes_);
      }
      source_->release(start, scanner.position());
    }
  }

  // Nothing marks where the list of one process ends, but its codes ascend and it has a node once.
  void read_constraints(const text::Scanner& scanner, Step& step) const {
    const std::vector<ListedCondition> all = read_conditions(scanner, static_cast<Index>(nodes_));
    auto next = all.begin();
    for (const ConstrainedProcess& process : constrained_) {
      ConditionList list;
      std::set<Index> seen;
      bool only_constrained = true;
      for (const auto first = next; next != all.end(); ++next) {
        const bool is_complete =
            seen.size() >= (only_constrained ? process.constrained_nodes : process.nodes.size());
        const bool starts_over =
            next != first && (next->entry.code < next[-1].entry.code ||
                              (!next->nodes.empty() && seen.contains(next->nodes.front().first)));
        const bool is_elsewhere =
            !next->nodes.empty() && !process.nodes.contains(next->nodes.front().first);
        if (&process != &constrained_.back() && (is_complete || starts_over || is_elsewhere)) break;
        add_conditions(list, scanner.source(), *next);
        only_constrained = only_constrained && decode(next->entry.code).bc_cset != 0;
        for (const Run run : next->nodes) {
          for (std::size_t node = run.first; node <= run.last; ++node)
            seen.insert(static_cast<Index>(node));
        }
      }
      for (Condition& condition : list.finish(nullptr, process.process, process.copy, problem_)) {
        require_series(condition, scanner);
        give_species_unit(condition, problem_.settings);
        step.conditions.push_back(std::move(condition));
      }
    }
    if (next != all.end())
      source_->fail(next->at, "expected the end of the step, since no condition has constraints");
  }

  void require_series(const Condition& condition, const text::Scanner& list) const {
    for (const Id id : series_used_by(condition)) {
      if (!series_.contains(id))
        list.fail(text::concat("expected conditions with the model's time series, found ", id));
    }
  }

  io::SourcePointer source_;
  std::size_t nodes_;
  std::vector<StepPlace> places_;
  std::vector<StepArray> arrays_;
  Statements problem_;
  std::vector<ConstrainedProcess> constrained_;
  std::set<Id> series_;
};

// The start of the next step or of the diagrams, or the end. What it passes is given back.
const char* next_block(const text::Scanner& scanner) {
  constexpr std::size_t window = 1 << 18;
  const std::string_view rest = scanner.rest();
  for (std::size_t start = 0; start < rest.size(); start += window) {
    std::size_t found = std::string_view::npos;
    for (const std::string_view mark : {"$", "DIAGRAM"}) {
      const std::string_view part = rest.substr(0, std::min(found, start + window));
      std::size_t at = part.find(mark[0], start);
      while (at != std::string_view::npos && !rest.substr(at).starts_with(mark))
        at = part.find(mark[0], at + 1);
      found = std::min(found, at);
    }
    scanner.source().release(rest.data() + start,
                             rest.data() + std::min({found, start + window, rest.size()}));
    if (found != std::string_view::npos) return rest.data() + found;
  }
  return scanner.end();
}

void read_diagrams(text::Scanner scanner, Assembly& assembly) {
  const char* place = scanner.position();
  scanner.word();
  Diagrams& diagrams = assembly.model.native.get<Diagrams>();
  // Only the rest of the block shows whether it has a curve of residuals.
  for (const bool has_residuals : {false, true}) {
    diagrams = Diagrams();
    if (has_residuals) diagrams.residuals = Diagrams::Curve{};
    try {
      assembly.model.native.get<Layout>().diagram_spelling =
          read_row(scanner, [&](Row& row) { describe_diagrams(row, diagrams); });
      return;
    } catch (const ParseError&) {
      diagrams = Diagrams();
    }
  }
  diagrams.text = plain_lines(assembly.source, scanner.rest());
  assembly.source.warn(
      place, "DIAGRAMS is kept as text, without its meaning: it does not fit the manual's layout");
}

}  // namespace

void read_results(text::Scanner scanner, Assembly& assembly) {
  std::vector<StepPlace> places;
  bool ends_in_marker = false;
  scanner.skip_space();
  while (scanner.accept('$')) {
    ends_in_marker = scanner.rest().find('\n') == std::string_view::npos;
    if (ends_in_marker) break;
    scanner.allow_commas();
    StepPlace place{scanner.integer("the number of a step")};
    scanner.accept(',');
    scanner.allow_commas(false);
    place.time = scanner.finite("the time of a step");
    scanner.end_line();
    const char* end = next_block(scanner);
    place.data = {scanner.position(), static_cast<std::size_t>(end - scanner.position())};
    places.push_back(place);
    scanner.seek(end);
    assembly.source.progress(end);
  }
  const bool has_diagrams = !ends_in_marker && scanner.rest().starts_with("DIAGRAM");
  if (!has_diagrams && !ends_in_marker && !scanner.at_end())
    scanner.expected("a step that starts with '$', or DIAGRAMS");

  const char* last_step = places.empty() ? nullptr : places.back().data.data();
  const auto results = std::make_shared<TextResults>(assembly, std::move(places));
  const bool may_be_cut = !has_diagrams && !ends_in_marker && results->size() > 0;
  if (results->size() > (may_be_cut ? 1 : 0)) results->survey(assembly.all);
  if (may_be_cut && !results->ends_in_whole_step()) {
    results->drop_last();
    assembly.skip(last_step, Topic::results, "the last step", "the file ends inside it");
  } else if (!has_diagrams) {
    assembly.source.warn(scanner.position(),
                         "the file ends without DIAGRAMS, so later steps may be missing");
  }
  if (results->size() > 0) assembly.model.results = results;
  if (has_diagrams) read_diagrams(scanner, assembly);
}

}  // namespace gwio::feflow
