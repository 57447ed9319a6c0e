#pragma once

// What the flow solver and the upwind scheme share.

#include <gwio/hydraulics.hpp>
#include <gwio/solver.hpp>

#include <cmath>

namespace gwio::solver {

/// A model in cell form, without boundary markers.
struct Cells {
  explicit Cells(const Model& in_cell_form);

  const Model& model;
  const Mesh& mesh;
  Topology topology;
  std::vector<double> sections;
  std::vector<double> volumes;  ///< Measure × cross-section.

  Index count() const { return static_cast<Index>(volumes.size()); }
  /// Where a side's value is in an array with one value for each side of each element.
  std::size_t slot(Side side) const { return mesh.offsets[side.element] + side.local; }
  double area(Side side) const { return measure(mesh, side) * sections[side.element]; }
  /// A field's values at a time, with `otherwise` where it has none. If no species is named,
  /// the first one's field stands for all.
  std::vector<double> values(Quantity quantity, double otherwise, double time,
                             std::optional<Index> species = {}) const;
  std::string name_of(Index element) const;
};

/// A condition's values in force at a time.
std::span<const double> level_of(const Condition& condition, double time);

/// The times at which results are kept, from the start to the end.
std::vector<double> save_times(const TimeSettings& time);

/// `from`, `to`, and the times between them at which a field or a condition changes.
std::vector<double> with_changes(const Model& model, double from, double to);

/// The fewest equal steps over `span` that are no longer than `longest`.
std::size_t step_count(double span, double longest);

/// `from`, and the end of each implicit step from there to `to`.
std::vector<double> step_ends(const Model& model, double from, double to);

void warn(const RunOptions& run, const Model& model, std::string message);
/// Throws Cancelled if the caller says so.
void report_progress(const RunOptions& run, std::string_view task, double fraction);

}  // namespace gwio::solver
