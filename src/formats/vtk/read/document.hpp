#pragma once

#include "io/read_job.hpp"

#include <pugixml.hpp>

#include <bit>

namespace gwio::vtk {

/// The `type` of the file's VTKFile element, from its first bytes. Empty for any other file.
std::string_view file_type(const text::Source& source);

/// How a file stores its binary arrays.
struct Storage {
  std::endian order = std::endian::little;
  std::size_t header_size = 4;
  bool compressed = false;
  bool appended_as_base64 = false;
};

/// The XML of a VTK file. The arrays' values stay in the source, and are not copied or parsed.
class Document {
 public:
  /// Throws ParseError unless the file is well formed and of that `type`.
  Document(io::SourcePointer source, const char* type);

  const text::Source& source() const { return *source_; }
  const Storage& storage() const { return storage_; }
  /// The UnstructuredGrid or Collection element.
  pugi::xml_node body() const { return body_; }

  /// A DataArray's bytes in the source: its text, or from its offset to the next array's.
  std::string_view stored(pugi::xml_node array) const;

  /// An attribute's value, as UTF-8.
  std::string text(pugi::xml_node element, const char* attribute) const;
  /// Fails unless the attribute is a whole number from 0 on, or is missing and has a standard.
  std::size_t count(pugi::xml_node element, const char* attribute,
                    std::optional<std::size_t> standard = {}) const;

  const char* place(pugi::xml_node node) const { return place(node.offset_debug()); }
  [[noreturn]] void fail(pugi::xml_node node, std::string message) const;
  [[noreturn]] void refuse(pugi::xml_node node, std::string message, std::string remedy) const;

 private:
  /// From this place in the markup on, the source is further by `left_out` bytes.
  struct Gap {
    std::size_t at = 0;
    std::size_t left_out = 0;
  };

  std::string markup();
  void read_storage(pugi::xml_node root);
  const char* place(std::ptrdiff_t in_markup) const;

  io::SourcePointer source_;
  pugi::xml_document xml_;
  pugi::xml_node body_;
  Storage storage_;
  std::vector<Gap> gaps_;
  std::optional<std::string_view> appended_;
  std::vector<std::size_t> offsets_;  // Of all appended arrays, rising.
};

}  // namespace gwio::vtk
