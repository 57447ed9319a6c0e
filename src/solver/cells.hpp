#pragma once

// What the flow solver and the upwind scheme share.

#include "solver/run.hpp"

#include <gwio/hydraulics.hpp>
#include <gwio/solver.hpp>

#include <cmath>
#include <set>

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
  std::string name_of(Index element) const { return element_name(mesh, element); }
};

/// A condition's values in force at a time.
std::span<const double> level_of(const Condition& condition, double time);
/// The values of a field or a condition at a time, interpolated where its levels are samples.
std::vector<double> level_at(const Model& model, const std::vector<double>& times,
                             const std::vector<double>& levels, double time);

/// The times at which results are kept, from the start to the end.
std::vector<double> save_times(const TimeSettings& time);

/// `from`, `to`, and the times between them at which a field or a condition changes.
/// With `only`, those of other processes do not count.
std::vector<double> with_changes(const Model& model, double from, double to,
                                 std::optional<Process> only = {});

/// The fewest equal steps over `span` that are no longer than `longest`.
std::size_t step_count(double span, double longest);

/// `from`, and the end of each implicit step from there to `to`. `last_step` is the length of the
/// step before.
std::vector<double> step_ends(const Model& model, double from, double to, double last_step = 0,
                              std::optional<Process> only = {});

/// Whether a field of one of these quantities has another level at one time than at the other.
bool changes_between(const Model& model, std::initializer_list<Quantity> quantities, double from,
                     double to);

/// `from`, `to`, and those of the times that lie clearly between them.
std::vector<double> between(const std::set<double>& times, double from, double to);

/// The time series that the conditions of a process take their values or their bounds from.
std::vector<const TimeSeries*> series_in_use(const Model& model, Process process);

/// Whether anything holds the heads of a connected part of the mesh, and what the part gains.
class PartBooks {
 public:
  void add(bool holds, double gain);
  /// True, with a warning, when first asked of a part whose heads are known only up to a constant.
  /// Throws ModelError if water gathers in such a part. The element names the part.
  bool needs_pin(const Model& model, Index element, const RunOptions& run);

 private:
  bool is_held_ = false;
  double gain_ = 0;
  double turnover_ = 0;
};

}  // namespace gwio::solver
