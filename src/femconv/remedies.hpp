#pragma once

#include <string>

namespace femconv {

/// The library's messages name its options and functions. This names flags and commands instead.
std::string with_flags(std::string text);

}  // namespace femconv
