#pragma once

// A line of an input that says what to do with a model: a verb, and numbers for its arguments.

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <iterator>
#include <string>
#include <string_view>

namespace gwio::fuzz {

/// Any text is a line. A word that is absent or is no number counts as 0.
class ScriptLine {
 public:
  explicit ScriptLine(std::string_view text) : rest_(text) {}

  std::string_view word() {
    const std::string_view first = rest_.substr(0, rest_.find(' '));
    rest_.remove_prefix(std::min(first.size() + 1, rest_.size()));
    return first;
  }

  double number() { return std::strtod(std::string(word()).c_str(), nullptr); }

  /// Wraps around, so that each number chooses something. 0 if there is nothing to choose.
  unsigned below(std::size_t count) {
    const double chosen = std::fmod(std::abs(number()), static_cast<double>(count));
    return std::isnan(chosen) ? 0 : static_cast<unsigned>(chosen);
  }

  template <class Enum>
  Enum up_to(Enum last) {
    return static_cast<Enum>(below(static_cast<std::size_t>(last) + 1));
  }

  /// Null if there are no items.
  template <class Items>
  auto* one_of(Items& items) {
    const unsigned position = below(std::size(items));
    return std::empty(items) ? nullptr : &items[position];
  }

 private:
  std::string_view rest_;
};

/// Removes the first line from the text.
inline ScriptLine take_line(std::string_view& text) {
  const std::string_view first = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(first.size() + 1, text.size()));
  return ScriptLine(first);
}

}  // namespace gwio::fuzz
