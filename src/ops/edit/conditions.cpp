#include "model/label.hpp"
#include "model/series.hpp"
#include "model/traits.hpp"
#include "model/units.hpp"
#include "model/values.hpp"
#include "ops/data/element_values.hpp"
#include "ops/data/moving.hpp"
#include "ops/edit/places.hpp"
#include "ops/edit/values.hpp"
#include "ops/mesh/selections.hpp"
#include "text/buffer.hpp"
#include "text/strings.hpp"

#include <map>

namespace gwio {
namespace {

// Which conditions a label means. Without a kind or a species, it means all.
struct ConditionName {
  Process process = Process::flow;
  std::optional<ConditionKind> kind{};
  std::optional<Index> species{};

  bool shares_unknown(const Condition& one) const {
    return one.process == process && (!species || one.species.value_or(*species) == *species);
  }
  bool fits(const Condition& one) const {
    return shares_unknown(one) && one.kind == kind.value_or(one.kind);
  }
};

template <class Enum>
Enum enumerator_named(std::string_view word, Enum last, const char* noun) {
  std::string all;
  for (int i = 0; i <= static_cast<int>(last); ++i) {
    if (name(static_cast<Enum>(i)) == word) return static_cast<Enum>(i);
    all += text::concat(i == 0 ? "" : ", ", name(static_cast<Enum>(i)));
  }
  throw ModelError(text::concat("there is no ", noun, ' ', text::quoted(word)),
                   "choose one of " + all);
}

ConditionName parse_name(const Model& model, std::string_view label,
                         std::vector<Species>& species) {
  const std::vector<std::string_view> words = text::split(split_label(label).name);
  if (words.empty() || words.size() > 2)
    throw ModelError("expected a process and a kind, like 'flow well', found " +
                     text::quoted(label));
  ConditionName parsed{enumerator_named(words[0], Process::heat, "process")};
  if (words.size() == 2)
    parsed.kind = enumerator_named(words[1], ConditionKind::gradient, "kind of condition");
  parsed.species = ops::species_in(model, label, species);
  if (parsed.species && parsed.process != Process::mass)
    throw ModelError("only a condition of mass has a species");
  return parsed;
}

Condition part_of(const Condition& whole, const std::vector<Index>& positions) {
  Condition part = whole;
  part.items = {whole.items.on};
  for (const Index i : positions) {
    if (is_local(whole.items.on)) {
      part.items.sides.push_back(whole.items.sides[i]);
    } else {
      part.items.indices.push_back(whole.items.indices[i]);
    }
  }
  if (!whole.values.empty())
    part.values = ops::gather(whole.values, whole.level_count(), 1, positions);
  if (!whole.coefficients.empty())
    part.coefficients = ops::gather(whole.coefficients, 1, 1, positions);
  return part;
}

struct Parted {
  std::vector<Condition> taken;
  std::vector<Condition> kept;
};

template <class Takes>
Parted part_conditions(const Model& model, Takes takes) {
  Parted parted;
  for (const Condition& condition : model.conditions) {
    std::vector<Index> taken;
    std::vector<Index> kept;
    for (Index i = 0; i < condition.items.size(); ++i)
      (takes(condition, i) ? taken : kept).push_back(i);
    if (!taken.empty()) parted.taken.push_back(part_of(condition, taken));
    if (!kept.empty() || taken.empty()) parted.kept.push_back(part_of(condition, kept));
  }
  return parted;
}

Parted take_named(const Model& model, std::string_view label, std::string_view set) {
  validate(model);
  std::vector<Species> species = model.species;
  const ConditionName named = parse_name(model, label, species);
  const ops::SetPlace place(model, set);
  Parted parted = part_conditions(model, [&](const Condition& one, Index i) {
    return named.fits(one) && place.holds(one.items, i);
  });
  if (!parted.taken.empty()) return parted;
  throw ModelError("the model has no condition " + text::quoted(label) +
                   (set.empty() ? "" : " on " + text::quoted(set)));
}

Id add_series(std::vector<TimeSeries>& all, TimeSeries series) {
  Id last = 0;
  bool is_taken = series.id < 1;
  for (const TimeSeries& one : all) {
    last = std::max(last, one.id);
    is_taken = is_taken || one.id == series.id;
  }
  if (is_taken) series.id = last + 1;
  return all.emplace_back(std::move(series)).id;
}

// One number for each node, and another for each side.
std::pair<Location, Side> item_key(const Selection& items, std::size_t position) {
  return {items.on, is_local(items.on) ? items.sides[position] : Side{items.indices[position]}};
}

class ConditionSetter {
 public:
  ConditionSetter(const Model& model, std::string_view label, std::string_view set, Report& report)
      : species(model.species),
        series(model.time_series),
        place(model, set),
        model_(model),
        report_(report),
        named_(parse_name(model, label, species)) {
    if (!named_.kind)
      throw ModelError("expected a process and a kind, like 'flow well', found " +
                       text::quoted(label));
    if (named_.process == Process::mass && !named_.species && species.size() > 1)
      throw ModelError("the model has several species",
                       "name one, as in 'mass dirichlet/" + species[0].name + "'");
    if (named_.process == Process::mass && species.size() == 1) named_.species = 0;
    made_ = {named_.process, *named_.kind, named_.species};
    choose_items(set);
  }

