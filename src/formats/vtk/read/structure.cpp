#include "formats/vtk/read/structure.hpp"

#include "formats/vtk/marks.hpp"
#include "model/validate.hpp"
#include "text/numbers.hpp"

#include <algorithm>

namespace gwio::vtk {
namespace {

constexpr std::string_view set_prefix = "set:";

bool take_ids(std::vector<Id> values, Ids& ids) {
  const auto breaks_run = [](Id a, Id b) {
    return a == std::numeric_limits<Id>::max() || a + 1 != b;
  };
  if (std::adjacent_find(values.begin(), values.end(), breaks_run) == values.end()) {
    if (!values.empty()) ids.first = values.front();
    return true;
  }
  std::vector<Id> sorted = values;
  std::sort(sorted.begin(), sorted.end());
  if (std::adjacent_find(sorted.begin(), sorted.end()) != sorted.end()) return false;
  ids.listed = std::move(values);
  return true;
}

class StructureReader {
 public:
  StructureReader(const Grid& grid, Model& model) : grid_(grid), model_(model) {
    for (const GridArray& array : grid.arrays()) {
      if (take(array)) taken.insert({array.name, array.on});
    }
    take_groups();
    take_layers();
  }

  ArrayNames taken;

 private:
  bool take(const GridArray& array) {
    const bool on_nodes = array.on == Location::nodes;
    const bool is_ids = array.name == (on_nodes ? "node_id" : "element_id");
    const bool is_combinations = array.name == (on_nodes ? "node_sets" : "element_sets");
    if (!is_ids && !is_combinations && !array.name.starts_with(set_prefix)) return false;
    std::optional<std::vector<Id>> values = grid_.integers(array);
    if (!values) return false;
    if (is_ids)
      return take_ids(std::move(*values),
                      on_nodes ? model_.mesh.node_ids : model_.mesh.element_ids);
    if (is_combinations) return take_combinations(array, *values);
    Selection items{array.on};
    if (!on_nodes && array.first().type() == "UInt16")
      items.on = array.first().has(mark::edges) ? Location::edges : Location::sides;
    if (!select(*values, items)) return false;
    add_set(array.name.substr(set_prefix.size()), array.first(), std::move(items));
    return true;
  }

  bool select(const std::vector<Id>& flags, Selection& items) const {
    for (Index item = 0; item < flags.size(); ++item) {
      if (flags[item] == 0) continue;
      if (items.on == Location::nodes || items.on == Location::elements) {
        if (flags[item] != 1) return false;
        items.indices.push_back(item);
        continue;
      }
      const ElementType type = model_.mesh.types[item];
      const std::size_t count =
          items.on == Location::sides ? side_count(type) : edge_corners(type).size();
      const auto bits = static_cast<std::uint64_t>(flags[item]);
      if (bits >> count != 0) return false;
      for (Index local = 0; local < count; ++local) {
        if ((bits >> local & 1U) != 0) items.sides.push_back({item, local});
      }
    }
    return true;
  }

  void add_set(std::string label, const DataArray& array, Selection items) {
    Set set{.items = std::move(items)};
    set.number = text::to_integer(array.node.attribute(mark::number).value());
    const std::string_view role = array.node.attribute(mark::role).value();
    const auto* found = std::find(mark::roles.begin(), mark::roles.end(), role);
    if (found != mark::roles.end()) set.role = static_cast<SetRole>(found - mark::roles.begin());
    if (label != model_.label(set)) set.name = std::move(label);
    model_.sets.push_back(std::move(set));
  }

  bool take_combinations(const GridArray& array, const std::vector<Id>& combinations) {
    std::map<Id, std::vector<Index>> members;
    for (Index item = 0; item < combinations.size(); ++item)
      members[combinations[item]].push_back(item);
    const std::string prefix = array.name + ":" + std::string(set_prefix);
    const std::size_t earlier = model_.sets.size();
    const Document& document = grid_.document();
    for (const DataArray& list : grid_.field_data()) {
      if (!list.name().starts_with(prefix)) continue;
      Selection items{array.on};
      for (const Id combination : list.values<Id>(document.count(list.node, "NumberOfTuples"))) {
        const std::vector<Index>& more = members[combination];
        document.source().expand(document.place(list.node), more.size());
        items.indices.insert(items.indices.end(), more.begin(), more.end());
      }
      std::sort(items.indices.begin(), items.indices.end());
      items.indices.erase(std::unique(items.indices.begin(), items.indices.end()),
                          items.indices.end());
      add_set(list.name().substr(prefix.size()), list, std::move(items));
    }
    return model_.sets.size() > earlier;
  }

  std::optional<std::vector<Id>> integers(std::string_view name, Location on) const {
    for (const GridArray& array : grid_.arrays()) {
      if (array.name == name && array.on == on) return grid_.integers(array);
    }
    return std::nullopt;
  }

  // The array only repeats the sets' numbers, unless the sets came without them.
  void take_groups() {
    const auto is_numbered = [](const Set& set) {
      return set.number && set.items.on == Location::elements;
    };
    if (std::any_of(model_.sets.begin(), model_.sets.end(), is_numbered) &&
        integers("group", Location::elements))
      taken.insert({"group", Location::elements});
  }

  void take_layers() {
    const auto layers = integers("layer", Location::elements);
    const auto slices = integers("slice", Location::nodes);
    if (!layers || !slices) return;
    const auto first_size = [](const std::vector<Id>& numbers) {
      return static_cast<Index>(std::count(numbers.begin(), numbers.end(), 1));
    };
    Layering stack{0, first_size(*slices), first_size(*layers)};
    if (stack.nodes_per_slice == 0 || stack.elements_per_layer == 0) return;
    const auto stacked = std::find(layers->begin(), layers->end(), 0) - layers->begin();
    stack.layers = static_cast<Index>(stacked / stack.elements_per_layer);
    const auto counts_up = [](const std::vector<Id>& numbers, std::size_t size,
                              std::size_t groups) {
      for (std::size_t i = 0; i < numbers.size(); ++i) {
        if (numbers[i] != static_cast<Id>(i / size < groups ? i / size + 1 : 0)) return false;
      }
      return true;
    };
    if (!counts_up(*layers, stack.elements_per_layer, stack.layers) ||
        !counts_up(*slices, stack.nodes_per_slice, stack.layers + 1) ||
        !layering_fits(model_.mesh, stack)) {
      return;
    }
    model_.mesh.layering = stack;
    taken.insert({{"layer", Location::elements}, {"slice", Location::nodes}});
  }

  const Grid& grid_;
  Model& model_;
};

}  // namespace

ArrayNames read_structure(const Grid& grid, Model& model) {
  return StructureReader(grid, model).taken;
}

bool is_set_list(std::string_view name) {
  return name.starts_with("element_sets:set:") || name.starts_with("node_sets:set:");
}

}  // namespace gwio::vtk
