#include "femconv/console.hpp"
#include "femconv/input.hpp"

#include <gwio/solver.hpp>

#include <fmt/format.h>

#include <cmath>

namespace femconv {
namespace {

std::string_view scope_name(gwio::Scope scope) {
  constexpr std::array names{"everything", "flow", "transport"};
  return names.at(static_cast<std::size_t>(scope));
}

std::string time_and_place(double time, const gwio::Point& at) {
  return fmt::format("at time {:g}, at ({:g}, {:g}, {:g})", time, at[0], at[1], at[2]);
}

void print_results(const gwio::Verdict& verdict, double tolerance) {
  std::vector<std::vector<std::string>> table;
  for (const gwio::Deviation& deviation : verdict.deviations) {
    table.push_back({deviation.field,
                     std::isinf(deviation.share) ? "missing from the copy's results"
                     : deviation.share == 0      ? "equal"
                                            : fmt::format("differs by {:.1e}", deviation.share)});
    if (deviation.share > tolerance)
      table.back().push_back(time_and_place(deviation.time, deviation.where));
  }
  print_line(verdict.unsolved.empty() ? fmt::format("results, with {:g} allowed:", tolerance)
                                      : "results: not compared, since " + verdict.unsolved);
  print_table(table, "  ");
  if (const auto& totals = verdict.totals) {
    print_line(fmt::format("wells, fluxes and recharge: {:.6g} {}; in the copy {:.6g}",
                           totals->original, totals->unit.symbol(), totals->copy));
  }
  if (const auto& gap = verdict.head_gap) {
    print_line(fmt::format(
        "the other program's heads: up to {:.3g} m away {}; {:.3g} m on average, in a range of "
        "{:.3g} m",
        gap->largest, time_and_place(gap->time, gap->where), gap->mean, gap->range));
    if (verdict.verified()) print_line("  that is discretisation, and shrinks with the elements");
  }
}

void print_verdict(const gwio::Verdict& verdict, double tolerance) {
  print_report(verdict.losses);
  if (verdict.models_must_be_equal) print_differences(verdict.differences);
  print_line(verdict.differences.empty()
                 ? "models: equal"
                 : "models: " + counted(verdict.differences.size(), "difference") +
                       (verdict.models_must_be_equal ? "" : ", from the change of format"));
  print_results(verdict, tolerance);
  std::string line = verdict.verified() ? "verified" : "not verified";
  if (verdict.scope != gwio::Scope::everything)
    line += fmt::format(" for {} only", scope_name(verdict.scope));
  if (!verdict.verified())
    line += fmt::format(": left out or changed: {}", fmt::join(verdict.left_out, "; "));
  print_line(line);
}

Json verdict_json(const gwio::Verdict& verdict) {
  Json results = Json::array();
  for (const gwio::Deviation& deviation : verdict.deviations) {
    results.push_back({{"field", deviation.field},
                       {"deviation", deviation.share},
                       {"time", deviation.time},
                       {"where", deviation.where}});
  }
  Json answer{{"verified", verdict.verified()},
              {"via", name(verdict.via.value())},
              {"losses", to_json(verdict.losses)},
              {"differences", to_json(verdict.differences)},
              {"solved", verdict.unsolved.empty()},
              {"left_out", verdict.left_out},
              {"results", std::move(results)},
              {"scope", scope_name(verdict.scope)},
              {"totals", nullptr},
              {"head_gap", nullptr}};
  if (const auto& totals = verdict.totals) {
    answer["totals"] = {
        {"original", totals->original}, {"copy", totals->copy}, {"unit", totals->unit.symbol()}};
  }
  if (const auto& gap = verdict.head_gap) {
    answer["head_gap"] = {{"largest", gap->largest},
                          {"mean", gap->mean},
                          {"range", gap->range},
                          {"time", gap->time},
                          {"where", gap->where}};
  }
  return answer;
}

}  // namespace

Status verify(const Arguments& arguments) {
  gwio::VerifyOptions options{.via = arguments.via,
                              .scheme = arguments.scheme,
                              .flow_only = arguments.flow_only,
                              .run = arguments.read.run,
                              .limits = arguments.read.limits};
  if (arguments.tolerance) options.tolerance = *arguments.tolerance;
  const gwio::Verdict verdict = gwio::verify(read_input(arguments.first, arguments.read), options);
  if (arguments.json) {
    print_json(verdict_json(verdict));
  } else if (!arguments.quiet) {
    print_verdict(verdict, options.tolerance);
  }
  return verdict.verified() ? Status::success : Status::negative;
}

}  // namespace femconv
