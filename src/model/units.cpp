#include "model/units.hpp"

#include "model/traits.hpp"
#include "text/strings.hpp"

namespace gwio {
namespace {

Diagnostic unit_fault(const Unit& unit, const Unit& wanted, const std::string& subject) {
  const std::string fault =
      wanted == Unit() ? "gwio does not know" : "does not convert to " + wanted.symbol();
  return {{},
          subject + " has the unit " + text::quoted(unit.symbol()) + ", which " + fault,
          "",
          "units are spelt like m/d, m3/s, mg/l, ft2/d or gpm"};
}

std::string subject_of(const Model& model, const Field& field) {
  return "field " + text::quoted(model.label(field));
}
std::string subject_of(const Model& model, const Condition& condition) {
  return "condition " + text::quoted(model.label(condition));
}

// Equal symbols always convert, so the test needs another spelling.
bool is_known(const Unit& unit) { return Unit("1 " + unit.symbol()).factor_to(unit).has_value(); }

Unit implied_unit(const Model& model, const Field& field) {
  if (field.quantity == Quantity::plane_velocity_polynomial) {
    return standard_unit(Quantity::darcy_velocity, model.time_unit);
  }
  if (field.quantity == Quantity::coupling_factor &&
      model.physics.coupling == CouplingLaw::cross_section) {
    return Unit("1/s").with(model.time_unit);
  }
  return standard_unit(field.quantity, model.time_unit);
}

Unit standard_bound_unit(const Model& model, const Condition& condition) {
  const ConditionKind kind = bound_kind(condition);
  const bool is_own = gives_unknown(kind) || kind == condition.kind ||
                      (is_flux(kind) && condition.items.on == Location::sides);
  return standard_unit(condition.process, is_own ? kind : ConditionKind::well, model.time_unit);
}

}  // namespace

Unit unit_of(const Model& model, const Field& field) {
  return field.unit == Unit() ? implied_unit(model, field) : field.unit;
}

Unit unit_of(const Model& model, const Condition& condition) {
  if (condition.unit != Unit()) return condition.unit;
  return standard_unit(condition.process, condition.kind, model.time_unit);
}

ConditionKind bound_kind(const Condition& condition) {
  return condition.constraints.kind.value_or(condition.kind);
}

Unit bound_unit(const Model& model, const Condition& condition) {
  if (condition.constraints.unit != Unit()) return condition.constraints.unit;
  return bounds_own_values(condition) ? unit_of(model, condition)
                                      : standard_bound_unit(model, condition);
}

double required_factor(const Unit& unit, const Unit& wanted, const std::string& subject) {
  if (const std::optional<double> factor = unit.factor_to(wanted)) return *factor;
  throw ModelError(unit_fault(unit, wanted, subject));
}

double factor_to(const Model& model, const Field& field, const Unit& wanted) {
  const auto standard_like = [&](const Unit& unit) { return unit.si().with(model.time_unit); };
  Unit unit = unit_of(model, field);
  Unit target = wanted == Unit() ? implied_unit(model, field) : wanted;
  if (unit == Unit()) unit = standard_like(target);
  if (target == Unit() && is_known(unit)) target = standard_like(unit);
  return required_factor(unit, target, subject_of(model, field));
}

double factor_to(const Model& model, const Condition& condition, const Unit& wanted) {
  return required_factor(
      unit_of(model, condition),
      wanted == Unit() ? standard_unit(condition.process, condition.kind, model.time_unit) : wanted,
      subject_of(model, condition));
}

double concentration_factor(const Model& model, Index species, const Unit& wanted) {
  Unit unit = standard_unit(Quantity::concentration);
  for (const Location on : {Location::nodes, Location::elements}) {
    if (const Field* initial = model.find(Quantity::initial_concentration, on, species))
      unit = unit_of(model, *initial);
  }
  // An age or a probability is in the same unit everywhere.
  const std::optional<double> factor = unit.factor_to(wanted);
  return factor ? *factor : 1;
}

Unit without_mass(const Unit& unit, const Unit& concentration) {
  std::string symbol = unit.si().symbol();
  if (!symbol.starts_with("kg")) return unit;
  return Unit(symbol.replace(0, 2, "m3 " + concentration.symbol())).si().with(TimeUnit::day);
}

UnitFit fit_of(const Unit& unit, const Unit& standard) {
  if (unit.factor_to(standard)) return UnitFit::plain;
  const Unit summed = Unit("m " + standard.symbol());
  if (unit.factor_to(summed)) return UnitFit::per_thickness;
  for (const char* concentration : {"d", "1"}) {
    const Unit massless = without_mass(standard, Unit(concentration));
    if (unit.factor_to(massless) || unit.factor_to(Unit("m " + massless.symbol())))
      return UnitFit::massless;
  }
  return UnitFit::none;
}

UnitFit fit_of(const Model& model, const Field& field) {
  if (!has_meaning(field.quantity) || field.unit == Unit()) return UnitFit::plain;
  const Unit standard = implied_unit(model, field);
  if (standard == Unit()) {
    const bool fits = field.quantity == Quantity::cross_section
                          ? fit_of(field.unit, Unit("m")) != UnitFit::none
                          : is_known(field.unit);
    return fits ? UnitFit::plain : UnitFit::none;
  }
  const UnitFit fit = fit_of(field.unit, standard);
  const QuantityTraits& traits = traits_of(field.quantity);
  if (fit == UnitFit::per_thickness && !traits.may_be_summed) return UnitFit::none;
  return fit == UnitFit::massless && field.quantity == Quantity::bulk_density ? UnitFit::none : fit;
}

UnitFit fit_of(const Model& model, const Condition& condition) {
  const UnitFit fit =
      fit_of(unit_of(model, condition), standard_unit(condition.process, condition.kind));
  return fit == UnitFit::per_thickness && !is_flux(condition.kind) ? UnitFit::none : fit;
}

bool is_recharge_of_solid(const Mesh& mesh, const Field& field) {
  if (field.quantity != Quantity::recharge || field.on != Location::elements ||
      mesh.dimension() < 3)
    return false;
  for (std::size_t i = 0; i < field.data.size(); ++i) {
    if (std::abs(field.data[i]) > 0 && dimension(mesh.types[i % mesh.element_count()]) == 3)
      return true;
  }
  return false;
}

std::vector<Diagnostic> unit_faults(const Model& model) {
  std::vector<Diagnostic> faults;
  for (const Field& field : model.fields) {
    if (is_recharge_of_solid(model.mesh, field)) {
      faults.push_back({{},
                        subject_of(model, field) + " is per area, and has a value in a solid",
                        "",
                        std::string(recharge_remedy)});
    }
    if (fit_of(model, field) != UnitFit::none) continue;
    faults.push_back(unit_fault(field.unit, implied_unit(model, field), subject_of(model, field)));
  }
  for (const Condition& condition : model.conditions) {
    if (fit_of(model, condition) == UnitFit::none) {
      faults.push_back(unit_fault(condition.unit,
                                  standard_unit(condition.process, condition.kind, model.time_unit),
                                  subject_of(model, condition)));
    }
    const Unit& bounds = condition.constraints.unit;
    if (bounds == Unit() || fit_of(bounds, standard_bound_unit(model, condition)) != UnitFit::none)
      continue;
    faults.push_back(unit_fault(bounds, standard_bound_unit(model, condition),
                                "a bound of " + subject_of(model, condition)));
  }
  return faults;
}

void require_fitting_units(const Model& model) {
  const std::vector<Diagnostic> faults = unit_faults(model);
  if (!faults.empty()) throw ModelError(faults.front());
}

void state_units(Model& model) {
  for (Field& field : model.fields) field.unit = unit_of(model, field);
  for (Condition& condition : model.conditions) condition.unit = unit_of(model, condition);
}

}  // namespace gwio
