#pragma once

// The reference solver: link gwio::solver.

#include <gwio/model.hpp>
#include <gwio/options.hpp>

#include <optional>
#include <string>
#include <vector>

#if defined(_WIN32) && defined(GWIO_SHARED) && defined(gwio_solver_EXPORTS)
#define GWIO_SOLVER_API __declspec(dllexport)
#else
#define GWIO_SOLVER_API GWIO_API
#endif

namespace gwio {

struct SolveOptions {
  std::optional<TransportScheme> scheme{};  ///< In place of the model's own.
  bool flow_only = false;
  RunOptions run{};
};

/// Totals over a run; rates for a steady problem. In the units of the solution's model.
struct Balance {
  std::string subject{};  ///< "water", or a species.
  double inflow = 0;
  double outflow = 0;
  double sources = 0;  ///< Net gain from sources and reactions.
  double stored = 0;   ///< Gain in storage.

  double error() const noexcept { return inflow - outflow + sources - stored; }
};

struct Solution {
  Model model{};  ///< The mesh that was computed on, its sets, and the results.
  std::vector<Balance> balances{};
};

/// Solves the flow and transport problems that the model poses. Physics that is left out is
/// named in a warning. Throws UnsupportedError or ModelError if there can be no answer.
GWIO_SOLVER_API Solution solve(const Model& model, const SolveOptions& options = {});

/// Whether the field is a dispersivity, a diffusion or a dispersion tensor that is not all zero.
GWIO_SOLVER_API bool causes_dispersion(const Field& field);

/// How far one result of two solutions is apart, at its worst time.
struct Deviation {
  std::string field{};
  /// The largest difference, as a share of the first solution's largest magnitude; for heads, of
  /// their range. Infinite if the second solution lacks the field, a time or an element.
  double share = 0;
  double time = 0;
  Point where{};
};

/// One deviation for each result of `a` on elements, which are matched by their centroids.
GWIO_SOLVER_API std::vector<Deviation> compare(const Solution& a, const Solution& b);

}  // namespace gwio
