#pragma once

#include "text/output.hpp"

#include <gwio/io.hpp>

#include <variant>

namespace gwio::vtk {

enum class Section { field_data, point_data, cell_data, points, cells };

struct NumberType {
  unsigned size = 0;  ///< In bytes.
  bool is_real = false;
  bool is_signed = false;
};

/// One DataArray. It borrows its values from the model where their layout is already VTK's.
class Array {
 public:
  template <class T>
  Array(Section in, std::string called, std::span<const T> borrowed, unsigned width = 1)
      : section(in), name(std::move(called)), components(width), values_(borrowed) {}

  template <class T>
  Array(Section in, std::string called, std::vector<T> owned, unsigned width = 1)
      : section(in), name(std::move(called)), components(width) {
    auto kept = std::make_shared<std::vector<T>>(std::move(owned));
    values_ = std::span<const T>(*kept);
    owner_ = std::move(kept);
  }

  Section section;
  std::string name;
  unsigned components;
  std::string unit;
  /// How much a viewer should prefer it as its section's active scalar or vector; 0 for not at all.
  int interest = 0;
  /// Further attributes, named in marks.hpp. Their values are numbers and plain words.
  std::vector<std::pair<const char*, std::string>> marks;

  /// The bytes that `write_appended` writes.
  std::uint64_t appended_size(Encoding encoding, unsigned threads);
  /// The XML element, with the values as text or with their offset in the appended data.
  void write_element(text::Output& out, Encoding encoding, std::uint64_t offset) const;
  void write_appended(text::Output& out, Encoding encoding) const;

  std::string_view bytes() const;
  NumberType number_type() const;

 private:
  std::variant<std::span<const double>, std::span<const Index>, std::span<const Id>,
               std::span<const std::uint16_t>, std::span<const std::uint8_t>>
      values_;
  std::shared_ptr<const void> owner_;
  std::string packed_;  // Kept, since every frame of a series repeats the mesh.
};

/// Writes a .vtu file.
void write_grid(text::Output& out, const Mesh& mesh, const std::vector<Array*>& arrays,
                Encoding encoding, unsigned threads);

}  // namespace gwio::vtk
