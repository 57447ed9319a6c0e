#include "formats/vtk/mesh_arrays.hpp"

#include "model/vectors.hpp"
#include "ops/mesh/membership.hpp"
#include "text/system.hpp"

#include <algorithm>

namespace gwio::vtk {
namespace {

struct CellKind {
  ElementType type;
  std::uint8_t number;
  std::vector<std::uint8_t> order{};  // For each of VTK's nodes, Gmsh's. Empty if they agree.
};

// Before VTK 9.7, a wedge of 6 or 15 nodes winds the other way round than a Gmsh prism.
const CellKind& cell_kind(ElementType type, VtkVersion version) {
  using enum ElementType;
  static const CellKind mirrored{prism, 13, {0, 2, 1, 3, 5, 4}};
  static const CellKind mirrored15{prism15, 26, {0, 2, 1, 3, 5, 4, 7, 9, 6, 13, 14, 12, 8, 11, 10}};
  const bool mirrors = std::pair(version.major_number, version.minor_number) < std::pair(9U, 7U);
  if (mirrors && (type == prism || type == prism15)) return type == prism ? mirrored : mirrored15;
  static const std::vector<CellKind> kinds{
      {point, 1},
      {line, 3},
      {triangle, 5},
      {quadrangle, 9},
      {tetrahedron, 10},
      {hexahedron, 12},
      {prism, 13},
      {pyramid, 14},
      {line3, 21},
      {triangle6, 22},
      {quadrangle8, 23},
      {quadrangle9, 28},
      {tetrahedron10, 24, {0, 1, 2, 3, 4, 5, 6, 7, 9, 8}},
      {hexahedron20, 25, {0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15}},
      {hexahedron27, 29, {0,  1,  2,  3,  4,  5,  6,  7,  8,  11, 13, 9,  16, 18,
                          19, 17, 10, 12, 14, 15, 22, 23, 21, 24, 20, 25, 26}},
      {prism15, 26, {0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11}},
      {prism18, 32, {0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11, 15, 17, 16}},
      {pyramid13, 27, {0, 1, 2, 3, 4, 5, 8, 10, 6, 7, 9, 11, 12}},
  };
  const ElementType wanted = type == pyramid14 ? pyramid13 : type;
  const auto found = std::find_if(kinds.begin(), kinds.end(),
                                  [&](const CellKind& kind) { return kind.type == wanted; });
  return found != kinds.end() ? *found : cell_kind(shape(type), version);
}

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
    if (!set.items.sides.empty()) {
      std::vector<std::uint16_t> bits(count_);
      for (const Side side : set.items.sides) bits[side.element] |= 1U << side.local;
      arrays_.emplace_back(section_, name_of(set), std::move(bits));
      return;
    }
    std::vector<std::uint8_t> flags(count_);
    for (const Index item : set.items.indices) flags[item] = 1;
    arrays_.emplace_back(section_, name_of(set), std::move(flags));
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
      arrays_.emplace_back(Section::field_data, name + ":" + name_of(*sets[s]),
                           std::move(lists[s]));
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
