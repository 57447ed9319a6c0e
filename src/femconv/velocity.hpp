#pragma once

#include "femconv/arguments.hpp"

namespace femconv {

/// FTRANS takes the flow as given. If that is the target and the model has no velocity, this
/// solves for one, and leaves the model in the form that was solved.
void supply_velocity(gwio::Model& model, const Arguments& arguments, gwio::Report& report);

}  // namespace femconv
