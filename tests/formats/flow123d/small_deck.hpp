#pragma once

#include "support/testing.hpp"

namespace gwio::testing {

/// A square of two triangles at z = 2 with a line on their common side, in memory.
/// Element 10 is the line; 11 and 12 are the triangles below and above it.
struct SmallDeck {
  MemoryFiles files;
  Warnings warnings;

  SmallDeck();

  std::string& operator[](const std::string& name) { return files.contents[name]; }
  void edit(const std::string& name, std::string_view from, std::string_view to) {
    (*this)[name] = replaced((*this)[name], from, to);
  }
  /// Makes deck.con, with a mesh that has the regions "rock" and "crack" and the boundaries
  /// ".south" and ".north". The other arguments are members of the mesh and of the problem.
  void make_con(const std::string& flow, const std::string& mesh = "",
                const std::string& more = "");

  Model read(const std::string& name = "deck.ini");
  Diagnostic refusal(const std::string& name = "deck.ini");
};

/// A field's values for the line and the two triangles.
std::vector<double> three_values(const Model& model, const std::string& field,
                                 std::size_t level = 0);
const Condition& condition_of(const Model& model, const std::string& label);
/// Requires that the model comes back as it is, and returns the files.
Written require_round_trip(const Model& model, const std::string& name);

}  // namespace gwio::testing
