#pragma once

// Reading long runs of one-line rows on all cores.
//
// A row function parses one row from the start of its line and passes the line's end. It may
// run on any thread, so it must not warn, call Source::text or change anything shared. Rows are
// first assumed to stand one on each line. From the first piece where that fails (an empty line,
// a comment, a row over two lines, an error), reading goes on in one thread, with `skip_space`
// before each row. So results and errors do not depend on the number of threads.

#include "text/scanner.hpp"

#include <functional>
#include <limits>
#include <vector>

namespace gwio::text {

/// As a count of rows: all that the scanner has left.
inline constexpr std::size_t all_rows = std::numeric_limits<std::size_t>::max();

/// Whole lines, and the number of the first.
struct Lines {
  std::string_view text{};
  std::size_t first = 0;
  std::size_t count = 0;
};

std::size_t count_line_ends(std::string_view text) noexcept;

/// Hands pieces of the next `count` lines to `parse`, then in order to `deliver`, up to the
/// first for which `parse` returns false or throws ParseError. Returns the lines delivered and
/// leaves the scanner after them. Short runs are left alone.
std::size_t parse_lines(Scanner& scanner, std::size_t count,
                        const std::function<bool(unsigned worker, const Lines&)>& parse,
                        const std::function<void(unsigned worker)>& deliver);

/// For rows of varying size. `row(Scanner&, Batch&, index)` adds to a batch, which has a
/// `clear()`; `merge(Batch&)` then gets the batches in the file's order, one at a time.
template <class Batch, class Row, class Merge>
void read_batches(Scanner& scanner, std::size_t count, Row row, Merge merge) {
  struct alignas(128) Slot {
    Batch batch{};
  };
  const Scanner settings = scanner;
  std::vector<Slot> slots(scanner.source().monitor().threads());
  const auto parse = [&](unsigned worker, const Lines& lines) {
    Scanner cursor = settings;
    cursor.seek(lines.text.data());
    Batch& batch = slots[worker].batch;
    batch.clear();
    for (std::size_t i = 0; i < lines.count; ++i) {
      if (cursor.peek() <= ' ' && Scanner(cursor).at_line_end()) return false;
      row(cursor, batch, lines.first + i);
    }
    return cursor.position() == lines.text.data() + lines.text.size();
  };
  std::size_t index =
      parse_lines(scanner, count, parse, [&](unsigned worker) { merge(slots[worker].batch); });

  constexpr std::size_t rows_per_batch = 1 << 14;
  Batch& batch = slots[0].batch;
  for (bool more = index < count; more;) {
    batch.clear();
    const char* start = scanner.position();
    for (std::size_t i = 0; i < rows_per_batch && more; ++i) {
      scanner.skip_space();
      more = count != all_rows || !scanner.at_end();
      if (more) row(scanner, batch, index++);
      more = more && index < count;
    }
    merge(batch);
    if (more) {
      scanner.source().release(start, scanner.position());
      scanner.source().progress(scanner.position());
    }
  }
}

/// For rows that each fill their own slot of arrays sized beforehand: `row(Scanner&, index)`.
/// It may be called more than once for an index; the last call is the right one.
template <class Row>
void read_rows(Scanner& scanner, std::size_t count, Row row) {
  struct Nothing {
    void clear() {}
  };
  read_batches<Nothing>(
      scanner, count, [&](Scanner& line, Nothing&, std::size_t index) { row(line, index); },
      [](Nothing&) {});
}

}  // namespace gwio::text
