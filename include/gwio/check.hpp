#pragma once

#include <gwio/model.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace gwio {

enum class Fault {
  unreadable,  ///< For callers that count a ParseError as a finding.
  duplicate_id,
  missing_reference,
  missing_value,
  misplaced_condition,
  wrong_neighbours,
  undetermined_head,
  degenerate_element,
  inverted_element,
  coincident_nodes,
  bad_conductivity,
  bad_porosity,
  bad_cross_section,
  overruled_value,     ///< A value has no effect, since another field gives the same thing.
  unknown_unit,        ///< A unit does not convert to that of its quantity.
  doubtful_input,      ///< An unknown key, or text that has no effect or reads two ways.
  incomplete_problem,  ///< The problem lacks a setting that a simulation needs, such as its end.
  program_trap,        ///< The program that the file is for refuses it, or computes something else.
};

struct Finding {
  Fault fault = Fault::unreadable;
  std::string place{};  ///< "element 12 at (3, 4.5, 0)", by the file's own id.
  std::string message{};
};

GWIO_API std::string_view name(Fault fault);

/// Finds what would stop or mislead a simulation. The findings come grouped by their fault.
GWIO_API std::vector<Finding> check(const Model& model);

}  // namespace gwio
