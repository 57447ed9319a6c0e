#include "model/levels.hpp"
#include "ops/diff/comparison.hpp"
#include "ops/mesh/describe.hpp"
#include "text/buffer.hpp"

#include <algorithm>

#include <gwio/query.hpp>

namespace gwio {
namespace {

using ops::Comparison;
using text::concat;

// Nodes and elements become sides with the local number 0, so that all items sort alike.
std::vector<Side> as_items(const Selection& selection) {
  std::vector<Side> items = selection.sides;
  for (const Index index : selection.indices) items.push_back({index, 0});
  return items;
}

template <class Item, class Key>
std::map<std::string, const Item*> by_key(const std::vector<Item>& items, Key key) {
  std::map<std::string, const Item*> keyed;
  std::map<std::string, std::size_t> uses;
  for (const Item& item : items) {
    const std::string plain = key(item);
    const std::size_t use = ++uses[plain];
    keyed[use == 1 ? plain : concat(plain, " (", use, ")")] = &item;
  }
  return keyed;
}

std::string spell_bound(std::string_view what, const std::optional<Bound>& bound) {
  if (!bound) return {};
  if (bound->series) return concat(", ", what, " from series ", *bound->series);
  return concat(", ", what, " ", bound->value);
}

// Conditions with the same key are one, however a file groups their items.
std::string condition_key(const Model& model, const Condition& condition) {
  std::string key = concat("condition ", model.label(condition), " on ", name(condition.items.on));
  if (condition.head == HeadKind::pressure) key += ", as pressure";
  key += " [" + unit_of(model, condition).symbol() + "]";
  if (condition.holds_on_outflow) key += ", on outflow too";
  if (condition.series) key += concat(", series ", *condition.series);
  if (condition.modulation) key += concat(", modulation ", *condition.modulation);
  if (condition.native_flags != 0) key += concat(", flags ", condition.native_flags);
  for (const double time : condition.times) key += concat(", t=", time);
  const Constraints& bounds = condition.constraints;
  if (bounds.kind) key += concat(", bounds on ", name(*bounds.kind));
  if (bounds.minimum || bounds.maximum)
    key += ", bounds in " + bound_unit(model, condition).symbol();
  return key + spell_bound("minimum", bounds.minimum) + spell_bound("maximum", bounds.maximum) +
         spell_bound("minimum head", bounds.minimum_head) +
         spell_bound("maximum head", bounds.maximum_head);
}

struct ConditionEntry {
  Side item;
  const Condition* condition = nullptr;
  std::size_t position = 0;
};
using ConditionEntries = std::vector<ConditionEntry>;

std::map<std::string, ConditionEntries> group_conditions(const Model& model,
                                                         const std::vector<Condition>& conditions,
                                                         const std::string& prefix) {
  std::map<std::string, ConditionEntries> groups;
  for (const Condition& condition : conditions) {
    const std::vector<Side> items = as_items(condition.items);
    if (items.empty()) continue;
    ConditionEntries& entries = groups[prefix + condition_key(model, condition)];
    for (std::size_t i = 0; i < items.size(); ++i) entries.push_back({items[i], &condition, i});
  }
  for (auto& group : groups) {
    std::stable_sort(group.second.begin(), group.second.end(),
                     [](const auto& a, const auto& b) { return a.item < b.item; });
  }
  return groups;
}

// The links as sorted rows of numbers: one row for each side of a joint, coupling or overlap.
std::vector<double> link_rows(const Links& links) {
  constexpr std::size_t width = 5;
  std::vector<std::array<double, width>> rows;
  const auto real = [](Index index) { return static_cast<double>(index); };
  for (std::size_t j = 0; j < links.joints.size(); ++j) {
    const std::span<const Side> sides = links.joints[j];
    const auto least = std::min_element(sides.begin(), sides.end());
    for (const Side side : sides) {
      rows.push_back(
          {0, real(side.element), real(side.local), real(least->element), real(least->local)});
    }
  }
  for (const Coupling& link : links.couplings) {
    rows.push_back({1, real(link.higher.element), real(link.higher.local), real(link.lower),
                    link.coefficient});
  }
  for (const Overlap& link : links.overlaps) {
    rows.push_back({2, real(link.higher), real(link.lower), link.share, link.coefficient});
  }
  std::stable_sort(rows.begin(), rows.end(), [](const auto& a, const auto& b) {
    return std::tie(a[0], a[1], a[2]) < std::tie(b[0], b[1], b[2]);
  });
  std::vector<double> flat;
  for (const auto& row : rows) flat.insert(flat.end(), row.begin(), row.end());
  return flat;
}

class ModelComparison {
 public:
  ModelComparison(const Model& a, const Model& b, Comparison& found)
      : a_(a), b_(b), found_(found) {}

