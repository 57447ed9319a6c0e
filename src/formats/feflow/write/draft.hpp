#pragma once

// A model on its way into a .fem. Each part of the writer adds its statements to a Draft, which
// then writes them in the order of the file that the model came from, or else in FEFLOW's.

#include "formats/feflow/schema/layout.hpp"
#include "formats/feflow/schema/statements.hpp"
#include "formats/feflow/syntax/value_list.hpp"
#include "io/write_job.hpp"
#include "model/traits.hpp"
#include "model/values.hpp"

#include <functional>
#include <map>
#include <span>

namespace gwio::feflow {

/// Values that are a field's own, or converted from them.
class Column {
 public:
  Column() = default;
  explicit Column(std::span<const double> values) : view_(values) {}
  explicit Column(std::vector<double> values) : owned_(std::move(values)) {}

  std::span<const double> values() const { return owned_.empty() ? view_ : std::span(owned_); }
  bool empty() const { return values().empty(); }
  /// Copies them first, if they are the field's own.
  std::vector<double>& changeable() {
    if (owned_.empty()) owned_.assign(view_.begin(), view_.end());
    return owned_;
  }

 private:
  std::span<const double> view_;
  std::vector<double> owned_;
};

class Draft {
 public:
  /// Writes what follows the keyword, from the end of its line on.
  using Body = std::function<void(text::Output&)>;

  /// Brings the job's model into FEFLOW's form.
  explicit Draft(io::WriteJob& write_job);

  const Header& header() const { return all.header; }
  /// Whether the statement is written even if it has nothing to say.
  bool wants(Keyword keyword) const { return foreign || layout.lists(keyword); }
  /// Whether the file that the model came from, if any, lacks the process or this species of it.
  /// Then it gets all that FEFLOW needs, with defaults.
  bool is_new(Process process, Index copy = 0) const {
    return foreign || copy >= layout.header.copies(process);
  }
  bool keeps_as_text(Keyword keyword) const;
  double in_days(double time) const { return time * days_per_unit_; }
  ValueListForm result_form() const {
    return {decimals_for(header().options.result_bytes), threads()};
  }
  unsigned threads() const { return job.monitor().threads(); }

  void report(Effect effect, Topic topic, std::string subject, std::string reason) const;
  /// Replaces what would end a name or its line, and reports that.
  std::string safe_name(const std::string& name, std::string_view forbidden,
                        std::string_view noun) const;

  /// The species' own field, else one for all species, else null. `name` is for native ones.
  const Field* find(Quantity quantity, std::string_view name, Location on,
                    std::optional<Index> species = {}) const;
  /// What gives a field's values the unit `wanted`; nothing if they are summed over a thickness and
  /// `wanted` is not, or the reverse. An empty `wanted` is metres and days, where the field has a
  /// meaning.
  std::optional<double> factor(const Field& field, const Unit& wanted,
                               const std::string& subject) const;
  /// The same for values in `unit`, which the model `stated` or only implies.
  std::optional<double> factor(const Unit& unit, bool stated, const Unit& wanted,
                               const std::string& subject) const;
  /// FEFLOW's unit for a species, which differs from `usual` for an age or a probability.
  Unit unit_for(const Unit& usual, std::optional<Index> species) const;
  /// The values of some items at the start time; empty if the unit does not convert.
  Column column(const Field& field, const Unit& wanted, std::size_t first, std::size_t count) const;
  /// The number of nodes to list values for: dual nodes count only if they have some.
  std::size_t listed_nodes(const Field& field) const;

  void add(Keyword keyword, Body body) { add(std::string(spelling(keyword)), std::move(body)); }
  void add(std::string word, Body body);
  void write(text::Output& out);

  io::WriteJob& job;
  bool foreign;  ///< It has no `Layout`, so it gets every statement that a model needs.
  Layout layout;
  bool same_mesh;  ///< Nodes and elements have the numbers that they were read with.
  Statements all;
  const Model& model;

 private:
  struct Piece {
    std::string word;
    Body body;
  };

  double days_per_unit_;
  std::map<std::tuple<Quantity, std::string_view, Location, std::optional<Index>>, const Field*>
      fields_;
  std::vector<Piece> pieces_;
};

// The parts of the writer.
void draft_problem(Draft& draft);
void draft_mesh(Draft& draft);
void draft_conditions(Draft& draft);
void draft_materials(Draft& draft);
void draft_initial_values(Draft& draft);
void draft_distributions(Draft& draft);
void draft_histories(Draft& draft);
void draft_features(Draft& draft);
void draft_sets(Draft& draft);
void draft_observations(Draft& draft);
void draft_settings(Draft& draft);

/// All of them, then `write`.
void write_model(Draft& draft, text::Output& out);

}  // namespace gwio::feflow
