#pragma once

#include "text/monitor.hpp"
#include "text/system.hpp"

#include <gwio/options.hpp>

#include <atomic>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace gwio::text {

/// What the files of one read share.
struct ReadState {
  Monitor monitor{};
  Limits limits{};
  CodePage code_page = CodePage::guess;
  std::uint64_t input_bytes = 0;
  std::atomic<std::uint64_t> expanded = 0;
  std::vector<Diagnostic> doubts{};
  std::vector<std::shared_ptr<const FileWatch>> watches{};
};

/// One input file: its bytes, unpacked if they were gzipped, as 8-bit text without a byte-order
/// mark, and how to name a place in them. `input_padding` zeros follow the bytes. Places are
/// pointers into them.
class Source {
 public:
  Source(const std::filesystem::path& path, std::shared_ptr<ReadState> state);
  Source(std::filesystem::path name, std::string bytes, std::shared_ptr<ReadState> state);

  /// Bytes that were embedded in another file, such as an inflated block or XML text.
  Source(const Source& parent, std::string_view part_name, std::string bytes);

  /// The same bytes with limits and warnings of their own, for a step that is read later: each such
  /// read may use the whole allowance, and several may run at once. This source must outlive it.
  Source for_one_step() const;

  std::string_view bytes() const noexcept { return bytes_; }
  const std::filesystem::path& path() const noexcept { return path_; }
  const Limits& limits() const noexcept { return state_->limits; }
  Monitor& monitor() const noexcept { return state_->monitor; }

  /// Line and column, worked out now; or a byte offset where the data before it is binary.
  Diagnostic diagnose(const char* at, std::string message, std::string remedy = {}) const;
  [[noreturn]] void fail(const char* at, std::string message, std::string remedy = {}) const;
  void warn(const char* at, std::string message, std::string remedy = {}) const;

  /// Warns of text that may not mean what its author intended, and makes it a finding of `check`.
  /// Call it from the reading thread only.
  void doubt(const char* at, std::string message, std::string remedy = {}) const;
  void doubt(Diagnostic located) const;

  /// A doubt about a word that the format does not have, with the nearest of the `known` ones.
  /// `noun` is what the word would be: "key", "section" or "statement".
  void unknown(const char* at, std::string_view noun, std::string_view word,
               const std::vector<std::string>& known) const;

  /// Throws LimitError if `value` is above the limit.
  void check_limit(const char* at, std::uint64_t Limits::*limit, std::uint64_t value) const;

  /// Call before making values that the file does not spell out one by one.
  void expand(const char* at, std::uint64_t items, std::uint64_t values_each = 1) const;

  /// A name or comment from this file, as UTF-8.
  std::string text(std::string_view raw) const;

  /// Says that a range will not be needed soon, to keep large files out of memory.
  void release(const char* begin, const char* end) const noexcept;

  /// Reports progress through the file; may throw Cancelled.
  void progress(const char* at) const;

 private:
  Source() = default;

  std::size_t offset_of(const char* at) const noexcept;
  void normalise();
  void own(std::string bytes);

  std::filesystem::path path_;
  std::shared_ptr<ReadState> state_;
  std::shared_ptr<MappedFile> mapped_;
  std::string owned_;
  std::string_view bytes_;
  mutable CodePage guessed_code_page_ = CodePage::guess;
  mutable unsigned warnings_ = 0;
};

}  // namespace gwio::text
