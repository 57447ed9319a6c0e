#pragma once

// The arrays of a step in a .dac. They have no labels: the problem class says what they are.

#include "formats/feflow/schema/statements.hpp"

#include <gwio/results.hpp>

namespace gwio::feflow {

struct StepArray {
  Field field{};  ///< Without data. Arrays that follow each other may share one.
  unsigned component = 0;
  Index first_node = 0;
  Index length = 0;
  bool precise = false;  ///< It has the precision that CLASS gives, not just seven digits.
  bool is_rate = false;
};

/// In the order of the manual.
std::vector<StepArray> expected_arrays(const Statements& all);

/// Where a step's arrays have these lengths: the leading ones, whose meaning is not in doubt.
std::vector<StepArray> known_arrays(const Statements& all, const std::vector<Index>& lengths);

/// These, and the others with neutral names and a warning.
std::vector<StepArray> found_arrays(const Statements& all, const std::vector<Index>& lengths,
                                    const text::Source& source, const char* at);

/// The name of the array at a position, from 0, whose meaning is not known.
std::string neutral_name(std::size_t position);

/// For each array, whether its field has one of the names. The list ends at the last that has.
std::vector<bool> arrays_named(const std::vector<StepArray>& arrays,
                               const std::vector<std::string>& names);

/// Adds the next array to the step, whose fields have `nodes` items.
void add_array(Step& step, const StepArray& array, std::vector<double> values, std::size_t nodes);

}  // namespace gwio::feflow
