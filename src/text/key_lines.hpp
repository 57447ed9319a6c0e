#pragma once

#include "text/source.hpp"

#include <functional>
#include <optional>

namespace gwio::text {

/// What a format of `[section]` and `key = value` lines knows.
struct KnownKeys {
  /// None for an unknown section.
  std::function<std::optional<std::vector<std::string>>(std::string_view section)> keys_of{};
  /// All sections. A numbered one may follow the number of the given one.
  std::function<std::vector<std::string>(std::string_view like)> sections{};
  bool any_case = false;
};

/// Doubts each line that its program would pass over without a word: an unknown section, an unknown
/// key, a key in the wrong section, and a key without its equals sign. Comments and prose are
/// quiet.
void doubt_idle_lines(const Source& source, const KnownKeys& known);

}  // namespace gwio::text
