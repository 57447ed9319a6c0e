#pragma once

#include <cstddef>
#include <functional>

namespace gwio::text {

/// A stream of tasks that are claimed in order, worked on at once, and delivered in order.
/// `worker` (below `threads`) lets the stages share a buffer. The calling thread is worker 0.
struct Pipeline {
  std::function<bool(unsigned worker)> claim;  ///< False when no task is left.
  std::function<void(unsigned worker)> work;
  std::function<void(unsigned worker)> deliver;  ///< May be empty.
};

/// If stages throw, the earliest task's exception is rethrown, whatever the number of threads.
void run_pipeline(unsigned threads, const Pipeline& pipeline);

/// Calls `work(begin, end)` for pieces of [0, count) that are at most `grain` long.
void parallel_for(unsigned threads, std::size_t count, std::size_t grain,
                  const std::function<void(std::size_t, std::size_t)>& work);

}  // namespace gwio::text
