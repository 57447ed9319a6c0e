#include "formats/feflow/schema/materials.hpp"
#include "formats/feflow/write/draft.hpp"

#include <cmath>
#include <unordered_map>

namespace gwio::feflow {
namespace {

// The version of the real files whose layout a new model follows.
constexpr const char* written_version = "7.007";
constexpr double standard_first_step = 0.001;
constexpr double standard_duration = 365;

// A bare mesh poses no problem, so its conditions, initial values and results say which it is.
bool poses(const Draft& draft, Process process, bool stated) {
  const Model& model = draft.model;
  if (stated || model.physics != Physics{}) return stated;
  const Quantity result =
      process == Process::heat ? Quantity::temperature : Quantity::concentration;
  if (model.results && model.results->size() > 0 && model.results->step(0).find(result) != nullptr)
    return true;
  const Quantity initial = unknown_of(process).initial;
  return std::any_of(model.conditions.begin(), model.conditions.end(),
                     [&](const Condition& one) { return one.process == process; }) ||
         std::any_of(model.fields.begin(), model.fields.end(),
                     [&](const Field& one) { return one.quantity == initial; });
}

void choose_class(Draft& draft) {
  const Physics& physics = draft.model.physics;
  Header& header = draft.all.header;
  const bool mass = poses(draft, Process::mass, physics.mass);
  const bool heat = poses(draft, Process::heat, physics.heat);
  header.problem = mass && heat ? ProblemClass::mass_and_heat
                   : mass       ? ProblemClass::mass
                   : heat       ? ProblemClass::heat
                                : ProblemClass::flow;
  header.species =
      mass ? static_cast<Index>(std::max<std::size_t>(draft.model.species.size(), 1)) : 0;
  if (!mass && !draft.model.species.empty()) {
    draft.report(Effect::dropped, Topic::physics, "the list of species",
                 "the model poses no mass transport");
  }
  if (physics.transient_flow) {
    header.time_mode = TimeMode::transient;
    if ((mass || heat) && !physics.transient_transport) {
      draft.report(Effect::approximated, Topic::physics, "steady transport",
                   "in transient flow, FEFLOW's is transient");
    }
  } else if (mass || heat || header.time_mode != TimeMode::steady_flow) {
    header.time_mode = physics.transient_transport ? TimeMode::steady_flow : TimeMode::steady;
  }
  header.unsaturated = physics.unsaturated;
  header.unconfined = physics.free_surface;
  header.sorption = physics.isotherm == Isotherm::freundlich   ? SorptionType::freundlich
                    : physics.isotherm == Isotherm::saturating ? SorptionType::langmuir
                                                               : SorptionType::henry;
  if (physics == Physics{}) {
    draft.report(Effect::defaulted, Topic::physics, "the problem class",
                 "steady, confined and saturated");
  } else if (!physics.flow) {
    draft.report(Effect::defaulted, Topic::physics, "the flow problem",
                 "FEFLOW always computes the flow");
  }
}

// In the divergence form, a boundary without a condition holds the solute back. In other programs
// it flows out, so their models get that form only for the sake of a total flux.
void choose_transport_form(Draft& draft) {
  const Model& model = draft.model;
  if (draft.header().problem == ProblemClass::flow) {
    draft.all.divergence =
        draft.layout.lists(Keyword::divergence) && !draft.keeps_as_text(Keyword::divergence);
    return;
  }
  const bool has_total_flux =
      std::any_of(model.conditions.begin(), model.conditions.end(),
                  [](const Condition& one) { return one.kind == ConditionKind::total_flux; });
  const bool had_transport = !draft.is_new(Process::mass) || !draft.is_new(Process::heat);
  draft.all.divergence = !model.physics.convective_form && (had_transport || has_total_flux);
  if (!draft.all.divergence && !model.physics.convective_form) {
    draft.report(Effect::noted, Topic::physics, "the transport equation",
                 "it gets FEFLOW's convective form, in which solute leaves with the water");
  }
}

void report_other_physics(const Draft& draft) {
  const Model& model = draft.model;
  const Physics& physics = model.physics;
  const auto dropped = [&](bool present, Topic topic, const char* subject) {
    if (present) draft.report(Effect::dropped, topic, subject, "FEFLOW has no such option");
  };
  dropped(physics.dual_porosity, Topic::physics, "dual porosity");
  dropped(physics.split_sources, Topic::physics, "sources that depend on the concentration");
  dropped(physics.p_laplacian != 0, Topic::physics, "nonlinear diffusion");
  dropped(physics.scheme != TransportScheme::automatic || physics.explicit_weight != 0,
          Topic::settings, "the transport scheme");
  dropped(has_production(model), Topic::physics, "the production of species");
  if (physics.coupling != CouplingLaw::continuous &&
      model.mesh.element_count() > draft.header().elements) {
    draft.report(Effect::approximated, Topic::physics, "the exchange between dimensions",
                 "a discrete feature has the head of the mesh around it");
  }
}

void draft_steps(Draft& draft) {
  const TimeSettings& time = draft.model.time;
  Statements& all = draft.all;
  Header& header = all.header;
  const double start = draft.in_days(time.start);
  const bool has_steps = time.end || time.step || !time.step_lengths.empty();
  if ((draft.wants(Keyword::initial_time) && !draft.keeps_as_text(Keyword::initial_time)) ||
      (start != 0 && !has_steps) || all.settings.first_step_time) {
    all.initial_time = start;
  }
  if (!has_steps && !draft.foreign && header.time_mode == draft.layout.header.time_mode) return;
  all.steps = {all.settings.first_step_time.value_or(start)};
  double end = start + standard_duration;
  if (time.step_lengths.empty()) {
    all.steps.push_back(time.step ? draft.in_days(*time.step) : standard_first_step);
  } else {
    end = start;
    for (const double length : time.step_lengths)
      end += all.steps.emplace_back(draft.in_days(length));
  }
  all.steps.push_back(time.end ? draft.in_days(*time.end) : end);
  if (time.step_lengths.empty() && header.time_mode != TimeMode::steady) {
    if (!time.end)
      draft.report(Effect::defaulted, Topic::physics, "the end time", "365 days after the start");
    if (!time.step)
      draft.report(Effect::defaulted, Topic::settings, "the time step",
                   "adaptive, from 0.001 days");
  }

  if (!time.step_lengths.empty()) {
    header.stepping = Stepping::listed;
    header.step_count = static_cast<Id>(time.step_lengths.size());
    return;
  }
  const bool adaptive = time.adaptive || !time.step;
  header.stepping =
      adaptive ? static_cast<Stepping>(std::max(header.options.predictor, Predictor::euler))
               : Stepping::constant;
  const std::array steps{all.steps[0], all.steps[1], all.steps[2]};
  if (draft.layout.counted_steps == steps && header.stepping == draft.layout.header.stepping)
    return;
  const double count = adaptive ? 1 : std::ceil((steps[2] - steps[0]) / steps[1] - 1e-9);
  header.step_count =
      count >= 1 ? static_cast<Id>(std::min<double>(count, std::numeric_limits<int>::max())) : 1;
}

void draft_stages(Draft& draft) {
  const TimeSettings& time = draft.model.time;
  Stages stages;
  for (const double moment : time.save_times) stages.times.push_back(draft.in_days(moment));
  if (time.save_step) {
    constexpr double most_stages = 1e5;
    const double count =
        std::floor((time.end.value_or(missing) - time.start) / *time.save_step + 1e-9);
    if (!stages.times.empty() || !(count >= 0 && count <= most_stages)) {
      draft.report(Effect::dropped, Topic::settings, "the interval between saved results",
                   "FEFLOW needs a list of times");
    } else {
      for (int i = 0; i <= static_cast<int>(count); ++i)
        stages.times.push_back(draft.in_days(time.start + i * *time.save_step));
    }
  }
  Settings& settings = draft.all.settings;
  if (!stages.times.empty() && !settings.unsaved_stages.empty()) {
    draft.report(Effect::dropped, Topic::settings, "the stages that are not saved",
                 "TSTAGES holds the saved ones");
  }
  if (stages.times.empty()) stages = {false, settings.unsaved_stages};
  if (stages.times.empty()) return;
  if (stages.saved && (draft.foreign || !draft.layout.lists(Keyword::stages)))
    settings.option("UseAsOutputSteps") = "true";
  draft.all.stages = std::move(stages);
}

void draft_species(Draft& draft) {
  const std::vector<Species>& species = draft.model.species;
  const std::vector<SpeciesOptions>& options = draft.all.settings.species;
  const bool named = std::any_of(species.begin(), species.end(),
                                 [](const Species& one) { return !one.name.empty(); });
  if (!draft.foreign && draft.header().species == draft.layout.header.species && !named &&
      options.empty())
    return;
  const bool options_fit = options.size() == draft.header().species;
  if (!options_fit && !options.empty()) {
    draft.report(Effect::dropped, Topic::physics, "the kinetics of SPECIES",
                 "the number of species has changed");
    if (draft.all.settings.reference_values)
      draft.all.settings.reference_values->by_species.clear();
  }
  for (Index s = 0; s < draft.header().species; ++s) {
    draft.all.species.push_back(
        {s < species.size() ? draft.safe_name(species[s].name, "", "species") : "",
         options_fit ? options[s] : SpeciesOptions{}});
  }
}

void draft_series(Draft& draft) {
  std::unordered_map<Id, std::vector<const SeriesOptions*>> options;
  const std::vector<SeriesOptions>& all_options = draft.all.settings.series;
  for (auto one = all_options.rbegin(); one != all_options.rend(); ++one)
    options[one->series].push_back(&*one);
  for (const TimeSeries& series : draft.model.time_series) {
    if (series.id != static_cast<int>(series.id)) {
      throw UnsupportedError(text::concat("FEFLOW cannot hold the id of time series ", series.id));
    }
    // It stands for a series that the file named, but did not give.
    if (series.times.empty() && options[series.id].empty()) continue;
    SeriesRow row{static_cast<int>(series.id), draft.safe_name(series.name, "\"", "time series"),
                  SeriesRow::linear, series.cyclic};
    switch (series.interpolation) {
      case Interpolation::linear: break;
      case Interpolation::steps: row.type = SeriesRow::steps; break;
      case Interpolation::akima_linear: row.type = SeriesRow::akima_linear; break;
      case Interpolation::akima_cubic: row.type = SeriesRow::akima_cubic; break;
      case Interpolation::unknown:
        draft.report(Effect::defaulted, Topic::physics,
                     text::concat("the interpolation of time series ", series.id), "linear");
    }
    for (std::size_t i = 0; i < series.times.size(); ++i)
      row.points.push_back({draft.in_days(series.times[i]), series.values[i]});
    if (std::vector<const SeriesOptions*>& left = options[series.id]; !left.empty()) {
      row.options = *left.back();
      left.pop_back();
    }
    draft.all.series.push_back(std::move(row));
  }
}

}  // namespace

void draft_problem(Draft& draft) {
  Header& header = draft.all.header;
  header.title = draft.safe_name(draft.model.title, "", "title");
  if (draft.foreign) header.version = written_version;
  header.options = draft.all.settings.problem;
  choose_class(draft);
  choose_transport_form(draft);
  report_other_physics(draft);
  draft.all.lumped = draft.model.physics.lumped_storage;
  draft_steps(draft);
  draft_stages(draft);
  draft_species(draft);
  draft_series(draft);
}

}  // namespace gwio::feflow
