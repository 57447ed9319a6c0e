#include "ops/forms/forms.hpp"

namespace gwio::ops {

Model to_node_form(const Model& model, Report& /*report*/) { return model; }

}  // namespace gwio::ops
