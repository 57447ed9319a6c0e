#pragma once

#include <gwio/model.hpp>

namespace gwio {

/// In kilograms, metres and seconds. Values of an unknown unit stay as they are.
/// The conditions lose their constraints, whose bounds state no unit.
Model in_si_units(Model model);

/// What to multiply a field by to have it in its quantity's standard unit; 1 if it states none.
/// Throws ModelError if its unit is of another kind.
double standard_factor(const Field& field, TimeUnit time);

}  // namespace gwio
