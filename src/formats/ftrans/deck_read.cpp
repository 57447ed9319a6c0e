#include "formats/ftrans/data/block_reader.hpp"

#include <cmath>
#include <numeric>

namespace gwio::ftrans {
namespace {

void read_times(const text::Source& source, Model& model) {
  text::Scanner in = after_heading(source, heading::times);
  TimeSettings& time = model.time;
  std::optional<Id> count;
  std::optional<bool> is_equidistant;
  text::Scanner list = in;
  for (in.skip_space(); !in.at_end(); in.skip_space()) {
    const text::Scanner start = in;
    const std::string key = text::to_lower(in.word());
    in.skip_space();
    const text::Scanner value = in;
    if (key == "time_interval") {
      time.end = in.finite("the length of the run");
      if (*time.end <= 0) value.expected("a positive length of the run");
    } else if (key == "number_time_steps") {
      count = in.integer("a number of steps", 1, no_index);
      source.expand(value.position(), static_cast<std::uint64_t>(*count), 8);
    } else if (key == "equidistant") {
      is_equidistant = in.integer("0 or 1", 0, 1) == 1;
    } else if (key == "time_mesh") {
      list = in;
      for (; !in.at_end() && !text::is_letter(in.peek()); in.skip_space()) {
        time.step_lengths.push_back(in.finite("the length of a step"));
      }
    } else {
      start.expected("Time_interval, Number_time_steps, Equidistant or Time_mesh");
    }
  }
  if (!time.end) in.expected("Time_interval");
  if (!count) in.expected("Number_time_steps");
  if (!is_equidistant) in.expected("Equidistant");
  std::vector<double>& lengths = time.step_lengths;
  if (*is_equidistant) {
    time.step = *time.end / static_cast<double>(*count);
    if (!std::isnormal(*time.step))
      in.fail("expected steps of some length, found that they have none");
    model.native.get<Surplus>().step_lengths.swap(lengths);
    return;
  }
  if (lengths.size() != static_cast<std::size_t>(*count)) {
    list.fail(text::concat("expected the lengths of ", *count, " steps in Time_mesh, found ",
                           lengths.size()));
  }
  const double sum = std::accumulate(lengths.begin(), lengths.end(), 0.0);
  // Lengths are often typed with few digits.
  if (*std::min_element(lengths.begin(), lengths.end()) < std::numeric_limits<double>::min() ||
      !(std::abs(sum - *time.end) <= 1e-3 * *time.end)) {
    list.fail(text::concat("expected positive lengths that add up to ", *time.end,
                           ", found the sum ", text::rounded(sum)));
  }
}

}  // namespace

void read_deck(io::ReadJob& job, const text::Source& control_file, Model& model) {
  const Control control = read_control(control_file);
  model.title = control.title;
  model.physics = control.physics;
  model.physics.mass = model.physics.sorption = true;
  model.time_unit = job.options().deck_time_unit;
  read_mesh(*job.open(control.mesh), model);
  const bool is_transient = model.physics.transient_transport;
  if (is_transient) read_times(*job.open(control.times), model);

  BlockReader reader(job, model, control,
                     is_transient ? step_times(model.time) : std::vector<double>());
  reader.read_coefficients(*job.open(control.coefficients));
  if (is_transient) reader.read_initial(*job.open(control.initial));
  reader.read_conditions(*job.open(control.conditions));
  model.native.get<Settings>() = control.settings;
}

}  // namespace gwio::ftrans
