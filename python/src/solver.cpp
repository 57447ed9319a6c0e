#include "bindings.hpp"

#include <gwio/solver.hpp>

namespace gwio::python {
namespace {

using VerdictRecord = Typed<"gwio.records.Verdict">;
using Scheme = std::optional<TransportScheme>;

template <class... Values>
nb::object record(const char* type, const Values&... values) {
  return from_package("records", type)(values...);
}

nb::list deviation_records(const std::vector<Deviation>& deviations) {
  nb::list records;
  for (const Deviation& one : deviations)
    records.append(record("Deviation", one.field, one.share, one.time, tuple_of(one.where)));
  return records;
}

Typed<"gwio.records.Solution"> solve_model(const HeldModel& model, bool native, bool flow_only,
                                           Scheme scheme, const ProgressCallback& progress,
                                           unsigned threads) {
  const Model copy = model.get();
  Solution solution;
  run_released(progress, threads, [&](const RunOptions& run) {
    solution = solve(copy, {scheme, flow_only, run, native});
  });
  nb::list balances;
  for (const Balance& one : solution.balances) {
    nb::list exchanges;
    for (const Exchange& part : one.exchanges)
      exchanges.append(record("Exchange", part.kind, part.inflow, part.outflow));
    balances.append(record("Balance", one.subject, one.inflow, one.outflow, one.sources, one.stored,
                           one.error(), one.unit, nb::tuple(exchanges)));
  }
  return record("Solution", hold(std::move(solution.model)), nb::tuple(balances));
}

VerdictRecord verdict_record(const Verdict& verdict) {
  const std::optional<Totals>& totals = verdict.totals;
  const std::optional<HeadGap>& gap = verdict.head_gap;
  return from_package("records", "Verdict")(
      "verified"_a = verdict.verified(), "left_out"_a = nb::tuple(nb::cast(verdict.left_out)),
      "scope"_a =
          word_at("'everything', 'flow', 'transport'", static_cast<std::size_t>(verdict.scope)),
      "via"_a = verdict.via ? std::optional(name(*verdict.via)) : std::nullopt,
      "losses"_a = record_of(verdict.losses),
      "differences"_a = nb::tuple(records_of(verdict.differences)),
      "models_must_be_equal"_a = verdict.models_must_be_equal, "unsolved"_a = verdict.unsolved,
      "deviations"_a = nb::tuple(deviation_records(verdict.deviations)),
      "totals"_a =
          totals ? record("Totals", totals->original, totals->copy, totals->unit) : nb::none(),
      "head_gap"_a = gap ? record("HeadGap", gap->largest, gap->mean, gap->range, gap->time,
                                  tuple_of(gap->where))
                         : nb::none());
}

VerdictRecord verify_model(const HeldModel& model, const std::optional<std::string>& via,
                           double tolerance, bool flow_only, Scheme scheme,
                           const ProgressCallback& progress, unsigned threads) {
  const std::optional<Format> format = format_named(via);
  const Model copy = model.get();
  Verdict verdict;
  run_released(progress, threads, [&](const RunOptions& run) {
    verdict = verify(copy, {format, tolerance, scheme, flow_only, run});
  });
  return verdict_record(verdict);
}

VerdictRecord verify_pair(const HeldModel& original, const HeldModel& copy, double tolerance,
                          bool flow_only, Scheme scheme, const ProgressCallback& progress,
                          unsigned threads) {
  const Model first = original.get();
  const Model second = copy.get();
  Verdict verdict;
  run_released(progress, threads, [&](const RunOptions& run) {
    verdict = verify_copy(first, second, {{}, tolerance, scheme, flow_only, run});
  });
  return verdict_record(verdict);
}

nb::typed<nb::list, Typed<"gwio.records.Deviation">> compare_results(const HeldModel& a,
                                                                     const HeldModel& b) {
  const Solution first{valid_model(a.store)};
  const Solution second{valid_model(b.store)};
  std::vector<Deviation> deviations;
  run_released([&] { deviations = compare(first, second); });
  return deviation_records(deviations);
}

HeldModel with_velocity(const HeldModel& model, const std::string& target,
                        const ProgressCallback& progress, unsigned threads) {
  const Format format = format_named(target);
  Model copy = valid_model(model.store);
  Report report;
  run_released(progress, threads,
               [&](const RunOptions& run) { supply_velocity(copy, format, report, run); });
  warn_of_losses(report);
  return hold(std::move(copy));
}

}  // namespace

void bind_solver(nb::module_& module) {
  const double tolerance = VerifyOptions().tolerance;
  module.def("solve", solve_model, "model"_a, nb::kw_only(), "native"_a = false,
             "flow_only"_a = false, "scheme"_a = nb::none(), "progress"_a = nb::none(),
             "threads"_a = 0,
             R"(Solve the flow and transport problems that the model poses.

Physics that is left out is named in a warning.

Args:
    native: Use the method of the model's own program. FEFLOW's gives heads on the nodes.
    flow_only: Leave out transport.
    scheme: A transport scheme in place of the model's own.
    progress: Called with a task and the share that is done. Return False to stop.

Raises:
    UnsupportedError or ModelError if there can be no answer; Cancelled.)");
  module.def(
      "verify", verify_model, "model"_a, nb::kw_only(), "via"_a = nb::none(),
      "tolerance"_a = tolerance, "flow_only"_a = false, "scheme"_a = nb::none(),
      "progress"_a = nb::none(), "threads"_a = 0,
      R"(Write the model to memory, read it back, and judge whether it poses the same problem.

Args:
    via: The format to write; by default the model's own.
    tolerance: The largest `Deviation.share` that counts as none.
    flow_only: Ask only whether the flow problem arrives.)");
  module.def("verify_copy", verify_pair, "original"_a, "copy"_a, nb::kw_only(),
             "tolerance"_a = tolerance, "flow_only"_a = false, "scheme"_a = nb::none(),
             "progress"_a = nb::none(), "threads"_a = 0,
             "Judge, as `verify` does, a copy that was made in any other way.");
  module.def(
      "compare", compare_results, "a"_a, "b"_a,
      "How far each result of `a` is from that of `b`. Elements are matched by their centroids.");
  module.def("with_velocity", with_velocity, "model"_a, "format"_a, nb::kw_only(),
             "progress"_a = nb::none(), "threads"_a = 0,
             "A copy for a format that takes the flow as given, as FTRANS does, with the velocity "
             "of `solve`.");
}

}  // namespace gwio::python
