#include "solver/cells.hpp"

#include "model/values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace gwio::solver {
namespace {

// Times that differ by less than this share of a span are one.
constexpr double time_slack = 1e-9;

std::vector<double> between(const std::set<double>& times, double from, double to) {
  std::vector<double> kept{from};
  const double slack = time_slack * (to - from);
  for (const double time : times) {
    if (time > kept.back() + slack && time < to - slack) kept.push_back(time);
  }
  if (to > from) kept.push_back(to);
  return kept;
}

}  // namespace

Cells::Cells(const Model& in_cell_form)
    : model(in_cell_form), mesh(model.mesh), topology(model), sections(cross_sections(model)) {
  for (Index e = 0; e < mesh.element_count(); ++e) {
    volumes.push_back(std::abs(measure(mesh, e)) * sections[e]);
    if (volumes.back() > 0) continue;
    throw ModelError(name_of(e) + " has no volume", "'femconv check' lists all such elements");
  }
}

std::vector<double> Cells::values(Quantity quantity, double otherwise, double time,
                                  std::optional<Index> species) const {
  std::vector<double> all(count(), otherwise);
  const Field* field = model.find(quantity, Location::elements, species.value_or(0));
  if (field == nullptr) return all;
  const std::span<const double> given = field->values(field->level_at(time));
  for (Index e = 0; e < count(); ++e) all[e] = std::isnan(given[e]) ? otherwise : given[e];
  return all;
}

std::string Cells::name_of(Index element) const {
  const Point at = centroid(mesh, element);
  return fmt::format("the element at ({:g}, {:g}, {:g})", at[0], at[1], at[2]);
}

std::span<const double> level_of(const Condition& condition, double time) {
  const std::size_t size = condition.items.size();
  return std::span(condition.values).subspan(size * level_in_force(condition.times, time), size);
}

std::vector<double> save_times(const TimeSettings& time) {
  if (!time.end || !(*time.end >= time.start)) {
    throw ModelError("the problem is transient, but has no end time after its start");
  }
  std::set<double> times(time.save_times.begin(), time.save_times.end());
  if (time.save_step > 0) {
    constexpr std::size_t most_frames = 100'000;
    const std::size_t count = step_count(*time.end - time.start, *time.save_step);
    if (count > most_frames) {
      throw UnsupportedError(fmt::format("the model asks for {} saved times", count),
                             "lengthen its save step");
    }
    for (std::size_t i = 1; i < count; ++i) {
      times.insert(time.start + static_cast<double>(i) * *time.save_step);
    }
  }
  return between(times, time.start, *time.end);
}

std::vector<double> with_changes(const Model& model, double from, double to) {
  std::set<double> times;
  const auto is_within = [&](double time) { return time > from && time < to; };
  for (const Field& field : model.fields) {
    // Formats differ in whether they keep a level that repeats the one before.
    for (std::size_t level = 1; level < field.times.size(); ++level) {
      const std::span<const double> values = field.values(level);
      if (is_within(field.times[level]) &&
          !std::equal(values.begin(), values.end(), field.values(level - 1).begin())) {
        times.insert(field.times[level]);
      }
    }
  }
  for (const Condition& condition : model.conditions) {
    for (const double time : condition.times) {
      if (is_within(time)) times.insert(time);
    }
  }
  return between(times, from, to);
}

std::size_t step_count(double span, double longest) {
  const double count = std::ceil(span / longest * (1 - time_slack));
  if (!(count < 1e10)) {
    throw UnsupportedError(fmt::format("a span of {:g} would take {:g} steps", span, count),
                           "shorten the run, or choose an implicit scheme (femconv: --scheme)");
  }
  return std::max<std::size_t>(1, static_cast<std::size_t>(count));
}

std::vector<double> step_ends(const Model& model, double from, double to) {
  const std::vector<double> marks = with_changes(model, from, to);
  const TimeSettings& time = model.time;
  const double usual = (time.end.value_or(to) - time.start) / 100;
  double longest = time.step > 0 ? *time.step : usual;
  if (time.adaptive) longest = std::max(longest, usual);
  std::vector<double> ends{from};
  for (std::size_t m = 1; m < marks.size(); ++m) {
    const double span = marks[m] - marks[m - 1];
    double listed = time.start;
    for (const double length : time.step_lengths) {
      listed += length;
      if (listed > ends.back() + 1e-9 * span && listed < marks[m] - 1e-9 * span)
        ends.push_back(listed);
    }
    const std::size_t count = time.step_lengths.empty() ? step_count(span, longest) : 1;
    for (std::size_t i = 1; i < count; ++i) {
      ends.push_back(marks[m - 1] + span * static_cast<double>(i) / static_cast<double>(count));
    }
    ends.push_back(marks[m]);
  }
  return ends;
}

void warn(const RunOptions& run, const Model& model, std::string message) {
  if (!run.on_warning) return;
  const std::u8string file = model.source.files.empty() ? u8"" : model.source.files[0].u8string();
  run.on_warning({{std::string(file.begin(), file.end())}, std::move(message)});
}

void report_progress(const RunOptions& run, std::string_view task, double fraction) {
  if (run.on_progress && !run.on_progress({task, fraction})) throw Cancelled("cancelled");
}

}  // namespace gwio::solver
