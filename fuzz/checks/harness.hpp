#pragma once

// What each fuzz target checks. The ordinary tests replay seeds and past faults through it too.

#include <string>
#include <string_view>

namespace gwio::fuzz {

/// To how many other formats a file's model goes: all, or one that the input's bytes choose.
enum class Conversions { one, all };

/// What went wrong with the input, or an empty text. fuzz/README.md lists each target's checks.
std::string find_fault(std::string_view target, std::string_view input, Conversions conversions);

/// Whether the target accepts the input. One that is refused passes with nothing checked.
bool is_readable(std::string_view target, std::string_view input);

}  // namespace gwio::fuzz
