#include "formats/ftrans/data/block_writer.hpp"

#include <numeric>

namespace gwio::ftrans {
namespace {

std::vector<const Condition*> take_conditions(io::WriteJob& job) {
  std::vector<const Condition*> taken;
  for (const Condition& condition : job.model().conditions) {
    const bool has_place =
        condition.items.on == Location::sides || condition.items.on == Location::nodes;
    if (condition.process != Process::mass || condition.species.value_or(0) != 0 || !has_place ||
        std::find(condition_kinds.begin(), condition_kinds.end(), condition.kind) ==
            condition_kinds.end()) {
      continue;
    }
    job.carried(condition);
    taken.push_back(&condition);
  }
  return taken;
}

// The model's times, with an end and with steps.
TimeSettings settle_times(io::WriteJob& job) {
  TimeSettings time = job.model().time;
  const auto say = [&](Effect effect, const char* subject, const char* reason) {
    job.report().add(effect, Topic::settings, subject, reason);
  };
  if (time.start != 0)
    say(Effect::approximated, "the start time", "FTRANS starts at 0, so all times are shifted");
  if (time.save_step || !time.save_times.empty())
    say(Effect::dropped, "the times of saving", "FTRANS saves every step");
  if (!time.step_lengths.empty()) {
    const double end =
        std::accumulate(time.step_lengths.begin(), time.step_lengths.end(), time.start);
    if (!time.end || std::abs(end - *time.end) > 1e-3 * (*time.end - time.start)) time.end = end;
    return time;
  }
  if (!time.end || !(*time.end > time.start)) {
    say(Effect::defaulted, "the end time", "it is 1 after the start");
    time.end = time.start + 1;
  }
  constexpr double usual_steps = 100;
  constexpr double most_steps = 1e7;
  const double span = *time.end - time.start;
  if (!time.step || time.adaptive || !(span / *time.step > 0 && span / *time.step <= most_steps)) {
    say(time.step ? Effect::approximated : Effect::defaulted, "the time step",
        "it is a hundredth of the run");
    time.step = span / usual_steps;
  } else if (const double steps = span / *time.step;
             std::abs(steps - std::round(steps)) > 1e-9 * steps) {
    say(Effect::approximated, "the time step", "it is shortened so that equal steps fill the run");
  }
  return time;
}

void write_times(io::WriteJob& job, text::Output& out, const TimeSettings& time,
                 std::size_t steps) {
  const bool is_equidistant = time.step_lengths.empty();
  const auto is_length = [](double length) { return std::isnormal(length) && length > 0; };
  if (!is_length((time.end.value_or(0) - time.start) / static_cast<double>(steps)) ||
      !std::all_of(time.step_lengths.begin(), time.step_lengths.end(), is_length)) {
    throw ModelError("FTRANS needs time steps of a positive length, and the model has another");
  }
  out << heading::times << "\nTime_interval\n"
      << time.end.value_or(0) - time.start << "\nNumber_time_steps\n"
      << steps << "\nEquidistant\n"
      << (is_equidistant ? 1 : 0) << '\n';
  const auto* surplus = job.model().native.find<Surplus>();
  const std::vector<double>& lengths =
      is_equidistant && surplus != nullptr ? surplus->step_lengths : time.step_lengths;
  for (const double& length : lengths)
    out << (&length == lengths.data() ? "Time_mesh\n" : " ") << length;
  if (!lengths.empty()) out << '\n';
}

Physics settle_physics(io::WriteJob& job, const TransportData& data) {
  const Model& model = job.model();
  Physics physics = model.physics;
  const auto drop = [&](bool present, const char* subject) {
    if (present)
      job.report().add(Effect::dropped, Topic::physics, subject, "FTRANS has no place for it");
  };
  if (!physics.mass) {
    job.report().add(Effect::defaulted, Topic::physics, "the transport problem",
                     "the model has no solute transport, which is all that FTRANS computes");
  }
  drop(physics.flow, "the flow problem");
  drop(physics.heat, "heat transport");
  drop(physics.density_driven, "density-driven flow");
  drop(physics.convective_form, "the convective form of transport");
  drop(model.mesh.projection == Projection::axisymmetric, "the projection");
  const TransportScheme scheme = physics.scheme;
  if (scheme == TransportScheme::automatic || scheme == TransportScheme::explicit_upwind ||
      scheme == TransportScheme::discontinuous_galerkin) {
    physics.scheme = TransportScheme::fv_ncfe;
    job.report().add(scheme == TransportScheme::automatic ? Effect::noted : Effect::approximated,
                     Topic::settings, "the scheme of transport",
                     "it is FV-NCFE, which takes any triangles");
  }
  if (data.find({Quantity::plane_dispersion_tensor}, Location::elements) == nullptr)
    physics.prefer_dispersivities = true;
  if (model.time_unit != TimeUnit::second) {
    job.report().add(Effect::noted, Topic::settings,
                     text::concat("the unit of time, ", symbol(model.time_unit)),
                     "a deck does not state it");
  }
  return physics;
}

}  // namespace

void write_deck(io::WriteJob& job) {
  job.output();
  const Model& model = job.model();
  const Layout layout(job);
  const std::vector<Plane> planes = fracture_planes(model.mesh, layout);
  const TransportData data(job, layout, planes);
  const std::vector<const Condition*> conditions = take_conditions(job);

  Control control{model.title, settle_physics(job, data)};
  if (const auto* kept = model.native.find<Settings>()) {
    job.carried(*kept);
    control.settings = *kept;
  } else {
    control.settings = usual_settings(job);
    control.settings.nonlinear = data.is_nonlinear();
  }
  const auto open = [&](io::Reference& file, std::string_view ending) -> text::Output& {
    file.name = job.sibling_name(ending, "\"");
    return job.open_sibling(file.name).finite_only();
  };
  write_mesh(job, open(control.mesh, "_mesh.txt"), layout, planes);

  std::vector<double> times;
  if (control.physics.transient_transport) {
    const TimeSettings time = settle_times(job);
    times = step_times(time);
    write_times(job, open(control.times, "_time.txt"), time, times.size() - 1);
    control.evolving = {
        std::any_of(conditions.begin(), conditions.end(),
                    [](const Condition* condition) { return !condition->times.empty(); }),
        data.changes_in_time(Quantity::mass_source),
        data.changes_in_time(Quantity::plane_velocity_polynomial) ||
            data.changes_in_time(Quantity::porosity) ||
            data.changes_in_time(Quantity::plane_dispersion_tensor)};
  }
  BlockWriter writer(job, layout, data, control, times);
  writer.write_coefficients(open(control.coefficients, "_coefficients.txt"));
  if (control.physics.transient_transport)
    writer.write_initial(open(control.initial, "_initial.txt"));
  writer.write_conditions(open(control.conditions, "_boundary.txt"), conditions);
  write_control(job, control);
}

}  // namespace gwio::ftrans
