#pragma once

// The solver lists what it handles. Whatever else can change the answer is an omission.

#include <gwio/solver.hpp>

namespace gwio::solver {

/// How a model is going to be solved.
struct Method {
  bool on_nodes = false;
  bool flow_only = false;                   ///< Nobody asked for the transport.
  std::optional<TransportScheme> scheme{};  ///< None if the transport is not solved.
};

/// Names what the posed problem depends on and the method does not take into account. For cells,
/// this leaves out what `to_cell_form` reports itself.
std::vector<std::string> omissions(const Model& model, const Method& method);

/// Warns if an element has its conductivity in two forms, of which the solver takes one.
void warn_of_overruled_conductivities(const Model& model, const RunOptions& run);

/// Appends the name unless the list has it.
void add_once(std::vector<std::string>& names, std::string name);

}  // namespace gwio::solver
