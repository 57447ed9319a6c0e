#include "formats/vtk/mesh_arrays.hpp"

#include "formats/vtk/cell_kinds.hpp"
#include "formats/vtk/marks.hpp"
#include "model/traits.hpp"
#include "model/vectors.hpp"
#include "ops/mesh/membership.hpp"
#include "text/system.hpp"

#include <algorithm>

namespace gwio::vtk {
namespace {

void add_reordered_cells(const Mesh& mesh, VtkVersion version, std::vector<Array>& arrays) {
  std::vector<Index> nodes;
  std::vector<Index> ends;
  text::reserve_large(nodes, mesh.connectivity.size());
  text::reserve_large(ends, mesh.element_count());
  const CellKind* kind = nullptr;
  unsigned count = 0;
  for (std::size_t e = 0; e < mesh.element_count(); ++e) {
    if (e == 0 || mesh.types[e] != mesh.types[e - 1]) {
      kind = &cell_kind(mesh.types[e], version);
      count = node_count(kind->type);
    }
    const std::span<const Index> own = mesh.element(e);
    for (unsigned k = 0; k < count; ++k) {
      nodes.push_back(own[kind->order.empty() ? k : kind->order[k]]);
    }
    ends.push_back(static_cast<Index>(nodes.size()));
  }
  arrays.emplace_back(Section::cells, "connectivity", std::move(nodes));
  arrays.emplace_back(Section::cells, "offsets", std::move(ends));
}

void add_cells(const Mesh& mesh, VtkVersion version, Report& report, std::vector<Array>& arrays) {
  std::vector<std::uint8_t> numbers(mesh.element_count());
  bool as_stored = true;
  for (std::size_t e = 0; e < numbers.size(); ++e) {
    if (e > 0 && mesh.types[e] == mesh.types[e - 1]) {
      numbers[e] = numbers[e - 1];
      continue;
    }
    const CellKind& kind = cell_kind(mesh.types[e], version);
    numbers[e] = kind.number;
    as_stored = as_stored && kind.order.empty() && kind.type == mesh.types[e];
    if (kind.type == mesh.types[e]) continue;
    report.add(Effect::approximated, Topic::mesh,
               text::concat("elements of ", node_count(mesh.types[e]), " nodes"),
               "they are written as cells of a lower order");
  }
  if (as_stored) {
    arrays.emplace_back(Section::cells, "connectivity", std::span(mesh.connectivity));
    arrays.emplace_back(Section::cells, "offsets", std::span(mesh.offsets).subspan(1));
  } else {
    add_reordered_cells(mesh, version, arrays);
  }
  arrays.emplace_back(Section::cells, "types", std::move(numbers));
}

Array points_array(const Mesh& mesh) {
  const std::span<const double> stored(mesh.nodes.empty() ? nullptr : mesh.nodes.front().data(),
                                       3 * mesh.nodes.size());
  if (mesh.origin == Point{}) return {Section::points, "Points", stored, 3};
  std::vector<double> moved(stored.begin(), stored.end());
  for (std::size_t i = 0; i < moved.size(); ++i) moved[i] += mesh.origin[i % 3];
  return {Section::points, "Points", std::move(moved), 3};
}

Array id_array(Section section, const std::string& name, const Ids& ids, std::size_t count) {
  if (!ids.listed.empty()) return {section, name, std::span(ids.listed)};
  const auto counted_up = [&]<class T>(std::vector<T> values) {
    text::resize_large(values, count);
    for (std::size_t i = 0; i < count; ++i) values[i] = static_cast<T>(ids[i]);
    return Array(section, name, std::move(values));
  };
  const bool small = ids.first >= 0 && ids.first + static_cast<Id>(count) <= INT32_MAX;
  return small ? counted_up(std::vector<Index>()) : counted_up(std::vector<Id>());
}

// Both count from 1 at the top. Discrete features, and the nodes that they add, get 0.
void add_layers(const Mesh& mesh, io::UniqueNames& names, std::vector<Array>& arrays) {
  if (!mesh.layering) return;
  const auto numbered = [](std::size_t count, Index groups, Index size) {
    std::vector<Index> numbers;
    text::reserve_large(numbers, count);
    for (Index group = 1; group <= groups; ++group) numbers.insert(numbers.end(), size, group);
    numbers.resize(count);
    return numbers;
  };
  const Layering& stack = *mesh.layering;
  arrays.emplace_back(Section::point_data, names.make("slice", Location::nodes),
                      numbered(mesh.nodes.size(), stack.layers + 1, stack.nodes_per_slice));
  arrays.emplace_back(Section::cell_data, names.make("layer", Location::elements),
                      numbered(mesh.element_count(), stack.layers, stack.elements_per_layer));
}

void add_native_tags(const Model& model, io::UniqueNames& names, std::vector<Array>& arrays) {
  const auto add = [&](const char* name, auto values) {
    if (!values.empty())
      arrays.emplace_back(Section::cell_data, names.make(name, Location::elements),
                          std::move(values));
  };
  for (const auto& part : model.native.all()) {
    const auto* tagged = dynamic_cast<const io::ElementTags*>(part.get());
    if (tagged == nullptr) continue;
    io::ElementTags::Tags tags = tagged->element_tags(model.mesh);
    add("entity", std::move(tags.entities));
    add("partition", std::move(tags.partitions));
    add("vtkGhostType", std::move(tags.ghosts));
  }
}

std::vector<Index> members_of(const Set& set) {
  std::vector<Index> members = set.items.indices;
  for (const Side side : set.items.sides) members.push_back(side.element);
  return members;
}

void mark_as_set(Array& array, const Set& set) {
  if (set.number) array.marks.emplace_back(mark::number, std::to_string(*set.number));
  array.marks.emplace_back(mark::role, mark::roles.at(static_cast<std::size_t>(set.role)));
  if (set.items.on == Location::edges) array.marks.emplace_back(mark::edges, "1");
}

class SetArrays {
 public:
  SetArrays(io::WriteJob& job, io::UniqueNames& names, std::vector<Array>& arrays, Location on)
      : job_(job),
        names_(names),
        arrays_(arrays),
        on_(on),
        section_(on == Location::nodes ? Section::point_data : Section::cell_data),
        count_(on == Location::nodes ? job.model().mesh.nodes.size()
                                     : job.model().mesh.element_count()) {}

