#include "text/buffer.hpp"

#include "text/numbers.hpp"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <optional>

namespace gwio::text {
namespace {

constexpr std::size_t longest_number = 48;

// The eight digits of a value below 10^8, the first in the lowest byte, each from 0 to 9.
std::uint64_t eight_digits(std::uint64_t value) {
  const std::uint64_t fours = value / 10000 | value % 10000 << 32U;
  const std::uint64_t hundreds = (fours * 10486 >> 20U) & 0x0000007F0000007FU;
  const std::uint64_t pairs = hundreds | (fours - hundreds * 100) << 16U;
  const std::uint64_t tens = (pairs * 103 >> 10U) & 0x000F000F000F000FU;
  return tens | (pairs - tens * 10) << 8U;
}

constexpr std::uint64_t ascii_zeros = 0x3030303030303030U;

struct Decimal {
  std::uint64_t digits = 0;
  int exponent = 0;
};

// The value with just so many decimals, if that is what it was read from. One exact operation
// proves it, which is several times as fast as a search for the shortest digits.
std::optional<Decimal> exact_decimal(double magnitude, unsigned decimals) {
  constexpr unsigned most_decimals = 14;
  if (decimals == 0 || decimals > most_decimals) return std::nullopt;
  if (magnitude == 0) return Decimal{};
  const int binary = static_cast<int>(std::bit_cast<std::uint64_t>(magnitude) >> 52U) - 1023;
  // The binary exponent times log10(2) is the decimal one, or one less.
  for (int exponent = (binary * 1233) >> 12, tries = 0; tries < 2; ++exponent, ++tries) {
    const int shift = static_cast<int>(decimals) - exponent;
    if (static_cast<std::size_t>(std::abs(shift)) >= powers_of_ten.size()) break;
    const double power = powers_of_ten[static_cast<std::size_t>(std::abs(shift))];
    const double scaled = shift < 0 ? magnitude / power : magnitude * power;
    const auto digits = static_cast<std::int64_t>(scaled + 0.5);  // NOLINT(*-incorrect-roundings)
    const auto whole = static_cast<double>(digits);
    if (whole >= powers_of_ten[decimals + 1]) continue;
    const double back = shift < 0 ? whole * power : whole / power;
    if (back != magnitude || whole < powers_of_ten[decimals]) break;
    return Decimal{static_cast<std::uint64_t>(digits), exponent};
  }
  return std::nullopt;
}

// Writes 1.234560e+07. It may touch sixteen bytes after the point.
void put_decimal(char* out, Decimal decimal, unsigned decimals) {
  constexpr std::uint64_t half = 100'000'000;
  const std::array<std::uint64_t, 4> words{eight_digits(decimal.digits / half) | ascii_zeros,
                                           eight_digits(decimal.digits % half) | ascii_zeros};
  const char* first = reinterpret_cast<const char*>(words.data()) + 15 - decimals;
  out[0] = *first;
  out[1] = '.';
  std::memcpy(out + 2, first + 1, 16);
  out += 2 + decimals;
  out[0] = 'e';
  out[1] = decimal.exponent < 0 ? '-' : '+';
  out[2] = static_cast<char>('0' + std::abs(decimal.exponent) / 10);
  out[3] = static_cast<char>('0' + std::abs(decimal.exponent) % 10);
}

}  // namespace

void Buffer::grow(std::size_t size) {
  capacity_ = std::max(2 * capacity_, size_ + size + longest_number);
  decltype(data_) larger(new char[capacity_]);
  if (size_ != 0) std::memcpy(larger.get(), data_.get(), size_);
  data_ = std::move(larger);
}

Buffer& Buffer::append_integer(std::int64_t value) {
  char* out = room(longest_number);
  if (std::endian::native == std::endian::little && value >= 0 && value < 100'000'000) {
    const std::uint64_t digits = eight_digits(static_cast<std::uint64_t>(value));
    const unsigned zeros = static_cast<unsigned>(std::countr_zero(digits | 1ULL << 56U)) / 8;
    const std::uint64_t text = (digits | ascii_zeros) >> (8 * zeros);
    std::memcpy(out, &text, sizeof text);
    size_ += 8 - zeros;
  } else {
    size_ += static_cast<std::size_t>(fmt::format_to(out, FMT_COMPILE("{}"), value) - out);
  }
  return *this;
}

Buffer& Buffer::operator<<(double value) {
  has_non_finite_ |= !std::isfinite(value);
  if (std::isnan(value)) return *this << "nan";
  char* out = room(longest_number);
  size_ += static_cast<std::size_t>(fmt::format_to(out, FMT_COMPILE("{}"), value) - out);
  return *this;
}

void Buffer::align_right(std::size_t start, unsigned width) {
  const std::size_t length = size_ - start;
  if (length >= width) return;
  room(width - length);
  char* text = data_.get() + start;
  std::memmove(text + width - length, text, length);
  std::memset(text, ' ', width - length);
  size_ = start + width;
}

Buffer& Buffer::operator<<(Padded number) {
  if (std::endian::native == std::endian::little && number.width <= 8 && number.value >= 0 &&
      number.value < 100'000'000) {
    const std::uint64_t digits = eight_digits(static_cast<std::uint64_t>(number.value));
    const unsigned zeros = static_cast<unsigned>(std::countr_zero(digits | 1ULL << 56U)) / 8;
    // A blank is a zero with one bit less.
    const std::uint64_t blanks = 0x1010101010101010U & ((1ULL << 8 * zeros) - 1);
    const unsigned unused = std::min(zeros, 8 - number.width);
    const std::uint64_t text = ((digits | ascii_zeros) ^ blanks) >> (8 * unused);
    std::memcpy(room(sizeof text), &text, sizeof text);
    size_ += 8 - unused;
    return *this;
  }
  const std::size_t start = size_;
  append_integer(number.value);
  align_right(start, number.width);
  return *this;
}

Buffer& Buffer::operator<<(Scientific number) {
  constexpr unsigned most_blanks = 8;
  const unsigned length = number.decimals + (std::signbit(number.value) ? 7 : 6);
  const std::optional<Decimal> exact =
      std::endian::native == std::endian::little && number.width <= length + most_blanks
          ? exact_decimal(std::abs(number.value), number.decimals)
          : std::nullopt;
  if (exact) {
    char* out = room(longest_number);
    const unsigned width = std::max(number.width, length);
    std::memset(out, ' ', most_blanks);
    out[width - length] = '-';
    put_decimal(out + width - number.decimals - 6, *exact, number.decimals);
    size_ += width;
    return *this;
  }
  const std::size_t start = size_;
  if (std::isfinite(number.value)) {
    // The shortest digits, filled up with zeros, are printf's whenever printf's read back.
    std::array<char, longest_number> text{};
    const char* end = std::to_chars(text.data(), text.data() + text.size(), number.value,
                                    std::chars_format::scientific)
                          .ptr;
    const std::string_view shortest(text.data(), static_cast<std::size_t>(end - text.data()));
    const std::size_t exponent = shortest.rfind('e');
    const std::size_t point = std::signbit(number.value) ? 2 : 1;
    const std::size_t decimals = exponent > point ? exponent - point - 1 : 0;
    *this << shortest.substr(0, exponent);
    if (decimals == 0 && number.decimals > 0) *this << '.';
    if (decimals < number.decimals) repeat('0', number.decimals - decimals);
    *this << shortest.substr(exponent);
  } else {
    *this << number.value;
  }
  align_right(start, number.width);
  return *this;
}

Buffer& Buffer::repeat(char c, std::size_t count) {
  if (count != 0) std::memset(room(count), c, count);
  size_ += count;
  return *this;
}

std::string rounded(double value, int digits) { return fmt::format("{:.{}g}", value, digits); }

}  // namespace gwio::text
