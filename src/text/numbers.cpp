#include "text/numbers.hpp"

#include "text/strings.hpp"

#include <fast_float/fast_float.h>

#include <array>
#include <cmath>
#include <limits>
#include <string>

namespace gwio::text {
namespace {

const char* convert_real(const char* at, const char* end, double& value) noexcept {
  const auto [stop, error] = fast_float::from_chars(at, end, value);
  if (error == std::errc::invalid_argument) return nullptr;
  const bool overflow = std::isinf(value) && !is_letter(stop[-1]);
  return overflow ? nullptr : stop;
}

// Eight digits, the first in the lowest byte. Clears `sound` if one is none.
std::uint64_t value_of_digits(std::uint64_t word, bool& sound) noexcept {
  word ^= 0x3030303030303030U;
  sound = sound && ((word | (word + 0x7676767676767676U)) & 0x8080808080808080U) == 0;
  word = (word * 2561 >> 8U) & 0x00FF00FF00FF00FFU;
  word = (word * 6553601 >> 16U) & 0x0000FFFF0000FFFFU;
  return word * 42949672960001U >> 32U;
}

// printf's %.6e and %.14e. Their digits fit a double, so one operation rounds correctly.
// Null for any other spelling.
const char* parse_printed_real(const char* at, const char* end, double& value) noexcept {
  constexpr std::ptrdiff_t longest = 22;
  if (std::endian::native != std::endian::little || end - at < longest) return nullptr;
  const bool negative = *at == '-';
  at += negative ? 1 : 0;
  const bool is_short = at[8] == 'e';
  const char* mark = at + (is_short ? 8 : 16);
  if (*mark != 'e' || at[1] != '.') return nullptr;
  bool sound = (mark[1] == '+' || mark[1] == '-') && is_digit(mark[2]) && is_digit(mark[3]) &&
               !is_digit(mark[4]);
  std::array<std::uint64_t, 2> words{};
  std::memcpy(words.data(), at, sizeof words);
  // The first digit takes the place of the point, and a zero its own.
  std::uint64_t digits =
      value_of_digits((words[0] & ~0xFFFFULL) | (words[0] & 0xFFU) << 8U | '0', sound);
  if (!is_short) digits = digits * 100'000'000 + value_of_digits(words[1], sound);
  const int exponent = 10 * (mark[2] - '0') + (mark[3] - '0');
  const int shift = (mark[1] == '-' ? -exponent : exponent) - (is_short ? 6 : 14);
  if (!sound || static_cast<std::size_t>(std::abs(shift)) >= powers_of_ten.size()) return nullptr;
  const double power = powers_of_ten[static_cast<std::size_t>(std::abs(shift))];
  const auto whole = static_cast<double>(static_cast<std::int64_t>(digits));
  value = std::copysign(shift < 0 ? whole / power : whole * power, negative ? -1. : 1.);
  return mark + 4;
}

[[gnu::noinline]] const char* parse_fortran_exponent(const char* at, const char* mark,
                                                     const char* end, double& value) noexcept {
  const char* stop = mark + 1;
  if (stop < end && (*stop == '+' || *stop == '-')) ++stop;
  if (stop == end || !is_digit(*stop)) return mark;
  while (stop < end && is_digit(*stop)) ++stop;
  std::array<char, 96> spelt{};
  const auto length = static_cast<std::size_t>(stop - at);
  if (length > spelt.size()) return nullptr;
  std::memcpy(spelt.data(), at, length);
  spelt[static_cast<std::size_t>(mark - at)] = 'e';
  const char* converted = convert_real(spelt.data(), spelt.data() + length, value);
  return converted == nullptr ? nullptr : at + (converted - spelt.data());
}

const char* parse_windows_special(const char* mark, const char* end, double& value) noexcept {
  const std::string_view rest(mark, static_cast<std::size_t>(end - mark));
  if (rest.starts_with("#INF")) {
    value = std::copysign(std::numeric_limits<double>::infinity(), value);
  } else if (rest.starts_with("#IND") || rest.starts_with("#QNAN") || rest.starts_with("#SNAN")) {
    value = std::numeric_limits<double>::quiet_NaN();
  } else {
    return mark;
  }
  ++mark;
  while (mark < end && (is_letter(*mark) || is_digit(*mark) || *mark == '+')) ++mark;
  return mark;
}

}  // namespace

const char* parse_long_integer(const char* at, std::int64_t& value) noexcept {
  const bool negative = *at == '-';
  if (negative || *at == '+') ++at;
  if (!is_digit(*at)) return nullptr;
  std::int64_t magnitude = 0;
  for (; is_digit(*at); ++at) {
    // Stopping short of the type's range lets callers add counts to ids without overflow.
    constexpr std::int64_t largest_prefix = 400'000'000'000'000'000;
    if (magnitude >= largest_prefix) return nullptr;
    magnitude = magnitude * 10 + (*at - '0');
  }
  value = negative ? -magnitude : magnitude;
  return at;
}

// Inlined here, fast_float sheds its options and two calls.
[[gnu::flatten]] const char* parse_real(const char* at, const char* end, double& value) noexcept {
  if (const char* stop = parse_printed_real(at, end, value)) return stop;
  if (at < end && *at == '+' && at[1] != '-') ++at;
  const char* stop = convert_real(at, end, value);
  if (stop == nullptr || stop == end) return stop;
  if (*stop == 'D' || *stop == 'd') [[unlikely]]
    return parse_fortran_exponent(at, stop, end, value);
  if (*stop == '#' && stop[-1] == '.') [[unlikely]]
    return parse_windows_special(stop, end, value);
  return stop;
}

bool has_decimal_comma(std::string_view word) {
  const std::size_t comma = word.find(',');
  if (comma == std::string_view::npos || comma + 1 == word.size()) return false;
  std::string with_point(word);
  with_point[comma] = '.';
  return to_real(with_point).has_value();
}

std::optional<std::int64_t> to_integer(std::string_view text) {
  const std::string terminated(trim(text));
  std::int64_t value = 0;
  const char* stop = parse_long_integer(terminated.c_str(), value);
  return stop == terminated.c_str() + terminated.size() ? std::optional(value) : std::nullopt;
}

std::optional<double> to_real(std::string_view text) {
  const std::string terminated(trim(text));
  const char* end = terminated.c_str() + terminated.size();
  double value = 0;
  return parse_real(terminated.c_str(), end, value) == end ? std::optional(value) : std::nullopt;
}

}  // namespace gwio::text
