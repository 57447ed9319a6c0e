#pragma once

// A form is the way in which a kind of program wants its model: where values and conditions lie,
// and on which elements. Whether a model has a form depends on its content alone.

#include <gwio/model.hpp>

namespace gwio::forms {

/// `time` is the unit of time that the output will have.
struct Form {
  bool (*fits)(const Model& model, TimeUnit time);
  Model (*convert)(Model model, TimeUnit time, Report& report);
};

/// Simplices, parameters per volume on elements, conditions on sides, and no time series.
extern const Form cell_form;
/// Conditions and initial values on nodes, and elements that meet at their nodes.
extern const Form node_form;
/// Triangles alone, in planar regions that each have a frame, and with a velocity.
extern const Form fracture_form;

}  // namespace gwio::forms
