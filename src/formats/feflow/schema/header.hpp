#pragma once

// The five lines of text that open every .fem, whether its body is ASCII, binary or encrypted.

#include "text/buffer.hpp"
#include "text/scanner.hpp"

#include <gwio/feflow/options.hpp>
#include <gwio/mesh.hpp>

#include <string>

namespace gwio::feflow {

enum class ProblemClass { mass = 0, flow = 2, heat = 5, mass_and_heat = 8 };
enum class TimeMode { steady_flow = 0, transient = 1, steady = 2 };
enum class Orientation { horizontal = 0, vertical = 1, axisymmetric = 2 };
enum class Stepping { constant = -1, listed = 0, euler = 1, adams_bashforth = 2 };
enum class SorptionType { henry = 0, freundlich = 1, langmuir = 2 };

inline constexpr std::array all_processes{Process::flow, Process::mass, Process::heat};

/// The species that one copy of a process's statements is for.
inline std::optional<Index> species_of(Process process, Index copy) {
  return process == Process::mass ? std::optional(copy) : std::nullopt;
}

struct Header {
  std::string title{};
  std::string version{};
  ProblemClass problem = ProblemClass::flow;
  TimeMode time_mode = TimeMode::steady;
  Orientation orientation = Orientation::horizontal;
  unsigned dimension = 2;
  Index layers = 1;  ///< 0 in an unstructured 3D mesh.
  bool unsaturated = false;
  Index species = 0;
  bool slanted = false;  ///< Slices differ in x and y.

  Index nodes = 0;  ///< Without dual nodes.
  Index elements = 0;
  unsigned nodes_per_element = 0;  ///< 0: it varies.
  Id step_count = 1;
  Id observation_points = 0;
  bool unconfined = false;
  Stepping stepping = Stepping::adams_bashforth;
  SorptionType sorption = SorptionType::henry;
  Index dual_nodes = 0;
  ProblemOptions options{};

  bool has(Process process) const;
  /// How many times each statement of the process may appear.
  Index copies(Process process) const;
  bool layered() const { return dimension == 3 && layers > 0; }
  bool horizontal_plane() const { return dimension == 2 && orientation == Orientation::horizontal; }
  /// Such a model's parameters are integrated over the aquifer's thickness.
  bool confined_plane() const { return horizontal_plane() && !unconfined && !unsaturated; }
  Index nodes_per_slice() const { return layered() ? nodes / (layers + 1) : nodes; }
  Index elements_per_layer() const { return layered() ? elements / layers : elements; }
  /// The first two parts of the version, as a decimal number; 0 if it has none.
  double release() const;
};

/// Reads from PROBLEM to the end of the line of DIMENS' numbers.
Header read_header(text::Scanner& scanner);
void write_header(text::Buffer& out, const Header& header);

/// The decimals of a value with so many bytes of precision.
inline unsigned decimals_for(int bytes) { return bytes == 4 ? 6 : 14; }

}  // namespace gwio::feflow
