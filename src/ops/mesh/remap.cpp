#include "ops/mesh/remap.hpp"

#include "model/id_index.hpp"
#include "model/steps.hpp"
#include "model/traits.hpp"
#include "ops/data/moving.hpp"
#include "text/system.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace gwio::ops {

Remap::Remap(const Mesh& old, Mesh parts, std::vector<Index> parents)
    : old_(&old),
      mesh_(std::move(parts)),
      parents_(std::move(parents)),
      first_part_(old.element_count() + 1) {
  for (const Index parent : parents_) ++first_part_[parent + 1];
  std::partial_sum(first_part_.begin(), first_part_.end(), first_part_.begin());
  mesh_.origin = old.origin;
  mesh_.projection = old.projection;
  number_nodes();
  number_elements();
}

void Remap::number_nodes() {
  new_nodes_.assign(old_->nodes.size(), 0);
  for (const Index node : old_->connectivity) new_nodes_[node] = no_index;
  for (const Index node : mesh_.connectivity) new_nodes_[node] = 0;
  for (Index node = 0; node < new_nodes_.size(); ++node) {
    if (new_nodes_[node] == no_index) continue;
    new_nodes_[node] = static_cast<Index>(old_nodes_.size());
    append_id(mesh_.node_ids, old_nodes_.size(), old_->node_ids[node]);
    old_nodes_.push_back(node);
    mesh_.nodes.push_back(old_->nodes[node]);
  }
  if (old_nodes_.size() == new_nodes_.size()) return;
  for (Index& node : mesh_.connectivity) node = new_nodes_[node];
}

// Whole elements keep their ids. Once one is split, all are numbered anew.
void Remap::number_elements() {
  if (std::adjacent_find(parents_.begin(), parents_.end()) != parents_.end()) return;
  for (std::size_t e = 0; e < parents_.size(); ++e) {
    append_id(mesh_.element_ids, e, old_->element_ids[parents_[e]]);
  }
  const auto& layering = old_->layering;
  if (!layering || old_nodes_.size() != new_nodes_.size()) return;
  const std::size_t layered = std::size_t{layering->layers} * layering->elements_per_layer;
  if (layered < first_part_.size() && first_part_[layered] == layered) mesh_.layering = layering;
}

std::vector<Side> Remap::parts_of(Side old_side, Location on) const {
  const auto nodes_of = on == Location::edges ? edge_nodes : side_nodes;
  const Corners whole = nodes_of(*old_, old_side);
  const auto within = [&](Index node) {
    return std::find(whole.begin(), whole.end(), old_nodes_[node]) != whole.end();
  };
  std::vector<Side> parts;
  for (Index e = first_part_[old_side.element]; e < first_part_[old_side.element + 1]; ++e) {
    const ElementType type = mesh_.types[e];
    if (shape(type) == shape(old_->types[old_side.element])) return {{e, old_side.local}};
    const std::size_t count = on == Location::edges ? edge_corners(type).size() : side_count(type);
    for (Side part{e, 0}; part.local < count; ++part.local) {
      const Corners corners = nodes_of(mesh_, part);
      if (!std::all_of(corners.begin(), corners.end(), within)) continue;
      if (on == Location::edges) return {part};
      parts.push_back(part);
    }
  }
  return parts;
}

Selection Remap::follow(const Selection& items, std::vector<Index>& sources) const {
  Selection moved{items.on};
  sources.clear();
  for (Index i = 0; i < items.size(); ++i) {
    if (items.on == Location::nodes) {
      const Index node = new_nodes_[items.indices[i]];
      if (node != no_index) moved.indices.push_back(node);
    } else if (items.on == Location::elements) {
      const Index old = items.indices[i];
      for (Index e = first_part_[old]; e < first_part_[old + 1]; ++e) moved.indices.push_back(e);
    } else {
      for (const Side part : parts_of(items.sides[i], items.on)) moved.sides.push_back(part);
    }
    sources.resize(moved.size(), i);
  }
  return moved;
}

