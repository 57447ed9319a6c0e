#pragma once

// Touching a mapped page that its file no longer has raises SIGBUS, which would end the program.
// A watch puts zeros there instead, and remembers that what was read is not the file.

#include <cstddef>
#include <filesystem>
#include <memory>

namespace gwio::text {

class FileWatch {
 public:
  /// Watches the mapping of an open file. Null if too many are watched already.
  static std::shared_ptr<FileWatch> start(const std::filesystem::path& path, int descriptor,
                                          char* data, std::size_t size);

  FileWatch(std::filesystem::path path, std::size_t size) : path_(std::move(path)), size_(size) {}

  /// Call before the mapping goes. The verdict stays.
  void stop() noexcept;

  /// Throws FileError if the file has become shorter since it was mapped.
  void require_whole() const;

 private:
  bool is_shortened() const noexcept;

  std::filesystem::path path_;
  std::size_t size_;
  std::size_t slot_ = 0;
  int descriptor_ = -1;
  bool was_shortened_ = false;
};

[[noreturn]] void refuse_shortened(const std::filesystem::path& path);

}  // namespace gwio::text
