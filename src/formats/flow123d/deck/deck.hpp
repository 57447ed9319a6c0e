#pragma once

#include "io/format_entry.hpp"
#include "model/id_index.hpp"
#include "text/scanner.hpp"

#include <gwio/geometry.hpp>

#include <utility>

namespace gwio::flow123d {

/// What Flow123d takes where a deck says nothing.
namespace fallback {
inline constexpr double conductivity = 1;
inline constexpr double storativity = 1;
inline constexpr double porosity = 1;
inline constexpr double time = 1;
}  // namespace fallback

/// A deck on its way into a Model. Making one reads the mesh and gives each element one region.
class Deck {
 public:
  Deck(io::ReadJob& read_job, Model& target, const io::Reference& mesh_file);

  io::ReadJob& job;
  Model& model;
  io::SourcePointer mesh_source;
  IdIndex elements;

  /// From Flow123d 1.7 on, a region whose name starts with a dot only marks sides.
  void mark_boundary_regions();

  /// Reads an element's id, or a local side number. Safe on any thread.
  Index element(text::Scanner& line) const {
    const char* start = line.position();
    const Index index = elements.find(line.integer("an element id"));
    if (index == no_index) [[unlikely]]
      no_such_element(line, start);
    return index;
  }
  Side side(text::Scanner& line, Index of_element) const {
    const Index* offset = &model.mesh.offsets[of_element];
    const Id sides = offset[1] - offset[0] == 1 ? 0 : offset[1] - offset[0];
    return {of_element, static_cast<Index>(line.integer("a side number", 0, sides - 1))};
  }

  /// A field on elements in the deck's units, counted against the limit on expansion.
  Field make_field(Quantity quantity, std::optional<Index> species = {},
                   double value = missing) const;

  /// Notes, for `check`, something that the real program refuses or miscomputes.
  void trap(const text::Source& source, const char* at, const std::string& message);

  /// Made at the first call.
  const Topology& topology();

 private:
  [[noreturn]] static void no_such_element(text::Scanner line, const char* start);
  void assign_regions();

  std::optional<Topology> topology_;
};

/// Reads a mesh, or data on one, as Flow123d takes it: from a Gmsh or a VTK file.
void read_mesh_file(io::ReadJob& job, const io::SourcePointer& source, Model& model);

/// Makes the phases that the model does not have follow those that it has, so that equal decays
/// look alike.
void fill_absent_phases(Decay::Phases& phases, const Physics& physics);

/// Before 1.8, storage that is not lumped leaves the cross-section out. Where that matters, the
/// value is a storage coefficient and no specific storage.
void separate_storage_coefficients(Deck& deck);

}  // namespace gwio::flow123d
