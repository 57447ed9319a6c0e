// What the solid holds at the start.

#include "forms/solutes/solutes.hpp"
#include "ops/data/moving.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace gwio::forms {
namespace {

struct ZoneStart {
  Water zone;
  Quantity dissolved;
  Quantity sorbed;
};
constexpr std::array zone_starts{
    ZoneStart{Water::mobile, Quantity::initial_concentration,
              Quantity::initial_sorbed_concentration},
    ZoneStart{Water::immobile, Quantity::initial_immobile_concentration,
              Quantity::initial_immobile_sorbed_concentration}};

// Gives each concentration `restate(sorption, element, zone, total mass per volume of water)`.
template <class Restate>
bool restate_start(Model& model, Restate restate) {
  bool has_changed = false;
  for (Index s = 0; s < species_count(model); ++s) {
    for (const ZoneStart& start : zone_starts) {
      const auto is_given = [&](Quantity quantity) {
        return model.find(quantity, Location::elements, s) != nullptr;
      };
      if (!is_given(start.dissolved) && !is_given(start.sorbed)) continue;
      Field& field = element_field(model, start.dissolved, own_species(model, s));
      const std::span<double> values = field.values(field.level_at(model.time.start));
      const Sorption sorption(model, s);
      const ElementValues given(model, start.sorbed, s);
      for (Index e = 0; e < model.mesh.element_count(); ++e) {
        if (std::isnan(values[e]) && !given.has(e)) continue;
        const double dissolved = std::isnan(values[e]) ? 0 : values[e];
        const double sorbed = model.physics.starts_in_equilibrium ? sorption.curve(e).at(dissolved)
                                                                  : given.value_or(e, 0);
        values[e] =
            restate(sorption, e, start.zone, sorption.total(e, start.zone, dissolved, sorbed));
        has_changed |= values[e] != dissolved;
      }
    }
  }
  remove_fields(model, {Quantity::initial_sorbed_concentration,
                        Quantity::initial_immobile_sorbed_concentration});
  return has_changed;
}

// Each element has a solid of its own, so the sharing cannot be done on nodes.
void move_start_to_elements(Model& model, Report& report) {
  const auto has = [&](Quantity ZoneStart::*phase, const Field& field) {
    return std::any_of(zone_starts.begin(), zone_starts.end(),
                       [&](const ZoneStart& start) { return start.*phase == field.quantity; });
  };
  const auto is_sorbed = [&](const Field& field) { return has(&ZoneStart::sorbed, field); };
  if (!sorbs(model) && std::none_of(model.fields.begin(), model.fields.end(), is_sorbed)) return;
  for (Field& field : model.fields) {
    if ((!is_sorbed(field) && !has(&ZoneStart::dissolved, field)) ||
        model.find(field.quantity, Location::elements, field.species.value_or(0)) != nullptr)
      continue;
    if (varies(field.data)) {
      report.add(Effect::approximated, Topic::discretisation, "field " + model.label(field),
                 "each element has the mean of its nodes or sides");
    }
    field = on_elements(model.mesh, field);
  }
}

}  // namespace

void start_clean(Model& model, Report& report) {
  if (!sorbs(model)) return;
  if (restate_start(model, [](const Sorption& /*sorption*/, Index /*element*/, Water /*zone*/,
                              double total) { return total; })) {
    report.add(Effect::noted, Topic::physics, "the initial concentration",
               "it includes the sorbed mass, since the solid starts clean and takes that up in the "
               "first step");
  }
  model.physics.starts_in_equilibrium = false;
}

void start_in_equilibrium(Model& model, Report& report) {
  if (model.physics.starts_in_equilibrium) return;
  move_start_to_elements(model, report);
  const auto share = [](const Sorption& sorption, Index element, Water zone, double total) {
    return sorption.dissolved(element, zone, total);
  };
  if (restate_start(model, share)) {
    report.add(Effect::noted, Topic::physics, "the initial concentration",
               "it is what stays in the water once the solid has taken up its share");
  }
  model.physics.starts_in_equilibrium = true;
}

void retard_by_porosity(Model& model, Report& report) {
  if (sorbs(model)) {
    start_in_equilibrium(model, report);
    std::vector<double> factors;
    const Sorption sorption(model, 0);
    for (Index e = 0; e < model.mesh.element_count(); ++e)
      factors.push_back(sorption.retardation(e));
    // These two are per volume of water, of which there now seems to be more.
    for (Field& field : model.fields) {
      using enum Quantity;
      constexpr std::array of_water{diffusion, concentration_source, source_exchange_rate};
      const bool shrinks = std::count(of_water.begin(), of_water.end(), field.quantity) > 0;
      if (field.on != Location::elements || (!shrinks && field.quantity != porosity)) continue;
      for (std::size_t i = 0; i < field.data.size(); ++i) {
        const double factor = factors[i % factors.size()];
        field.data[i] = shrinks ? field.data[i] / factor : field.data[i] * factor;
      }
    }
    report.add(Effect::noted, Topic::physics, "the linear sorption",
               "it is in the porosity, which is multiplied by the retardation");
  }
  model.physics.sorption = false;
  remove_fields(
      model, {Quantity::sorption_isotherm, Quantity::sorption_coefficient,
              Quantity::sorption_parameter, Quantity::sorption_fraction, Quantity::bulk_density});
}

}  // namespace gwio::forms
