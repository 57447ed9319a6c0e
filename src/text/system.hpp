#pragma once

// Every call into the operating system is behind this header or file_watch.hpp.

#include "text/file_watch.hpp"

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace gwio::text {

/// Zero bytes that follow every input, so that scanners may look ahead without a bounds check.
inline constexpr std::size_t input_padding = 64;

std::string to_utf8(const std::filesystem::path& path);
std::filesystem::path path_from_utf8(std::string_view text);

/// A regular file's bytes, followed by `input_padding` zeros.
class MappedFile {
 public:
  explicit MappedFile(const std::filesystem::path& path);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  std::string_view bytes() const noexcept { return {data_, size_}; }

  /// Gives the memory behind a range back. The bytes stay readable.
  void release(const char* begin, const char* end) const noexcept;

  /// Null if the bytes are a copy, which nothing can change.
  const std::shared_ptr<FileWatch>& watch() const noexcept { return watch_; }

 private:
  std::shared_ptr<FileWatch> watch_;
  char* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t mapped_size_ = 0;
  std::string copy_;
};

/// A new file beside `target`, under a name that nothing else has.
class TemporaryFile {
 public:
  explicit TemporaryFile(std::filesystem::path target);
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile();

  void write(std::string_view bytes);
  /// What is written next goes to the start.
  void rewind();
  void close();
  const std::filesystem::path& path() const noexcept { return path_; }

 private:
  std::filesystem::path target_;
  std::filesystem::path path_;
  int descriptor_ = -1;
};

/// Asks for large pages behind a big array that has not been touched yet.
void prefer_large_pages(void* data, std::size_t size) noexcept;

/// `reserve` and `resize` for arrays that may be huge: page faults dominate filling them.
template <class T>
void reserve_large(std::vector<T>& array, std::size_t size) {
  if (size <= array.capacity()) return;
  std::vector<T> larger;
  larger.reserve(std::max(size, array.capacity() + array.capacity() / 2));
  prefer_large_pages(larger.data(), larger.capacity() * sizeof(T));
  larger.assign(array.begin(), array.end());
  array.swap(larger);
}

template <class T>
void resize_large(std::vector<T>& array, std::size_t size, const T& value = T{}) {
  reserve_large(array, size);
  array.resize(size, value);
}

}  // namespace gwio::text
