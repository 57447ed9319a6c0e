#pragma once

// The steps of `to_cell_form`. All take a model in standard units.

#include "forms/shared.hpp"
#include "ops/mesh/remap.hpp"

namespace gwio::forms {

/// Turns what is given per area, or along the axes, into parameters per volume and tensors.
void make_cell_parameters(Model& model, Report& report);

/// Moves parameters and initial values from nodes and sides to elements.
void move_fields_to_cells(Model& model, Report& report);

/// Whether `place_node_conditions` needs such a field in `whole`.
bool bears_on_conditions(const Field& field);

/// Gives `cells`, which `remap` made from `whole`, the conditions on the nodes of `whole`.
void place_node_conditions(const Model& whole, const std::vector<Condition>& on_nodes,
                           const Remap& remap, Model& cells, Report& report);

/// Turns wells into sources in the elements at their nodes.
void place_wells(const std::vector<Condition>& wells, const Remap& remap, Model& cells,
                 Report& report);

/// Conditions with their time series sampled at common times.
struct Levels {
  std::vector<double> times;                ///< Empty if nothing changes.
  std::vector<std::vector<double>> values;  ///< For each condition: by level, then item.

  std::size_t count() const { return std::max<std::size_t>(times.size(), 1); }
};

Levels sample_levels(const Model& model, const std::vector<const Condition*>& conditions,
                     Report& report);

}  // namespace gwio::forms
