#pragma once

#include "formats/gmsh/part.hpp"
#include "formats/gmsh/read/groups.hpp"
#include "model/id_index.hpp"
#include "text/scanner.hpp"

#include <unordered_map>

namespace gwio::gmsh {

enum class Version { v1, v2, v3, v40, v41 };

/// The state of reading one file, and its numbers in either encoding.
struct Reader {
  Reader(const text::Source& source, Model& target);

  text::Scanner in;
  Model& model;
  Mesh& mesh;
  Part& part;

  Version version = Version::v1;
  bool binary = false;
  std::endian order = std::endian::native;
  std::size_t size_width = 8;
  bool stands_alone = true;  ///< False in a deck, where Flow123d's reading of the file counts.

  IdIndex nodes;
  std::optional<IdIndex> elements;        ///< Made when data needs it.
  std::unordered_map<Id, Index> repeats;  ///< The ids of 2.x's repeated lines.
  Groups members;
  std::map<Key, std::string> names;           ///< Dimension -1 names a tag in all dimensions.
  std::map<Key, std::vector<int>> groups_of;  ///< Each entity's groups.

  /// A C `int`.
  int integer(std::string_view what);
  /// A C `size_t`.
  Id size(std::string_view what);
  /// A node or element tag: a `size_t` in 4.1, an `int` before.
  Id tag(std::string_view what) { return version == Version::v41 ? size(what) : any_int(what); }
  /// An `int` in a binary file, but of any size in text.
  Id any_int(std::string_view what);
  double real(std::string_view what);
  /// A `size_t` that counts items of at least so many numbers.
  std::size_t count(std::string_view what, std::size_t numbers_each);
  /// The same, where it is text in binary files too. Passes its line.
  std::size_t text_count(std::string_view what, std::size_t numbers_each);
  int entity_dimension();
  std::vector<int> integers(std::string_view what);
  std::size_t tag_width() const { return version == Version::v41 ? size_width : 4; }

  /// A name in quotes, or else the rest of the line.
  std::string name();

  Index node_index(Id id, const char* at) const {
    const Index index = nodes.find(id);
    if (index == no_index) [[unlikely]]
      unknown_node(id, at);
    return index;
  }
  [[noreturn]] void unknown_node(Id id, const char* at) const;
};

void read_nodes(Reader& file, bool parametric_section);
void read_elements(Reader& file);
void read_physical_names(Reader& file);
void read_entities(Reader& file, bool partitioned);
void read_periodic(Reader& file);
void read_ghost_elements(Reader& file);

/// Version 3 was Gmsh's own trial between 2.2 and 4, and has its own layout of these sections.
void read_entities_3(Reader& file);
void read_nodes_3(Reader& file);
void read_elements_3(Reader& file);

/// Turns physical groups into sets, once all sections are read.
void make_sets(Reader& file);

}  // namespace gwio::gmsh