  void mesh() {
    const Mesh& a = a_.mesh;
    const Mesh& b = b_.mesh;
    if (found_.counts("nodes", a.nodes.size(), b.nodes.size(), "node") && !a.nodes.empty()) {
      const auto flat = [](const Mesh& of) {
        return std::span(of.nodes.front().data(), 3 * of.nodes.size());
      };
      found_.numbers("coordinates", flat(a), flat(b),
                     [&](std::size_t i) { return concat("node ", a.node_ids[i / 3]); });
      ids("node ids", a.node_ids, b.node_ids, a.nodes.size());
    }
    if (found_.counts("elements", a.element_count(), b.element_count(), "element")) {
      ids("element ids", a.element_ids, b.element_ids, a.element_count());
      elements();
    }
    if (a.links.complete != b.links.complete) {
      found_.add("neighbours", "only one model states them all");
    }
    const std::vector<double> rows = link_rows(a.links);
    found_.numbers("neighbours", rows, link_rows(b.links), [&](std::size_t i) {
      return "a link of " + ops::describe_element(a, static_cast<Index>(rows[i - i % 5 + 1]));
    });
  }

  void sets() {
    const auto keyed = [](const Model& model) {
      return by_key(model.sets, [&](const Set& set) {
        return concat("set ", model.label(set), " on ", name(set.items.on));
      });
    };
    found_.match(keyed(a_), keyed(b_), [&](const std::string& key, const Set* a, const Set* b) {
      if (a->number != b->number) found_.add(key, "its number differs");
      if (a->role != b->role) found_.add(key, "its role differs");
      const auto frame = [](const Set* set) {
        std::vector<double> numbers;
        if (!set->plane) return numbers;
        for (const Point& part : {set->plane->origin, set->plane->x_axis, set->plane->y_axis}) {
          numbers.insert(numbers.end(), part.begin(), part.end());
        }
        return numbers;
      };
      found_.numbers(key + ", frame", frame(a), frame(b));
      std::vector<Side> first = as_items(a->items);
      std::vector<Side> second = as_items(b->items);
      if (first == second) return;
      std::sort(first.begin(), first.end());
      std::sort(second.begin(), second.end());
      same_items(key, a->items.on, first, second);
    });
  }

  void fields(const std::vector<Field>& a, const std::vector<Field>& b, const std::string& prefix) {
    const auto keyed = [&](const Model& model, const std::vector<Field>& list) {
      return by_key(list, [&](const Field& field) {
        return concat(prefix, "field ", model.label(field), " on ", name(field.on));
      });
    };
    found_.match(keyed(a_, a), keyed(b_, b),
                 [&](const std::string& key, const Field* first, const Field* second) {
                   field(key, *first, *second);
                 });
  }

  void conditions(const std::vector<Condition>& a, const std::vector<Condition>& b,
                  const std::string& prefix) {
    found_.match(group_conditions(a_, a, prefix), group_conditions(b_, b, prefix),
                 [&](const std::string& key, const auto& first, const auto& second) {
                   condition(key, first, second);
                 });
  }

  void results() {
    // Steps that mirror fields have been compared with those.
    const auto own_steps = [](const Model& model) {
      return model.results && !steps_mirror_levels(model) ? model.results->size() : 0;
    };
    const std::size_t count = own_steps(a_);
    if (!found_.counts("results", count, own_steps(b_), "step")) return;
    for (std::size_t i = 0; i < count; ++i) {
      const Step a = a_.results->step(i);
      const Step b = b_.results->step(i);
      const std::string prefix = concat("step ", i + 1, ", ");
      found_.numbers(prefix + "time", {&a.time, 1}, {&b.time, 1});
      if (a.number != b.number)
        found_.add(prefix + "number", concat(a.number, " against ", b.number));
      fields(a.fields, b.fields, prefix);
      conditions(a.conditions, b.conditions, prefix);
    }
  }

 private:
  std::string place(Location on, Side item) const {
    const Mesh& mesh = a_.mesh;
    if (on == Location::nodes) return ops::describe_node(mesh, item.element);
    if (on == Location::sides) return ops::describe_side(mesh, item);
    const std::string element = ops::describe_element(mesh, item.element);
    return on == Location::edges ? concat("edge ", item.local, " of ", element) : element;
  }

  void ids(const std::string& subject, const Ids& a, const Ids& b, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
      if (a[i] == b[i]) continue;
      found_.add(subject, concat(a[i], " against ", b[i], ", first at position ", i + 1));
      return;
    }
  }

  void elements() {
    std::size_t count = 0;
    Index first = 0;
    for (Index e = 0; e < a_.mesh.element_count(); ++e) {
      const auto a = a_.mesh.element(e);
      const bool same = a_.mesh.types[e] == b_.mesh.types[e] &&
                        std::equal(a.begin(), a.end(), b_.mesh.element(e).begin());
      if (!same && count++ == 0) first = e;
    }
    if (count == 0) return;
    found_.add("elements", concat("other nodes or another type in ", count, " of them, first in ",
                                  ops::describe_element(a_.mesh, first)));
  }

  bool same_items(const std::string& key, Location on, const std::vector<Side>& a,
                  const std::vector<Side>& b) {
    if (!found_.counts(key, a.size(), b.size(), "item")) return false;
    const auto first = std::mismatch(a.begin(), a.end(), b.begin()).first;
    if (first != a.end()) found_.add(key, "other items, from " + place(on, *first));
    return first == a.end();
  }

