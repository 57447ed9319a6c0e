#pragma once

// What another format needs to keep its mesh in a .msh file.

#include "io/write_job.hpp"
#include "text/source.hpp"

namespace gwio::gmsh {

/// What a line of version 2 is that differs from an earlier one only in its id and its group.
enum class Repeats {
  same_element,  ///< As Gmsh means it: the element is in one more group.
  own_element,   ///< As Flow123d takes it.
};

/// Reads any version into an empty model. Each physical group becomes a set of elements of one
/// dimension, with its number, its name if it has one, and the role `selection`. Data sections
/// become fields; in a file without a mesh they have `Field::ids`. With `same_element`, those
/// with times are offered as results too, and a malformed section is skipped. `model.source` gets
/// the version, the encoding and what was skipped.
void read_file(const text::Source& source, Model& model, Repeats repeats);

/// Writes the job's model as a file of its own.
void write_file(io::WriteJob& job);

/// Writes the model's supermesh as a geometry script.
void write_geo(io::WriteJob& job);

struct GroupName {
  unsigned dimension = 0;
  int tag = 0;
  std::string_view name{};
};

/// Writes ASCII 2.2 with the mesh's own ids, zero too, and no data. `tags` has the physical group
/// of each element; one with a negative tag is left out. Marks Gmsh's native part as carried.
void write_deck_mesh(io::WriteJob& job, text::Output& out, std::span<const int> tags,
                     const std::vector<GroupName>& names);

/// Appends one ASCII data section for each level of a field on nodes or elements.
void write_deck_data(text::Output& out, const Mesh& mesh, const Field& field, std::string_view name,
                     Report& report);

/// Values on some elements that are made as they are written, on any thread.
struct ElementRows {
  std::span<const Index> elements{};  ///< In ascending order.
  unsigned components = 1;
  std::function<double(Index element, unsigned component)> value{};
};

/// Appends them as one ASCII data section.
void write_deck_data(text::Output& out, const Mesh& mesh, const ElementRows& rows,
                     std::string_view name, Report& report);

}  // namespace gwio::gmsh
