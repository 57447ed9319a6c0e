// A model on a new mesh of its site. A layered model is mapped in plan, and each slice alike.

#include "model/traits.hpp"
#include "model/vectors.hpp"
#include "ops/data/moving.hpp"
#include "ops/edit/mesh_map.hpp"
#include "ops/edit/new_mesh.hpp"
#include "ops/mesh/markers.hpp"
#include "ops/mesh/plan.hpp"
#include "ops/mesh/selections.hpp"
#include "text/buffer.hpp"
#include "text/strings.hpp"

#include <gwio/build.hpp>
#include <gwio/edit.hpp>

#include <map>
#include <numeric>
#include <set>

namespace gwio {
namespace {

using namespace vectors;

class Mover {
 public:
  /// `from` is the old mesh or its plan, and `to` is the new one in the same form.
  Mover(const Model& old, const Mesh& from, const Mesh& to, Index layers, Report& report)
      : old_(old),
        report_(report),
        from_(from),
        to_(to),
        layers_(layers),
        nearest_(to.nodes, all_nodes(to)) {
    std::size_t beyond = 0;
    for (Index n = 0; n < to.nodes.size(); ++n)
      stencils_.push_back(from_.stencil_at(to.nodes[n], to_.outer_nodes[n]));
    for (Index e = 0; e < to.element_count(); ++e) {
      const ops::Stencil stencil = from_.stencil_at(centroid(to, e), false);
      parents_.push_back(stencil.element);
      beyond += stencil.is_beyond ? 1 : 0;
    }
    if (2 * beyond > parents_.size())
      throw ModelError("most of the new mesh is outside the old one",
                       "compare the extents of the two");
    if (beyond > 0) {
      report.add(Effect::defaulted, Topic::physics,
                 text::counted(beyond, "new element") + " outside the old mesh",
                 "they have the values at its nearest border");
    }
    for (Index layer = 1; layer < layers; ++layer) {
      for (Index e = 0; e < to.element_count(); ++e)
        parents_.push_back(parents_[e] + layer * static_cast<Index>(from.element_count()));
    }
  }

  std::vector<double> interpolated(std::span<const double> values, std::size_t width) const {
    std::vector<double> made(node_count() * width);
    for (std::size_t i = 0; i < made.size(); ++i) {
      const std::vector<ops::Stencil::Share> shares = shares_of(static_cast<Index>(i / width));
      // Differences keep a constant exact.
      const double first = made[i] = values[shares[0].node * width + i % width];
      for (const ops::Stencil::Share& share : shares)
        made[i] += share.weight * (values[share.node * width + i % width] - first);
    }
    return made;
  }

  void move_fields(Model& made) const {
    for (const Field& field : old_.fields) {
      if ((field.on != Location::nodes && field.on != Location::elements) || !field.ids.empty()) {
        drop("field " + old_.label(field), "only values on nodes and on elements are moved");
        continue;
      }
      Field moved = ops::emptied(field, field.on);
      if (field.on == Location::elements)
        moved.data = ops::gather(field.data, field.level_count(), field.components, parents_);
      for (std::size_t level = 0; field.on == Location::nodes && level < field.level_count();
           ++level) {
        const std::vector<double> values = interpolated(field.values(level), field.components);
        moved.data.insert(moved.data.end(), values.begin(), values.end());
      }
      const auto is_given = [](double value) { return !std::isnan(value); };
      if (std::any_of(moved.data.begin(), moved.data.end(), is_given))
        made.fields.push_back(std::move(moved));
    }
    report_.add(Effect::approximated, Topic::discretisation, "the materials",
                "each new element has those at its centroid");
  }

  void move_conditions(Model& made) {
    std::map<std::string, std::vector<const Condition*>> alike;
    for (const Condition& condition : old_.conditions) {
      if (condition.items.on == Location::nodes && condition.kind != ConditionKind::well) {
        alike[old_.label(condition)].push_back(&condition);
        continue;
      }
      std::vector<Index> sources;
      Condition moved = condition;
      moved.items = follow(condition.items, "condition " + old_.label(condition), sources, true);
      if (sources.empty()) continue;
      if (!moved.values.empty())
        moved.values = ops::gather(moved.values, moved.level_count(), 1, sources);
      if (!moved.coefficients.empty())
        moved.coefficients = ops::gather(moved.coefficients, 1, 1, sources);
      made.conditions.push_back(std::move(moved));
    }
    for (const auto& [label, conditions] : alike)
      move_alike(conditions, "condition " + label, made);
  }

