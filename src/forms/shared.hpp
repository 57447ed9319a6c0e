#pragma once

// What the conversions between forms share.

#include "forms/form.hpp"
#include "model/units.hpp"
#include "ops/mesh/remap.hpp"

#include <gwio/hydraulics.hpp>
#include <gwio/operations.hpp>

namespace gwio::forms {

using namespace ops;

/// The cell form before its joints are welded.
Model to_cells(Model model, TimeUnit time, Report& report);

/// Whether parameters are per volume, conditions have no series, and all is in the unit of time.
/// A deck of either kind needs this.
bool has_deck_values(const Model& model, TimeUnit time);

/// Gives sides that a stated joint makes one place the same nodes.
void weld_joints(Model& model, Report& report);

/// By more than rounding.
bool varies(std::span<const double> values);

/// The field on elements, added with missing values if the model has none.
Field& element_field(Model& model, Quantity quantity, std::optional<Index> species = {});

/// Divides a field on elements by their cross-sections, if it is summed over the thickness.
void make_per_volume(const Model& model, Field& field, const std::vector<double>& sections);

/// Gives the fields missing values for the nodes and elements that were appended to the mesh.
void extend_fields(Model& model);

void remove_fields(Model& model, std::initializer_list<Quantity> quantities);

/// Reports the axes along which the conductivity is that along x for want of its own.
void report_missing_axes(const Model& model, Report& report);
/// Replaces every form of conductivity with one field: a scalar if that is enough.
void unify_conductivities(Model& model, Report& report);
/// For the fields that go into others, which take them at the start.
void report_later_levels(const Model& model, Report& report, bool (*is_taken)(const Field&));

}  // namespace gwio::forms
