#pragma once

// The reference solver: link gwio::solver.

#include <gwio/diff.hpp>
#include <gwio/model.hpp>
#include <gwio/options.hpp>
#include <gwio/table.hpp>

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
  /// Solve the model untouched, by the method of the program that it is made for. A model with its
  /// flow conditions on nodes, as FEFLOW has them, gets heads on its own nodes and no transport.
  bool native = false;
};

/// What passes the boundary through one kind of condition.
struct Exchange {
  /// None for solute that the water carries across sides where its species has no condition.
  std::optional<ConditionKind> kind{};
  double inflow = 0;
  double outflow = 0;
};

/// Totals over a run; rates for a steady problem. In the units of the solution's model.
struct Balance {
  std::string subject{};  ///< "water", or a species.
  double inflow = 0;
  double outflow = 0;
  double sources = 0;                 ///< Net gain from sources and reactions.
  double stored = 0;                  ///< Gain in storage.
  Unit unit{};                        ///< Of all these numbers.
  std::vector<Exchange> exchanges{};  ///< The parts of `inflow` and `outflow`.

  double error() const noexcept { return inflow - outflow + sources - stored; }
};

struct Solution {
  Model model{};  ///< The mesh that was computed on, its sets, and the results.
  std::vector<Balance> balances{};
};

/// Solves the flow and transport problems that the model poses. Physics that is left out is
/// named in a warning. Throws UnsupportedError or ModelError if there can be no answer.
GWIO_SOLVER_API Solution solve(const Model& model, const SolveOptions& options = {});

/// The water budget of a nodal model, from its stored heads: `time`, `term`, `inflow`, `outflow`.
/// The terms are the kinds of condition, `sources` and `storage`, whose release is inflow. A budget
/// for `TableOptions::sets` has `neighbours` too. A steady model without results is taken at its
/// initial heads. A warning names what is not accounted for, and a budget that does not close.
/// Throws UnsupportedError for flow that is unsaturated, driven by density or under a free surface
/// in 3D, and ModelError as `stream_table`.
GWIO_SOLVER_API Table budget(const Model& model, const TableOptions& options = {});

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

/// One deviation for each result of `a` on elements, which are matched by their centroids, and for
/// each that is on nodes alone. Throws ModelError if a solution has no results.
GWIO_SOLVER_API std::vector<Deviation> compare(const Solution& a, const Solution& b);

/// Prepares a model for a format that takes the flow as given, as FTRANS does. If the model poses a
/// flow problem and has no velocity, it is put in cell form and gets that of `solve`. Any other
/// model or format leaves it as it is. Throws what `write` would, before solving, and as `solve`.
GWIO_SOLVER_API void supply_velocity(Model& model, Format format, Report& report,
                                     const RunOptions& run = {});

/// Prepares a nodal model for a Flow123d deck, which has neither a free surface nor a transfer rate
/// for each direction. If its flow is steady, the wet thickness and the rates become those of the
/// native solution, and so hold for that state alone. Any other model or format leaves it as it is,
/// and so does a model that has no such solution.
GWIO_SOLVER_API void supply_steady_state(Model& model, Format format, Report& report,
                                         const RunOptions& run = {});

struct VerifyOptions {
  std::optional<Format> via{};              ///< The format to write; by default the model's own.
  double tolerance = 1e-4;                  ///< The largest `Deviation::share` that counts as none.
  std::optional<TransportScheme> scheme{};  ///< In place of the model's own.
  bool flow_only = false;                   ///< Ask only whether the flow problem arrives.
  RunOptions run{};
  Limits limits{};  ///< For reading the copy.
};

/// What wells, fluxes, recharge and sources bring in together: m3 over a run, m3/s if it is steady.
struct Totals {
  double original = 0;
  double copy = 0;
  Unit unit{};
};

/// How far apart two programs' heads are, where one computes on nodes and the other on elements.
/// It comes from the discretisation and shrinks with the elements, so it fails no verdict.
struct HeadGap {
  double largest = 0;  ///< In metres.
  double mean = 0;     ///< In metres, by volume, at the time of the largest.
  double range = 0;    ///< Of the original's heads, in metres.
  double time = 0;     ///< In the original's unit of time.
  Point where{};
};

/// The problems that a verdict speaks of.
enum class Scope { everything, flow, transport };

struct Verdict {
  /// What the posed problem depends on, and the conversion, the comparison or the solver left out
  /// or changed.
  std::vector<std::string> left_out{};
  /// `flow` if that was asked for; `transport` if the copy takes the flow as given.
  Scope scope = Scope::everything;
  std::optional<Format> via{};
  Report losses{};  ///< All that the conversion reported.
  std::vector<Difference> differences{};
  /// Whether `differences` count: in the model's own format, and where no problem is posed.
  bool models_must_be_equal = false;
  std::string unsolved{};               ///< Why no results were compared. Empty if they were.
  std::vector<Deviation> deviations{};  ///< Of the two models, solved by one method.
  std::optional<Totals> totals{};
  std::optional<HeadGap> head_gap{};

  bool verified() const noexcept { return left_out.empty(); }
};

/// Writes the model to memory, reads it back, and judges whether the copy poses the same problem.
/// Throws what `write` and `read` throw, UnsupportedError for a format that cannot be read back,
/// and ModelError if no format is known or the model itself has no solution.
GWIO_SOLVER_API Verdict verify(const Model& model, const VerifyOptions& options = {});

/// Judges a copy that was made in any other way. Throws ModelError if either model is not valid,
/// or if the original has no solution.
GWIO_SOLVER_API Verdict verify_copy(const Model& original, const Model& copy,
                                    const VerifyOptions& options = {});

}  // namespace gwio
