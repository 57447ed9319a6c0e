#pragma once

// The sections and keys of an .ini file: those that Flow123d 1.6 asks for, and those of earlier
// versions that its own test decks still carry.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gwio::flow123d {

/// None for an unknown section. Numbered ones, such as `Decay_2`, are known by their start.
std::optional<std::vector<std::string>> ini_keys_of(std::string_view section);

/// The numbered ones have the number of `like`, or 1.
std::vector<std::string> ini_sections(std::string_view like);

}  // namespace gwio::flow123d
