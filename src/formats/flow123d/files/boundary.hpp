#pragma once

// The files of flow conditions and of transport conditions, which refer to the former's ids.

#include "formats/flow123d/deck/cells.hpp"
#include "formats/flow123d/deck/conditions.hpp"
#include "formats/flow123d/deck/deck.hpp"

#include <gwio/flow123d.hpp>

#include <functional>
#include <unordered_map>

namespace gwio::flow123d {

void read_boundary_file(io::ReadJob& job, Model& model);
void write_boundary_file(io::WriteJob& job);
void write_transport_file(io::WriteJob& job);

/// The flow conditions of a deck's file.
struct FlowBoundary {
  std::vector<SideCondition> sides{};
  std::unordered_map<Id, std::optional<Side>> side_of{};  ///< None for a condition not on a side.
  std::map<Id, std::vector<Side>> tagged{};               ///< By first tag.
  std::vector<Condition> on_nodes{};
  std::vector<BoundaryCondition> leftovers{};
  const char* untagged = nullptr;  ///< The first row without a tag.
};

FlowBoundary read_boundary(Deck& deck, const text::Source& source);
/// Gives the model the tags as sets, the conditions on nodes and the leftovers.
void keep_boundary_extras(Model& model, const FlowBoundary& boundary);

/// Opens the named file, or the one of its series with that ending.
using OpenInSeries = std::function<io::SourcePointer(const std::string& ending)>;

/// For each species, the levels of the file or, with `times`, of its numbered series.
std::vector<std::vector<ConditionLevel>> read_transport_boundary(Deck& deck,
                                                                 const FlowBoundary& flow,
                                                                 const io::Reference& file,
                                                                 std::span<const double> times,
                                                                 const OpenInSeries& open);

/// Writes both kinds of file with the same ids.
class BoundaryWriter {
 public:
  /// `mass` has the levels of each species.
  BoundaryWriter(Cells& cells, std::vector<ConditionLevel> flow,
                 std::vector<std::vector<ConditionLevel>> mass);
  /// For all of the model's conditions.
  static BoundaryWriter for_model(Cells& cells);

  /// Reports the later levels as lost.
  void write_first_flow(text::Output& out);

  /// The times of a numbered series; empty if one file will do.
  std::vector<double> transport_times() const;
  void write_transport(text::Output& out, double time);
  /// Writes the file or the series beside the control file, and returns its name.
  std::string write_transport_files();

 private:
  void write_flow(text::Output& out, const ConditionLevel& level);
  void number_rows();
  void tag_rows();

  Cells& cells_;
  std::vector<ConditionLevel> flow_;
  std::vector<std::vector<ConditionLevel>> mass_;
  struct Row {
    std::optional<Side> side{};
    BoundaryCondition condition{};
  };
  std::vector<Row> rows_;
};

/// The name of the leftovers of the transport conditions that hold from a time.
std::string transport_section_name(double time);
/// `_000`, `_001` and so on.
std::string series_ending(std::size_t index);

}  // namespace gwio::flow123d
