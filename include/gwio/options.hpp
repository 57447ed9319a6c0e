#pragma once

#include <gwio/error.hpp>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace gwio {

struct Progress {
  std::string_view task{};
  double fraction = 0;  ///< From 0 to 1; negative if the total is not known.
};

/// Callbacks are called from the thread that called the library.
struct RunOptions {
  std::function<void(const Diagnostic&)> on_warning{};
  std::function<bool(const Progress&)> on_progress{};  ///< Return false to cancel.
  unsigned threads = 0;                                ///< 0: one for each core.
};

/// Bounds on what an input may ask for. The defaults are well above real use.
struct Limits {
  std::uint64_t entities = 1'000'000'000;  ///< Items that one count may declare.
  /// Values that ranges, run lengths and per-region data may expand to in one read: a fixed
  /// allowance, plus so many for each byte of input.
  std::uint64_t expansion = 32'000'000;
  std::uint64_t expansion_per_byte = 200;
  std::uint64_t inflated_size = 256'000'000;  ///< Bytes of one compressed block.
  std::uint64_t nesting_depth = 200;
  std::uint64_t include_depth = 16;
};

/// For names and comments that are not valid UTF-8.
enum class CodePage {
  guess,  ///< The likelier of the two, with a warning.
  windows_1250,
  windows_1252,
};

/// Stands in for the file system.
class GWIO_API Files {
 public:
  virtual ~Files() = default;
  virtual std::optional<std::string> load(const std::filesystem::path& path) const = 0;
  /// Called only after the whole output has been made.
  virtual void store(const std::filesystem::path& path, std::string bytes) = 0;
};

class GWIO_API MemoryFiles : public Files {
 public:
  std::optional<std::string> load(const std::filesystem::path& path) const override;
  void store(const std::filesystem::path& path, std::string bytes) override;

  std::map<std::string, std::string> contents;  ///< By normalised path, with `/`.
};

}  // namespace gwio
