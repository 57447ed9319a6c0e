#pragma once

// The forms that the families of formats take a model in. See also `to_cell_form`.

#include "ops/mesh/remap.hpp"

#include <gwio/hydraulics.hpp>
#include <gwio/operations.hpp>

namespace gwio::forms {

using namespace ops;

/// Conditions and initial values on nodes, conductivities along the axes, a flat mesh in x-y.
Model to_node_form(const Model& model, Report& report);

/// The cell form's triangles alone, in planar regions with frames, and with a velocity.
Model to_fracture_form(const Model& model, Report& report);

/// Gives sides that a stated joint makes one place the same nodes.
void weld_joints(Model& model, Report& report);

/// The field on elements, added with missing values if the model has none.
Field& element_field(Model& model, Quantity quantity, std::optional<Index> species = {});

void remove_fields(Model& model, std::initializer_list<Quantity> quantities);

/// Replaces every form of conductivity with one field: a scalar if that is enough.
void unify_conductivities(Model& model, Report& report);
/// For the fields that go into others, which take them at the start.
void report_later_levels(const Model& model, Report& report, bool (*is_taken)(const Field&));

/// Whether values in `unit` are summed over a thickness, where `density` is not.
bool is_per_thickness_sum(const Unit& unit, const Unit& density);

/// The unit of a flux density of the process, in SI.
Unit flux_unit(Process process);

}  // namespace gwio::forms
