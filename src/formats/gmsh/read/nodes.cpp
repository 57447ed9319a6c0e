#include "formats/gmsh/read/reader.hpp"
#include "text/buffer.hpp"
#include "text/rows.hpp"

namespace gwio::gmsh {
namespace {

Point read_point(text::Scanner& row) {
  return {row.real("an x coordinate"), row.real("a y coordinate"), row.real("a z coordinate")};
}

Point binary_point(Reader& file) {
  const char* bytes = file.in.bytes(sizeof(Point), "coordinates").data();
  const auto at = [&](std::size_t axis) {
    return text::Scanner::load<double>(bytes + axis * sizeof(double), file.order);
  };
  return {at(0), at(1), at(2)};
}

void extend_node_run(Part& part, std::size_t end, Key entity, unsigned parameters) {
  std::vector<NodeRun>& runs = part.node_runs;
  if (end == (runs.empty() ? 0 : runs.back().end)) return;
  if (runs.empty() || runs.back().entity != entity || runs.back().parameters != parameters) {
    runs.push_back({0, entity, parameters});
  }
  runs.back().end = static_cast<Index>(end);
}

struct NodeBlock {
  std::size_t count = 0;
  unsigned parameters = 0;
  bool tags_first = false;  ///< All tags, then all coordinates.
};

void read_text_block(Reader& file, const NodeBlock& block, Id* ids, Point* points, double* uv) {
  if (block.tags_first) {
    file.in.skip_space();
    text::read_rows(file.in, block.count, [=](text::Scanner& row, std::size_t i) {
      ids[i] = row.integer("a node tag");
      if (row.at_line_end()) row.end_line();
    });
  }
  file.in.skip_space();
  text::read_rows(file.in, block.count, [=](text::Scanner& row, std::size_t i) {
    if (!block.tags_first) ids[i] = row.integer("a node tag");
    points[i] = read_point(row);
    for (unsigned k = 0; k < block.parameters; ++k) {
      uv[i * block.parameters + k] = row.real("a parametric coordinate");
    }
    // Without tags between them, some writers put all of a block's coordinates on one line.
    if (!block.tags_first || row.at_line_end()) row.end_line();
  });
}

void read_node_block(Reader& file, const NodeBlock& block) {
  Mesh& mesh = file.mesh;
  const std::size_t first = mesh.nodes.size();
  text::resize_large(mesh.nodes, first + block.count);
  text::resize_large(mesh.node_ids.listed, first + block.count);
  const std::size_t first_parameter = file.part.parameters.size();
  text::resize_large(file.part.parameters, first_parameter + block.count * block.parameters);
  Id* const ids = mesh.node_ids.listed.data() + first;
  Point* const points = mesh.nodes.data() + first;
  double* uv = file.part.parameters.data() + first_parameter;
  if (!file.binary) return read_text_block(file, block, ids, points, uv);

  const char* start = file.in.position();
  for (std::size_t i = 0; block.tags_first && i < block.count; ++i) ids[i] = file.tag("a node tag");
  for (std::size_t i = 0; i < block.count; ++i) {
    if (!block.tags_first) ids[i] = file.tag("a node tag");
    points[i] = binary_point(file);
    for (unsigned k = 0; k < block.parameters; ++k) *uv++ = file.real("a parametric coordinate");
  }
  file.in.source().release(start, file.in.position());
}

void read_parametric_nodes(Reader& file) {
  const std::size_t count = file.text_count("a number of nodes", 6);
  for (std::size_t i = 0; i < count; ++i) {
    file.mesh.node_ids.listed.push_back(file.tag("a node tag"));
    file.mesh.nodes.push_back(file.binary ? binary_point(file) : read_point(file.in));
    const Key entity{file.entity_dimension(), file.integer("an entity tag")};
    const auto parameters = static_cast<unsigned>(entity.dimension % 3);
    for (unsigned k = 0; k < parameters; ++k) {
      file.part.parameters.push_back(file.real("a parametric coordinate"));
    }
    extend_node_run(file.part, i + 1, entity, parameters);
  }
}

void read_entity_blocks(Reader& file) {
  const bool is_41 = file.version == Version::v41;
  const std::size_t blocks = file.count("a number of node blocks", 4);
  const char* declared_at = file.in.position();
  const std::size_t declared = file.count("a number of nodes", 4);
  for (int i = 0; is_41 && i < 2; ++i) file.size("the smallest and the largest node tag");
  text::reserve_large(file.mesh.nodes, declared);
  text::reserve_large(file.mesh.node_ids.listed, declared);
  for (std::size_t b = 0; b < blocks; ++b) {
    Key entity;
    if (!is_41) entity.tag = file.integer("an entity tag");
    entity.dimension = file.entity_dimension();
    if (is_41) entity.tag = file.integer("an entity tag");
    const bool parametric = file.integer("0 or 1 for parametric nodes") != 0;
    const NodeBlock block{file.count("a number of nodes", 4),
                          parametric ? static_cast<unsigned>(entity.dimension) : 0, is_41};
    read_node_block(file, block);
    extend_node_run(file.part, file.mesh.nodes.size(), entity, block.parameters);
  }
  if (declared != file.mesh.nodes.size()) {
    file.in.source().warn(declared_at, text::concat("the section declares ", declared,
                                                    " nodes and holds ", file.mesh.nodes.size()));
  }
}

}  // namespace

void read_nodes(Reader& file, bool parametric_section) {
  const char* start = file.in.position();
  if (parametric_section) {
    read_parametric_nodes(file);
  } else if (file.version >= Version::v40) {
    read_entity_blocks(file);
  } else if (file.version == Version::v3) {
    read_nodes_3(file);
  } else {
    read_node_block(file, {file.text_count("a number of nodes", 4)});
  }
  Mesh& mesh = file.mesh;
  file.in.source().check_limit(start, &Limits::entities, mesh.nodes.size());
  compact(mesh.node_ids);
  file.part.node_count = mesh.nodes.size();
  file.nodes = IdIndex(mesh.node_ids, mesh.nodes.size());
  if (const auto duplicate = file.nodes.first_duplicate()) {
    file.in.source().warn(start,
                          text::concat("several nodes have the tag ", mesh.node_ids[*duplicate],
                                       "; elements use the first"));
  }
}

}  // namespace gwio::gmsh
