#pragma once

// From Flow123d 1.7 on, a condition is on an element that marks a side.

#include "forms/shared.hpp"

namespace gwio::forms {

/// Whether an element of a lower dimension than the mesh has no conductivity, as a mesh generator
/// leaves it.
bool has_bare_faces(const Model& cells);
/// Makes those that lie on outer sides markers, and drops those that would be joined to nothing.
void mark_bare_faces(Model& cells, Report& report);

/// Gives each outer side that has a condition, or is in a set, one marker in a boundary set.
/// Drops all other elements that are not computed on, and the nodes that no element has.
void add_markers(Model& cells, Report& report);

}  // namespace gwio::forms
