#pragma once

// The one policy for units. <gwio/query.hpp> has its public part.

#include <gwio/query.hpp>

namespace gwio {

/// Whether times and values without a unit are to take those of the format they are written to.
inline bool lacks_time_unit(const Model& model) {
  return !model.time_unit_stated && model.time_unit == TimeUnit::second;
}

/// False for a pure number, and for no unit at all.
inline bool has_dimension(const Unit& unit) { return unit != Unit() && unit != Unit("1"); }

/// How a unit relates to the standard one of its quantity.
enum class UnitFit {
  plain,          ///< It converts.
  per_thickness,  ///< The values are summed over a thickness, as in an aquifer seen from above.
  massless,       ///< The species is an age or a probability, not a concentration.
  none,
};

UnitFit fit_of(const Unit& unit, const Unit& standard);
UnitFit fit_of(const Model& model, const Field& field);
UnitFit fit_of(const Model& model, const Condition& condition);

/// The unit with the mass in it replaced, for a species whose concentration is in `concentration`:
/// with days, `mg/l` becomes `d`, and `g/d` becomes `m3`. A unit without mass stays as it is.
Unit without_mass(const Unit& unit, const Unit& concentration);

/// What to multiply values in `unit` by to have them in `wanted`. Throws ModelError about
/// `subject`.
double required_factor(const Unit& unit, const Unit& wanted, const std::string& subject);

/// A solid has no thickness by which an inflow per area could become one per volume.
bool is_recharge_of_solid(const Mesh& mesh, const Field& field);
inline constexpr std::string_view recharge_remedy =
    "in 3D, give top_bottom_inflow to a layered mesh, or else a condition 'flow neumann' on the "
    "top";

/// An error for each field and condition whose unit is not one of its quantity.
std::vector<Diagnostic> unit_faults(const Model& model);
/// Throws the first of them as a ModelError.
void require_fitting_units(const Model& model);

/// Writes the implied unit into each field and condition that states none.
void state_units(Model& model);

/// From the unit of a species' initial concentration to another.
double concentration_factor(const Model& model, Index species, const Unit& wanted);

}  // namespace gwio
