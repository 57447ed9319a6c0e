#pragma once

#include <gwio/options.hpp>

#include <string_view>
#include <thread>

namespace gwio::text {

/// The caller's view of one operation: its warnings, its progress and its number of threads.
class Monitor {
 public:
  explicit Monitor(RunOptions options = {});

  unsigned threads() const noexcept { return options_.threads; }

  /// Not for worker threads. After the first hundred, warnings are cut off with a last one.
  void warn(const Diagnostic& diagnostic);

  /// Throws Cancelled if the caller says so. Does nothing on a worker thread.
  void progress(std::string_view task, double fraction) const;

  /// Forgets the callbacks, for results that are read after the call that supplied them.
  void detach();

 private:
  RunOptions options_;
  std::thread::id owner_ = std::this_thread::get_id();
  unsigned warnings_ = 0;
};

}  // namespace gwio::text
