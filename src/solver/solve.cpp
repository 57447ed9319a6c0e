#include <gwio/operations.hpp>
#include <gwio/solver.hpp>

namespace gwio {

Solution solve(const Model& /*model*/, const SolveOptions& /*options*/) {
  throw UnsupportedError("this build has no scheme for the model's problem");
}

std::vector<Deviation> compare(const Solution& /*a*/, const Solution& /*b*/) {
  throw UnsupportedError("this build cannot compare solutions");
}

Model to_cell_form(const Model& /*model*/, Report& /*report*/) {
  throw UnsupportedError("this build cannot convert to the cell form");
}

}  // namespace gwio
