#pragma once

// What the two layouts of $Elements share.

#include "formats/gmsh/read/reader.hpp"

namespace gwio::gmsh {

/// Versions 1 and 2: each element has its own type and tags.
void read_tagged_elements(Reader& file);
/// Makes one element of the lines that differ only in their id and their group, wherever they
/// stand.
void merge_distant_repeats(Reader& file);
/// Version 4: blocks of one type on one entity.
void read_element_blocks(Reader& file);

ElementType checked_type(const Reader& file, Id number, const char* at);

/// Passes the row's end too.
inline void read_node_tags(const Reader& file, text::Scanner& row, Index* nodes, unsigned count) {
  for (unsigned k = 0; k < count; ++k) {
    const char* at = row.position();
    nodes[k] = file.node_index(row.integer("a node tag"), at);
  }
  row.end_line();
}

/// Makes the types and offsets of elements whose nodes the caller puts in place.
void add_alike(Reader& file, ElementType type, std::size_t count, int entity, Index more_tags);
void append_ids(Ids& ids, std::size_t first, std::span<const Id> more);

}  // namespace gwio::gmsh
