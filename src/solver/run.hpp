#pragma once

// What every solver needs to talk to its caller and to keep its books.

#include <gwio/solver.hpp>

#include <span>

namespace gwio::solver {

void warn(const RunOptions& run, const Model& model, std::string message);
/// Throws Cancelled if the caller says so.
void report_progress(const RunOptions& run, std::string_view task, double fraction);

/// Options under which the iterations of a step show how far the run is, in place of their own
/// unknown fraction.
RunOptions with_steady_progress(RunOptions run);

/// Like "the element at (1, 2, 0)".
std::string element_name(const Mesh& mesh, Index element);

/// Missing values do not count.
double largest_magnitude(std::span<const double> values);

/// An empty balance of volumes or of masses: of totals if `transient`, else of rates.
Balance water_balance(bool transient, TimeUnit time);
Balance mass_balance(const Model& model, Index species);

/// Books what came in through a kind of condition, or left if it is negative.
void book(Balance& balance, std::optional<ConditionKind> kind, double entered);

}  // namespace gwio::solver
