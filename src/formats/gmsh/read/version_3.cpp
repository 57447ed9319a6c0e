#include "formats/gmsh/read/elements.hpp"
#include "text/buffer.hpp"

#include <utility>

namespace gwio::gmsh {

void read_entities_3(Reader& file) {
  // The section is text in binary files too.
  const bool binary = std::exchange(file.binary, false);
  std::array<std::size_t, 4> counts{};
  for (std::size_t& count : counts) count = file.count("a number of entities", 2);
  for (int dimension = 0; dimension <= 3; ++dimension) {
    for (std::size_t left = counts[static_cast<std::size_t>(dimension)]; left > 0; --left) {
      const Key key{dimension, file.integer("an entity tag")};
      if (dimension > 0)
        file.part.entities[key].boundary = file.integers("a bounding entity's tag");
      file.groups_of[key] = file.integers("a physical tag");
    }
  }
  file.binary = binary;
}

void read_nodes_3(Reader& file) {
  bool has_parameters = false;
  for (std::size_t left = file.text_count("a number of nodes", 5); left > 0; --left) {
    file.mesh.node_ids.listed.push_back(file.tag("a node tag"));
    file.mesh.nodes.push_back(
        {file.real("an x coordinate"), file.real("a y coordinate"), file.real("a z coordinate")});
    // A node that names its entity has a parameter for each of the entity's dimensions.
    for (int k = file.integer("an entity tag") == 0 ? 0 : file.entity_dimension(); k > 0; --k) {
      file.real("a parametric coordinate");
      has_parameters = true;
    }
    if (!file.binary) file.in.end_line();
  }
  if (has_parameters) {
    file.model.source.skipped.add(Effect::dropped, Topic::mesh, "the parametric coordinates",
                                  "they are not read from version 3");
  }
}

void read_elements_3(Reader& file) {
  for (std::size_t left = file.text_count("a number of elements", 5); left > 0; --left) {
    const Id id = file.tag("an element tag");
    const char* at = file.in.position();
    const ElementType type = checked_type(file, file.integer("an element type"), at);
    const int entity = file.integer("an entity tag");
    const int numbers = file.integer("a number of nodes and further tags");
    const auto nodes = static_cast<int>(node_count(type));
    if (numbers < nodes)
      file.in.fail(text::concat("expected at least the type's ", nodes, " nodes, found ", numbers));
    for (int k = 0; k < nodes; ++k) {
      const char* place = file.in.position();
      file.mesh.connectivity.push_back(file.node_index(file.tag("a node tag"), place));
    }
    std::vector<int> more;
    for (int k = nodes; k < numbers; ++k) more.push_back(file.integer("a partition"));
    if (!file.binary) file.in.end_line();
    std::vector<std::vector<int>>& lists = file.part.tag_lists;
    if (!more.empty() && more != lists.back()) lists.push_back(more);
    append_ids(file.mesh.element_ids, file.mesh.element_count(), {&id, 1});
    add_alike(file, type, 1, entity, more.empty() ? 0 : static_cast<Index>(lists.size() - 1));
  }
}

}  // namespace gwio::gmsh
