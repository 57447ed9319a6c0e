#pragma once

// Reading a deck with records: Flow123d 1.7, 1.8 and the YAML ones.

#include "formats/flow123d/deck/conditions.hpp"
#include "formats/flow123d/files/boundary.hpp"
#include "formats/flow123d/records/read/records.hpp"
#include "formats/flow123d/records/read/sampler.hpp"

#include <functional>

namespace gwio::flow123d {

/// What the readers of one deck's equations share.
struct DeckReading {
  /// The model's regions must be final.
  DeckReading(Deck& read_deck, DeckTree& kept, const DeckUnits& bare_units);

  Deck& deck;
  Model& model;
  DeckTree& tree;
  const Generation generation;
  const DeckUnits units;
  std::vector<Region> regions;
  Zones zones;
  DataFiles files;
  Sampler sampler;
  Equations equations{};
  /// The first .bcd file, whose ids the files of transport conditions use.
  const FlowBoundary* flow_file = nullptr;
  std::map<const Node*, FlowBoundary> flow_files{};

  bool is_yaml() const { return generation == Generation::yaml; }
  DeckUnits units_of(const Node& equation) const {
    return units.with_unit(equation, "time/common_time_unit");
  }
};

/// Warns that something stays in the tree alone, so that a conversion reports it as lost.
void leave_unread(DeckTree& tree, const Node& node, const std::string& subject,
                  Process process = Process::mass);
/// Marks a node as held by the Model, and returns it. Null stays null.
Node* hold(Node* node, Part part);

/// When an equation takes data that change by themselves, and for how long.
enum class Timing {
  at_records,             ///< Only at the times of records, as steady flow does.
  step_start,             ///< At the start of each step, as explicit transport does.
  step_end,               ///< At the end of each step, as the implicit schemes do.
  step_end_with_records,  ///< The same, and a record holds for the step that ends at its time.
};

/// Where a field has Flow123d's default, in place of `missing`.
enum class Fill { nowhere, if_used, always };

/// Reads the values that one list of records gives.
class KeyReader {
 public:
  /// Marks the keys that the Model holds, and warns of the others.
  KeyReader(DeckReading& reading, Node& holder, Subject subject, const DeckUnits& units,
            Timing timing, std::size_t substances = 1);

  Records& records() { return records_; }
  bool has(const FieldKey& key);

  /// One substance's values, with their levels. Nothing if no record gives any, unless `fill` is
  /// `always`.
  std::optional<Field> field(const FieldKey& key, Quantity quantity, Fill fill = Fill::if_used,
                             std::size_t substance = 0);
  /// Adds such a field to the model, for each species if the key has values for each.
  void add_fields(const FieldKey& key, Quantity quantity, Fill fill = Fill::if_used);

  /// The start, and the times at which any of the keys changes.
  std::vector<double> change_times(std::initializer_list<const FieldKey*> keys);
  /// What is in force on a zone for the level that begins at a time; null if nothing is.
  Node* active(const FieldKey& key, Index zone, double time);
  /// The values on a zone's items for that level, or the key's default.
  std::vector<double> values(const FieldKey& key, Index zone, double time,
                             std::size_t substance = 0);

  /// Calls `from_file` once for each old file in force at the time, and `from_records` for other
  /// zones.
  void for_each_boundary(const FieldKey& key, double time,
                         const std::function<void(const Node&)>& from_file,
                         const std::function<void(Index)>& from_records);
  /// Adds the conditions of an old file that lie where a record names it.
  void add_from_file(const Node& value, const FieldKey& key, std::span<const SideCondition> given,
                     ConditionLevel& level);

 private:
  const std::vector<double>& steps();
  double step_end_after(double time);

  DeckReading& reading_;
  DeckUnits units_;
  Timing timing_;
  std::size_t substances_;
  Records records_;
  std::optional<std::vector<double>> steps_;
  std::set<const Node*> reported_;
};

/// The increasing times of a series of files.
std::vector<double> series_times(const Node& list);

// The readers, in the order in which they are called.
void read_regions(Deck& deck, Node& mesh, Generation generation);
void read_times(Model& model, const Equations& equations, Node& problem, Generation generation,
                const DeckUnits& units);
void read_flow(DeckReading& reading);
void read_solutes(DeckReading& reading);
/// The records `reactions` and `reaction_term`. Without `reading`, only decays are read.
void read_reactions(Model& model, DeckTree& tree, Node& solute, DeckReading* reading);
void read_heat(DeckReading& reading);
/// The keys of a transport equation's conditions.
struct TransportKeys {
  const FieldKey* type;  ///< Null where every condition is that of the inflow.
  const FieldKey& value;
  const FieldKey& flux;
  const FieldKey& sigma;
};
void read_transport_conditions(DeckReading& reading, KeyReader& reader, Process process,
                               const TransportKeys& keys);
/// Notes what the real program would refuse, or compute otherwise than the deck seems to say.
void find_traps(DeckReading& reading);

}  // namespace gwio::flow123d
