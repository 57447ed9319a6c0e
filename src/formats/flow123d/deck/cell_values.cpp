// The Model's quantities, turned into the ones that Flow123d has.

#include "formats/flow123d/deck/cells.hpp"
#include "formats/flow123d/deck/conditions.hpp"
#include "formats/flow123d/tree/formula.hpp"
#include "model/traits.hpp"
#include "model/units.hpp"
#include "model/values.hpp"
#include "ops/data/sorption.hpp"

#include <gwio/hydraulics.hpp>

#include <cmath>
#include <utility>

namespace gwio::flow123d {
namespace {

double entry_or(const Column& column, std::size_t e, double otherwise) {
  return column.empty() || std::isnan(column[e]) ? otherwise : column[e];
}

// Gives `to` a value made from `from` wherever that has one.
template <class Make>
Column combined(Column to, const Column& from, Make make) {
  if (to.empty()) to.assign(from.size(), missing);
  for (Index e = 0; e < from.size(); ++e) {
    if (!std::isnan(from[e])) to[e] = make(e, to[e], from[e]);
  }
  return to;
}

double plus(double perhaps_missing, double more) {
  return std::isnan(perhaps_missing) ? more : perhaps_missing + more;
}

}  // namespace

Column Cells::stored(Quantity quantity, std::optional<Index> species, std::optional<double> time) {
  const Field* field = model.find(quantity, Location::elements, species);
  if (field == nullptr) return {};
  job.carried(*field);
  // A deck has one porosity, say, for all species. Those that agree lose nothing.
  for (Index s = 1; field->species == 0 && s < model.species.size(); ++s) {
    const Field* other = model.find(quantity, Location::elements, s);
    if (other != nullptr && other->unit == field->unit && other->times == field->times &&
        same_numbers(other->data, field->data))
      job.carried(*other);
  }
  if (field->level_count() > 1 && !time) {
    report(Effect::dropped, "the later values of field " + model.label(*field), steady_data_reason);
  }
  for (std::size_t level = 1; level < field->times.size(); ++level) {
    if (field->times[level] > model.time.start) times_.push_back(field->times[level]);
  }
  const std::span<const double> values =
      field->values(field->level_at(time.value_or(model.time.start)));
  Column column;
  text::reserve_large(column, values.size());
  column.assign(values.begin(), values.end());
  const double factor = factor_to(model, *field);
  for (std::size_t i = 0; factor != 1 && i < column.size(); ++i) column[i] *= factor;
  return column;
}

Column Cells::column(Quantity quantity, std::optional<Index> species, std::optional<double> time) {
  switch (quantity) {
    case Quantity::specific_storage: return storativity(time);
    case Quantity::sorption_isotherm:
    case Quantity::sorption_coefficient:
    case Quantity::sorption_parameter: return sorption(quantity, species);
    case Quantity::concentration_source: return substance_source(species, time);
    case Quantity::initial_pressure_head:
      return combined(stored(quantity, {}, time), stored(Quantity::initial_head, {}, time),
                      [&](Index e, double pressure, double head) {
                        return std::isnan(pressure) ? head - sampling_point(model.mesh, e)[2]
                                                    : pressure;
                      });
    case Quantity::water_source: {
      const Column recharge = stored(Quantity::recharge, {}, time);
      const Column sizes = recharge.empty() ? Column() : cross_sections(model);
      return combined(
          stored(quantity, {}, time), recharge,
          [&](Index e, double source, double inflow) { return plus(source, inflow / sizes[e]); });
    }
    case Quantity::cross_section: {
      Column thickness = stored(Quantity::aquifer_top, {}, time);
      const Column bottom = stored(Quantity::aquifer_bottom, {}, time);
      if (thickness.empty() && bottom.empty()) return stored(quantity, {}, time);
      report(Effect::approximated, "the aquifer's top and bottom", "only the thickness is kept");
      stored(quantity, {}, {});
      return cross_sections(model);
    }
    case Quantity::diffusion: {
      const Column bulk = stored(Quantity::bulk_diffusion, species, time);
      const Column porosity = bulk.empty() ? Column() : stored(Quantity::porosity, species, time);
      return combined(stored(quantity, species, time), bulk,
                      [&](Index e, double free, double more) {
                        return plus(free, more == 0 ? 0 : more / entry_or(porosity, e, 1));
                      });
    }
    case Quantity::mass_source: {
      const Column per_rock =
          model.physics.split_sources ? Column() : stored(quantity, species, time);
      const Column per_water = water_sources(species, time);
      const Column porosity =
          per_water.empty() ? Column() : stored(Quantity::porosity, species, time);
      return combined(per_rock, per_water, [&](Index e, double mass, double source) {
        return plus(mass, source * entry_or(porosity, e, 1));
      });
    }
    case Quantity::source_concentration:
      return model.physics.split_sources ? Column() : stored(quantity, species, time);
    default: return stored(quantity, species, time);
  }
}

Column Cells::storativity(std::optional<double> time) {
  const bool with_section = model.physics.transient_flow && !model.physics.lumped_storage &&
                            generation < Generation::con_1_8;
  Column storage = stored(Quantity::specific_storage, {}, time);
  const Column coefficients = stored(Quantity::storage_coefficient, {}, time);
  if (!with_section && coefficients.empty()) return storage;
  const Column sizes = cross_sections(model);
  for (std::size_t e = 0; with_section && e < storage.size(); ++e) storage[e] *= sizes[e];
  return combined(std::move(storage), coefficients, [&](Index e, double given, double coefficient) {
    return !std::isnan(given) ? given : with_section ? coefficient : coefficient / sizes[e];
  });
}

Column Cells::substance_source(std::optional<Index> species, std::optional<double> time) {
  const Column per_rock =
      model.physics.split_sources ? Column() : stored(Quantity::mass_source, species, time);
  const Column porosity = per_rock.empty() ? Column() : stored(Quantity::porosity, species, time);
  return combined(water_sources(species, time), per_rock, [&](Index e, double source, double mass) {
    return plus(source, mass == 0 ? 0 : mass / entry_or(porosity, e, 1));
  });
}

// The sources of a species that are given per volume of water.
Column Cells::water_sources(std::optional<Index> species, std::optional<double> time) {
  Column sources = stored(Quantity::concentration_source, species, time);
  // The old files have $Reactions for this.
  const bool is_listed = species && *species < model.species.size();
  const double production = is_listed && !has_old_files() ? model.species[*species].production : 0;
  if (production == 0) return sources;
  sources.resize(computed.size(), missing);
  for (double& source : sources) source = plus(source, production);
  return sources;
}

void Cells::take_sorption(std::optional<Index> species) {
  using enum Quantity;
  for (const Quantity quantity : {sorption_isotherm, sorption_coefficient, sorption_parameter,
                                  bulk_density, sorption_fraction, immobile_porosity}) {
    const Field* field = model.find(quantity, Location::elements, species);
    if (field == nullptr) continue;
    job.carried(*field);
    if (field->level_count() > 1)
      report(Effect::dropped, "the later values of field " + model.label(*field),
             "gwio writes sorption as it is at the start");
  }
}

// Flow123d's solid is a share of what the pores leave, so any other goes into the coefficient.
Column Cells::sorption(Quantity wanted, std::optional<Index> species) {
  take_sorption(species);
  const ops::Sorption given(model, species.value_or(0));
  const bool has_zones = model.physics.dual_porosity || !has_old_files();
  const ops::ElementValues fraction(model, Quantity::sorption_fraction, species.value_or(0));
  Column result(computed.size());
  for (Index e = 0; e < result.size(); ++e) {
    if (!computed[e]) continue;
    const double solid = given.solid(e, ops::Water::mobile);
    const double deck_solid = has_zones ? fraction.value_or(e, 1) * given.rock(e)
                                        : 1 - given.water(e, ops::Water::mobile);
    auto [type, first, second] = given.stated_curve(e);
    const bool has_no_solid = deck_solid == 0 && solid != 0 && first != 0 && type != Isotherm::none;
    if (type < Isotherm::none || type > Isotherm::langmuir || has_no_solid) {
      report(Effect::dropped, "some of the sorption",
             has_no_solid ? "the porosity leaves no solid" : "Flow123d does not have its isotherm");
      type = Isotherm::none;
    } else if (solid != deck_solid && deck_solid != 0) {
      (type == Isotherm::langmuir ? second : first) *= solid / deck_solid;
    }
    result[e] = wanted == Quantity::sorption_isotherm      ? static_cast<double>(type)
                : wanted == Quantity::sorption_coefficient ? first
                                                           : second;
  }
  return result;
}

std::vector<double> Cells::take_times() {
  std::vector<double> times = std::exchange(times_, {});
  times.push_back(model.time.start);
  sort_unique(times);
  return times;
}

void Cells::fill(Column& values, Quantity quantity, double fallback) {
  values.resize(computed.size(), missing);
  bool any = false;
  for (std::size_t e = 0; e < values.size(); ++e) {
    if (!std::isnan(values[e]) || !computed[e]) continue;
    values[e] = fallback;
    any = true;
  }
  if (any) {
    report(Effect::defaulted, std::string(name(quantity)),
           text::concat("it is ", fallback, " where the model gives none"));
  }
}

std::vector<Quantity> Cells::take_conductivities() {
  std::vector<Quantity> forms;
  for (const Field& field : model.fields) {
    if (!is_conductivity_form(field) || model.find(field.quantity) != &field) {
      continue;
    }
    job.carried(field);
    forms.push_back(field.quantity);
    const bool is_key =
        field.quantity == Quantity::conductivity || field.quantity == Quantity::anisotropy_tensor;
    if (field.level_count() > 1 && (has_old_files() || !is_key)) stored(field.quantity, {}, {});
  }
  return forms;
}

}  // namespace gwio::flow123d