  void move_sets(Model& made) {
    for (const Set& set : old_.sets) {
      std::vector<Index> sources;
      Set moved = set;
      moved.items = follow(set.items, "set " + old_.label(set), sources, false);
      if (moved.items.size() > 0) made.sets.push_back(std::move(moved));
    }
  }

  void move_points(Model& made) const {
    for (ObservationPoint& point : made.observation_points) {
      const ops::Stencil stencil = to_.stencil_at(point.position, false);
      if (stencil.is_beyond) {
        report_.add(Effect::noted, Topic::results, "observation point " + point.name,
                    "it is outside the new mesh");
      }
      const Index slice = layers_ == 0 ? 0 : point.slice.value_or(0);
      const bool was_bound = point.node || point.element;
      const bool stays_on_node = point.node && stencil.shares.size() == 1 && !stencil.is_beyond;
      point.node.reset();
      point.element.reset();
      if (stays_on_node) {
        point.node = stencil.shares[0].node + slice * static_cast<Index>(to_.mesh.nodes.size());
      } else if (was_bound && !stencil.is_beyond) {
        const Index layer = std::min(slice, std::max<Index>(layers_, 1) - 1);
        point.element = stencil.element + layer * static_cast<Index>(to_.mesh.element_count());
      }
    }
  }

 private:
  static std::vector<Index> all_nodes(const Mesh& mesh) {
    std::vector<Index> nodes(mesh.nodes.size());
    std::iota(nodes.begin(), nodes.end(), Index{0});
    return nodes;
  }
  std::size_t node_count() const { return stencils_.size() * (layers_ + 1); }

  std::vector<ops::Stencil::Share> shares_of(Index node) const {
    std::vector<ops::Stencil::Share> shares = stencils_[node % stencils_.size()].shares;
    for (auto& share : shares)
      share.node += static_cast<Index>(node / stencils_.size() * from_.mesh.nodes.size());
    return shares;
  }

  void drop(std::string subject, std::string reason, Topic topic = Topic::physics) const {
    report_.add(Effect::dropped, topic, std::move(subject), std::move(reason));
  }

  void report_unplaced(std::size_t count, const char* noun, const std::string& subject) const {
    if (count == 0) return;
    drop(text::concat(subject, " at ", text::counted(count, noun)),
         "the new mesh has no place for it",
         subject.starts_with("set") ? Topic::mesh : Topic::physics);
  }

  // The new nodes that lie between marked old ones. Old nodes that these do not cover are reported.
  std::vector<Index> nodes_between(const std::vector<bool>& marks, const std::string& subject,
                                   bool is_condition) const {
    std::vector<bool> taken(node_count());
    std::vector<bool> left = marks;
    for (Index n = 0; n < taken.size(); ++n) {
      const ops::Stencil& stencil = stencils_[n % stencils_.size()];
      const std::vector<ops::Stencil::Share> shares = shares_of(n);
      taken[n] = !stencil.is_beyond && !stencil.cuts_corner &&
                 std::all_of(shares.begin(), shares.end(),
                             [&](const auto& one) { return marks[one.node]; });
      for (std::size_t k = 0; taken[n] && k < shares.size(); ++k) left[shares[k].node] = false;
    }
    std::size_t unplaced = 0;
    std::vector<Index> wells;
    for (const Index node : ops::marked_indices(left)) {
      if (const auto well = wells_.find(node); !is_condition && well != wells_.end()) {
        wells.push_back(well->second);
        continue;
      }
      const std::size_t slice = node / from_.mesh.nodes.size();
      const std::size_t own = node % from_.mesh.nodes.size();
      const ops::Stencil there = to_.stencil_at(from_.mesh.nodes[own], from_.outer_nodes[own]);
      const bool is_covered =
          slice <= layers_ && !there.is_beyond &&
          std::all_of(there.shares.begin(), there.shares.end(),
                      [&](const auto& one) { return taken[one.node + slice * stencils_.size()]; });
      unplaced += is_covered ? 0 : 1;
    }
    for (const Index node : wells) taken[node] = true;
    report_unplaced(unplaced, "old node", subject);
    return ops::marked_indices(taken);
  }

