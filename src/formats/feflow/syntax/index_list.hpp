#pragma once

// Lists of item numbers and ranges: `1-  4  28`.

#include "text/buffer.hpp"
#include "text/scanner.hpp"

#include <gwio/mesh.hpp>

#include <span>
#include <vector>

namespace gwio::feflow {

/// Indices from 0, both ends included.
struct Run {
  Index first = 0;
  Index last = 0;

  std::size_t size() const noexcept { return std::size_t{last} - first + 1; }
};

/// A writer continues a list only after a line that has at least so many characters.
inline constexpr std::size_t shortest_full_line = 48;

/// What a list numbers.
struct Items {
  std::size_t count = 0;
  std::string_view noun{};  ///< With its article: "a node number".
};

inline Items node_items(std::size_t count) { return {count, "a node number"}; }
inline Items element_items(std::size_t count) { return {count, "an element number"}; }

[[noreturn]] void fail_in_list(text::Scanner scanner, const char* at, std::int64_t least,
                               const Items& items);

/// Calls `add(Run)` for each entry up to the end of the line, which is passed.
template <class Add>
void read_runs(text::Scanner& scanner, const Items& items, Add add) {
  const auto number = [&](std::int64_t least) {
    const char* start = scanner.position();
    std::int64_t value = 0;
    const char* stop = scanner.at_end() ? nullptr : text::parse_integer(start, value);
    if (stop == nullptr || value < least || value > static_cast<std::int64_t>(items.count) ||
        (*stop > ' ' && *stop != '-' && stop < scanner.end())) [[unlikely]] {
      fail_in_list(scanner, start, least, items);
    }
    scanner.seek(stop);
    return value;
  };
  while (!scanner.at_line_end()) {
    const std::int64_t first = number(1);
    std::int64_t last = first;
    if (scanner.peek() == '-') {
      scanner.seek(scanner.position() + 1);
      scanner.skip_space();
      last = number(first);
    }
    add(Run{static_cast<Index>(first - 1), static_cast<Index>(last - 1)});
  }
  scanner.end_line();
}

/// The indices of the runs, ascending and each once. They count towards the source's limits.
std::vector<Index> expand_runs(std::vector<Run> runs, const text::Source& source, const char* at);

/// All the lists that the scanner has left.
std::vector<Index> read_index_list(text::Scanner& scanner, const Items& items);

std::vector<Run> runs_of(std::span<const Index> ascending);
unsigned digit_count(std::size_t number);

/// Lays out one list, which must be given in ascending order.
class ListWriter {
 public:
  /// `taken` columns of the first line are already used.
  ListWriter(text::Buffer& out, unsigned digits, unsigned taken = 0)
      : out_(out), digits_(digits), columns_(80 / (digits + 1)), column_(taken) {}

  void add(Run run);
  void add(std::span<const Index> ascending);

 private:
  void put(Index index, char after);

  text::Buffer& out_;
  unsigned digits_;
  unsigned columns_;
  unsigned column_;
};

}  // namespace gwio::feflow
