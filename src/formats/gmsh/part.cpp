#include "formats/gmsh/part.hpp"

#include "model/values.hpp"
#include "text/buffer.hpp"
#include "text/strings.hpp"

#include <algorithm>

namespace gwio::gmsh {
namespace {

std::string key_of(std::string_view kind, Key key) {
  return text::concat("gmsh ", kind, ' ', key.dimension, ':', key.tag);
}

void list_entities(const Part& part, PropertySink& sink) {
  const bool has_geometry = part.has_geometry();
  for (const auto& [key, entity] : part.entities) {
    const std::string name = key_of("entity", key);
    if (has_geometry) list_numbers(sink, name + " box", entity.box);
    list_numbers(sink, name + " boundary", entity.boundary);
    list_numbers(sink, name + " groups", entity.other_groups);
    list_numbers(sink, name + " partitions", entity.partitions);
    if (entity.parent) sink.text(name + " parent", key_of("entity", *entity.parent));
  }
}

void list_runs(const Part& part, PropertySink& sink) {
  std::vector<double> nodes;
  for (const NodeRun& run : part.node_runs) {
    nodes.insert(nodes.end(), {1.0 * run.end, 1.0 * run.entity.dimension, 1.0 * run.entity.tag});
  }
  if (part.node_runs.size() > 1) sink.numbers("gmsh entities of nodes", nodes);
  list_numbers(sink, "gmsh parametric coordinates", part.parameters);

  std::vector<double> elements;
  for (const ElementRun& run : part.element_runs) {
    const std::vector<int> tags = with_partition_count(part.tag_lists[run.more_tags]);
    elements.insert(elements.end(), {1.0 * run.end, 1.0 * run.entity});
    elements.insert(elements.end(), tags.begin(), tags.end());
  }
  list_numbers(sink, "gmsh entities of elements", elements);
}

}  // namespace

std::vector<int> with_partition_count(std::vector<int> more_tags) {
  if (more_tags.size() == 1 && more_tags[0] != 0) more_tags.insert(more_tags.begin(), 1);
  return more_tags;
}

bool Part::is_ghost(Key entity) const {
  return !entities.contains(entity) &&
         std::any_of(ghost_entities.begin(), ghost_entities.end(),
                     [&](const auto& ghost) { return ghost[0] == entity.tag; });
}

Part::Tags Part::element_tags(const Mesh& mesh) const {
  Tags tags;
  if (!fits(mesh)) return tags;
  std::map<Id, int> owners;
  for (const GhostElement& ghost : ghost_elements) owners[ghost.element] = ghost.owner;
  const bool is_partitioned = partition_count != 0 || has_more_tags();
  for (const ElementRun& run : element_runs) {
    const std::vector<int> more = with_partition_count(tag_lists[run.more_tags]);
    for (std::size_t e = tags.entities.size(); e < run.end; ++e) {
      if (!is_partitioned) {
        tags.entities.resize(run.end, run.entity);
        break;
      }
      const Key key{static_cast<int>(dimension(mesh.types[e])), run.entity};
      const auto known = entities.find(key);
      const Entity* piece =
          known != entities.end() && known->second.parent ? &known->second : nullptr;
      tags.entities.push_back(piece != nullptr ? piece->parent->tag : run.entity);
      tags.partitions.push_back(piece != nullptr && !piece->partitions.empty()
                                    ? piece->partitions[0]
                                : more.size() > 1 && more[0] > 0 ? more[1]
                                                                 : 0);
      if (!is_ghost(key)) continue;
      tags.partitions.back() = owners[mesh.element_ids[e]];
      tags.ghosts.resize(mesh.element_count());
      tags.ghosts[e] = 1;
    }
  }
  return tags;
}

bool Part::fits(const Mesh& mesh) const {
  return node_count == mesh.nodes.size() &&
         (element_runs.empty() ? 0 : element_runs.back().end) == mesh.element_count();
}

bool Part::has_geometry() const {
  return std::any_of(entities.begin(), entities.end(),
                     [](const auto& entity) { return !entity.second.boundary.empty(); });
}

bool Part::has_more_tags() const {
  return std::any_of(tag_lists.begin(), tag_lists.end(), [](const std::vector<int>& tags) {
    return std::any_of(tags.begin(), tags.end(), [](int tag) { return tag != 0; });
  });
}

void Part::list(PropertySink& sink) const {
  list_entities(*this, sink);
  list_runs(*this, sink);
  if (partition_count != 0) sink.number("gmsh partitions", partition_count);
  std::vector<double> ghosts;
  for (const auto& entity : ghost_entities)
    ghosts.insert(ghosts.end(), entity.begin(), entity.end());
  for (const GhostElement& ghost : ghost_elements) {
    ghosts.insert(ghosts.end(), {static_cast<double>(ghost.element), 1.0 * ghost.owner});
    ghosts.insert(ghosts.end(), ghost.partitions.begin(), ghost.partitions.end());
  }
  list_numbers(sink, "gmsh ghosts", ghosts);
  for (const PeriodicLink& link : periodic_links) {
    std::vector<double> numbers = link.affine;
    numbers.push_back(link.master);
    for (const auto& pair : link.nodes) numbers.insert(numbers.end(), pair.begin(), pair.end());
    sink.numbers(key_of("periodic link", link.entity), numbers);
  }
  for (const auto& [name, tags] : data_tags) {
    list_numbers(sink, "gmsh steps of " + name, tags.steps);
    for (const std::string& tag : tags.more_strings) sink.text("gmsh tag of " + name, tag);
  }
  for (const OtherSection& section : other_sections) {
    sink.text("gmsh section $" + (section.name.empty() ? "Comments" : section.name), section.body);
  }
}

void Part::report_mesh_details(Report& report, const std::string& reason) const {
  const auto drop = [&](bool present, const char* subject) {
    if (present) report.add(Effect::dropped, Topic::mesh, subject, reason);
  };
  drop(has_geometry() || (node_count == 0 && !entities.empty()), "the geometric entities");
  drop(!parameters.empty(), "the parametric coordinates");
  drop(partition_count != 0 || has_more_tags() || !ghost_elements.empty(), "the partitions");
  drop(!periodic_links.empty(), "the periodic links");
}

void Part::report_dropped(Report& report) const {
  const std::string reason = "only .msh has a place for it";
  report_mesh_details(report, reason);
  for (const OtherSection& section : other_sections) {
    report.add(Effect::dropped, Topic::view,
               section.name.empty() ? "comments" : "section $" + section.name, reason);
  }
}

}  // namespace gwio::gmsh
