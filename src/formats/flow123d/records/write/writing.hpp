#pragma once

// Writing a deck with records: Flow123d 1.7, 1.8 and the YAML ones. Each equation first plans the
// values of its keys. Then the regions are fitted to those values, and the records are made.

#include "formats/flow123d/records/keys.hpp"
#include "model/id_index.hpp"
#include "text/strings.hpp"

#include <bitset>
#include <deque>
#include <functional>

namespace gwio::flow123d {

/// Some of a deck's parts.
class Parts {
 public:
  static Parts all() { return Parts(std::bitset<part_count>().set().reset(0)); }
  Parts() = default;

  bool has(Part part) const { return bits_[static_cast<std::size_t>(part)]; }
  void add(Part part) { bits_.set(static_cast<std::size_t>(part)); }

 private:
  explicit Parts(std::bitset<part_count> bits) : bits_(bits) {}
  std::bitset<part_count> bits_;
};

/// When a key is written.
enum class Need {
  if_unusual,  ///< Where it differs from Flow123d's default.
  if_given,    ///< Where the model has a value.
  always,      ///< Everywhere, with a reported default where the model has none.
  if_plain,    ///< Like `if_given`, but only if each region has one value, since it has no effect.
};

/// A key's values for the level that begins at a time, and for one substance. A key of the boundary
/// has them for each of `DeckWriting::markers`, any other for each element.
using ValuesAt = std::function<Column(std::optional<double> time, Index substance)>;

struct KeyValues {
  const FieldKey* key = nullptr;
  ValuesAt at{};
  Need need = Need::if_unusual;
  Index substances = 1;
  std::vector<double> times{};     ///< Empty if only the values at the start can be written.
  std::optional<double> preset{};  ///< What an earlier record gives, in place of the key's default.
};

/// The keys of one list of records.
struct RecordPlan {
  std::string path{};      ///< Of the record that holds the list.
  std::string equation{};  ///< Of the record with its times.
  Subject subject = Subject::flow;
  std::vector<KeyValues> keys{};
  std::vector<Node> first{};  ///< Records that come before those of the keys.
};

/// What the writers of one deck's equations share.
class DeckWriting {
 public:
  DeckWriting(io::WriteJob& job, Generation target, Node tree, Parts stale_parts);

  const Generation generation;
  const Parts stale;  ///< The parts that are written from the model. The tree has the others.
  Cells cells;
  const Model& model;
  const bool is_galerkin;
  Node root;
  /// Paths from the root, which stay valid while the tree grows.
  std::string flow{}, solute{}, transport{}, heat{};
  std::deque<RecordPlan> plans{};
  /// The side that each boundary element marks, and each element's place in that list.
  std::vector<Side> markers{};
  std::vector<Index> marker_of{};

  bool is_yaml() const { return generation == Generation::yaml; }
  /// The record at a path. It is made if there is none.
  Node& record(std::string_view path) { return root.suggest(path, Node::record()); }
  /// A time as an equation takes it, whatever its own unit is.
  Node time_node(std::string_view equation, double time) const;

  RecordPlan& plan(std::string path, std::string equation, Subject subject);
  /// Adds a key to a plan if its part is stale. Its times are those of the columns that it takes.
  void add(RecordPlan& plan, const FieldKey& key, Need need, ValuesAt at);
  void add(RecordPlan& plan, const FieldKey& key, Need need, Quantity quantity);
  /// A quantity's values, each changed by `change(value, other)`. `otherwise` stands in for the
  /// other's gaps.
  ValuesAt changed(Quantity quantity, Quantity other, double otherwise,
                   std::function<double(double, double)> change);

  /// Where an element's value is in a key's column; `no_index` for a marker that lies on no side.
  Index item_of(const FieldKey& key, Index element) const {
    return key.is_on_boundary() ? marker_of[element] : element;
  }
  std::size_t item_count(const FieldKey& key) const {
    return key.is_on_boundary() ? markers.size() : cells.computed.size();
  }
};

void plan_flow(DeckWriting& deck);
void plan_solutes(DeckWriting& deck);
void plan_heat(DeckWriting& deck);
/// The record `reactions` or `reaction_term`, and sorption in the transport's own records.
void plan_reactions(DeckWriting& deck, RecordPlan* transport);
void plan_flow_conditions(DeckWriting& deck, RecordPlan& plan);
void plan_transport_conditions(DeckWriting& deck, RecordPlan& plan, Process process);

/// Merges and splits the regions so that the version can give each its values. False, with nothing
/// changed, if that is needed and the tree has records for the regions as they are.
bool fit_regions(DeckWriting& deck);
/// Adds the planned records to the tree, and writes the file of their data.
void write_records(DeckWriting& deck);

/// The equations' kinds and substances.
void write_frame(DeckWriting& deck);
void write_times(DeckWriting& deck);
/// Gives each equation that has none a solver and an output.
void write_run_settings(DeckWriting& deck);

/// The parts of the model that are no longer as the tree has them, and those that depend on these.
Parts stale_parts(const DeckTree& kept, const Model& model);
/// Takes the stale parts out of a kept tree, with all that then no longer fits the model.
void clear_stale_parts(DeckWriting& deck);
/// Marks what the tree still gives as carried, and writes the files that it names.
void carry_fresh_parts(DeckWriting& deck, const DeckTree& kept);

}  // namespace gwio::flow123d
