#pragma once

// What is kept of a control file whose equations have records: a .con file or a YAML one.

#include "formats/flow123d/deck/cells.hpp"
#include "formats/flow123d/tree/tree.hpp"
#include "formats/flow123d/tree/unit_formula.hpp"

#include <map>
#include <memory>

namespace gwio::flow123d {

using Fingerprints = std::array<std::uint64_t, part_count>;

/// A .con or YAML control file as it was read, with references and includes resolved. The nodes
/// that the Model holds too are marked with their part, and are written only while that part is
/// unchanged.
struct DeckTree : NativePart {
  /// A file of data that the tree names, or each file of a numbered series.
  using Bytes = std::vector<std::shared_ptr<const std::string>>;

  Generation generation = Generation::con_1_7;
  Node root = Node::record();
  std::vector<std::pair<std::string, Process>> unread{};  ///< Physics that only the tree has.
  Fingerprints
      fingerprints{};  ///< Of the Model as it was read. 0 for a part that is always written anew.
  std::map<std::string, Bytes> files{};  ///< By their names in the tree.

  std::unique_ptr<NativePart> clone() const override;
  void list(PropertySink& sink) const override;
  void report_dropped(Report& report) const override;
  void report_physics(const Model& model, Process process, Report& report) const override;
};

/// The part of a deck that gives a quantity.
Part part_of(Quantity quantity);
/// For each part, a number that changes with what the Model holds of it.
Fingerprints fingerprints_of(const Model& model);

/// Removes the nodes of a part, and the records that are then left with only a place and a time.
void remove_part(Node& node, Part part);
/// Whether the value is a formula, a script or a function of time, of which the Model has only
/// values.
bool is_computed_field(const Node& value);

/// The keys that hold records: two in 1.7, and one from 1.8 on.
inline constexpr std::array<std::string_view, 3> record_lists{"bulk_data", "bc_data",
                                                              "input_fields"};
/// Whether a key of a record says where and when the others hold.
bool is_selector(std::string_view key);

/// The equations of a problem. Those that it does not have are null.
struct Equations {
  Node* flow = nullptr;
  Node* solute = nullptr;     ///< With the substances, the times and the reactions.
  Node* transport = nullptr;  ///< With the records. Before YAML it is the same node.
  Node* heat = nullptr;
};

/// Flow123d 3.9 overflows a buffer where more regions than this meet, the implicit boundary among
/// them.
inline constexpr std::size_t most_yaml_regions = 10;

/// The version that a YAML deck declares: 3.9 for "3.9.0", and 0 if it declares none.
double declared_version(const Node& root);
/// The units of a deck's values and times outside its equations.
DeckUnits bare_units(const Node& root);

/// Where an equation of a .con file has its step of saving and its times of saving.
struct SavePaths {
  std::string_view step;
  std::string_view times;
};
SavePaths save_paths(Generation generation, bool is_flow);

void read_con_deck(io::ReadJob& job, Model& model);
void read_yaml_deck(io::ReadJob& job, Model& model);
void write_con_deck(io::WriteJob& job);
void write_yaml_deck(io::WriteJob& job);

}  // namespace gwio::flow123d
