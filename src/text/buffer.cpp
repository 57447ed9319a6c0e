#include "text/buffer.hpp"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <array>
#include <bit>
#include <charconv>
#include <cmath>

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
    const std::uint64_t text = (digits | 0x3030303030303030U) >> (8 * zeros);
    std::memcpy(out, &text, sizeof text);
    size_ += 8 - zeros;
  } else {
    size_ += static_cast<std::size_t>(fmt::format_to(out, FMT_COMPILE("{}"), value) - out);
  }
  return *this;
}

Buffer& Buffer::operator<<(double value) {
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
  const std::size_t start = size_;
  append_integer(number.value);
  align_right(start, number.width);
  return *this;
}

Buffer& Buffer::operator<<(Scientific number) {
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
