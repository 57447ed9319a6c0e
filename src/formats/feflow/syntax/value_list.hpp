#pragma once

// Values, each followed by the list of the items that have it.

#include "formats/feflow/syntax/index_list.hpp"
#include "text/output.hpp"

#include <span>

namespace gwio::feflow {

/// Reads all that the scanner has. Items that are not listed keep their values.
/// Returns the number of items listed.
std::size_t read_value_list(text::Scanner scanner, const Items& items, std::span<double> values);

/// Whether the text starts with digits that end at white space or a dash, as a list's entry does.
bool starts_with_item(std::string_view text);

struct ValueListForm {
  unsigned decimals = 14;
  unsigned threads = 1;
  bool skip_missing = false;
};

void write_value_list(text::Output& out, std::span<const double> values, const ValueListForm& form);

/// As FEFLOW's `%21.14e` or `%13.6e`.
inline text::Scientific aligned(double value, unsigned decimals) {
  return {value, decimals, decimals + 7};
}

}  // namespace gwio::feflow
