#pragma once

#include <gwio/field.hpp>

#include <optional>
#include <string>
#include <vector>

namespace gwio {

enum class Process { flow, mass, heat };

/// Fluxes and rates are positive out of the model.
enum class ConditionKind {
  dirichlet,   ///< The value of the unknown.
  neumann,     ///< A flux density; in transport, of the dispersive flux alone.
  cauchy,      ///< Flux density = coefficient × (unknown − value).
  total_flux,  ///< A density of the dispersive and the advective flux together.
  well,        ///< A rate at a node.
  gradient,    ///< A hydraulic gradient across the boundary.
};

GWIO_API std::string_view name(Process process);
GWIO_API std::string_view name(ConditionKind kind);

/// The unit of such a condition in kilograms, metres and the given unit of time. A condition
/// without a unit has this one, with the model's unit of time.
GWIO_API Unit standard_unit(Process process, ConditionKind kind, TimeUnit time = TimeUnit::second);

/// What the values of a Dirichlet or Cauchy condition of flow are.
enum class HeadKind { hydraulic, pressure };

/// A constant, or a time series if `series` is set.
struct Bound {
  double value = missing;
  std::optional<Id> series{};
};

/// Bounds beyond which a condition gives way to another. The bounds on the head are in metres.
/// A bound on the flow through a head condition counts inflow as positive, as FEFLOW's do. So a
/// seepage face is a Dirichlet condition whose rate has the maximum 0, and a river above its bed is
/// a Cauchy condition with a minimum head.
struct Constraints {
  std::optional<ConditionKind> kind{};  ///< What `minimum` and `maximum` bound, if known.
  std::optional<Bound> minimum{};
  std::optional<Bound> maximum{};
  std::optional<Bound> minimum_head{};
  std::optional<Bound> maximum_head{};
  Unit unit{};  ///< Of `minimum` and `maximum`. If it is empty, `bound_unit` says what holds.

  bool any() const noexcept { return minimum || maximum || minimum_head || maximum_head; }
};

/// One kind of condition on some nodes or sides.
/// A flux or a transfer on nodes acts on each side whose nodes all carry it.
struct GWIO_API Condition {
  Process process = Process::flow;
  ConditionKind kind = ConditionKind::dirichlet;
  std::optional<Index> species{};
  HeadKind head = HeadKind::hydraulic;
  Selection items{Location::nodes};
  Unit unit{};
  /// Each level of `values` holds from its time to the next. Empty for constant values.
  /// Where a value is `missing`, the condition is not in force.
  std::vector<double> times{};
  std::vector<double> values{};        ///< By level, then item. Empty with a `series`.
  std::vector<double> coefficients{};  ///< Per item, for Cauchy conditions on sides [1/time].
  std::optional<Id> series{};          ///< The `TimeSeries` that gives every item its value.
  std::optional<Id> modulation{};      ///< A `TimeSeries` that multiplies the values.
  Constraints constraints{};
  /// Bits that the source format attaches to the condition and that have no meaning here.
  std::uint32_t native_flags = 0;
  /// The explicit and the discontinuous Galerkin schemes take a fixed concentration or temperature
  /// for that of the water that comes in. If this is true, it holds whichever way the water flows.
  bool holds_on_outflow = false;

  std::size_t level_count() const noexcept { return times.empty() ? 1 : times.size(); }
};

enum class Interpolation { linear, steps, akima_linear, akima_cubic, unknown };

struct GWIO_API TimeSeries {
  Id id = 1;
  std::string name{};
  Interpolation interpolation = Interpolation::linear;
  bool cyclic = false;
  std::vector<double> times{};  ///< They must not fall. Two equal ones make a jump.
  std::vector<double>
      values{};  ///< In the unit of the condition that uses them. `missing` is a gap.

  /// Constant beyond both ends unless cyclic. Akima and unknown curves are taken as linear.
  double at(double time) const;
};

}  // namespace gwio
