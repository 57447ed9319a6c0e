#pragma once

// Sorption, diffusion and decay as other programs describe them, in FEFLOW's terms.

#include "formats/feflow/schema/materials.hpp"
#include "formats/feflow/write/draft.hpp"

namespace gwio::feflow {

/// Nothing if the material is simply the model's field. Empty if it cannot be written.
std::optional<Column> solute_material(const Draft& draft, const Material& material, Index species);

void report_decay_chains(const Draft& draft);

}  // namespace gwio::feflow
