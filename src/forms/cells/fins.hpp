#pragma once

// Flow123d ignores a condition on an inner side. A fin carries it there: one more element, made of
// that side and a new node at the centroid of the side's element. It conducts so well that its free
// side, which gets the condition, has the inner side's head.

#include "forms/shared.hpp"

namespace gwio::forms {

/// The sides with a condition of flow that are not outer ones, in ascending order.
std::vector<Side> inner_condition_sides(const Model& cells);

/// Appends a fin for each of these sides, and moves their conditions to the fins.
void add_fins(Model& cells, const std::vector<Side>& inner, Report& report);

/// Removes the fins, which it knows by their shape and conductivity, and moves their conditions
/// back.
void remove_fins(Model& model, Report& report);

}  // namespace gwio::forms
