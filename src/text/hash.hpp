#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

namespace gwio::text {

/// Tells whether data have changed. It is quick, and no defence against someone who wants a clash.
class Hash {
 public:
  void add(std::uint64_t word) {
    value_ = std::rotl((value_ ^ word) * 0x9E3779B97F4A7C15U, 29) * 0xD6E8FEB86659FD93U;
  }
  void add_number(double number) { add(std::bit_cast<std::uint64_t>(number)); }

  /// For a vector, a span or a string of items that have no padding.
  template <class Items>
  void add_all(const Items& items) {
    const auto* bytes = reinterpret_cast<const char*>(items.data());
    const std::size_t size = items.size() * sizeof(*items.data());
    std::uint64_t word = 0;
    std::size_t at = 0;
    for (; at + sizeof word <= size; at += sizeof word) {
      std::memcpy(&word, bytes + at, sizeof word);
      add(word);
    }
    word = 0;
    if (at < size) std::memcpy(&word, bytes + at, size - at);
    add(word);
    add(size);
  }

  std::uint64_t value() const { return value_ ^ (value_ >> 31U); }

 private:
  std::uint64_t value_ = 1;
};

}  // namespace gwio::text
