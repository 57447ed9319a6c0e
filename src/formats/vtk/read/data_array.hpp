#pragma once

#include "formats/vtk/read/document.hpp"

namespace gwio::vtk {

/// One DataArray of a document, which must outlive it.
struct DataArray {
  const Document* document = nullptr;
  pugi::xml_node node{};

  std::string name() const { return document->text(node, "Name"); }
  std::string_view type() const { return node.attribute("type").value(); }
  bool has(const char* attribute) const { return !node.attribute(attribute).empty(); }
  /// False for strings and bits.
  bool has_numbers() const;
  bool has_integers() const { return has_numbers() && !type().starts_with("Float"); }
  unsigned components() const;
  /// Its UNITS_LABEL, or nothing.
  std::string unit() const;

  /// Adds the values to a vector of double, Id or Index. Throws ParseError unless there are just
  /// `count` and each fits, before any memory is taken that the file does not back; and LimitError.
  template <class T>
  void append_to(std::vector<T>& values, std::size_t count) const;

  template <class T>
  std::vector<T> values(std::size_t count) const {
    std::vector<T> all;
    append_to(all, count);
    return all;
  }

  /// Throws "the array 'name' <what>".
  [[noreturn]] void fail(const std::string& what) const;
};

}  // namespace gwio::vtk
