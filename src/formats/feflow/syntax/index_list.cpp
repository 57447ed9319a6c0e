#include "formats/feflow/syntax/index_list.hpp"

#include "model/values.hpp"

#include <gwio/feflow/node_list.hpp>

#include <algorithm>
#include <numeric>

namespace gwio::feflow {

void fail_in_list(text::Scanner scanner, const char* at, std::int64_t least, const Items& items) {
  scanner.seek(at);
  scanner.expected(text::concat(items.noun, " from ", least, " to ", items.count));
}

std::vector<Index> expand_runs(std::vector<Run> runs, const text::Source& source, const char* at) {
  const auto by_first = [](Run a, Run b) { return a.first < b.first; };
  if (!std::is_sorted(runs.begin(), runs.end(), by_first)) {
    std::sort(runs.begin(), runs.end(), by_first);
  }
  std::size_t kept = 0;
  for (const Run run : runs) {
    if (kept > 0 && run.first <= runs[kept - 1].last) {
      runs[kept - 1].last = std::max(runs[kept - 1].last, run.last);
    } else {
      runs[kept++] = run;
    }
  }
  runs.resize(kept);
  std::size_t total = 0;
  for (const Run run : runs) total += run.size();
  source.expand(at, total);
  std::vector<Index> indices(total);
  Index* next = indices.data();
  for (const Run run : runs) {
    std::iota(next, next + run.size(), run.first);
    next += run.size();
  }
  return indices;
}

std::vector<Index> read_index_list(text::Scanner& scanner, const Items& items) {
  const char* start = scanner.position();
  std::vector<Run> runs;
  while (!scanner.at_end()) read_runs(scanner, items, [&](Run run) { runs.push_back(run); });
  return expand_runs(std::move(runs), scanner.source(), start);
}

std::vector<Run> runs_of(std::span<const Index> ascending) {
  std::vector<Run> runs;
  for (const Index index : ascending) {
    if (!runs.empty() && runs.back().last + 1 == index) {
      runs.back().last = index;
    } else {
      runs.push_back({index, index});
    }
  }
  return runs;
}

unsigned digit_count(std::size_t number) {
  unsigned digits = 1;
  for (; number >= 10; number /= 10) ++digits;
  return digits;
}

void ListWriter::put(Index index, char after) {
  if (column_ >= columns_) {
    out_ << "\n\t\t";
    column_ = 0;
  }
  out_ << text::Padded{std::int64_t{index} + 1, digits_} << after;
  ++column_;
}

void ListWriter::add(Run run) {
  // A range is never split at its dash: its first number stays behind alone.
  if (run.size() > 2 && column_ + 1 == columns_) put(run.first++, ' ');
  if (run.size() > 1) put(run.first, run.size() > 2 ? '-' : ' ');
  put(run.last, ' ');
}

void ListWriter::add(std::span<const Index> ascending) {
  for (const Run run : runs_of(ascending)) add(run);
}

std::vector<Index> parse_node_list(std::string_view text, Index count) {
  const text::Source source("node list", std::string(text), std::make_shared<text::ReadState>());
  text::Scanner scanner(source);
  return read_index_list(scanner, node_items(count));
}

std::string format_node_list(std::span<const Index> indices, Index count) {
  std::vector<Index> ascending(indices.begin(), indices.end());
  sort_unique(ascending);
  text::Buffer out;
  ListWriter(out, digit_count(count)).add(ascending);
  return std::string(out.view());
}

}  // namespace gwio::feflow
