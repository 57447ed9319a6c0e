#pragma once

#include "io/format_entry.hpp"

#include <gwio/ftrans.hpp>

namespace gwio::ftrans {

/// Which data have a column for each step.
struct Evolving {
  bool conditions = false;
  bool sources = false;
  bool coefficients = false;
};

/// All that a control file says.
struct Control {
  std::string title{};
  Physics physics{};
  Evolving evolving{};
  io::Reference mesh{};
  io::Reference times{};  ///< Its name is empty in a steady problem, as is the next one's.
  io::Reference initial{};
  io::Reference coefficients{};
  io::Reference conditions{};
  Settings settings{};
};

bool is_control_file(const text::Source& source);
Control read_control(const text::Source& source);
void write_control(io::WriteJob& job, const Control& control);

/// A direct solver and full output, for a model that has none.
Settings usual_settings(io::WriteJob& job);

}  // namespace gwio::ftrans