  std::vector<Condition> conditions_with(const EditValue& value) {
    std::map<std::pair<Location, Side>, Index> positions;
    for (Index i = 0; i < made_.items.size(); ++i) positions[item_key(made_.items, i)] = i;
    Parted parted = part_conditions(model_, [&](const Condition& one, Index i) {
      return named_.shares_unknown(one) && positions.contains(item_key(one.items, i));
    });
    put_values(value);
    // Items that had this kind of condition keep all of it but the values.
    std::vector<bool> plain(made_.items.size(), true);
    for (const Condition& old : parted.taken) {
      report_replaced(old);
      if (old.kind != made_.kind) continue;
      std::vector<Index> own;
      for (std::size_t i = 0; i < old.items.size(); ++i) {
        const Index position = positions.at(item_key(old.items, i));
        if (!old.coefficients.empty()) made_.coefficients[position] = old.coefficients[i];
        if (plain[position] && (old.constraints.any() || old.native_flags != 0))
          own.push_back(position);
      }
      if (own.empty()) continue;
      for (const Index position : own) plain[position] = false;
      Condition& heir = parted.kept.emplace_back(part_of(made_, own));
      heir.constraints = old.constraints;
      if (heir.unit != old.unit) heir.constraints.unit = bound_unit(model_, old);
      heir.native_flags = old.native_flags;
    }
    if (has_gaps(made_.coefficients))
      throw ModelError("a Cauchy condition on sides needs a rate", "set transfer_rate_in first");
    if (const std::vector<Index> rest = ops::marked_indices(plain); !rest.empty())
      parted.kept.push_back(part_of(made_, rest));
    return std::move(parted.kept);
  }

  std::vector<Species> species;
  std::vector<TimeSeries> series;
  ops::SetPlace place;

 private:
  void choose_items(std::string_view set) {
    const bool is_sided =
        std::any_of(model_.conditions.begin(), model_.conditions.end(),
                    [](const Condition& one) { return one.items.on == Location::sides; });
    const bool is_well = made_.kind == ConditionKind::well;
    Selection& items = made_.items = {is_sided && !is_well ? Location::sides : Location::nodes};
    for (const Condition& one : model_.conditions) {
      if (!set.empty() || !named_.fits(one) || one.items.on != items.on) continue;
      items.indices.insert(items.indices.end(), one.items.indices.begin(), one.items.indices.end());
      items.sides.insert(items.sides.end(), one.items.sides.begin(), one.items.sides.end());
    }
    sort_unique(items.indices);
    sort_unique(items.sides);
    if (items.size() > 0) return;
    if (set.empty() && is_well)
      throw ModelError("the model has no wells, so a new one needs a set");
    if (set.empty())
      report_.add(Effect::noted, Topic::physics, subject(), "it is on the whole outer boundary");
    items = place.items(items.on);
    if (items.size() == 0)
      throw ModelError(text::concat("the set ", text::quoted(set), " has no ", name(items.on),
                                    " for a condition"));
    if (place.is_lower_dimensional()) require_embedded(set);
  }

  void require_embedded(std::string_view set) const {
    const Mesh& mesh = model_.mesh;
    const unsigned highest = mesh.dimension();
    std::vector<bool> in_body(mesh.nodes.size());
    for (Index e = 0; e < mesh.element_count(); ++e) {
      if (dimension(mesh.types[e]) < highest) continue;
      for (const Index node : mesh.element(e)) in_body[node] = true;
    }
    const std::vector<Index>& nodes = made_.items.indices;
    if (std::all_of(nodes.begin(), nodes.end(), [&](Index node) { return in_body[node]; })) return;
    throw ModelError(
        "the set " + text::quoted(set) + " has nodes that are not those of the mesh around it",
        "embed it when you make the mesh, in Gmsh with 'In Surface' or 'In Volume'");
  }

