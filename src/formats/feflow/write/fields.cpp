#include "formats/feflow/common/materials.hpp"
#include "formats/feflow/common/value_list.hpp"
#include "formats/feflow/write/draft.hpp"
#include "ops/moving.hpp"

#include <cmath>

namespace gwio::feflow {
namespace {

ValueListForm result_form(const Draft& draft) {
  return {decimals_for(draft.header().options.result_bytes), draft.threads()};
}

const Field* initial_field(const Draft& draft, Process process, Index copy) {
  const Quantity quantity = unknown_of(process).initial;
  const Field* on_nodes = draft.find(quantity, "", Location::nodes, species_of(process, copy));
  return on_nodes != nullptr
             ? on_nodes
             : draft.find(quantity, "", Location::elements, species_of(process, copy));
}

void write_initial(text::Output& out, const Draft& draft, Process process, Index copy) {
  const Unknown& unknown = unknown_of(process);
  const Unit unit{std::string(unknown.unit)};
  const Field* given = initial_field(draft, process, copy);
  Field moved;
  Column column;
  if (given != nullptr) {
    if (given->on == Location::elements) {
      moved = ops::on_nodes(draft.model.mesh, *given);
      draft.report(Effect::approximated, Topic::physics, "field " + draft.model.label(*given),
                   "each node gets the mean of its elements");
    }
    const Field& field = given->on == Location::elements ? moved : *given;
    column = draft.column(field, unit, 0, draft.listed_nodes(field));
    if (column.empty()) draft.job.dropped(*given, "its unit does not convert to " + unit.symbol());
    draft.job.carried(*given);
  }
  if (draft.foreign && (column.empty() || has_gaps(column.values()))) {
    const bool is_steady = process == Process::flow
                               ? draft.header().time_mode != TimeMode::transient
                               : draft.header().time_mode == TimeMode::steady;
    if (!is_steady)
      draft.report(Effect::defaulted, Topic::physics, std::string(name(unknown.initial)),
                   "0 where it is missing");
    std::vector<double>& values = column.changeable();
    values.resize(draft.header().nodes, 0);
    std::replace_if(
        values.begin(), values.end(), [](double value) { return std::isnan(value); }, 0);
  }
  out << '\n';
  write_value_list(out, column.values(), result_form(draft));
}

void draft_initial_values(Draft& draft) {
  for (const Process process : all_processes) {
    const Keyword keyword = keyword_of({process, Aspect::initial});
    bool any = draft.wants(keyword);
    for (Index copy = 0; copy < draft.header().copies(process); ++copy)
      any = any || initial_field(draft, process, copy) != nullptr;
    for (Index copy = 0; any && copy < draft.header().copies(process); ++copy) {
      draft.add(keyword, [&draft, process, copy](text::Output& out) {
        write_initial(out, draft, process, copy);
      });
    }
  }
}

struct Distribution {
  std::string name;
  const Field* field;
  unsigned component;
};

// Users' fields and results, which FEFLOW shows but does not compute with.
std::vector<Distribution> distributions_on(const Draft& draft, Location on) {
  std::vector<Distribution> all;
  for (const Field& field : draft.model.fields) {
    if (field.on != on || field.quantity == Quantity::native ||
        field.quantity > Quantity::temperature)
      continue;
    draft.job.carried(field);
    const std::string label = draft.model.label(field);
    if (field.level_count() > 1) {
      draft.report(Effect::approximated, Topic::results, "field " + label,
                   "only its values at the start time are written");
    }
    if (field.components > 1) {
      draft.report(Effect::approximated, Topic::results, "field " + label,
                   "each component is a distribution of its own");
    }
    for (unsigned c = 0; c < field.components; ++c) {
      std::string name = field.components == 1 ? label : text::concat(label, '_', c + 1);
      if (!field.unit.symbol().empty()) name += " [" + field.unit.symbol() + "]";
      name = draft.safe_name(name, "", "field");
      if (name.empty()) {
        name = "unnamed";
        draft.report(Effect::defaulted, Topic::naming, "the name of a field",
                     "a distribution needs one");
      }
      all.push_back({std::move(name), &field, c});
    }
  }
  return all;
}

void write_distributions(text::Output& out, const Draft& draft, Location on,
                         const std::vector<Distribution>& all) {
  const std::size_t kind = on == Location::nodes ? 0 : 1;
  std::vector<int> persistent = draft.all.settings.persistent_distributions[kind];
  if (persistent.size() > all.size() ||
      std::any_of(persistent.begin(), persistent.end(),
                  [&](int one) { return static_cast<std::size_t>(one) > all.size(); })) {
    draft.report(Effect::dropped, Topic::settings, "which distributions are persistent",
                 "some are no longer there");
    persistent.clear();
  }
  out << '\n'
      << text::Padded{static_cast<Id>(all.size()), 5} << ", "
      << text::Padded{on == Location::nodes ? draft.header().nodes : draft.header().elements, 7}
      << ", " << persistent.size() << '\n';
  for (const Distribution& distribution : all) {
    const Field& field = *distribution.field;
    const std::size_t count =
        on == Location::nodes ? draft.listed_nodes(field) : draft.header().elements;
    const std::span<const double> values = field.values(field.level_at(draft.model.time.start));
    std::vector<double> component;
    for (std::size_t i = 0; field.components > 1 && i < count; ++i)
      component.push_back(values[i * field.components + distribution.component]);
    out << distribution.name << '\n';
    write_value_list(out, field.components > 1 ? component : values.first(count),
                     result_form(draft));
  }
  if (persistent.empty()) return;
  const std::string& mark = draft.layout.persistent_marks[kind];
  if (!mark.empty()) out << mark << '\n';
  for (const int number : persistent) out << number << '\n';
}

void write_history(text::Output& out, const Draft& draft, const MaterialHistory& history,
                   const Field& field) {
  constexpr std::array kinds{ProblemClass::flow, ProblemClass::mass, ProblemClass::heat};
  const auto put = [&](std::initializer_list<Id> numbers) {
    out << text::Padded{static_cast<Id>(kinds.at(static_cast<std::size_t>(history.process))), 5};
    for (const Id number : numbers) out << ' ' << text::Padded{number, 5};
  };
  put({history.material, static_cast<Id>(field.times.size()), history.interpolation, history.cyclic,
       history.active});
  out << "\nMM_ENTRY_DATA\n";
  const Unit unit = history_field(history.process, history.material, draft.header()).unit;
  const double scale = unit.symbol().empty() ? 1 : field.unit.factor_to(unit).value_or(missing);
  if (std::isnan(scale))
    throw ModelError("field " + text::quoted(field.name) + " needs a unit like " + unit.symbol());
  for (std::size_t level = 0; level < field.times.size(); ++level) {
    const double time = draft.in_days(field.times[level]);
    put({history.material});
    out << ' ' << aligned(time, 6) << ' ' << text::Padded{draft.header().elements, 6}
        << "\nData for parameter at time " << time << '\n';
    Column column(field.values(level).first(draft.header().elements));
    if (scale != 1) {
      for (double& value : column.changeable()) value *= scale;
    }
    write_value_list(out, column.values(), {6, draft.threads()});
  }
}

void draft_histories(Draft& draft) {
  std::vector<std::pair<const MaterialHistory*, const Field*>> lists;
  for (const MaterialHistory& history : draft.all.settings.material_histories) {
    const Field* field = draft.find(Quantity::native, history.field, Location::elements);
    if (field == nullptr || field->times.empty() || field->components != 1) {
      draft.report(Effect::dropped, Topic::physics, "MMLIST " + history.field,
                   "the model has no such field with times");
      continue;
    }
    draft.job.carried(*field);
    lists.emplace_back(&history, field);
  }
  if (lists.empty()) return;
  draft.add(Keyword::material_histories, [&draft, lists](text::Output& out) {
    out << '\n' << text::Padded{static_cast<Id>(lists.size()), 5} << " inline\n";
    for (const auto& list : lists) write_history(out, draft, *list.first, *list.second);
  });
}

}  // namespace

void draft_fields(Draft& draft) {
  draft_initial_values(draft);
  for (const Location on : {Location::nodes, Location::elements}) {
    const std::vector<Distribution> all = distributions_on(draft, on);
    if (all.empty()) continue;
    draft.add(
        on == Location::nodes ? Keyword::nodal_distributions : Keyword::elemental_distributions,
        [&draft, on, all](text::Output& out) { write_distributions(out, draft, on, all); });
  }
  draft_histories(draft);
}

}  // namespace gwio::feflow