Field Remap::follow(const Field& field) const {
  Field moved = emptied(field, field.on);
  std::vector<Index> sources;
  if (field.on == Location::element_nodes) {
    for (std::size_t e = 0; e < parents_.size(); ++e) {
      const std::span<const Index> old = old_->element(parents_[e]);
      const std::span<const Index> nodes = mesh_.element(e);
      // A whole element keeps the order of its corners, but not always their nodes.
      const bool is_whole = shape(mesh_.types[e]) == shape(old_->types[parents_[e]]);
      for (Index k = 0; k < nodes.size(); ++k) {
        const auto corner =
            is_whole ? old.begin() + k : std::find(old.begin(), old.end(), old_nodes_[nodes[k]]);
        sources.push_back(old_->offsets[parents_[e]] + static_cast<Index>(corner - old.begin()));
      }
    }
  } else if (is_local(field.on)) {
    moved.sides = follow({field.on, {}, field.sides}, sources).sides;
  }
  moved.data = gather(field.data, field.level_count(), field.components,
                      field.on == Location::nodes      ? old_nodes_
                      : field.on == Location::elements ? parents_
                                                       : sources);
  return moved;
}

std::vector<Condition> Remap::follow(const std::vector<Condition>& conditions) const {
  std::vector<Condition> all;
  std::vector<Index> sources;
  for (const Condition& condition : conditions) {
    Condition moved = condition;
    moved.items = follow(condition.items, sources);
    moved.values = gather(condition.values, condition.level_count(), 1, sources);
    moved.coefficients = gather(condition.coefficients, 1, 1, sources);
    if (!sources.empty()) all.push_back(std::move(moved));
  }
  return all;
}

Links Remap::follow(const Links& links, Report& report) const {
  const auto parts = [&](Index old) { return first_part_[old + 1] - first_part_[old]; };
  const auto moved = [&](Side side) { return Side{first_part_[side.element], side.local}; };
  Links kept{links.complete};
  if (std::adjacent_find(parents_.begin(), parents_.end()) != parents_.end()) {
    if (lists_any(links)) {
      report.add(Effect::dropped, Topic::mesh, "the stated neighbours", "elements were split");
    }
    return {};
  }
  for (std::size_t j = 0; j < links.joints.size(); ++j) {
    std::vector<Side> sides;
    for (const Side side : links.joints[j]) {
      if (parts(side.element) == 1) sides.push_back(moved(side));
    }
    if (sides.size() > 1) kept.joints.add(sides);
  }
  for (const Coupling& link : links.couplings) {
    if (parts(link.higher.element) == 0) continue;
    // Without the fracture between them, the sides that it parted meet again.
    if (parts(link.lower) == 0) {
      kept.complete = false;
    } else {
      kept.couplings.push_back({first_part_[link.lower], moved(link.higher), link.coefficient});
    }
  }
  for (const Overlap& link : links.overlaps) {
    if (parts(link.lower) == 0 || parts(link.higher) == 0) continue;
    kept.overlaps.push_back(
        {first_part_[link.lower], first_part_[link.higher], link.share, link.coefficient});
  }
  return kept;
}

Model Remap::apply(const Model& model, Report& report) const {
  Model made{model.title,
             mesh_,
             {},
             {},
             follow(model.conditions),
             model.time_series,
             model.species,
             model.decays,
             model.physics,
             model.time_unit,
             model.time,
             model.observation_points,
             model.supermesh,
             nullptr,
             model.native,
             model.source,
             model.time_unit_stated};
  made.mesh.links = follow(model.mesh.links, report);
  std::vector<Index> sources;
  for (const Set& set : model.sets) {
    Selection items = follow(set.items, sources);
    if (items.size() == 0 && set.items.size() > 0) continue;
    made.sets.push_back({set.name, set.number, set.role, std::move(items), set.plane});
  }
  for (const Field& field : model.fields) made.fields.push_back(follow(field));
  for (ObservationPoint& point : made.observation_points) {
    if (point.node) point.node = new_nodes_[*point.node];
    if (point.node == no_index) point.node.reset();
    if (!point.element) continue;
    const Index old = *std::exchange(point.element, std::nullopt);
    if (first_part_[old + 1] == first_part_[old] + 1) point.element = first_part_[old];
  }
  if (!model.results) return made;
  const auto lasting = std::make_shared<Remap>(*this);
  lasting->old_owner_ = std::make_shared<const Mesh>(*old_);
  lasting->old_ = lasting->old_owner_.get();
  made.results = map_steps(model.results, [lasting](Step& step) {
    for (Field& field : step.fields) field = lasting->follow(field);
    step.conditions = lasting->follow(step.conditions);
  });
  return made;
}

Remap keeping(const Mesh& mesh, const std::vector<bool>& keep) {
  Mesh parts;
  std::vector<Index> parents;
  for (Index e = 0; e < mesh.element_count(); ++e) {
    if (!keep[e]) continue;
    parts.add_element(mesh.types[e], mesh.element(e));
    parents.push_back(e);
  }
  return {mesh, std::move(parts), std::move(parents)};
}

}  // namespace gwio::ops
