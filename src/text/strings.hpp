#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gwio::text {

/// A carriage return counts as a blank, so CRLF needs no case of its own.
constexpr bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r'; }
constexpr bool is_space(char c) { return is_blank(c) || c == '\n' || c == '\f' || c == '\v'; }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
constexpr bool is_letter(char c) { return is_upper(c) || (c >= 'a' && c <= 'z'); }
constexpr char to_lower(char c) { return is_upper(c) ? static_cast<char>(c - 'A' + 'a') : c; }

constexpr std::optional<unsigned> hexadecimal_digit(char c) {
  const std::size_t digit = std::string_view("0123456789abcdef").find(to_lower(c));
  return digit == std::string_view::npos ? std::nullopt
                                         : std::optional(static_cast<unsigned>(digit));
}

std::string_view trim(std::string_view text);
std::string_view trim_end(std::string_view text);
std::string to_lower(std::string_view text);
bool equal_ignoring_case(std::string_view a, std::string_view b);

/// The pieces between runs of any of the separators.
std::vector<std::string_view> split(std::string_view text, std::string_view separators = " \t\r\n");

/// For XML content and attributes. Characters that XML forbids become U+FFFD.
std::string escape_xml(std::string_view text);
/// Whether it has no such character.
bool fits_xml(std::string_view text);

/// Replaces control characters, line breaks among them, and each of `forbidden`.
std::string replace_unsafe(std::string_view text, std::string_view forbidden, char replacement);

/// For messages: in quotes, shortened, and safe to print.
std::string quoted(std::string_view text);

/// With zeros in front, up to so many digits.
std::string zero_padded(std::size_t number, std::size_t digits);

/// "1 node", "2 nodes".
std::string counted(std::size_t count, std::string_view noun);

/// How many letters must be added, removed or changed. Letter case does not count.
std::size_t edit_distance(std::string_view a, std::string_view b);

/// "did you mean 'x'?" for the nearest candidate, or nothing if none is near.
std::string suggest(std::string_view typed, const std::vector<std::string>& candidates);

/// The same for a name that is absent: which of those present may be a misspelling of it.
std::string suggest_renaming(std::string_view absent, const std::vector<std::string>& present);

}  // namespace gwio::text
