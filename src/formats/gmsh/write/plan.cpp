#include "formats/gmsh/write/plan.hpp"

#include "model/id_index.hpp"
#include "model/values.hpp"
#include "ops/mesh/membership.hpp"
#include "text/strings.hpp"

#include <limits>
#include <set>
#include <utility>

namespace gwio::gmsh {
namespace {

constexpr Id largest_int = std::numeric_limits<int>::max();

const Part& fitting_details(const Mesh& mesh, const Part* part, Report& report) {
  static const Part none;
  if (part == nullptr) return none;
  if (part->fits(mesh)) return *part;
  part->report_mesh_details(report, "the mesh has changed");
  const std::vector<ElementRun>& runs = part->element_runs;
  const auto is_other = [&](const ElementRun& run) { return run.entity != runs[0].entity; };
  if (!part->has_geometry() && std::any_of(runs.begin(), runs.end(), is_other)) {
    report.add(Effect::noted, Topic::naming, "the elementary tags",
               "the mesh has changed, so they are made anew from the groups");
  }
  return none;
}

std::vector<int> dimensions_of(const Mesh& mesh, const Set& set) {
  std::vector<int> found;
  std::optional<ElementType> last;
  for (const Index e : set.items.indices) {
    if (std::exchange(last, mesh.types[e]) == mesh.types[e]) continue;
    found.push_back(static_cast<int>(dimension(mesh.types[e])));
    sort_unique(found);
  }
  return found;
}

// Gives each group a tag that no other group of its dimensions has, and notes its name.
std::vector<int> choose_tags(Plan& plan, const std::vector<const Set*>& groups) {
  std::set<Id> numbers;
  for (const Set* set : groups) numbers.insert(set->number.value_or(0));
  std::multimap<Id, int> empty_dimensions = plan.details.empty_group_dimensions;
  std::set<Key> taken;
  std::vector<int> tags;
  int fresh = 0;
  const auto highest = static_cast<int>(plan.mesh.dimension());
  for (const Set* set : groups) {
    const Id number = set->number.value_or(0);
    std::vector<int> dimensions = dimensions_of(plan.mesh, *set);
    if (dimensions.empty()) {
      const auto known = empty_dimensions.lower_bound(number);
      const bool is_known = known != empty_dimensions.end() && known->first == number;
      dimensions.push_back(is_known ? known->second : highest);
      if (is_known) empty_dimensions.erase(known);
    }
    int tag = number > 0 && number <= largest_int ? static_cast<int>(number) : 0;
    for (const int d : dimensions) tag = taken.contains({d, tag}) ? 0 : tag;
    if (tag == 0) {
      while (numbers.contains(++fresh)) {
      }
      tag = fresh;
      if (set->number) {
        plan.report.add(Effect::approximated, Topic::naming, text::concat("set number ", number),
                        "physical tags are positive and differ, so it has a new one");
      }
    }
    for (const int d : dimensions) {
      taken.insert({d, tag});
      if (!set->name.empty() || set->items.size() == 0) {
        plan.names[{d, tag}] = safe_name(set->name, plan.report);
      }
    }
    tags.push_back(tag);
  }
  return tags;
}

void make_blocks(Plan& plan, const ops::Membership& membership, const std::vector<int>& tags) {
  const Mesh& mesh = plan.mesh;
  const std::vector<ElementRun>& runs = plan.details.element_runs;
  std::vector<Index> list_of(membership.combination_count(), no_index);
  std::size_t run = 0;
  for (Index begin = 0, end = 0; begin < mesh.element_count(); begin = end) {
    if (!runs.empty() && begin == runs[run].end) ++run;
    const std::size_t limit = runs.empty() ? mesh.element_count() : runs[run].end;
    const Index combination = membership.of(begin);
    while (end < limit && mesh.types[end] == mesh.types[begin] &&
           membership.of(end) == combination &&
           (plan.owners.empty() || plan.owners[end] == plan.owners[begin])) {
      ++end;
    }
    Index& list = list_of[combination];
    if (list == no_index) {
      list = static_cast<Index>(plan.group_lists.size());
      std::vector<int>& listed = plan.group_lists.emplace_back();
      for (const Index group : membership.groups(combination)) listed.push_back(tags[group]);
    }
    plan.blocks.push_back({begin, end, runs.empty() ? static_cast<int>(list) + 1 : runs[run].entity,
                           list, runs.empty() ? 0 : runs[run].more_tags});
  }
}

}  // namespace

Numbering::Numbering(const Ids& ids, std::size_t count, Rule rule, const std::string& noun,
                     Report& report) {
  if (count == 0) return;
  least_ = shift_ = ids.first;
  most_ = ids[count - 1];
  if (!ids.listed.empty()) {
    const auto [least, most] = std::minmax_element(ids.listed.begin(), ids.listed.end());
    least_ = *least;
    most_ = *most;
    listed_ = ids.listed.data();
    shift_ = 0;
  }
  if (rule == Rule::keep) return;
  const Id raise = std::max<Id>(0, 1 - least_);
  // Repeated lines take further tags, so the upper half is left free.
  const Id largest = rule == Rule::positive_int ? largest_int / 2 : 2'000'000'000'000'000'000;
  const bool too_large = most_ > largest - raise;
  if (too_large || IdIndex(ids, count).first_duplicate()) {
    *this = Numbering({}, count, Rule::keep, noun, report);
    changed_ = true;
    report.add(Effect::approximated, Topic::naming, "the " + noun + " ids",
               too_large ? "they are too large, so they count from 1"
                         : "some are the same, so they count from 1");
  } else if (raise > 0) {
    shift_ += raise;
    least_ += raise;
    most_ += raise;
    changed_ = true;
    report.add(Effect::approximated, Topic::naming, "the " + noun + " ids",
               text::concat("Gmsh's tags start at 1, so ", raise, " is added"));
  }
}

Plan::Plan(const Mesh& planned, const Part* part, const std::vector<const Set*>& groups,
           Numbering::Rule rule, Report& losses)
    : mesh(planned),
      details(fitting_details(planned, part, losses)),
      report(losses),
      nodes(mesh.node_ids, mesh.nodes.size(), rule, "node", losses),
      elements(mesh.element_ids, mesh.element_count(), rule, "element", losses) {
  if (!details.ghost_entities.empty()) {
    Part::Tags tags = details.element_tags(mesh);
    if (!tags.ghosts.empty()) owners = std::move(tags.partitions);
  }
  ops::Membership membership(mesh.element_count());
  for (const Set* set : groups) membership.add(set->items.indices);
  make_blocks(*this, membership, choose_tags(*this, groups));
}

Point Plan::position(std::size_t node) const {
  Point point = mesh.nodes[node];
  for (std::size_t axis = 0; axis < point.size(); ++axis) {
    if (mesh.origin[axis] != 0) point[axis] += mesh.origin[axis];
  }
  return point;
}

const Block* Plan::block_at(std::size_t element) const {
  return &*std::partition_point(blocks.begin(), blocks.end(),
                                [=](const Block& block) { return block.end <= element; });
}

std::string safe_name(std::string_view name, Report& report) {
  std::string safe(name);
  std::replace(safe.begin(), safe.end(), '"', '\'');
  safe = text::replace_unsafe(safe, "", ' ');
  if (safe != name) {
    report.add(Effect::approximated, Topic::naming, "the name " + text::quoted(name),
               "Gmsh's names cannot hold quotes or line breaks");
  }
  return safe;
}

void write_physical_names(text::Output& out, const Plan& plan) {
  if (plan.names.empty()) return;
  out << "$PhysicalNames\n" << plan.names.size() << '\n';
  for (const auto& [key, name] : plan.names) {
    out << key.dimension << ' ' << key.tag << " \"" << name << "\"\n";
  }
  out << "$EndPhysicalNames\n";
}

}  // namespace gwio::gmsh
