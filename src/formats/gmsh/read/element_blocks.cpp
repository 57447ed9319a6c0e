#include "formats/gmsh/read/elements.hpp"
#include "text/buffer.hpp"
#include "text/parallel.hpp"
#include "text/rows.hpp"

#include <limits>
#include <utility>

namespace gwio::gmsh {
namespace {

using text::Scanner;

template <class Tag>
void read_binary_block(Reader& file, std::size_t first, std::size_t count, unsigned size,
                       Index* nodes) {
  const std::size_t stride = (size + 1) * sizeof(Tag);
  const char* const data = file.in.bytes(count * stride, "a block of elements").data();
  const auto tag_at = [&file](const char* at) {
    return static_cast<Id>(Scanner::load<Tag>(at, file.order) & (~std::uint64_t{0} >> 2U));
  };
  const text::Source& source = file.in.source();
  std::vector<std::vector<Id>> ids(source.monitor().threads());
  std::vector<std::size_t> begins(ids.size());
  constexpr std::size_t grain = 1 << 15;
  std::size_t next = 0;
  const auto claim = [&](unsigned worker) {
    begins[worker] = std::exchange(next, next + grain);
    return begins[worker] < count;
  };
  const auto work = [&](unsigned worker) {
    const std::size_t begin = begins[worker];
    ids[worker].resize(std::min(grain, count - begin));
    const char* at = data + begin * stride;
    Index* out = nodes + begin * size;
    for (Id& id : ids[worker]) {
      id = tag_at(at);
      at += sizeof(Tag);
      for (unsigned k = 0; k < size; ++k, at += sizeof(Tag))
        *out++ = file.node_index(tag_at(at), at);
    }
    source.release(data + begin * stride, at);
  };
  const auto deliver = [&](unsigned worker) {
    append_ids(file.mesh.element_ids, first + begins[worker], ids[worker]);
    source.progress(data + begins[worker] * stride);
  };
  text::run_pipeline(count > grain ? source.monitor().threads() : 1, {claim, work, deliver});
}

void read_element_block(Reader& file) {
  const bool is_41 = file.version == Version::v41;
  int entity = is_41 ? 0 : file.integer("an entity tag");
  file.entity_dimension();
  if (is_41) entity = file.integer("an entity tag");
  const char* at = file.in.position();
  const ElementType type = checked_type(file, file.integer("an element type"), at);
  const unsigned size = node_count(type);
  const std::size_t count = file.count("a number of elements", size + 1);

  Mesh& mesh = file.mesh;
  std::size_t first = mesh.element_count();
  add_alike(file, type, count, entity, 0);
  text::resize_large(mesh.connectivity, mesh.offsets.back());
  Index* const nodes = mesh.connectivity.data() + mesh.offsets[first];
  if (file.binary && file.tag_width() == 8) {
    read_binary_block<std::uint64_t>(file, first, count, size, nodes);
  } else if (file.binary) {
    read_binary_block<std::uint32_t>(file, first, count, size, nodes);
  } else {
    file.in.skip_space();
    text::read_batches<std::vector<Id>>(
        file.in, count,
        [&file, nodes, size](Scanner& row, std::vector<Id>& ids, std::size_t i) {
          ids.push_back(row.integer("an element tag"));
          read_node_tags(file, row, nodes + i * size, size);
        },
        [&](const std::vector<Id>& ids) {
          append_ids(mesh.element_ids, first, ids);
          first += ids.size();
        });
  }
}

}  // namespace

void read_element_blocks(Reader& file) {
  const std::size_t blocks = file.count("a number of element blocks", 4);
  const char* declared_at = file.in.position();
  const std::size_t declared = file.count("a number of elements", 2);
  for (int i = 0; file.version == Version::v41 && i < 2; ++i) {
    file.size("the smallest and the largest element tag");
  }
  text::reserve_large(file.mesh.types, declared);
  text::reserve_large(file.mesh.offsets, declared + 1);
  text::reserve_large(file.mesh.connectivity, declared * 4);
  for (std::size_t b = 0; b < blocks; ++b) read_element_block(file);
  if (declared != file.mesh.element_count()) {
    file.in.source().warn(declared_at,
                          text::concat("the section declares ", declared, " elements and holds ",
                                       file.mesh.element_count()));
  }
}

}  // namespace gwio::gmsh
