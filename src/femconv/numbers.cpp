#include "femconv/numbers.hpp"

#include <algorithm>
#include <array>
#include <charconv>

namespace femconv {

double real(const std::string& name, const std::string& word, double least) {
  double value = gwio::missing;
  const char* end = word.data() + word.size();
  if (std::from_chars(word.data(), end, value).ptr == end && value >= least) return value;
  throw gwio::Error(std::string("expected a number ") + (least == 0 ? "from 0 " : "") + "after " +
                    name + ", found '" + word + "'");
}

gwio::Probe probe_at(const std::string& word) {
  std::vector<double> numbers;
  for (std::size_t start = 0; start <= word.size();) {
    const std::string part = word.substr(start, word.find(',', start) - start);
    numbers.push_back(
        real("--at", part.substr(std::min(part.find_first_not_of(' '), part.size()))));
    start += part.size() + 1;
  }
  if (numbers.size() != 2 && numbers.size() != 3)
    throw gwio::Error("expected X,Y or X,Y,Z after --at, found '" + word + "'");
  return {"", numbers[0], numbers[1],
          numbers.size() == 3 ? std::optional(numbers[2]) : std::nullopt};
}

unsigned whole(const std::string& name, const std::string& word, unsigned least, unsigned most) {
  unsigned value = 0;
  const auto parsed = std::from_chars(word.data(), word.data() + word.size(), value);
  const bool is_number = parsed.ec == std::errc() && parsed.ptr == word.data() + word.size();
  if (is_number && value >= least && value <= most) return value;
  throw gwio::Error("expected a whole number from " + std::to_string(least) + " to " +
                    std::to_string(most) + " after " + name + ", found '" + word + "'");
}

gwio::VtkVersion vtk_version_named(const std::string& word) {
  std::array<unsigned, 3> parts{};
  const char* at = word.data();
  const char* end = at + word.size();
  for (unsigned& part : parts) {
    const auto parsed = std::from_chars(at, end, part);
    if (parsed.ec == std::errc() && parsed.ptr == end) return {parts[0], parts[1]};
    if (parsed.ec != std::errc() || *parsed.ptr != '.') break;
    at = parsed.ptr + 1;
  }
  throw gwio::Error("expected a version like 9.7 after --vtk-version, found '" + word + "'");
}

}  // namespace femconv