  void field(const std::string& key, const Field& a, const Field& b) {
    const std::optional<double> factor = unit_of(b_, b).factor_to(unit_of(a_, a));
    if (!factor) found_.texts(key + ", unit", a.unit.symbol(), b.unit.symbol());
    found_.texts(key + ", quantity", name(a.quantity), name(b.quantity));
    found_.numbers(key + ", times", a.times, b.times);
    if (a.ids != b.ids) found_.add(key, "its items have other ids");
    if (!found_.counts(key, a.components, b.components, "component") ||
        !same_items(key, a.on, a.sides, b.sides)) {
      return;
    }
    const auto where = [&](std::size_t i) {
      auto item = static_cast<Index>(i / a.components % a.item_count());
      if (!a.ids.empty()) return concat("item ", a.ids[item]);
      if (a.on == Location::element_nodes) {
        const auto& offsets = a_.mesh.offsets;
        item = static_cast<Index>(std::upper_bound(offsets.begin(), offsets.end(), item) -
                                  offsets.begin() - 1);
      }
      return place(a.on, a.sides.empty() ? Side{item, 0} : a.sides[item]);
    };
    if (factor) found_.numbers(key, a.data, b.data, where, *factor);
  }

  void condition(const std::string& key, const ConditionEntries& a, const ConditionEntries& b) {
    struct Columns {
      std::vector<Side> items;
      std::vector<double> values;
      std::vector<double> coefficients;
    };
    const auto columns = [](const ConditionEntries& entries) {
      Columns made;
      for (const auto& [item, from, position] : entries) {
        made.items.push_back(item);
        for (std::size_t level = 0; level < from->level_count(); ++level) {
          const std::size_t at = level * from->items.size() + position;
          made.values.push_back(from->values.empty() ? missing : from->values[at]);
        }
        made.coefficients.push_back(from->coefficients.empty() ? missing
                                                               : from->coefficients[position]);
      }
      return made;
    };
    const Columns first = columns(a);
    const Columns second = columns(b);
    const Condition& sample = *a.front().condition;
    if (!same_items(key, sample.items.on, first.items, second.items)) return;
    const auto where = [&](std::size_t i) { return place(sample.items.on, first.items[i]); };
    found_.numbers(key, first.values, second.values,
                   [&](std::size_t i) { return where(i / sample.level_count()); });
    found_.numbers(key + ", coefficients", first.coefficients, second.coefficients, where);
  }

  const Model& a_;
  const Model& b_;
  Comparison& found_;
};

// A .msh has its results as fields, and a .pvd as steps. Beside steps, such fields become steps.
std::optional<Model> with_steps_like(const Model& model, const Model& other) {
  if (!other.results || steps_mirror_levels(other)) return std::nullopt;
  if (steps_mirror_levels(model)) {
    Model moved = model;
    move_levels_into_steps(moved);
    return moved;
  }
  // Neither a .msh nor a .vtu tells a field from a lone result at time 0.
  if (model.results || model.time_unit_stated || other.results->size() != 1 ||
      other.results->time(0) != 0)
    return std::nullopt;
  const Step wanted = other.results->step(0);
  Model moved = model;
  const auto results =
      std::stable_partition(moved.fields.begin(), moved.fields.end(), [&](const Field& field) {
        return std::none_of(wanted.fields.begin(), wanted.fields.end(), [&](const Field& result) {
          return result.on == field.on && other.label(result) == model.label(field);
        });
      });
  if (results == moved.fields.end()) return std::nullopt;
  moved.results = make_results({{wanted.number, 0, {results, moved.fields.end()}}});
  moved.fields.erase(results, moved.fields.end());
  return moved;
}

template <class Sink>
Sink listed(const Model& model, const DiffOptions& options) {
  Sink sink;
  ops::list_settings(model, sink);
  for (const auto& part : model.native.all()) {
    if (options.native_parts) part->list(sink);
  }
  return sink;
}

}  // namespace

std::vector<Difference> diff(const Model& a, const Model& b, const DiffOptions& options) {
  validate(a);
  validate(b);
  if (const std::optional<Model> moved = with_steps_like(a, b); moved && moved->results)
    return diff(*moved, b, options);
  if (const std::optional<Model> moved = with_steps_like(b, a); moved && moved->results)
    return diff(a, *moved, options);
  Comparison found(options.tolerance);
  ModelComparison models(a, b, found);
  models.mesh();
  models.conditions(a.conditions, b.conditions, "");
  models.fields(a.fields, b.fields, "");
  models.sets();
  using ops::Properties;
  using ops::PropertyBytes;
  if (listed<PropertyBytes>(a, options).bytes() != listed<PropertyBytes>(b, options).bytes())
    listed<Properties>(a, options).compare(listed<Properties>(b, options), found);
  models.results();
  return found.take();
}

}  // namespace gwio
