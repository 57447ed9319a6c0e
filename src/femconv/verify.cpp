#include "femconv/console.hpp"
#include "femconv/velocity.hpp"

#include <gwio/solver.hpp>

#include <fmt/core.h>

namespace femconv {
namespace {

struct Verdict {
  gwio::Report losses;
  std::vector<gwio::Difference> differences;
  std::vector<gwio::Deviation> deviations;
  std::string unsolved;  ///< Why there are no results to compare.
};

gwio::Model through(const gwio::Model& model, gwio::Format format, const Arguments& arguments,
                    gwio::Report& losses) {
  gwio::MemoryFiles files;
  std::string name = "copy";
  for (const gwio::FormatInfo& known : gwio::formats()) {
    if (known.format != format) continue;
    if (!known.readable) throw gwio::Error(fmt::format("{} cannot be read back", known.name));
    name += known.suffix;
  }
  losses.add(gwio::write(model, name, {format, arguments.write.run, &files}));
  gwio::ReadOptions options{format, arguments.read.run, arguments.read.limits};
  options.files = &files;
  if (format == model.source.format) options.deck_time_unit = arguments.read.deck_time_unit;
  return gwio::read(name, options);
}

void compare_results(const gwio::Model& original, const gwio::Model& copy,
                     const Arguments& arguments, Verdict& verdict) {
  gwio::SolveOptions options{arguments.scheme, arguments.flow_only, arguments.read.run};
  // Only a scheme that both can use shows whether the models agree.
  if (!options.scheme && copy.physics.scheme != original.physics.scheme &&
      copy.source.format == gwio::Format::ftrans) {
    options.scheme = copy.physics.scheme;
  }
  if (!original.physics.flow && !original.physics.mass) {
    verdict.unsolved = "the model poses no problem";
    return;
  }
  const gwio::Solution first = gwio::solve(original, options);
  verdict.deviations = gwio::compare(first, gwio::solve(copy, options));
  // A format that takes the flow as given has no heads to compare.
  std::erase_if(verdict.deviations, [&](const gwio::Deviation& deviation) {
    return !copy.physics.flow && !deviation.field.starts_with("concentration") &&
           first.balances.size() > 1;
  });
}

void print_verdict(const Verdict& verdict, bool same_format, double tolerance, bool passed) {
  print_report(verdict.losses);
  if (same_format) print_differences(verdict.differences);
  print_line(verdict.differences.empty()
                 ? "models: equal"
                 : "models: " + counted(verdict.differences.size(), "difference") +
                       (same_format ? "" : ", from the change of format"));
  std::vector<std::vector<std::string>> table;
  for (const gwio::Deviation& deviation : verdict.deviations) {
    const gwio::Point& at = deviation.where;
    table.push_back({deviation.field, std::isinf(deviation.share)
                                          ? "missing from the copy's results"
                                          : fmt::format("differs by {:.1e}", deviation.share)});
    if (deviation.share <= tolerance) continue;
    table.back().push_back(
        fmt::format("at time {:g}, at ({:g}, {:g}, {:g})", deviation.time, at[0], at[1], at[2]));
  }
  print_line(verdict.unsolved.empty() ? fmt::format("results, with {:g} allowed:", tolerance)
                                      : "results: not compared, since " + verdict.unsolved);
  print_table(table, "  ");
  print_line(passed ? "verified" : "not verified");
}

}  // namespace

Status verify(const Arguments& arguments) {
  gwio::Model original = gwio::read(arguments.first, arguments.read);
  const gwio::Format format = arguments.via.value_or(original.source.format.value());
  const bool same_format = format == original.source.format;
  Verdict verdict;
  supply_velocity(original, arguments, verdict.losses);
  const gwio::Model copy = through(original, format, arguments, verdict.losses);
  verdict.differences = gwio::diff(original, copy, {0, same_format && !original.source.binary});
  compare_results(original, copy, arguments, verdict);

  const double tolerance = arguments.tolerance.value_or(1e-4);
  // Another format holds the same physics in another form, so there the results decide.
  const bool models_decide = same_format || !verdict.unsolved.empty();
  const bool passed =
      (!models_decide || verdict.differences.empty()) &&
      std::all_of(verdict.deviations.begin(), verdict.deviations.end(),
                  [&](const gwio::Deviation& any) { return any.share <= tolerance; });
  if (arguments.json) {
    Json results = Json::array();
    for (const gwio::Deviation& deviation : verdict.deviations) {
      results.push_back({{"field", deviation.field},
                         {"deviation", deviation.share},
                         {"time", deviation.time},
                         {"where", deviation.where}});
    }
    print_json({{"verified", passed},
                {"via", name(format)},
                {"losses", to_json(verdict.losses)},
                {"differences", to_json(verdict.differences)},
                {"solved", verdict.unsolved.empty()},
                {"results", std::move(results)}});
  } else if (!arguments.quiet) {
    print_verdict(verdict, models_decide, tolerance, passed);
  }
  return passed ? Status::success : Status::negative;
}

}  // namespace femconv
