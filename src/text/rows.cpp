#include "text/rows.hpp"

#include "text/parallel.hpp"

#include <atomic>

namespace gwio::text {
namespace {

// A piece fits the cache, so that parsing finds what counting its lines has just loaded.
constexpr std::size_t piece_bytes = 1 << 18;
constexpr std::size_t fewest_rows = 1 << 12;
constexpr std::ptrdiff_t release_bytes = 1 << 22;

// Whole lines from the start of the text: about a piece of them, and at most `most`.
Lines take_lines(std::string_view text, std::size_t first, std::size_t most) {
  std::string_view piece = text.substr(0, piece_bytes);
  piece = piece.substr(0, piece.rfind('\n') + 1);
  std::size_t count = count_line_ends(piece);
  if (count > most) {
    std::size_t length = 0;
    for (count = 0; count < most; ++count) length = piece.find('\n', length) + 1;
    piece = piece.substr(0, length);
  }
  return {piece, first, count};
}

}  // namespace

std::size_t count_line_ends(std::string_view text) noexcept {
  // Byte-wide sums over short blocks are what compilers turn into vector code.
  constexpr std::size_t block = 240;
  std::size_t total = 0;
  for (; text.size() >= block; text.remove_prefix(block)) {
    std::uint8_t sum = 0;
    for (std::size_t i = 0; i < block; ++i) sum += static_cast<std::uint8_t>(text[i] == '\n');
    total += sum;
  }
  return total + static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n'));
}

std::size_t parse_lines(Scanner& scanner, std::size_t count,
                        const std::function<bool(unsigned, const Lines&)>& parse,
                        const std::function<void(unsigned)>& deliver) {
  if (count < fewest_rows || scanner.rest().size() < piece_bytes) return 0;
  const Source& source = scanner.source();
  struct Task {
    Lines lines{};
    bool regular = false;
  };
  std::vector<Task> tasks(source.monitor().threads());
  std::string_view unclaimed = scanner.rest();
  const char* released = scanner.position();
  std::size_t claimed = 0;
  std::size_t delivered = 0;
  std::atomic<bool> stopped = false;

  const auto claim = [&](unsigned worker) {
    if (stopped || claimed == count) return false;
    const Lines lines = take_lines(unclaimed, claimed, count - claimed);
    tasks[worker].lines = lines;
    claimed += lines.count;
    unclaimed.remove_prefix(lines.text.size());
    return lines.count > 0;
  };
  const auto work = [&](unsigned worker) {
    try {
      tasks[worker].regular = parse(worker, tasks[worker].lines);
    } catch (const ParseError&) {
      tasks[worker].regular = false;
    }
  };
  const auto finish = [&](unsigned worker) {
    const Task& task = tasks[worker];
    if (!task.regular) stopped = true;
    if (stopped) return;
    deliver(worker);
    delivered += task.lines.count;
    scanner.seek(task.lines.text.data() + task.lines.text.size());
    if (scanner.position() - released >= release_bytes) {
      source.release(released, scanner.position());
      released = scanner.position();
    }
    source.progress(scanner.position());
  };
  run_pipeline(source.monitor().threads(), {claim, work, finish});
  source.release(released, scanner.position());
  return delivered;
}

}  // namespace gwio::text