  void put_values(const EditValue& value) {
    made_.unit = value.unit;
    for (const Condition& one : model_.conditions) {
      if (made_.unit == Unit() && named_.fits(one)) made_.unit = one.unit;
    }
    if (fit_of(model_, made_) == UnitFit::none)
      required_factor(made_.unit, standard_unit(made_.process, made_.kind, model_.time_unit),
                      subject());
    if (value.series) {
      made_.series = add_series(series, ops::series_for(model_, value));
    } else {
      made_.values = ops::sample(model_.mesh, value, made_.items);
    }
    if (made_.kind != ConditionKind::cauchy || made_.items.on != Location::sides) return;
    const ops::ElementValues rates(model_, Quantity::transfer_rate_in);
    for (const Side side : made_.items.sides)
      made_.coefficients.push_back(made_.process == Process::flow ? rates(side.element) : missing);
  }

  void report_replaced(const Condition& old) {
    const std::string what = "condition " + model_.label(old);
    if (old.kind != made_.kind) {
      report_.add(Effect::noted, Topic::physics,
                  text::concat(what, " on ", text::counted(old.items.size(), "item")),
                  "it is replaced");
    } else if (old.modulation) {
      report_.add(Effect::noted, Topic::physics, "the modulation of " + what, "it is replaced");
    } else if (old.head != made_.head) {
      report_.add(Effect::noted, Topic::physics, what,
                  "a hydraulic head replaces its pressure head");
    }
  }

  std::string subject() const { return "condition " + model_.label(made_); }

  const Model& model_;
  Report& report_;
  ConditionName named_;
  Condition made_;
};

// A model that poses a problem, and gives these elements a conductivity, means them to conduct.
bool is_meant_as_fracture(const Model& model, const Set& set) {
  if (model.physics == Physics{}) return false;
  return std::any_of(model.fields.begin(), model.fields.end(), [&](const Field& field) {
    if (!is_conductivity_form(field) && field.name != "feature_law") return false;
    return std::any_of(set.items.indices.begin(), set.items.indices.end(), [&](Index e) {
      return !std::isnan(field.data.at(std::size_t{e} * field.components));
    });
  });
}

}  // namespace

void set_condition(Model& model, std::string_view label, const EditValue& value,
                   std::string_view set, Report& report) {
  validate(model);
  ConditionSetter setter(model, label, set, report);
  model.conditions = setter.conditions_with(value);
  model.species = std::move(setter.species);
  model.time_series = std::move(setter.series);
  ops::adopt_time_unit(model, value, report);
  if (setter.place.is_lower_dimensional() && !is_meant_as_fracture(model, model.set(set)))
    mark_boundary(model, set);
}

void scale_condition(Model& model, std::string_view label, const EditValue& factor,
                     std::string_view set) {
  Parted parted = take_named(model, label, set);
  std::vector<TimeSeries> all_series = model.time_series;
  const SeriesTable table(model.time_series);
  std::map<std::pair<Id, double>, Id> copies;
  for (Condition& condition : parted.taken) {
    const std::vector<double> factors = ops::sample_factor(model.mesh, factor, condition.items);
    for (std::size_t i = 0; i < condition.values.size(); ++i)
      condition.values[i] *= factors[i % factors.size()];
    if (!condition.series) {
      parted.kept.push_back(std::move(condition));
      continue;
    }
    std::map<double, std::vector<Index>> alike;
    for (Index i = 0; i < factors.size(); ++i) alike[factors[i]].push_back(i);
    for (const auto& [times, positions] : alike) {
      const auto [copy, is_new] = copies.try_emplace({*condition.series, times});
      if (is_new) {
        TimeSeries scaled = *table.find(condition.series);
        for (double& value : scaled.values) value *= times;
        copy->second = add_series(all_series, std::move(scaled));
      }
      parted.kept.emplace_back(part_of(condition, positions)).series = copy->second;
    }
  }
  model.conditions = std::move(parted.kept);
  model.time_series = std::move(all_series);
}

void remove_condition(Model& model, std::string_view label, std::string_view set) {
  model.conditions = take_named(model, label, set).kept;
}

}  // namespace gwio
