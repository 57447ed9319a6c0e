#include "formats/flow123d/deck/preparation.hpp"

#include "forms/cells/fins.hpp"
#include "forms/cells/markers.hpp"
#include "forms/solutes/solutes.hpp"
#include "model/traits.hpp"
#include "model/values.hpp"

#include <gwio/query.hpp>

#include <algorithm>
#include <cmath>

namespace gwio::flow123d {
namespace {

template <class Change>
void change_model(io::WriteJob& job, Change change) {
  Model model = job.take_model();
  change(model, job.report());
  job.adopt(std::move(model));
}

bool has_rates_of_decay(const Model& model) {
  return std::any_of(model.fields.begin(), model.fields.end(), [](const Field& field) {
    return field.quantity == Quantity::reaction_rate && has_nonzero(field.data);
  });
}

// A large deck that is only copied should not be held twice.
bool has_old_laws(const Model& model) {
  const auto is_new = [](const Field& field) {
    return field.quantity == Quantity::reaction_rate ||
           field.quantity == Quantity::initial_sorbed_concentration ||
           field.quantity == Quantity::initial_immobile_sorbed_concentration;
  };
  const auto has_chemistry = [](const Species& species) {
    return species.molar_mass != 1 || species.solubility;
  };
  return model.decays.empty() && !(model.physics.sorption && model.physics.starts_in_equilibrium) &&
         std::none_of(model.fields.begin(), model.fields.end(), is_new) &&
         std::none_of(model.species.begin(), model.species.end(), has_chemistry);
}

// A deck has one porosity, so a species without its own must be restated with the first one's.
void share_porosity(Model& model, Report& report) {
  for (Index s = 1; s < model.species.size(); ++s) {
    const Field* first = model.find(Quantity::porosity, Location::elements, 0);
    if (first == nullptr || model.find(Quantity::porosity, Location::elements, s) != nullptr)
      continue;
    model.fields.emplace_back(Field(*first)).species = s;
    report.add(Effect::defaulted, Topic::physics, "field " + model.label(model.fields.back()),
               "it is that of the first species");
  }
}

void restate_for_old(Model& model, Report& report, bool is_galerkin) {
  forms::make_decays_of_rates(model);
  if (is_galerkin && model.decays.empty() && ops::sorbs_linearly(model))
    forms::retard_by_porosity(model, report);
  if (!is_galerkin) forms::start_clean(model, report);
  forms::decay_in({true, false, true, false}, model, report);
  forms::drop_chemistry(model, report);
  forms::give_decays_products(model, report);
}

}  // namespace

bool wants_galerkin(const Model& model, Generation generation) {
  const TransportScheme scheme = model.physics.scheme;
  if (!model.physics.mass || generation == Generation::ini ||
      scheme == TransportScheme::explicit_upwind)
    return false;
  // In 1.7, only the explicit scheme has reactions.
  const bool reacts = model.physics.dual_porosity || !model.decays.empty() ||
                      has_rates_of_decay(model) || !ops::sorbs_linearly(model);
  if (reacts && generation < Generation::con_1_8) return false;
  const auto disperses = [](const Field& field) {
    return role_of(field.quantity) == QuantityRole::dispersion && has_nonzero(field.data);
  };
  const auto is_of_flux = [](const Condition& one) {
    return one.process == Process::mass && one.kind != ConditionKind::dirichlet;
  };
  return scheme == TransportScheme::discontinuous_galerkin ||
         (generation == Generation::yaml && !model.physics.transient_transport) ||
         std::any_of(model.fields.begin(), model.fields.end(), disperses) ||
         (generation >= Generation::con_1_8 &&
          std::any_of(model.conditions.begin(), model.conditions.end(), is_of_flux));
}

void prepare_mesh(io::WriteJob& job, Generation generation) {
  if (forms::has_bare_faces(job.model())) change_model(job, forms::mark_bare_faces);
  // Stated neighbours leave no room for another element.
  const std::vector<Side> inner = job.model().mesh.links.complete
                                      ? std::vector<Side>()
                                      : forms::inner_condition_sides(job.model());
  if (!inner.empty())
    change_model(job, [&](Model& model, Report& report) { forms::add_fins(model, inner, report); });
  if (generation < Generation::con_1_7) return;
  change_model(job, [&](Model& model, Report& report) {
    forms::add_markers(model, report);
    Ids& ids = model.mesh.element_ids;
    if (generation == Generation::con_1_7 || std::is_sorted(ids.listed.begin(), ids.listed.end()))
      return;
    ids = {};
    report.add(Effect::approximated, Topic::naming, "the ids of elements",
               "Flow123d needs them in ascending order");
  });
}

void prepare_solutes(io::WriteJob& job, Generation generation) {
  if (!job.model().physics.mass) return;
  for (const Decay& decay : job.model().decays) {
    if (decay.given == Decay::Given::half_life ? !(decay.value > 0) : !std::isfinite(decay.value))
      throw ModelError("a decay needs a positive half-life or a finite rate");
  }
  const bool is_galerkin = wants_galerkin(job.model(), generation);
  const bool has_two_way_sources =
      generation == Generation::yaml || (generation == Generation::con_1_8 && is_galerkin);
  if (!has_two_way_sources) forms::report_one_way_sources(job.model(), job.report());
  if (generation < Generation::con_1_8 && has_old_laws(job.model()) && !is_galerkin) return;
  change_model(job, [&](Model& model, Report& report) {
    // The steps below add and multiply the values of different fields.
    const auto needs_factor = [&](const Field& field) {
      return has_meaning(field.quantity) && factor_to(model, field) != 1;
    };
    if (std::any_of(model.fields.begin(), model.fields.end(), needs_factor)) {
      const TimeUnit time = model.time_unit;
      model = in_standard_units(std::move(model), time);
    }
    share_porosity(model, report);
    if (generation < Generation::con_1_8) return restate_for_old(model, report, is_galerkin);
    if (!is_galerkin) forms::make_decays_of_rates(model);
    if (has_two_way_sources) forms::make_losses_sources(model, report);
    forms::give_decays_products(model, report);
  });
}

void report_idle_transport(Cells& cells, bool is_galerkin) {
  const Model& model = cells.model;
  for (const Field& field : model.fields) {
    const QuantityRole role = role_of(field.quantity);
    if (cells.job.is_carried(field) || role == QuantityRole::none || role == QuantityRole::result)
      continue;
    if (!process_affected(model, field)) {
      cells.job.dropped(field, "it has no effect on the problem that is posed");
    } else if (role == QuantityRole::dispersion && !is_galerkin) {
      cells.job.dropped(
          field, cells.generation == Generation::ini
                     ? "an .ini deck has no dispersion; a YAML deck has"
                 : model.physics.scheme == TransportScheme::explicit_upwind
                     ? "the explicit scheme has no dispersion"
                     : "Flow123d 1.7 has dispersion or reactions, not both; a YAML deck has both");
    } else if (field.quantity == Quantity::reaction_rate) {
      cells.job.dropped(
          field, "this kind of deck has only first-order decay, at one rate for all elements");
    } else if (role == QuantityRole::heat || field.quantity == Quantity::initial_temperature) {
      cells.job.dropped(field, "this kind of deck has no heat transport");
    }
  }
}

}  // namespace gwio::flow123d
