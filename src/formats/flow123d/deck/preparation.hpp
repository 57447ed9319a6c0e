#pragma once

// Changes to a model in cell form, so that a version of Flow123d computes what it means.

#include "formats/flow123d/deck/cells.hpp"

namespace gwio::flow123d {

/// Whether transport is written for the discontinuous Galerkin method, which has dispersion.
bool wants_galerkin(const Model& model, Generation generation);

/// Makes boundaries of bare faces, and puts inner conditions on fins. From 1.7 on, it also gives
/// each condition its boundary elements.
void prepare_mesh(io::WriteJob& job, Generation generation);

/// Restates sorption, decay and sinks by the version's laws.
void prepare_solutes(io::WriteJob& job, Generation generation);

/// Reports the parameters of transport that were not written, each with its true reason.
void report_idle_transport(Cells& cells, bool is_galerkin);

}  // namespace gwio::flow123d
