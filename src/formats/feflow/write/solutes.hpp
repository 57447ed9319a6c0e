#pragma once

// Sorption, diffusion and decay as other programs describe them, in FEFLOW's terms.

#include "formats/feflow/write/draft.hpp"

#include <functional>

namespace gwio::feflow {

/// The regular elements, or the discrete features.
struct SoluteElements {
  std::size_t first = 0;
  std::size_t count = 0;
  double usual_porosity = 0;                 ///< What is written where the model gives none.
  std::function<void(const Field&)> take{};  ///< Is told of each field that goes into the values.
};

SoluteElements regular_elements(const Draft& draft);

/// Nothing if the values are simply the model's field. Empty if they cannot be written.
std::optional<Column> solute_values(const Draft& draft, Quantity quantity, Index species,
                                    const SoluteElements& elements);

void report_decay_chains(const Draft& draft);

}  // namespace gwio::feflow