  // A line may be split among conditions that differ in their series or their constraints.
  void move_alike(const std::vector<const Condition*>& conditions, const std::string& subject,
                  Model& made) const {
    struct Owner {
      std::size_t condition = 0;
      std::size_t position = 0;
    };
    std::map<Index, Owner> owners;
    std::vector<bool> marks(old_.mesh.nodes.size());
    std::vector<Condition> moved;
    for (const Condition* condition : conditions) {
      for (std::size_t i = 0; i < condition->items.size(); ++i) {
        owners[condition->items.indices[i]] = {moved.size(), i};
        marks[condition->items.indices[i]] = true;
      }
      moved.emplace_back(*condition).items.indices.clear();
      moved.back().values.clear();
    }
    const std::vector<Index> nodes = nodes_between(marks, subject, true);
    for (const Index node : nodes)
      moved[owners.at(shares_of(node)[0].node).condition].items.indices.push_back(node);
    const auto value_at = [&](const Owner& owner, std::size_t level) {
      const Condition& condition = *conditions[owner.condition];
      return condition.values[level * condition.items.size() + owner.position];
    };
    for (Condition& one : moved) {
      for (std::size_t i = 0; !one.series && i < one.level_count() * one.items.size(); ++i) {
        const std::size_t level = i / one.items.size();
        const std::vector<ops::Stencil::Share> shares =
            shares_of(one.items.indices[i % one.items.size()]);
        const double first = value_at(owners.at(shares[0].node), level);
        double& value = one.values.emplace_back(first);
        for (const ops::Stencil::Share& share : shares) {
          const Owner& owner = owners.at(share.node);
          const Condition& other = *conditions[owner.condition];
          if (!other.series && other.times == one.times && other.unit == one.unit &&
              other.head == one.head)
            value += share.weight * (value_at(owner, level) - first);
        }
      }
      if (one.items.size() > 0) made.conditions.push_back(std::move(one));
    }
  }

  Selection follow_wells(const Selection& items, const std::string& subject,
                         std::vector<Index>& sources) {
    Selection moved{Location::nodes};
    double furthest = 0;
    for (Index i = 0; i < items.size(); ++i) {
      const std::size_t slice = items.indices[i] / from_.mesh.nodes.size();
      const Point& at = from_.mesh.nodes[items.indices[i] % from_.mesh.nodes.size()];
      if (slice > layers_ || to_.stencil_at(at, false).is_beyond) continue;
      const Index node = nearest_.to(at);
      furthest = std::max(furthest, length(to_.mesh.nodes[node] - at));
      moved.indices.push_back(wells_[items.indices[i]] =
                                  static_cast<Index>(node + slice * stencils_.size()));
      sources.push_back(i);
    }
    constexpr double millimetre = 1e-3;
    if (furthest > millimetre) {
      report_.add(Effect::approximated, Topic::discretisation, subject,
                  text::concat("it moves to the nearest node, by up to ",
                               text::rounded(furthest, 3), " m"));
    }
    report_unplaced(items.size() - sources.size(), "old node", subject);
    return moved;
  }

  Selection follow_sides(const Selection& items, const std::string& subject,
                         std::vector<Index>& sources) {
    if (side_parents_.empty() && layers_ == 0) {
      for (const Side side : to_.outer) {
        const ops::Stencil stencil = from_.stencil_at(centroid(to_.mesh, side), true);
        if (stencil.side && !stencil.is_beyond) side_parents_.emplace(*stencil.side, side);
      }
    }
    Selection moved{items.on};
    std::set<Side> taken;
    std::vector<Side> left;
    for (Index i = 0; i < items.size(); ++i) {
      const auto [first, last] = side_parents_.equal_range(items.sides[i]);
      if (first == last || items.on != Location::sides) left.push_back(items.sides[i]);
      for (auto part = first; items.on == Location::sides && part != last; ++part) {
        moved.sides.push_back(part->second);
        taken.insert(part->second);
        sources.push_back(i);
      }
    }
    std::erase_if(left, [&](Side side) {
      if (taken.empty() || !std::binary_search(from_.outer.begin(), from_.outer.end(), side))
        return false;
      const std::optional<Side> there = to_.stencil_at(centroid(from_.mesh, side), true).side;
      return there && taken.contains(*there);
    });
    report_unplaced(left.size(), "old side", subject);
    return moved;
  }

  // `sources` gets the position of each new item's old one, except for a set of nodes.
  Selection follow(const Selection& items, const std::string& subject, std::vector<Index>& sources,
                   bool is_condition) {
    if (is_local(items.on)) return follow_sides(items, subject, sources);
    if (items.on == Location::nodes && is_condition) return follow_wells(items, subject, sources);
    if (items.on == Location::nodes) {
      std::vector<bool> marks;
      ops::mark_nodes(old_.mesh, items, marks);
      return {items.on, nodes_between(marks, subject, false)};
    }
    std::vector<std::optional<Index>> positions(old_.mesh.element_count());
    for (Index i = 0; i < items.size(); ++i) positions[items.indices[i]] = i;
    Selection moved{items.on};
    for (Index e = 0; e < parents_.size(); ++e) {
      if (!positions[parents_[e]]) continue;
      moved.indices.push_back(e);
      sources.push_back(*positions[parents_[e]]);
    }
    if (moved.size() == 0) report_unplaced(items.size(), "old element", subject);
    return moved;
  }

