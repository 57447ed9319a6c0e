#pragma once

#include <string>
#include <string_view>

namespace gwio::fuzz {

/// The input is a line that asks for a table, and then a file or a deck. Empty if the table is
/// refused with a gwio::Error, or is the same whether the steps are read in part or whole, and its
/// text has a cell for each of its values. Else what went wrong.
std::string find_table_fault(std::string_view input);

}  // namespace gwio::fuzz
