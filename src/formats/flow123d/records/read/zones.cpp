#include "formats/flow123d/records/read/zones.hpp"

#include "model/values.hpp"
#include "ops/mesh/places.hpp"
#include "text/strings.hpp"

#include <gwio/geometry.hpp>

#include <algorithm>
#include <iterator>
#include <utility>

namespace gwio::flow123d {
namespace {

// A small file could name all of many regions many times.
void charge_zones(const Node& node, std::size_t count) {
  if (node.source != nullptr) node.source->expand(node.at, count, 2);
}

}  // namespace

Zones::Zones(const Mesh& mesh, const std::vector<Region>& regions, std::vector<bool> computed,
             Generation generation)
    : mesh_(mesh), computed_(std::move(computed)), generation_(generation) {
  zones_.reserve(regions.size() + 1);
  for (const Region& region : regions) zones_.push_back({&region, region.is_boundary});
  zones_.push_back({nullptr, true});
  std::vector<Index>& all = sets_["ALL"];
  const std::array<std::vector<Index>*, 2> parts{
      &sets_["BULK"], &sets_[generation == Generation::yaml ? ".BOUNDARY" : "BOUNDARY"]};
  for (Index z = 0; z < size(); ++z) {
    all.push_back(z);
    parts.at(is_boundary(z) ? 1 : 0)->push_back(z);
  }
}

void Zones::index_regions() {
  if (!by_name_.empty()) return;
  for (Index z = 0; z < implicit(); ++z) {
    by_name_.emplace(zones_[z].region->label(), z);
    by_number_.emplace(zones_[z].region->number, z);
  }
  by_name_.emplace("IMPLICIT BOUNDARY", implicit());
  if (generation_ == Generation::yaml) by_name_.emplace(".IMPLICIT_BOUNDARY", implicit());
}

void Zones::locate_markers() {
  if (std::exchange(markers_located_, true)) return;
  const auto marked = ops::find_marked_outer_sides(mesh_, computed_);
  for (Index z = 0; z < implicit(); ++z) {
    Zone& zone = zones_[z];
    for (std::size_t i = 0; zone.is_boundary && i < zone.region->elements.size(); ++i) {
      const Index marker = zone.region->elements[i];
      const std::optional<Side>& side = marked[marker];
      stray_ += side ? 0 : 1;
      if (!side) continue;
      zone.markers.push_back(marker);
      zone.sides.push_back(*side);
      marked_.emplace_back(*side, z);
    }
  }
  std::sort(marked_.begin(), marked_.end());
}

std::vector<Side> Zones::open_sides(const std::vector<bool>& elements) {
  locate_markers();
  // A simplex has as many sides as nodes.
  std::vector<bool> inner(mesh_.connectivity.size());
  const Links links = derive_links(mesh_, elements);
  const auto mark = [&](Side side) { inner[mesh_.offsets[side.element] + side.local] = true; };
  for (const Side side : links.joints.sides) mark(side);
  for (const Coupling& coupling : links.couplings) mark(coupling.higher);
  for (const auto& entry : marked_) mark(entry.first);
  std::vector<Side> open;
  for (Index e = 0; e < elements.size(); ++e) {
    for (Index local = 0; elements[e] && local < mesh_.element(e).size(); ++local) {
      if (!inner[mesh_.offsets[e] + local]) open.push_back({e, local});
    }
  }
  return open;
}

const Zone& Zones::operator[](Index zone) {
  if (is_boundary(zone)) locate_markers();
  if (zone == implicit() && !std::exchange(implicit_located_, true))
    zones_[zone].sides = open_sides(computed_);
  return zones_[zone];
}

// The elements at one node settle the sides at that node, and the outermost is on the outside.
bool Zones::has_implicit_sides() {
  const auto outermost = static_cast<Index>(
      std::min_element(mesh_.nodes.begin(), mesh_.nodes.end()) - mesh_.nodes.begin());
  const auto is_there = [&](const auto& nodes) {
    return std::find(nodes.begin(), nodes.end(), outermost) != nodes.end();
  };
  std::vector<bool> around(computed_.size());
  for (Index e = 0; e < around.size(); ++e) {
    if (is_there(mesh_.element(e))) around[e] = computed_[e];
  }
  for (const Side side : open_sides(around)) {
    if (is_there(side_nodes(mesh_, side))) return true;
  }
  return (*this)[implicit()].size() > 0;
}

Index Zones::of_side(Side side) {
  locate_markers();
  const auto found = std::lower_bound(marked_.begin(), marked_.end(), std::pair{side, Index{0}});
  return found != marked_.end() && found->first == side ? found->second : implicit();
}

std::size_t Zones::stray_markers() {
  locate_markers();
  return stray_;
}

std::vector<Index> Zones::named(const Node& label) {
  index_regions();
  std::vector<Index> found;
  for (auto [at, end] = by_name_.equal_range(label.as_string()); at != end; ++at)
    found.push_back(at->second);
  if (!found.empty()) return found;
  std::vector<std::string> names;
  for (const auto& entry : by_name_) names.push_back(entry.first);
  for (const auto& entry : sets_) {
    if (generation_ == Generation::yaml) names.push_back(entry.first);
  }
  std::sort(names.begin(), names.end());
  label.expected("the name of a region of the mesh", text::suggest(label.text, names));
}

std::vector<Index> Zones::numbered(const Node& id) {
  index_regions();
  std::vector<Index> found;
  for (auto [at, end] = by_number_.equal_range(id.as_whole()); at != end; ++at)
    found.push_back(at->second);
  if (found.empty()) id.expected("the number of a region of the mesh");
  if (found.size() > 1 && generation_ == Generation::yaml)
    id.expected("the number of one region", "regions of several dimensions have it, so use a name");
  if (found.size() > 1)
    id.doubt("regions of several dimensions have the number " + id.text +
                 ", and it is taken for all of them",
             "Flow123d 1.8 refuses this; use a name");
  return found;
}

const std::vector<Index>& Zones::set_named(const Node& label) const {
  const auto found = sets_.find(label.as_string());
  if (found != sets_.end()) {
    charge_zones(label, found->second.size());
    return found->second;
  }
  std::vector<std::string> names;
  for (const auto& entry : sets_) names.push_back(entry.first);
  label.expected("the name of a set of regions", text::suggest(label.text, names));
}

// In YAML, regions and sets of them share their names.
std::vector<Index> Zones::any_named(const Node& label) {
  std::vector<Index> zones = generation_ == Generation::yaml && sets_.contains(label.as_string())
                                 ? set_named(label)
                                 : named(label);
  sort_unique(zones);
  return zones;
}

void Zones::define_set(const Node& definition) {
  const Node* name = definition.find("name");
  if (name == nullptr) definition.expected("a set of regions with a name");
  std::vector<Index> members;
  const auto add_each = [&](std::string_view key,
                            std::vector<Index> (Zones::*look_up)(const Node&)) {
    const Node* list = definition.find(key);
    for (const Node& item : list != nullptr ? list->items() : std::span<const Node>()) {
      for (const Index zone : (this->*look_up)(item)) members.push_back(zone);
    }
  };
  add_each("region_ids", &Zones::numbered);
  add_each("region_labels", &Zones::named);
  const std::string_view type = type_of(definition);
  if (type == "Union") add_each("regions", &Zones::any_named);
  sort_unique(members);
  if (type == "Difference" || type == "Intersection") {
    const std::span<const Node> operands = key_or_self(definition, "regions").items();
    if (operands.size() < 2 || (type == "Difference" && operands.size() > 2))
      definition.expected("an operation on two regions");
    members = any_named(operands[0]);
    for (const Node& operand : operands.subspan(1)) {
      const std::vector<Index> other = any_named(operand);
      std::erase_if(members, [&](Index zone) {
        return std::binary_search(other.begin(), other.end(), zone) == (type == "Difference");
      });
    }
  }
  for (const std::string_view operation : {"union", "intersection", "difference"}) {
    const Node* pair = definition.find(operation);
    if (pair == nullptr) continue;
    if (pair->items().size() != 2) pair->expected("the names of two sets");
    const std::vector<Index>& a = set_named(pair->children[0]);
    const std::vector<Index>& b = set_named(pair->children[1]);
    members.clear();
    const auto out = std::back_inserter(members);
    if (operation == "union") std::set_union(a.begin(), a.end(), b.begin(), b.end(), out);
    if (operation == "intersection")
      std::set_intersection(a.begin(), a.end(), b.begin(), b.end(), out);
    if (operation == "difference") std::set_difference(a.begin(), a.end(), b.begin(), b.end(), out);
  }
  if (members.empty()) name->warn("the set " + text::quoted(name->as_string()) + " has no regions");
  sets_[name->as_string()] = std::move(members);
}

std::vector<Index> Zones::select(const Node& record) {
  if (const Node* set = record.find("r_set")) return set_named(*set);
  if (const Node* labels = record.find("region")) {
    std::vector<Index> zones;
    for (const Node& label : labels->items()) {
      for (const Index zone : any_named(label)) zones.push_back(zone);
    }
    sort_unique(zones);
    return zones;
  }
  if (const Node* id = record.find("rid")) return numbered(*id);
  record.expected("a record with one of the keys region, rid and r_set");
}

}  // namespace gwio::flow123d
