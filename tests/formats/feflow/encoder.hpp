#pragma once

// Builds binary FEFLOW files for tests.

#include <zlib.h>

#include <bit>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>

namespace gwio::testing::encoder {

template <class Bits>
std::string big_endian(Bits bits) {
  std::string bytes;
  for (int shift = 8 * sizeof(Bits) - 8; shift >= 0; shift -= 8)
    bytes += static_cast<char>(bits >> shift);
  return bytes;
}

inline std::string ints(std::initializer_list<std::size_t> values) {
  std::string bytes;
  for (const std::size_t value : values) bytes += big_endian(static_cast<std::uint32_t>(value));
  return bytes;
}

inline std::string negative(int value) { return big_endian(static_cast<std::uint32_t>(-value)); }
inline std::string single(float value) { return big_endian(std::bit_cast<std::uint32_t>(value)); }

inline std::string doubles(std::initializer_list<double> values) {
  std::string bytes;
  for (const double value : values) bytes += big_endian(std::bit_cast<std::uint64_t>(value));
  return bytes;
}

inline std::string str(const std::string& text) {
  return ints({text.size()}) + text + std::string((4 - text.size() % 4) % 4, '\0');
}

inline std::string wide(const std::string& bytes) {
  std::string words;
  for (const char byte : bytes) words += std::string(3, '\0') + byte;
  return words;
}

inline std::string zip(const std::string& text) {
  auto size = static_cast<uLongf>(text.size() + 100);
  std::string packed(size, '\0');
  compress(reinterpret_cast<Bytef*>(packed.data()), &size,
           reinterpret_cast<const Bytef*>(text.data()), static_cast<uLong>(text.size()));
  return ints({text.size(), size}) + wide(packed.substr(0, size));
}

inline std::string repeated(std::size_t count, const std::string& value) {
  return ints({4 * count + 1}) + value + ints({3});
}
inline std::string listed(std::size_t count, const std::string& values) {
  return ints({4 * count + 2}) + values + ints({3});
}

/// By default in fragments so short that doubles straddle them.
inline std::string record(std::string_view data, std::size_t fragment = 20) {
  std::string bytes;
  for (; data.size() > fragment; data.remove_prefix(fragment))
    bytes.append(ints({fragment})).append(data.substr(0, fragment));
  return bytes.append(ints({data.size() | 0x80000000U})).append(data);
}

}  // namespace gwio::testing::encoder
