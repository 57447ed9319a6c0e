#include "text/parallel.hpp"

#include <algorithm>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace gwio::text {
namespace {

class PipelineRun {
 public:
  explicit PipelineRun(const Pipeline& pipeline) : pipeline_(pipeline) {}

  void serve(unsigned worker) noexcept {
    std::size_t task = 0;
    try {
      while (claim(worker, task)) {
        pipeline_.work(worker);
        if (pipeline_.deliver) deliver(worker, task);
      }
    } catch (...) {
      const std::lock_guard lock(mutex_);
      if (task < failed_task_) {
        failed_task_ = task;
        failure_ = std::current_exception();
      }
      turn_.notify_all();
    }
  }

  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  bool claim(unsigned worker, std::size_t& task) {
    const std::lock_guard lock(mutex_);
    if (failure_) return false;
    task = claimed_++;
    return pipeline_.claim(worker);
  }

  void deliver(unsigned worker, std::size_t task) {
    std::unique_lock lock(mutex_);
    turn_.wait(lock, [&] { return delivered_ == task || failed_task_ < task; });
    if (delivered_ != task) return;
    lock.unlock();
    pipeline_.deliver(worker);
    lock.lock();
    ++delivered_;
    turn_.notify_all();
  }

  const Pipeline& pipeline_;
  std::mutex mutex_;
  std::condition_variable turn_;
  std::size_t claimed_ = 0;
  std::size_t delivered_ = 0;
  std::size_t failed_task_ = static_cast<std::size_t>(-1);
  std::exception_ptr failure_;
};

}  // namespace

void run_pipeline(unsigned threads, const Pipeline& pipeline) {
  PipelineRun run(pipeline);
  std::vector<std::thread> helpers;
  helpers.reserve(threads);
  for (unsigned worker = 1; worker < threads; ++worker) {
    try {
      helpers.emplace_back([&run, worker] { run.serve(worker); });
    } catch (const std::system_error&) {
      break;  // The threads that did start do all the work.
    }
  }
  run.serve(0);
  for (std::thread& helper : helpers) helper.join();
  run.rethrow();
}

void parallel_for(unsigned threads, std::size_t count, std::size_t grain,
                  const std::function<void(std::size_t, std::size_t)>& work) {
  threads = static_cast<unsigned>(std::min<std::size_t>(threads, count / grain + 1));
  std::vector<std::size_t> begins(std::max(threads, 1U));
  std::size_t next = 0;
  const auto claim = [&](unsigned worker) {
    begins[worker] = next;
    next = std::min(count, next + grain);
    return begins[worker] < count;
  };
  const auto piece = [&](unsigned worker) {
    work(begins[worker], std::min(count, begins[worker] + grain));
  };
  run_pipeline(threads, {claim, piece, {}});
}

}  // namespace gwio::text
