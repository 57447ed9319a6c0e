#include "text/grouping.hpp"

#include "text/parallel.hpp"
#include "text/system.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>

namespace gwio::text {
namespace {

constexpr std::uint64_t sign_bit = std::uint64_t{1} << 63U;

std::uint64_t sort_key(double value) {
  if (std::isnan(value)) return std::numeric_limits<std::uint64_t>::max();
  const auto bits = std::bit_cast<std::uint64_t>(value);
  return (bits & sign_bit) != 0 ? ~bits : bits | sign_bit;
}

void insertion_sort(std::span<ValueRun> runs) {
  for (std::size_t i = 1; i < runs.size(); ++i) {
    const ValueRun run = runs[i];
    std::size_t place = i;
    for (; place > 0 && runs[place - 1].key > run.key; --place) runs[place] = runs[place - 1];
    runs[place] = run;
  }
}

// Equal shares of the range of keys that some runs have.
class KeyBuckets {
 public:
  KeyBuckets(std::uint64_t least, std::uint64_t most, std::size_t runs) : least_(least) {
    const int bits = std::min<int>(std::bit_width(runs), 11);
    shift_ = static_cast<unsigned>(std::max<int>(std::bit_width(most - least), bits) - bits);
    ends_.resize(of(most) + 2);
  }

  void count(std::uint64_t key) { ++ends_[of(key) + 1]; }
  std::size_t finish_counting() {
    std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
    return ends_.back();
  }
  std::size_t place(std::uint64_t key) { return ends_[of(key)]++; }

  std::size_t size() const { return ends_.size() - 1; }
  /// Once every run has its place.
  std::span<ValueRun> part(std::span<ValueRun> runs, std::size_t bucket) const {
    const std::size_t begin = bucket == 0 ? 0 : ends_[bucket - 1];
    return runs.subspan(begin, ends_[bucket] - begin);
  }

 private:
  std::size_t of(std::uint64_t key) const { return (key - least_) >> shift_; }

  std::uint64_t least_;
  unsigned shift_ = 0;
  std::vector<std::uint32_t> ends_;
};

// Stable. Each level narrows the range of keys by five bits or more.
void radix_sort(std::span<ValueRun> runs, std::vector<ValueRun>& spare) {
  constexpr std::size_t few = 24;
  if (runs.size() <= few) return insertion_sort(runs);
  std::uint64_t least = runs.front().key;
  std::uint64_t most = least;
  for (const ValueRun& run : runs) {
    least = std::min(least, run.key);
    most = std::max(most, run.key);
  }
  if (least == most) return;
  KeyBuckets buckets(least, most, runs.size());
  for (const ValueRun& run : runs) buckets.count(run.key);
  buckets.finish_counting();
  spare.assign(runs.begin(), runs.end());
  for (const ValueRun& run : spare) runs[buckets.place(run.key)] = run;
  for (std::size_t b = 0; b < buckets.size(); ++b) {
    const std::span<ValueRun> part = buckets.part(runs, b);
    if (part.size() > 1) radix_sort(part, spare);
  }
}

template <class Use>
void for_each_value_run(std::span<const double> values, Use use) {
  for (std::size_t first = 0, end = 0; first < values.size(); first = end) {
    const std::uint64_t key = sort_key(values[first]);
    for (end = first + 1; end < values.size() && sort_key(values[end]) == key;) ++end;
    use(ValueRun{key, static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(end - 1)});
  }
}

}  // namespace

std::vector<ValueRun> sorted_runs(std::span<const double> values, unsigned threads) {
  if (values.empty()) return {};
  std::uint64_t least = sort_key(values.front());
  std::uint64_t most = least;
  for (const double value : values) {
    least = std::min(least, sort_key(value));
    most = std::max(most, sort_key(value));
  }
  if (least == most) return {{least, 0, static_cast<std::uint32_t>(values.size() - 1)}};

  // The first level reads the values themselves, so that the runs are stored only once.
  KeyBuckets buckets(least, most, values.size());
  for_each_value_run(values, [&](const ValueRun& run) { buckets.count(run.key); });
  std::vector<ValueRun> runs;
  resize_large(runs, buckets.finish_counting());
  for_each_value_run(values, [&](const ValueRun& run) { runs[buckets.place(run.key)] = run; });

  constexpr std::size_t worth_threads = 1 << 15;
  constexpr std::size_t buckets_per_task = 16;
  parallel_for(runs.size() < worth_threads ? 1 : threads, buckets.size(), buckets_per_task,
               [&](std::size_t begin, std::size_t end) {
                 std::vector<ValueRun> spare;
                 for (std::size_t b = begin; b < end; ++b) radix_sort(buckets.part(runs, b), spare);
               });
  return runs;
}

double value_of(const ValueRun& run) noexcept {
  return std::bit_cast<double>((run.key & sign_bit) != 0 ? run.key ^ sign_bit : ~run.key);
}

}  // namespace gwio::text
