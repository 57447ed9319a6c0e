#pragma once

#include "support/testing.hpp"

namespace gwio::testing {

/// The nodes of a unit square in version 2.2, and the given lines of elements.
inline std::string square_with(const std::string& elements) {
  return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 "
         "0\n$EndNodes\n$Elements\n" +
         elements + "$EndElements\n";
}

inline std::string two_triangles() { return square_with("2\n1 2 2 1 1 1 2 3\n2 2 2 1 2 1 3 4\n"); }

/// A section of scalars. `rows` has one line for each item.
inline std::string data_section(const std::string& on, const std::string& name, int time, int step,
                                const std::string& rows, int partition = 0) {
  const auto line = [](auto number) { return std::to_string(number) + '\n'; };
  return "$" + on + "Data\n1\n\"" + name + "\"\n1\n" + line(time) + "4\n" + line(step) + "1\n" +
         line(std::count(rows.begin(), rows.end(), '\n')) + line(partition) + rows + "$End" + on +
         "Data\n";
}

/// The numbers of one array of a .vtu that was written as text.
inline std::string vtu_array(const std::string& vtu, const std::string& name) {
  const std::size_t named = vtu.find("Name=\"" + name + '"');
  REQUIRE(named != std::string::npos);
  const std::size_t start = vtu.find('\n', named) + 1;
  return all_replaced(vtu.substr(start, vtu.find('<', start) - start), "\n", " ");
}

inline std::string as_vtu(const Model& model, WriteOptions options = {}) {
  options.encoding = Encoding::text;
  return written(model, "a.vtu", options).text();
}

}  // namespace gwio::testing
