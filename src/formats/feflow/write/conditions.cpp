#include "formats/feflow/write/conditions.hpp"

#include "formats/feflow/read/conditions.hpp"
#include "formats/feflow/syntax/value_list.hpp"
#include "ops/data/moving.hpp"

#include <gwio/hydraulics.hpp>
#include <gwio/query.hpp>

#include <fmt/format.h>

#include <cmath>
#include <compare>

namespace gwio::feflow {
namespace {

std::strong_ordering order_of(const ConditionEntry& a, const ConditionEntry& b) {
  if (a.code != b.code) return a.code <=> b.code;
  for (std::size_t i = 0; i < a.values.size(); ++i) {
    const auto order = std::strong_order(a.values[i], b.values[i]);
    if (order != std::strong_ordering::equal) return order;
  }
  return std::strong_ordering::equal;
}

class ConditionConverter {
 public:
  explicit ConditionConverter(Draft& draft) : draft_(draft), model_(draft.model) {}

  void add(const Condition& condition) {
    subject_ = "condition " + model_.label(condition);
    if (condition.items.on != Location::nodes)
      return draft_.job.dropped(condition, "FEFLOW's conditions are on nodes");
    const std::uint32_t code = full_code(condition);
    const auto scale_for = [&](const Header& header) {
      return draft_.factor(
          unit_of(model_, condition), condition.unit != Unit(),
          draft_.unit_for(condition_unit(condition.process, code, header), condition.species),
          subject_);
    };
    std::optional<double> scale = scale_for(draft_.header());
    // A confined aquifer's fluxes are summed over its thickness.
    const bool per_depth = !scale && draft_.header().confined_plane();
    if (per_depth) scale = scale_for(Header{.dimension = 3});
    if (!scale)
      return draft_.job.dropped(
          condition, "its unit does not convert to " +
                         draft_
                             .unit_for(condition_unit(condition.process, code, draft_.header()),
                                       condition.species)
                             .symbol());
    draft_.job.carried(condition);
    report_limits(condition);

    NodeCondition made{0, {code}, condition.modulation.value_or(0)};
    for (std::size_t i = 0; i < condition.items.size(); ++i) {
      made.node = condition.items.indices[i];
      const double times = per_depth ? *scale * thickness(made.node) : *scale;
      const double plus =
          condition.head == HeadKind::pressure && is_head(condition) ? height(made.node) : 0;
      if (condition.constraints.any()) set_bounds(made.entry, condition, times, plus);
      const bool varies = condition.series || condition.level_count() > 1;
      if (varies) {
        made.entry.values[0] = checked_id(series_for(condition, i, times, plus));
      } else {
        made.entry.values[0] =
            plus == 0 ? condition.values[i] * times : condition.values[i] * times + plus;
      }
      made.entry.code = varies ? code | 1U : code;
      nodes.push_back(made);
    }
  }

  std::vector<NodeCondition> nodes;

 private:
  static bool is_head(const Condition& condition) {
    return condition.process == Process::flow && gives_unknown(condition.kind);
  }

  static double checked_id(Id id) {
    if (!is_series_id(static_cast<double>(id)))
      throw UnsupportedError(text::concat("FEFLOW cannot hold the id of time series ", id));
    return static_cast<double>(id);
  }

  // `times` and `plus` are what gives the condition's own values FEFLOW's unit and meaning.
  void set_bounds(ConditionEntry& entry, const Condition& condition, double times, double plus) {
    const Unit unit = bound_unit(model_, condition);
    const bool is_own = bounds_own_values(condition);
    const std::optional<double> factor =
        is_own ? unit.factor_to(unit_of(model_, condition))
               : draft_.factor(unit, condition.constraints.unit != Unit(),
                               draft_.unit_for(other_bound_unit(condition), condition.species),
                               subject_);
    if (!factor)
      throw ModelError("the bounds of " + subject_ +
                       " have a unit that FEFLOW's do not convert to");
    for (std::size_t b = 0; b < bound_count; ++b) {
      const std::optional<Bound>& bound = condition.constraints.*bound_member(b);
      if (!bound) continue;
      const bool is_head_bound = bound_member(b) == &Constraints::minimum_head ||
                                 bound_member(b) == &Constraints::maximum_head;
      const double scale = is_head_bound ? 1 : *factor * (is_own ? times : 1);
      const double shift = is_head_bound || !is_own ? 0 : plus;
      if (bound->series) {
        Condition timed{condition.process, condition.kind, condition.species};
        timed.series = bound->series;
        entry.values[b + 1] = checked_id(series_for(timed, 0, scale, shift));
      } else {
        entry.values[b + 1] = shift == 0 ? bound->value * scale : bound->value * scale + shift;
      }
    }
  }

