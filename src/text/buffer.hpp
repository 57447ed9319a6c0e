#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <cstring>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>

namespace gwio::text {

/// An integer, right-aligned in at least `width` columns.
struct Padded {
  std::int64_t value = 0;
  unsigned width = 0;
};

/// As printf's `%<width>.<decimals>e`, but with more decimals where the value would change.
struct Scientific {
  double value = 0;
  unsigned decimals = 6;
  unsigned width = 0;
};

/// Growing bytes, with fast number formatting. A double gets the shortest text that reads back.
class Buffer {
 public:
  Buffer& operator<<(char c) {
    *room(1) = c;
    ++size_;
    return *this;
  }
  Buffer& operator<<(std::string_view text) {
    if (!text.empty()) std::memcpy(room(text.size()), text.data(), text.size());
    size_ += text.size();
    return *this;
  }
  Buffer& operator<<(const char* text) { return *this << std::string_view(text); }
  template <std::integral Integer>
  Buffer& operator<<(Integer value) {
    return append_integer(static_cast<std::int64_t>(value));
  }
  Buffer& operator<<(double value);
  Buffer& operator<<(Padded number);
  Buffer& operator<<(Scientific number);

  /// The value's bytes, in this machine's order.
  template <class T>
  Buffer& raw(const T& value) {
    static_assert(std::is_trivially_copyable_v<T>);
    std::memcpy(room(sizeof(T)), &value, sizeof(T));
    size_ += sizeof(T);
    return *this;
  }

  Buffer& repeat(char c, std::size_t count);

  /// Whether an infinity or a NaN has been written, which `clear` does not forget.
  bool has_non_finite() const noexcept { return has_non_finite_; }

  std::string_view view() const noexcept { return {data_.get(), size_}; }
  std::size_t size() const noexcept { return size_; }
  void clear() noexcept { size_ = 0; }

 private:
  char* room(std::size_t size) {
    if (capacity_ - size_ < size) [[unlikely]]
      grow(size);
    return data_.get() + size_;
  }
  void grow(std::size_t size);
  Buffer& append_integer(std::int64_t value);
  void align_right(std::size_t start, unsigned width);

  std::unique_ptr<char[]> data_;  // NOLINT(*-avoid-c-arrays): a vector would fill it first
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
  bool has_non_finite_ = false;
};

/// Text from anything that a Buffer takes: `concat("node ", id, " at ", x)`.
template <class... Parts>
std::string concat(const Parts&... parts) {
  Buffer buffer;
  (buffer << ... << parts);
  return std::string(buffer.view());
}

/// As printf's `%.<digits>g`, for people.
std::string rounded(double value, int digits = 6);

}  // namespace gwio::text
