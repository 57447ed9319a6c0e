#pragma once

// What several commands let the user choose of a model.

#include "femconv/arguments.hpp"

namespace femconv {

/// The positions, from 0, of the steps that `--steps` lists. Empty without that flag.
std::vector<std::size_t> chosen_steps(const gwio::Model& model, const Arguments& arguments);

/// Adds the fields of `--derive`, and those derived ones that `--fields` or `--field` names.
void derive_fields(gwio::Model& model, const Arguments& arguments);

}  // namespace femconv
