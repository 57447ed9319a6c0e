#include "femconv/console.hpp"
#include "femconv/velocity.hpp"

#include <gwio/solver.hpp>

#include <fmt/format.h>

namespace femconv {
namespace {

struct Verdict {
  gwio::Report losses;
  std::vector<gwio::Difference> differences;
  std::vector<gwio::Deviation> deviations;
  std::vector<std::string> left_out;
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

// Where the format has no place for dispersion, the rest of the transport can still be compared.
void leave_out_dropped_dispersion(gwio::Model& original, Verdict& verdict) {
  const std::vector<gwio::Loss>& losses = verdict.losses.entries();
  for (gwio::Field& field : original.fields) {
    const std::string label = original.label(field);
    const auto drops_it = [&](const gwio::Loss& loss) {
      return loss.effect == gwio::Effect::dropped && loss.subject == "field " + label;
    };
    if (!gwio::causes_dispersion(field) || std::none_of(losses.begin(), losses.end(), drops_it))
      continue;
    std::fill(field.data.begin(), field.data.end(), 0);
    verdict.left_out.push_back(label);
  }
}

// Only the same steps and the same scheme show whether two models agree.
void share_numerics(const gwio::Model& original, gwio::Model& copy) {
  const double factor = seconds_in(original.time_unit) / seconds_in(copy.time_unit);
  const gwio::TimeSettings own = std::exchange(copy.time, original.time);
  copy.time.start = own.start;
  copy.time.end = own.end;
  for (std::optional<double>* length : {&copy.time.step, &copy.time.save_step}) {
    if (*length) **length *= factor;
  }
  for (std::vector<double>* times : {&copy.time.step_lengths, &copy.time.save_times}) {
    for (double& time : *times) time *= factor;
  }
  if (copy.physics.flow) copy.physics.scheme = original.physics.scheme;
}

void compare_results(gwio::Model original, gwio::Model copy, const Arguments& arguments,
                     Verdict& verdict) {
  for (const gwio::Model* model : {&copy, &original}) {
    if (model->physics.flow || model->physics.mass) continue;
    verdict.unsolved = model == &copy ? "the copy poses no problem" : "the model poses no problem";
  }
  if (!verdict.unsolved.empty()) return;
  if (copy.source.format != original.source.format) {
    if (original.physics.mass && !arguments.flow_only)
      leave_out_dropped_dispersion(original, verdict);
    share_numerics(original, copy);
  }
  gwio::SolveOptions options{arguments.scheme, arguments.flow_only, arguments.read.run};
  // The original keeps its own scheme, which says what its boundary concentrations mean.
  if (!options.scheme && !copy.physics.flow) options.scheme = copy.physics.scheme;
  const gwio::Solution first = gwio::solve(original, options);
  // The copy's warnings would repeat the original's.
  options.run.on_warning = nullptr;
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
    table.push_back({deviation.field,
                     std::isinf(deviation.share) ? "missing from the copy's results"
                     : deviation.share == 0      ? "equal"
                                            : fmt::format("differs by {:.1e}", deviation.share)});
    if (deviation.share <= tolerance) continue;
    table.back().push_back(
        fmt::format("at time {:g}, at ({:g}, {:g}, {:g})", deviation.time, at[0], at[1], at[2]));
  }
  print_line(verdict.unsolved.empty() ? fmt::format("results, with {:g} allowed:", tolerance)
                                      : "results: not compared, since " + verdict.unsolved);
  print_table(table, "  ");
  print_line(!passed ? "not verified"
             : verdict.left_out.empty()
                 ? "verified"
                 : fmt::format("verified without dispersion, which the copy lacks: {}",
                               fmt::join(verdict.left_out, ", ")));
}

}  // namespace

Status verify(const Arguments& arguments) {
  gwio::Model original = gwio::read(arguments.first, arguments.read);
  const gwio::Format format = arguments.via.value_or(original.source.format.value());
  const bool same_format = format == original.source.format;
  Verdict verdict;
  supply_velocity(original, arguments, verdict.losses);
  gwio::Model copy = through(original, format, arguments, verdict.losses);
  verdict.differences = gwio::diff(original, copy, {0, same_format && !original.source.binary});
  compare_results(std::move(original), std::move(copy), arguments, verdict);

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
                {"left_out", verdict.left_out},
                {"results", std::move(results)}});
  } else if (!arguments.quiet) {
    print_verdict(verdict, models_decide, tolerance, passed);
  }
  return passed ? Status::success : Status::negative;
}

}  // namespace femconv
