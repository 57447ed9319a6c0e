#pragma once

// The changes that the target `edit` makes to a model.

#include "script_line.hpp"

#include <gwio/model.hpp>

#include <array>
#include <string_view>

namespace gwio::fuzz {

inline constexpr std::array edit_verbs{
    "set_field",     "scale_field", "set_condition", "scale_condition", "remove_condition",
    "mark_boundary", "operate",     "field",         "condition",       "set",
    "mesh",          "physics",     "time",          "title",           "new_set",
    "new_step",      "new_species", "new_decay",     "new_point",       "new_field"};

bool is_library_edit(std::string_view verb);

/// Calls the library's edit or operation that the verb names, and throws what that throws.
void edit_through_library(Model& model, std::string_view verb, ScriptLine& line);

/// Changes the model's members, as a user's program may. That can leave it invalid.
void edit_directly(Model& model, std::string_view verb, ScriptLine& line);

}  // namespace gwio::fuzz
