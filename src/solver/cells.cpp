#include "solver/cells.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include <gwio/query.hpp>

namespace gwio::solver {
namespace {

// Times that differ by less than this share of a span are one.
constexpr double time_slack = 1e-9;

bool is_sample(const Model& model, const std::vector<double>& times, std::size_t level) {
  const double reach = model.time.sample_step.value_or(0) * (1 + 1e-6);
  return (level > 0 && times[level] - times[level - 1] <= reach) ||
         (level + 1 < times.size() && times[level + 1] - times[level] <= reach);
}

}  // namespace

std::vector<double> between(const std::set<double>& times, double from, double to) {
  std::vector<double> kept{from};
  const double slack = time_slack * (to - from);
  for (const double time : times) {
    if (time > kept.back() + slack && time < to - slack) kept.push_back(time);
  }
  if (to > from) kept.push_back(to);
  return kept;
}

Cells::Cells(const Model& in_cell_form)
    : model(in_cell_form), mesh(model.mesh), topology(model), sections(cross_sections(model)) {
  for (Index e = 0; e < mesh.element_count(); ++e) {
    volumes.push_back(std::abs(measure(mesh, e)) * sections[e]);
    if (volumes.back() > 0) continue;
    throw ModelError(name_of(e) + " has no volume", "gwio::check lists all such elements");
  }
}

std::vector<double> Cells::values(Quantity quantity, double otherwise, double time,
                                  std::optional<Index> species) const {
  std::vector<double> all(count(), otherwise);
  const Field* field = model.find(quantity, Location::elements, species.value_or(0));
  if (field == nullptr) return all;
  const std::vector<double> given = level_at(model, field->times, field->data, time);
  for (Index e = 0; e < count(); ++e) all[e] = std::isnan(given[e]) ? otherwise : given[e];
  return all;
}

std::span<const double> level_of(const Condition& condition, double time) {
  const std::size_t size = condition.items.size();
  const auto begun = std::upper_bound(condition.times.begin(), condition.times.end(), time) -
                     condition.times.begin();
  return std::span(condition.values).subspan(begun > 0 ? size * (begun - 1) : 0, size);
}

std::vector<double> level_at(const Model& model, const std::vector<double>& times,
                             const std::vector<double>& levels, double time) {
  const std::size_t size = levels.size() / std::max<std::size_t>(times.size(), 1);
  const auto next =
      static_cast<std::size_t>(std::upper_bound(times.begin(), times.end(), time) - times.begin());
  const std::span<const double> from_now =
      std::span(levels).subspan(next > 0 ? size * (next - 1) : 0);
  std::vector<double> values(from_now.begin(),
                             from_now.begin() + static_cast<std::ptrdiff_t>(size));
  if (next == 0 || next == times.size() || !is_sample(model, times, next)) return values;
  const double begin = std::max(times[next - 1], times[next] - model.time.sample_step.value_or(0));
  for (std::size_t i = 0; time > begin && i < size; ++i) {
    if (!std::isnan(from_now[size + i]))
      values[i] += (from_now[size + i] - values[i]) * (time - begin) / (times[next] - begin);
  }
  return values;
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

std::vector<double> with_changes(const Model& model, double from, double to,
                                 std::optional<Process> only) {
  std::set<double> times;
  const auto is_within = [&](double time) { return time > from && time < to; };
  for (const Field& field : model.fields) {
    if (only && field.level_count() > 1 && process_affected(model, field) != only) continue;
    // Formats differ in whether they keep a level that repeats the one before.
    for (std::size_t level = 1; level < field.times.size(); ++level) {
      const std::span<const double> values = field.values(level);
      if (is_within(field.times[level]) && !is_sample(model, field.times, level) &&
          !std::equal(values.begin(), values.end(), field.values(level - 1).begin())) {
        times.insert(field.times[level]);
      }
    }
  }
  for (const Condition& condition : model.conditions) {
    if (only && condition.process != only) continue;
    for (std::size_t level = 0; level < condition.times.size(); ++level) {
      if (is_within(condition.times[level]) && !is_sample(model, condition.times, level))
        times.insert(condition.times[level]);
    }
  }
  return between(times, from, to);
}

std::size_t step_count(double span, double longest) {
  const double count = std::ceil(span / longest * (1 - time_slack));
  if (!(count < 1e10)) {
    throw UnsupportedError(fmt::format("a span of {:g} would take {:g} steps", span, count),
                           "shorten the run, or choose an implicit scheme (SolveOptions::scheme)");
  }
  return std::max<std::size_t>(1, static_cast<std::size_t>(count));
}

std::vector<double> step_ends(const Model& model, double from, double to, double last_step,
                              std::optional<Process> only) {
  const std::vector<double> marks = with_changes(model, from, to, only);
  TimeSettings time = model.time;
  if (time.step_lengths.empty()) {
    if (from > time.start)
      time.first_step = time.step_growth > 1 && last_step > 0
                            ? std::optional(*time.step_growth * last_step)
                            : std::nullopt;
    // The length of the run gives the usual step.
    time.end = from + (time.end.value_or(to) - time.start);
    time.start = from;
  }
  std::vector<double> ends = gwio::step_ends(time, marks);
  std::erase_if(ends, [&](double end) { return end <= from; });
  ends.insert(ends.begin(), from);
  return ends;
}

bool changes_between(const Model& model, std::initializer_list<Quantity> quantities, double from,
                     double to) {
  return std::any_of(model.fields.begin(), model.fields.end(), [&](const Field& field) {
    return std::count(quantities.begin(), quantities.end(), field.quantity) > 0 &&
           (field.level_at(from) != field.level_at(to) ||
            (model.time.sample_step && field.level_count() > 1));
  });
}

std::vector<const TimeSeries*> series_in_use(const Model& model, Process process) {
  std::set<std::optional<Id>> ids;
  for (const Condition& condition : model.conditions) {
    if (condition.process != process) continue;
    ids.insert({condition.series, condition.modulation});
    const Constraints& bounds = condition.constraints;
    for (const auto& bound :
         {bounds.minimum, bounds.maximum, bounds.minimum_head, bounds.maximum_head}) {
      if (bound) ids.insert(bound->series);
    }
  }
  std::vector<const TimeSeries*> used;
  for (const TimeSeries& series : model.time_series) {
    if (ids.contains(series.id)) used.push_back(&series);
  }
  return used;
}

void PartBooks::add(bool holds, double gain) {
  is_held_ |= holds;
  gain_ += gain;
  turnover_ += std::abs(gain);
}

bool PartBooks::needs_pin(const Model& model, Index element, const RunOptions& run) {
  if (std::exchange(is_held_, true)) return false;
  const std::string where = "the part with " + element_name(model.mesh, element) +
                            " has no Dirichlet or Newton (Cauchy) condition";
  if (std::abs(gain_) > 1e-9 * turnover_)
    throw ModelError(where + ", and its inflow and outflow differ", "it has no steady state");
  warn(run, model, where + "; its head is set to 0 there");
  return true;
}

}  // namespace gwio::solver
