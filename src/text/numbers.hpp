#pragma once

// Parsers for padded input: they may read, but never use, up to 16 bytes past a number.

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string_view>

namespace gwio::text {

/// All that a double holds exactly.
inline constexpr std::array<double, 23> powers_of_ten = [] {
  std::array<double, 23> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

/// Any number of digits, with a sign. Returns the end of the number, or null.
const char* parse_long_integer(const char* at, std::int64_t& value) noexcept;

/// Returns the end of the number, or null. Up to seven digits are converted at once.
[[gnu::always_inline]] inline const char* parse_integer(const char* at,
                                                        std::int64_t& value) noexcept {
  if constexpr (std::endian::native == std::endian::little) {
    std::uint64_t word = 0;
    std::memcpy(&word, at, sizeof word);
    word ^= 0x3030303030303030U;
    const std::uint64_t others = (word | (word + 0x7676767676767676U)) & 0x8080808080808080U;
    const unsigned digits = static_cast<unsigned>(std::countr_zero(others)) / 8;
    if (digits - 1 < 7) [[likely]] {
      word <<= 64 - 8 * digits;
      word = (word * 2561 >> 8U) & 0x00FF00FF00FF00FFU;
      word = (word * 6553601 >> 16U) & 0x0000FFFF0000FFFFU;
      value = static_cast<std::int64_t>(word * 42949672960001U >> 32U);
      return at + digits;
    }
  }
  return parse_long_integer(at, value);
}

/// Takes `+1.5`, `1.0D-03`, `nan`, `inf` and the Windows forms `1.#INF` and `-1.#IND` too.
/// Returns the end of the number, or null; also for a number too large for a double.
const char* parse_real(const char* at, const char* end, double& value) noexcept;

/// Whether the word would be a number with a point in place of its comma.
bool has_decimal_comma(std::string_view word);
inline constexpr const char* decimal_comma_remedy =
    "this looks like a decimal comma: numbers need a decimal point";

/// For text that is not padded input. The whole of it, less blanks, must be the number.
std::optional<std::int64_t> to_integer(std::string_view text);
std::optional<double> to_real(std::string_view text);

}  // namespace gwio::text
