#pragma once

// The data files of Flow123d 1.6, which an .ini file or an early .con file names.

#include "formats/flow123d/deck/cells.hpp"
#include "formats/flow123d/deck/deck.hpp"

namespace gwio::flow123d {

/// Flow123d 1.6.7 opens this file, whatever its control file says.
inline constexpr std::string_view initial_pressure_file = "input/pressure_initial.in";

struct OldFiles {
  io::Reference materials{};
  io::Reference neighbours{};
  io::Reference boundary{};
  std::optional<io::Reference> sources{};
  std::optional<io::Reference> source_formula{};  ///< Its `name` is the formula.
  std::optional<io::Reference> pressure{};
  std::optional<io::Reference> concentrations{};
  std::optional<io::Reference> transport_boundary{};
  std::optional<io::Reference> substance_sources{};
  std::vector<double> transport_times{};
  bool reactions = false;
};

/// The model's physics and species must be set.
void read_old_files(Deck& deck, const OldFiles& files);

/// The names of what was written; empty for a file that the model does not need.
struct OldFileNames {
  std::string mesh{};
  std::string materials{};
  std::string neighbours{};
  std::string boundary{};
  std::string sources{};
  std::string pressure{};
  std::string concentrations{};
  std::string transport_boundary{};
  std::string substance_sources{};
  std::vector<double> transport_times{};
  bool formula_fits = false;  ///< It still gives the model's sources, so they need no file.
};

OldFileNames write_old_files(Cells& cells, std::string_view source_formula);

}  // namespace gwio::flow123d
