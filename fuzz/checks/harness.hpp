#pragma once

// What a fuzz target checks. The ordinary tests replay seeds and past faults through it too.

#include <string>
#include <string_view>

namespace gwio::fuzz {

/// How many other formats and tables are made of the model: all, or at most one, which the input's
/// bytes choose.
enum class Conversions { one, all };

/// Empty if the input is refused with a gwio::Error, or gives a valid model that can be written,
/// and then reads back equal but for the reported losses, and whose conversions can be read.
/// Else what went wrong.
///
/// A deck is one input: a line `@@@ name` starts each of its files, the control file first.
std::string find_fault(std::string_view target, std::string_view input, Conversions conversions);

/// Whether the target's inputs are model files.
bool reads_files(std::string_view target);

/// Whether the input gives a model. One that is refused passes `find_fault` with nothing checked.
bool is_readable(std::string_view input);

}  // namespace gwio::fuzz
