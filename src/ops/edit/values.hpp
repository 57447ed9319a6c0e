#pragma once

// What the edits of fields and of conditions share.

#include <gwio/edit.hpp>

namespace gwio::ops {

/// The number or the formula at each item. Throws ModelError where it is not finite.
std::vector<double> sample(const Mesh& mesh, const EditValue& value, const Selection& items);

/// The same for a factor, which has no unit and is no series.
std::vector<double> sample_factor(const Mesh& mesh, const EditValue& factor,
                                  const Selection& items);

/// The value's series in the model's unit of time, or in its own if the model has none.
/// Throws ModelError if it is not a valid one.
TimeSeries series_for(const Model& model, const EditValue& value);

/// Gives a model without a unit of time that of the value's series.
void adopt_time_unit(Model& model, const EditValue& value, Report& report);

/// The species after the slash of a label. One that a bare mesh lacks gets the next index, and is
/// added to `species`. Throws ModelError if any other model lacks it.
std::optional<Index> species_in(const Model& model, std::string_view label,
                                std::vector<Species>& species);

}  // namespace gwio::ops
