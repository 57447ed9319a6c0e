#include "text/strings.hpp"

#include "text/encoding.hpp"

#include <algorithm>
#include <numeric>

namespace gwio::text {
namespace {

bool is_control(char c) { return static_cast<unsigned char>(c) < 0x20 || c == 0x7f; }

const std::string* nearest(std::string_view name, const std::vector<std::string>& candidates) {
  const std::string* found = nullptr;
  std::size_t least = name.size() / 3 + 2;
  for (const std::string& candidate : candidates) {
    // The distance is at least the difference in length.
    if (candidate.size() >= name.size() + least || name.size() >= candidate.size() + least)
      continue;
    const std::size_t distance = edit_distance(name, candidate);
    if (distance < least) {
      least = distance;
      found = &candidate;
    }
  }
  return found;
}

}  // namespace

std::string_view trim_end(std::string_view text) {
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::string_view trim(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  return trim_end(text);
}

std::string to_lower(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = to_lower(c);
  return lower;
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return to_lower(x) == to_lower(y); });
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> pieces;
  for (std::size_t begin = text.find_first_not_of(separators); begin != std::string_view::npos;) {
    const std::size_t end = std::min(text.find_first_of(separators, begin), text.size());
    pieces.push_back(text.substr(begin, end - begin));
    begin = text.find_first_not_of(separators, end);
  }
  return pieces;
}

std::string escape_xml(std::string_view text) {
  std::string escaped;
  for (const char c : repair_utf8(text)) {
    switch (c) {
      case '&': escaped += "&amp;"; break;
      case '<': escaped += "&lt;"; break;
      case '>': escaped += "&gt;"; break;
      case '"': escaped += "&quot;"; break;
      case '\'': escaped += "&apos;"; break;
      case '\t': escaped += "&#9;"; break;
      case '\n': escaped += "&#10;"; break;
      case '\r': escaped += "&#13;"; break;
      default: escaped += is_control(c) ? std::string("\xEF\xBF\xBD") : std::string(1, c);
    }
  }
  return escaped;
}

bool fits_xml(std::string_view text) {
  return repair_utf8(text) == text && std::none_of(text.begin(), text.end(), [](char c) {
           return is_control(c) && c != '\t' && c != '\n' && c != '\r';
         });
}

std::string replace_unsafe(std::string_view text, std::string_view forbidden, char replacement) {
  std::string safe(text);
  for (char& c : safe) {
    if (is_control(c) || forbidden.find(c) != std::string_view::npos) c = replacement;
  }
  return safe;
}

std::string quoted(std::string_view text) {
  constexpr std::size_t longest = 60;
  const std::string shown = replace_unsafe(repair_utf8(text.substr(0, longest)), "", '?');
  return "'" + shown + (text.size() > longest ? "...'" : "'");
}

std::string zero_padded(std::size_t number, std::size_t digits) {
  const std::string plain = std::to_string(number);
  return std::string(digits - std::min(digits, plain.size()), '0') + plain;
}

std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count) + " " + std::string(noun) + (count == 1 ? "" : "s");
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j) {
      const std::size_t replaced = diagonal + (to_lower(letter) == to_lower(b[j]) ? 0 : 1);
      diagonal = row[j + 1];
      row[j + 1] = std::min({replaced, row[j] + 1, diagonal + 1});
    }
  }
  return row.back();
}

std::string suggest(std::string_view typed, const std::vector<std::string>& candidates) {
  const std::string* found = nearest(typed, candidates);
  return found == nullptr ? "" : "did you mean " + text::quoted(*found) + "?";
}

std::string suggest_renaming(std::string_view absent, const std::vector<std::string>& present) {
  const std::string* found = nearest(absent, present);
  if (found == nullptr) return {};
  return "did you mean " + text::quoted(absent) + " where it says " + text::quoted(*found) + "?";
}

}  // namespace gwio::text
