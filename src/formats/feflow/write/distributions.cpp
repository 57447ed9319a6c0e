#include "formats/feflow/write/draft.hpp"

namespace gwio::feflow {
namespace {

struct Distribution {
  std::string name;
  const Field* field;
  unsigned component;
};

// Users' fields and results, which FEFLOW shows but does not compute with.
std::vector<Distribution> distributions_on(const Draft& draft, Location on) {
  std::vector<Distribution> all;
  for (const Field& field : draft.model.fields) {
    const bool is_shown =
        field.quantity == Quantity::user || role_of(field.quantity) == QuantityRole::result;
    if (field.on != on || !is_shown) continue;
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
                     draft.result_form());
  }
  if (persistent.empty()) return;
  const std::string& mark = draft.layout.persistent_marks[kind];
  if (!mark.empty()) out << mark << '\n';
  for (const int number : persistent) out << number << '\n';
}

}  // namespace

void draft_distributions(Draft& draft) {
  for (const Location on : {Location::nodes, Location::elements}) {
    const std::vector<Distribution> all = distributions_on(draft, on);
    if (all.empty()) continue;
    draft.add(
        on == Location::nodes ? Keyword::nodal_distributions : Keyword::elemental_distributions,
        [&draft, on, all](text::Output& out) { write_distributions(out, draft, on, all); });
  }
}

}  // namespace gwio::feflow
