#pragma once

#include "text/buffer.hpp"
#include "text/monitor.hpp"
#include "text/system.hpp"

#include <gwio/options.hpp>

#include <functional>
#include <memory>
#include <unordered_set>
#include <vector>

namespace gwio::text {

/// A Buffer that drains into one file of a Transaction. Long output must go through `rows` or
/// `bulk`, or call `drain_if_full` now and then; the rest stays in memory until `close`.
class Output : public Buffer {
 public:
  Output(std::filesystem::path target, bool in_memory, const Monitor& monitor);

  /// Calls `row(Buffer&, index)` for each index, on all cores, and appends the text in order.
  template <class Row>
  void rows(std::size_t count, Row row) {
    pieces(count, [&row](Buffer& out, std::size_t begin, std::size_t end) {
      for (std::size_t index = begin; index < end; ++index) row(out, index);
    });
  }

  /// The same, for `piece(Buffer&, begin, end)` with from 1 to `grain` items each.
  void pieces(std::size_t count,
              const std::function<void(Buffer&, std::size_t, std::size_t)>& piece,
              std::size_t grain = 1 << 13);

  /// Appends many bytes without copying them.
  void bulk(std::string_view bytes);

  /// Writes over the first bytes, for a header that is known only at the end. Nothing may be added
  /// afterwards.
  void replace_start(std::string_view bytes);

  void drain_if_full();

  /// For a format that has no infinity and no NaN: with one, the file is refused.
  Output& finite_only() noexcept {
    finite_only_ = true;
    return *this;
  }

  /// Frees the file's handle and buffer early. Nothing may be added afterwards.
  void close();

 private:
  friend class Transaction;
  void drain();
  void emit(std::string_view bytes);
  void emit(const Buffer& text);

  std::filesystem::path target_;
  const Monitor* monitor_;
  std::unique_ptr<TemporaryFile> file_;
  std::string memory_;
  bool finite_only_ = false;
};

/// Files that appear together or not at all. Until `commit`, no earlier file is touched.
class Transaction {
 public:
  /// With `files`, nothing goes to disk.
  Transaction(Files* files, const Monitor& monitor) : files_(files), monitor_(&monitor) {}
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  ~Transaction();

  Output& open(const std::filesystem::path& target);
  /// Makes a folder if there is none. It goes again if no file comes to stay in it.
  void make_folder(const std::filesystem::path& folder);
  bool has(const std::filesystem::path& target) const;
  void commit();

 private:
  Files* files_;
  const Monitor* monitor_;
  std::vector<std::unique_ptr<Output>> outputs_;
  std::unordered_set<std::filesystem::path::string_type> targets_;
  std::vector<std::filesystem::path> folders_;
};

}  // namespace gwio::text
