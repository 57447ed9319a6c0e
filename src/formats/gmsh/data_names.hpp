#pragma once

// A data section has only a name, so that carries the rest: `concentration/nitrate [mg/l]`.

#include <gwio/model.hpp>

namespace gwio::gmsh {

/// Starts the name of node data that stands for a set of nodes.
inline constexpr std::string_view node_set_prefix = "set:";

std::string data_name(const Model& model, const Field& field);

/// Whether the field's own name would be taken for that of a set, or for one with a unit.
bool has_marks(const Field& field);

/// Sets the field's name, unit, quantity and species, and adds the species if it is new.
void interpret_data_name(std::string_view name, Field& field, Model& model);

}  // namespace gwio::gmsh