  void report_limits(const Condition& condition) const {
    const bool is_total = condition.kind == ConditionKind::total_flux;
    if (is_flux(condition.kind) && condition.process != Process::flow &&
        is_total != draft_.all.divergence) {
      draft_.report(Effect::approximated, Topic::physics, subject_,
                    "the fluxes of a FEFLOW model are either all total or all dispersive");
    }
    if (!condition.coefficients.empty()) {
      draft_.report(Effect::dropped, Topic::physics, "the coefficients of " + subject_,
                    "FEFLOW takes them from the transfer rates of elements");
    }
    if (condition.modulation) checked_id(*condition.modulation);
    if (condition.modulation == 0) {
      draft_.report(Effect::dropped, Topic::physics, "the modulation of " + subject_,
                    "FEFLOW takes time series 0 for none");
    }
  }

  double height(Index node) const {
    const bool y_is_up = draft_.header().dimension == 2 && !draft_.header().horizontal_plane();
    const std::size_t up = y_is_up ? 1 : 2;
    return model_.mesh.nodes[node][up] + model_.mesh.origin[up];
  }

  double thickness(Index node) {
    if (thicknesses_.empty()) {
      thicknesses_ = thickness_at_nodes(draft_);
      is_uniform_ = std::adjacent_find(thicknesses_.begin(), thicknesses_.end(),
                                       std::not_equal_to<>()) == thicknesses_.end();
    }
    if (!is_uniform_)
      draft_.report(Effect::approximated, Topic::physics, subject_,
                    "it is summed over the mean thickness at each node");
    return thicknesses_[node];
  }

  // Items with the same history share a time series.
  Id series_for(const Condition& condition, std::size_t item, double times, double plus) {
    if (condition.series && times == 1 && plus == 0) return *condition.series;
    std::vector<SeriesRow>& rows = draft_.all.series;
    std::vector<double> key{times, plus, static_cast<double>(condition.series.value_or(-1))};
    for (std::size_t level = 0; level < condition.times.size() && !condition.series; ++level) {
      key.insert(key.end(),
                 {condition.times[level], condition.values[level * condition.items.size() + item]});
    }
    const std::string bytes(reinterpret_cast<const char*>(key.data()), key.size() * sizeof(double));
    if (const auto known = made_series_.find(bytes); known != made_series_.end())
      return known->second;
    SeriesRow row{.name = model_.label(condition), .type = SeriesRow::steps};
    row.name = text::replace_unsafe(row.name, "\"", ' ');
    if (condition.series) {
      const auto found = std::find_if(rows.begin(), rows.end(), [&](const SeriesRow& one) {
        return one.id == *condition.series;
      });
      // A series without values has no row, and nothing to scale.
      if (found == rows.end()) return *condition.series;
      row = *found;
    }
    for (std::size_t i = 3; i < key.size(); i += 2)
      row.points.push_back({draft_.in_days(key[i]), key[i + 1]});
    for (std::array<double, 2>& point : row.points) point[1] = point[1] * times + plus;
    if (made_series_.empty()) {
      for (const SeriesRow& one : rows) last_id_ = std::max<Id>(last_id_, one.id);
      for (const TimeSeries& one : model_.time_series) last_id_ = std::max(last_id_, one.id);
    }
    row.id = static_cast<int>(checked_id(++last_id_));
    rows.push_back(std::move(row));
    return made_series_[bytes] = last_id_;
  }

