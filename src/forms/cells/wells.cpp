#include "forms/cells/form.hpp"
#include "model/values.hpp"
#include "ops/data/levels.hpp"
#include "ops/mesh/describe.hpp"

#include <gwio/hydraulics.hpp>

#include <cmath>
#include <map>

namespace gwio::forms {
namespace {

struct WellCells {
  std::vector<Index> elements;
  double volume = 0;
};

// By the well's node in the old mesh: the elements of the highest dimension at it.
std::map<Index, WellCells> cells_at(const std::vector<Condition>& wells, const Remap& remap,
                                    const Model& cells) {
  std::map<Index, WellCells> around;
  for (const Condition& well : wells) {
    for (const Index node : well.items.indices) around[node];
  }
  const Mesh& mesh = cells.mesh;
  const std::vector<double> sections = cross_sections(cells);
  const unsigned highest = mesh.dimension();
  for (Index e = 0; e < mesh.element_count(); ++e) {
    if (dimension(mesh.types[e]) != highest) continue;
    for (const Index node : mesh.element(e)) {
      const auto well = around.find(remap.old_node(node));
      if (well == around.end()) continue;
      well->second.elements.push_back(e);
      well->second.volume += std::abs(measure(mesh, e)) * sections[e];
    }
  }
  return around;
}

}  // namespace

void place_wells(const std::vector<Condition>& wells, const Remap& remap, Model& cells,
                 Report& report) {
  if (wells.empty()) return;
  const std::map<Index, WellCells> around = cells_at(wells, remap, cells);
  std::map<std::pair<Process, std::optional<Index>>, std::vector<const Condition*>> groups;
  for (const Condition& well : wells) groups[{well.process, well.species}].push_back(&well);
  for (const auto& [key, group] : groups) {
    const std::string subject = "condition " + cells.label(*group.front());
    if (key.first == Process::heat) {
      report.add(Effect::dropped, Topic::physics, subject, "there is no field for its source");
      continue;
    }
    const Levels levels = sample_levels(cells, group, report);
    Field& source = element_field(
        cells, key.first == Process::flow ? Quantity::water_source : Quantity::mass_source,
        key.second);
    add_levels(source, levels.times);
    replace_missing(source.data, 0);
    std::vector<Index> lost;
    for (std::size_t c = 0; c < group.size(); ++c) {
      const std::vector<Index>& nodes = group[c]->items.indices;
      for (std::size_t i = 0; i < nodes.size(); ++i) {
        const WellCells& at = around.at(nodes[i]);
        if (at.elements.empty()) lost.push_back(nodes[i]);
        for (std::size_t level = 0; level < source.level_count(); ++level) {
          const std::size_t own =
              source.times.empty() ? 0 : level_in_force(levels.times, source.times[level]);
          const double rate = levels.values[c][own * nodes.size() + i];
          for (const Index e : at.elements) source.values(level)[e] -= rate / at.volume;
        }
      }
    }
    report.add(Effect::approximated, Topic::discretisation, subject,
               "it becomes a source in the elements at its node");
    if (lost.empty()) continue;
    report.add(Effect::dropped, Topic::physics, subject + " at " + list_nodes(remap.old(), lost),
               "no element has a corner there");
  }
}

}  // namespace gwio::forms
