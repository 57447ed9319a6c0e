#pragma once

#include "harness.hpp"

namespace gwio::fuzz {

/// The input is a file or a deck. Empty if it is refused with a gwio::Error, or gives a valid model
/// that can be written, and then reads back equal but for the reported losses, and whose
/// conversions can be read. Else what went wrong.
std::string find_file_fault(std::string_view input, Conversions conversions);

}  // namespace gwio::fuzz
