#pragma once

// Questions about a Model: what unit a value has, and what it is at a time or at a point.
// docs/examples/query.cpp shows them in use.

#include <gwio/model.hpp>

#include <array>
#include <memory>
#include <optional>
#include <vector>

namespace gwio {

/// The unit that the values are in: their own, or else kilograms, metres and the model's unit of
/// time. Empty where the quantity does not tell, as for a user's field.
GWIO_API Unit unit_of(const Model& model, const Field& field);
GWIO_API Unit unit_of(const Model& model, const Condition& condition);

/// What to multiply the values by to have them in `wanted`. An empty `wanted` asks for kilograms,
/// metres and the model's unit of time. Throws ModelError if the two do not convert.
GWIO_API double factor_to(const Model& model, const Field& field, const Unit& wanted = {});
GWIO_API double factor_to(const Model& model, const Condition& condition, const Unit& wanted = {});

/// What a condition's `minimum` and `maximum` bound: `Constraints::kind`, or else its own kind.
GWIO_API ConditionKind bound_kind(const Condition& condition);

/// The unit of `minimum` and `maximum`: `Constraints::unit` if it is given. Otherwise a bound on
/// the condition's own values has their unit. Any other is a value of the unknown or a rate at each
/// node, in kilograms, metres and the model's unit of time.
GWIO_API Unit bound_unit(const Model& model, const Condition& condition);

/// A condition's value for each of its items at a time, in its own unit, with its time series and
/// its modulation applied. `missing` where it is not in force. Throws ModelError if the model
/// lacks its series, or if its values do not fit its items.
GWIO_API std::vector<double> values_at(const Model& model, const Condition& condition, double time);

/// The process whose results depend on a field or a condition; flow if several do. Nothing if it
/// has no effect on the problem that the model poses, like a source of zero, storage in steady
/// flow, or a porosity without transport.
GWIO_API std::optional<Process> process_affected(const Model& model, const Field& field);
GWIO_API std::optional<Process> process_affected(const Model& model, const Condition& condition);

/// The end of each implicit time step from the start to the last of the `marks`, which must rise
/// and which no step passes. `TimeSettings` gives the limits, or else a hundredth of the run is
/// one. What is left to the next mark is cut into the fewest equal steps within them. Throws
/// UnsupportedError if there would be more than `most` steps.
GWIO_API std::vector<double> step_ends(const TimeSettings& time, const std::vector<double>& marks,
                                       std::size_t most = 100'000'000);

/// A point inside an element.
struct Place {
  Index element = 0;
  std::array<double, 8> weights{};  ///< The share of each corner in the point. They add up to 1.
};

/// Finds the element at a point, in time that grows with the logarithm of the mesh's size.
/// The mesh must outlive it and stay as it is. Several threads may use one at once.
class GWIO_API Locator {
 public:
  /// Searches the elements for which `use` is true, or all if it is empty.
  explicit Locator(const Mesh& mesh, const std::vector<bool>& use = {});
  explicit Locator(Mesh&& mesh, const std::vector<bool>& use = {}) = delete;

  /// The point is relative to `Mesh::origin`, as the nodes are. If all nodes have the same z, the
  /// point's z does not matter. Of several elements there, the first of the highest dimension is
  /// taken. Nothing if the point is outside the mesh by more than a millionth of an element.
  std::optional<Place> locate(const Point& point) const;

 private:
  class Tree;
  std::shared_ptr<const Tree> tree_;
};

/// A field's components at a place: interpolated between the corners for values on nodes, and the
/// element's own for values on elements. Throws ModelError for a field on sides or edges, and for
/// a field, a level or a place that does not fit the mesh.
GWIO_API std::vector<double> interpolate(const Mesh& mesh, const Field& field, const Place& place,
                                         std::size_t level = 0);

}  // namespace gwio
