#include "formats/ftrans/data/block_writer.hpp"
#include "model/vectors.hpp"

#include <gwio/query.hpp>

namespace gwio::ftrans {

void BlockWriter::add_rows(const Condition& condition, const std::vector<double>& levels,
                           ConditionRows& rows) {
  report_resampling(condition.times, levels, "condition " + model_.label(condition));
  const double factor = factor_to(model_, condition);
  const std::size_t size = condition.items.size();
  std::vector<std::size_t> starts;
  for (std::size_t level = 0; level < std::max<std::size_t>(1, levels.size()); ++level) {
    starts.push_back(size * level_in_force(condition.times, time_of(levels, level)));
  }
  for (std::size_t i = 0; i < size; ++i) {
    const bool on_sides = condition.items.on == Location::sides;
    const Side side = on_sides ? condition.items.sides[i] : Side{};
    if (on_sides ? !layout_.computed[side.element] : !layout_.has_node(condition.items.indices[i]))
      continue;
    const double weight =
        on_sides && condition.kind != ConditionKind::dirichlet ? data_.weight(side.element) : 1;
    ConditionRow row{condition.kind};
    std::size_t gaps = 0;
    for (const std::size_t start : starts) {
      const double value = condition.values[start + i];
      gaps += std::isnan(value) ? 1 : 0;
      row.values.push_back(std::isnan(value) ? 0 : factor * weight * value);
    }
    if (gaps == starts.size()) continue;
    const auto [known, added] = rows.try_emplace(
        on_sides ? 3 * side.element + side.local : condition.items.indices[i], row);
    if (gaps > 0 || !added) {
      job_.report().add(Effect::approximated, Topic::physics,
                        "condition " + model_.label(condition),
                        "a place has one kind of condition at all times: a fixed value if there is "
                        "one, and 0 in gaps");
    }
    if (condition.kind == ConditionKind::dirichlet) known->second = std::move(row);
  }
}

// In FTRANS the conditions cover the whole boundary.
void BlockWriter::close_outer_sides(ConditionRows& sides, std::size_t width) {
  const std::size_t count = items_.prepare(Location::sides);
  for (Index facet = 0; facet < count; ++facet) {
    if (!items_.topology().is_outer(facet)) continue;
    const Side side = items_.topology().sides(facet)[0];
    sides.try_emplace(3 * side.element + side.local,
                      ConditionRow{ConditionKind::neumann, std::vector<double>(width)});
  }
}

// In a model for the schemes on elements, a concentration is that of the water that comes in.
void BlockWriter::confine_to_inflow(ConditionRows& sides) {
  using namespace vectors;
  const Field* field = model_.find(Quantity::darcy_velocity);
  if (field == nullptr) return;
  const std::span<const double> velocities = field->values(field->level_at(model_.time.start));
  double fastest = 0;
  for (const double part : velocities) fastest = std::max(fastest, std::abs(part));
  for (auto& [item, row] : sides) {
    const Side side{item / 3, item % 3};
    const Corners ends = side_nodes(model_.mesh, side);
    const Point along =
        normalised(model_.mesh.nodes[ends.nodes[1]] - model_.mesh.nodes[ends.nodes[0]]);
    const Point way = centroid(model_.mesh, side) - centroid(model_.mesh, side.element);
    const double* v = &velocities[3 * std::size_t{side.element}];
    const bool flows_in =
        dot({v[0], v[1], v[2]}, normalised(way - dot(way, along) * along)) < -1e-9 * fastest;
    const bool is_bare = row.kind == ConditionKind::neumann && !has_nonzero(row.values);
    if (flows_in && is_bare) row.kind = ConditionKind::dirichlet;
    if (!flows_in && row.kind == ConditionKind::dirichlet)
      row = {ConditionKind::neumann, std::vector<double>(row.values.size())};
  }
  job_.report().add(field->level_count() > 1 ? Effect::approximated : Effect::noted, Topic::physics,
                    "the boundary concentrations",
                    "they are fixed where water comes in at the start, and nowhere else");
}

BlockWriter::ConditionRows BlockWriter::nodes_from_sides(const ConditionRows& sides) {
  items_.prepare(Location::nodes);
  ConditionRows nodes;
  std::map<Index, double> lengths;
  for (const auto& [item, row] : sides) {
    const Side side{item / 3, item % 3};
    const double length = measure(model_.mesh, side);
    for (const Index corner : side_nodes(model_.mesh, side)) {
      const Index node = items_.of_node(corner);
      ConditionRow& mean = nodes.try_emplace(node, row).first->second;
      if (mean.kind != row.kind && row.kind != ConditionKind::dirichlet) continue;
      if (mean.kind != row.kind) {
        mean = row;
        lengths[node] = 0;
      }
      lengths[node] += length;
      for (std::size_t k = 0; length > 0 && k < row.values.size(); ++k) {
        mean.values[k] += (row.values[k] - mean.values[k]) * length / lengths[node];
      }
    }
  }
  if (!nodes.empty()) {
    job_.report().add(Effect::approximated, Topic::discretisation, "the conditions",
                      "the deck's method takes them on nodes, which get their sides' mean");
  }
  return nodes;
}

void BlockWriter::write_conditions(text::Output& out,
                                   const std::vector<const Condition*>& conditions) {
  std::vector<double> levels;
  if (control_.evolving.conditions) levels.assign(times_.begin(), times_.end() - 1);
  const std::size_t width = std::max<std::size_t>(1, levels.size());
  std::map<Location, ConditionRows> rows;
  for (const Condition* condition : conditions)
    add_rows(*condition, levels, rows[condition->items.on]);
  if (layout_.network == nullptr) close_outer_sides(rows[Location::sides], width);
  if (fixes_inflow_alone(model_.physics.scheme)) confine_to_inflow(rows[Location::sides]);
  if (control_.physics.scheme == TransportScheme::fv_fe && rows[Location::nodes].empty()) {
    rows[Location::nodes] = nodes_from_sides(rows[Location::sides]);
  }
  out << heading::conditions << '\n';
  for (const auto& [on, name] : condition_blocks) {
    const Surplus::Rows* surplus =
        surplus_of(conditions_key, on, width, model_.mesh.element_count());
    out << name << "{\n";
    for (const auto& [item, row] : rows[on]) {
      out << std::find(condition_kinds.begin(), condition_kinds.end(), row.kind) -
                 condition_kinds.begin() + 1
          << ' ';
      if (on == Location::sides) layout_.put_side(out, {item / 3, item % 3});
      if (on == Location::nodes) layout_.put_node(out, item);
      for (const double value : row.values) out << ' ' << value;
      if (surplus != nullptr && surplus->by_item.contains(item)) {
        for (const double value : surplus->by_item.at(item)) out << ' ' << value;
      }
      out << '\n';
      out.drain_if_full();
    }
    out << '}' << name << '\n';
  }
}

}  // namespace gwio::ftrans
