#include "formats/gmsh/read/elements.hpp"

#include "text/buffer.hpp"

namespace gwio::gmsh {

ElementType checked_type(const Reader& file, Id number, const char* at) {
  const auto type = static_cast<ElementType>(number > 0 && number < 256 ? number : 0);
  if (node_count(type) == 0) [[unlikely]] {
    while (!file.binary && text::is_space(*at)) ++at;
    file.in.source().fail(
        at, text::concat("expected an element type with a fixed number of nodes, found ", number));
  }
  return type;
}

void add_alike(Reader& file, ElementType type, std::size_t count, int entity, Index more_tags) {
  if (count == 0) return;
  Mesh& mesh = file.mesh;
  const Index size = node_count(type);
  const std::size_t first = mesh.element_count();
  if (mesh.offsets.back() + count * size >= no_index) {
    throw LimitError(file.in.source().diagnose(
        file.in.position(), "the elements have more than 4 billion nodes between them"));
  }
  text::resize_large(mesh.types, first + count, type);
  text::resize_large(mesh.offsets, first + count + 1);
  Index* const offsets = mesh.offsets.data() + first;
  const Index start = offsets[0];
  for (std::size_t i = 1; i <= count; ++i) offsets[i] = start + static_cast<Index>(i) * size;

  std::vector<ElementRun>& runs = file.part.element_runs;
  if (runs.empty() || runs.back().entity != entity || runs.back().more_tags != more_tags) {
    runs.push_back({0, entity, more_tags});
  }
  runs.back().end = static_cast<Index>(first + count);
}

void append_ids(Ids& ids, std::size_t first, std::span<const Id> more) {
  if (more.empty()) return;
  append_id(ids, first, more[0]);
  std::size_t i = 1;
  for (; i < more.size() && ids.listed.empty(); ++i) append_id(ids, first + i, more[i]);
  ids.listed.insert(ids.listed.end(), more.begin() + static_cast<std::ptrdiff_t>(i), more.end());
}

void read_elements(Reader& file) {
  if (file.version >= Version::v40) {
    read_element_blocks(file);
  } else if (file.version == Version::v3) {
    read_elements_3(file);
  } else {
    read_tagged_elements(file);
  }
}

}  // namespace gwio::gmsh