  void add() {
    std::vector<const Set*> sets;
    for (const Set& set : job_.model().sets) {
      if ((set.items.on == Location::nodes) != (on_ == Location::nodes)) continue;
      sets.push_back(&set);
      job_.carried(set);
    }
    add_numbers(sets);
    // An array for each of very many sets would outgrow the mesh.
    constexpr std::size_t most_arrays = 64;
    if (sets.size() > most_arrays) return add_combinations(sets);
    for (const Set* set : sets) add_flags(*set);
  }

 private:
  std::string name_of(const Set& set) { return names_.make("set:" + job_.model().label(set), on_); }

  void add_numbers(const std::vector<const Set*>& sets) {
    std::vector<Index> numbers;
    for (const Set* set : sets) {
      if (set->items.on != Location::elements || !set->number) continue;
      if (*set->number < 0 || *set->number > INT32_MAX) continue;
      if (numbers.empty()) text::resize_large(numbers, count_);
      for (const Index e : set->items.indices) {
        if (numbers[e] == 0) numbers[e] = static_cast<Index>(*set->number);
      }
    }
    if (!numbers.empty())
      arrays_.emplace_back(section_, names_.make("group", on_), std::move(numbers));
  }

  void add_flags(const Set& set) {
    if (is_local(set.items.on)) {
      std::vector<std::uint16_t> bits(count_);
      for (const Side side : set.items.sides) bits[side.element] |= 1U << side.local;
      mark_as_set(arrays_.emplace_back(section_, name_of(set), std::move(bits)), set);
      return;
    }
    std::vector<std::uint8_t> flags(count_);
    for (const Index item : set.items.indices) flags[item] = 1;
    mark_as_set(arrays_.emplace_back(section_, name_of(set), std::move(flags)), set);
  }

  void add_combinations(const std::vector<const Set*>& sets) {
    ops::Membership membership(count_);
    for (const Set* set : sets) {
      membership.add(members_of(*set));
      if (set->items.sides.empty()) continue;
      job_.report().add(Effect::approximated, Topic::mesh, "set " + job_.model().label(*set),
                        "of very many sets, only the elements are marked, not their sides");
    }
    std::vector<Index> combinations(count_);
    std::vector<bool> listed(membership.combination_count());
    std::vector<std::vector<Index>> lists(sets.size());
    for (std::size_t item = 0; item < count_; ++item) {
      const Index combination = combinations[item] = membership.of(item);
      if (listed[combination]) continue;
      listed[combination] = true;
      for (const Index set : membership.groups(combination)) lists[set].push_back(combination);
    }
    const std::string name =
        names_.make(on_ == Location::nodes ? "node_sets" : "element_sets", on_);
    arrays_.emplace_back(section_, name, std::move(combinations));
    for (std::size_t s = 0; s < sets.size(); ++s) {
      if (lists[s].empty()) continue;
      mark_as_set(arrays_.emplace_back(Section::field_data, name + ":" + name_of(*sets[s]),
                                       std::move(lists[s])),
                  *sets[s]);
    }
  }

  io::WriteJob& job_;
  io::UniqueNames& names_;
  std::vector<Array>& arrays_;
  Location on_;
  Section section_;
  std::size_t count_;
};

}  // namespace

void add_structure_arrays(const Model& model, io::UniqueNames& names, std::vector<Array>& arrays) {
  add_layers(model.mesh, names, arrays);
  add_native_tags(model, names, arrays);
}

std::vector<Array> mesh_arrays(io::WriteJob& job, io::UniqueNames& names) {
  const Mesh& mesh = job.model().mesh;
  std::vector<Array> arrays{points_array(mesh)};
  add_cells(mesh, job.options().vtk_version, job.report(), arrays);
  arrays.push_back(id_array(Section::point_data, names.make("node_id", Location::nodes),
                            mesh.node_ids, mesh.nodes.size()));
  arrays.push_back(id_array(Section::cell_data, names.make("element_id", Location::elements),
                            mesh.element_ids, mesh.element_count()));
  SetArrays(job, names, arrays, Location::nodes).add();
  SetArrays(job, names, arrays, Location::elements).add();
  return arrays;
}

}  // namespace gwio::vtk