  const Model& old_;
  Report& report_;
  ops::Body from_;
  ops::Body to_;
  Index layers_;  // 0 unless the two are plans.
  ops::NearestNode nearest_;
  std::vector<ops::Stencil> stencils_;  // For each node of `to_`.
  std::vector<Index> parents_;          // For each new element of each layer.
  std::multimap<Side, Side> side_parents_;
  std::map<Index, Index> wells_;  // From old nodes to new ones.
};

Mesh stacked_like(const Mesh& old, const Mesh& plan, const Mover& mover) {
  std::vector<double> heights;
  heights.reserve(old.nodes.size());
  for (const Point& node : old.nodes) heights.push_back(node[2]);
  heights = mover.interpolated(heights, 1);
  std::vector<std::vector<double>> slices;
  const auto size = static_cast<std::ptrdiff_t>(plan.nodes.size());
  for (auto first = heights.begin(); first != heights.end(); first += size)
    slices.emplace_back(first, first + size);
  return extrude(plan, slices);
}

}  // namespace

Model move_to_mesh(const Model& old, const Model& meshed, Report& report) {
  validate(old);
  validate(meshed);
  Model body = ops::bare_body(meshed, old.mesh.origin);
  const bool is_stacked = old.mesh.layering && body.mesh.dimension() == 2;
  if (!is_stacked && (body.mesh.dimension() != old.mesh.dimension() || old.mesh.dimension() < 2)) {
    throw ModelError(text::concat("a ", old.mesh.dimension(), "D model cannot move to a ",
                                  body.mesh.dimension(), "D mesh"));
  }
  const Mesh plan = is_stacked ? ops::plan_of(old.mesh) : Mesh();
  const Mesh& from = is_stacked ? plan : old.mesh;
  const auto is_level = [](const Mesh& mesh) {
    return std::all_of(mesh.nodes.begin(), mesh.nodes.end(),
                       [&](const Point& node) { return node[2] == mesh.nodes[0][2]; });
  };
  if (is_level(from) && (is_stacked || is_level(body.mesh))) {
    for (Point& node : body.mesh.nodes) node[2] = from.nodes[0][2];
  }
  const Index layers = is_stacked ? old.mesh.layering->layers : 0;
  Mover mover(old, from, body.mesh, layers, report);

  Model made = old;
  made.mesh = is_stacked ? stacked_like(old.mesh, body.mesh, mover) : body.mesh;
  made.mesh.origin = old.mesh.origin;
  made.mesh.projection = old.mesh.projection;
  made.mesh.node_ids = made.mesh.element_ids = {};
  made.fields.clear();
  made.conditions.clear();
  made.sets.clear();
  made.results = nullptr;
  mover.move_fields(made);
  mover.move_conditions(made);
  mover.move_sets(made);
  if (is_stacked) {
    // A plan is at z = 0, and the points keep their own.
    for (ObservationPoint& point : made.observation_points) point.position[2] = 0;
  }
  mover.move_points(made);
  for (std::size_t p = 0; p < made.observation_points.size(); ++p)
    made.observation_points[p].position = old.observation_points[p].position;
  ops::add_own_sets(body, layers, made);

  const std::vector<bool> computed = ops::unmarked_elements(old);
  const unsigned highest = old.mesh.dimension();
  std::size_t features = 0;
  for (Index e = 0; e < computed.size(); ++e)
    features += computed[e] && dimension(old.mesh.types[e]) < highest ? 1 : 0;
  const auto drop = [&](bool present, Topic topic, std::string subject, const char* reason) {
    if (present) report.add(Effect::dropped, topic, std::move(subject), reason);
  };
  drop(features > 0, Topic::physics, text::counted(features, "element") + " of fractures",
       "only the elements of the highest dimension are moved");
  drop(old.results != nullptr, Topic::results, "the results", "they are those of the old mesh");
  drop(!meshed.fields.empty() || !meshed.conditions.empty(), Topic::physics,
       "the new mesh's own fields and conditions", "the old model's take their place");
  return made;
}

}  // namespace gwio
