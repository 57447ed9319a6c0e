#pragma once

#include <gwio/model.hpp>

namespace gwio::vtk {

/// A model whose elements are the places of the conditions and the observation points: a point for
/// each node with a condition and for each observation point, and a line or a face for each side
/// that a condition acts on. Each kind is a set, and the conditions keep their values.
/// Throws UnsupportedError if the model has neither.
Model condition_cells(const Model& model, Report& report);

}  // namespace gwio::vtk