  Draft& draft_;
  const Model& model_;
  std::string subject_;
  std::vector<double> thicknesses_;
  bool is_uniform_ = true;
  std::map<std::string, Id> made_series_;
  Id last_id_ = 0;
};

// A node takes one condition: constant wells add up, and otherwise the lowest type wins.
void keep_one_for_each_node(const Draft& draft, std::vector<NodeCondition>& nodes,
                            Process process) {
  const auto type_of = [](const NodeCondition& one) -> unsigned {
    return decode(one.entry.code).bc_type;
  };
  std::stable_sort(nodes.begin(), nodes.end(), [&](const NodeCondition& a, const NodeCondition& b) {
    return a.node != b.node ? a.node < b.node : type_of(a) < type_of(b);
  });
  const std::uint32_t plain_well = plain_code({process, ConditionKind::well});
  std::size_t kept = 0;
  std::size_t lost = 0;
  for (const NodeCondition& one : nodes) {
    if (kept == 0 || nodes[kept - 1].node != one.node) {
      nodes[kept++] = one;
      continue;
    }
    NodeCondition& first = nodes[kept - 1];
    if (first.entry.code == plain_well && one.entry.code == plain_well &&
        first.modulation == one.modulation) {
      first.entry.values[0] += one.entry.values[0];
    } else if (order_of(first.entry, one.entry) != std::strong_ordering::equal ||
               first.modulation != one.modulation) {
      ++lost;
    }
  }
  nodes.resize(kept);
  if (lost == 0) return;
  draft.report(Effect::approximated, Topic::discretisation,
               text::concat(name(process), " conditions at ", text::counted(lost, "shared node")),
               "a node takes only one, and a Dirichlet condition comes first");
}

void write_modulation(text::Output& out, const Draft& draft,
                      const std::vector<NodeCondition>& nodes) {
  std::vector<bool> modulated(draft.model.mesh.nodes.size());
  std::map<Id, std::vector<Index>> lists;
  for (const NodeCondition& one : nodes) {
    modulated[one.node] = one.modulation != 0;
    if (one.modulation != 0) lists[one.modulation].push_back(one.node);
  }
  for (Index n = 0; n < modulated.size(); ++n) {
    if (!modulated[n]) lists[0].push_back(n);
  }
  out << "\n  0\n";
  for (auto& [id, list] : lists) {
    sort_unique(list);
    out << "  " << id << '\t';
    ListWriter(out, digit_count(draft.header().nodes)).add(list);
    out << '\n';
  }
  out << "  $\n";
}

}  // namespace

std::vector<NodeCondition> node_conditions(Draft& draft, const std::vector<Condition>& conditions,
                                           Process process, Index copy) {
  ConditionConverter converter(draft);
  for (const Condition& condition : conditions) {
    if (condition.process == process &&
        (process != Process::mass || condition.species.value_or(copy) == copy))
      converter.add(condition);
  }
  keep_one_for_each_node(draft, converter.nodes, process);
  std::stable_sort(converter.nodes.begin(), converter.nodes.end(),
                   [](const NodeCondition& a, const NodeCondition& b) {
                     return order_of(a.entry, b.entry) == std::strong_ordering::less;
                   });
  return std::move(converter.nodes);
}

std::vector<double> thickness_at_nodes(const Draft& draft) {
  Field sections{.data = cross_sections(draft.model)};
  std::fill(sections.data.begin() + draft.header().elements, sections.data.end(), missing);
  return ops::on_nodes(draft.model.mesh, sections).data;
}

void write_conditions(text::Output& out, const Draft& draft,
                      const std::vector<NodeCondition>& nodes, Process process) {
  const unsigned decimals = decimals_for(draft.header().options.result_bytes);
  const auto put = [&](double value, bool is_id) {
    out << ' ';
    if (is_id) {
      out << static_cast<Id>(value);
    } else {
      out << aligned(value, decimals);
    }
  };
  // The manual gives transport five values always, and flow as many as it uses.
  const std::size_t slots =
      draft.layout.constraint_values[static_cast<std::size_t>(process)].value_or(
          process == Process::flow ? 1 : bound_count + 1);
  std::vector<Index> list;
  for (std::size_t at = 0; at < nodes.size(); list.clear()) {
    const ConditionEntry& entry = nodes[at].entry;
    for (; at < nodes.size() && order_of(nodes[at].entry, entry) == std::strong_ordering::equal;
         ++at)
      list.push_back(nodes[at].node);
    out << fmt::format("{:8x}", entry.code);
    put(entry.values[0], decode(entry.code).bc_unst != 0);
    const std::array<BoundFlags, bound_count> flags = bound_flags(entry.code);
    std::size_t count = 0;
    for (std::size_t b = 0; b < bound_count; ++b)
      count = flags[b].set ? std::max(slots, b + 1) : count;
    for (std::size_t b = 0; b < count; ++b) {
      const bool is_set = b < bound_count && flags[b].set;
      if (is_set || slots > 0) put(is_set ? entry.values[b + 1] : 0, is_set && flags[b].series);
    }
    out << "\n\t\t";
    ListWriter(out, digit_count(draft.header().nodes)).add(list);
    out << '\n';
    out.drain_if_full();
  }
}

void draft_conditions(Draft& draft) {
  for (const Process process : all_processes) {
    std::vector<std::shared_ptr<const std::vector<NodeCondition>>> copies;
    bool any = draft.is_new(process) || draft.wants(keyword_of({process, Aspect::conditions}));
    const Keyword modulation = keyword_of({process, Aspect::modulation});
    bool modulated = draft.layout.lists(modulation) && !draft.keeps_as_text(modulation);
    for (Index copy = 0; copy < draft.header().copies(process); ++copy) {
      copies.push_back(std::make_shared<std::vector<NodeCondition>>(
          node_conditions(draft, draft.model.conditions, process, copy)));
      any = any || !copies.back()->empty();
      for (const NodeCondition& one : *copies.back()) modulated = modulated || one.modulation != 0;
    }
    for (const auto& nodes : copies) {
      if (any) {
        draft.add(keyword_of({process, Aspect::conditions}),
                  [&draft, nodes, process](text::Output& out) {
                    out << '\n';
                    write_conditions(out, draft, *nodes, process);
                  });
      }
      if (modulated)
        draft.add(modulation,
                  [&draft, nodes](text::Output& out) { write_modulation(out, draft, *nodes); });
    }
  }
}

}  // namespace gwio::feflow
