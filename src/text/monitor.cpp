#include "text/monitor.hpp"

#include <algorithm>

namespace gwio::text {

Monitor::Monitor(RunOptions options) : options_(std::move(options)) {
  constexpr unsigned most_threads = 64;
  if (options_.threads == 0) options_.threads = std::thread::hardware_concurrency();
  options_.threads = std::clamp(options_.threads, 1U, most_threads);
}

void Monitor::warn(const Diagnostic& diagnostic) {
  constexpr unsigned most_warnings = 100;
  if (!options_.on_warning || warnings_ > most_warnings) return;
  if (warnings_++ < most_warnings) {
    options_.on_warning(diagnostic);
  } else {
    options_.on_warning({{diagnostic.where.file}, "further warnings are not shown"});
  }
}

void Monitor::progress(std::string_view task, double fraction) const {
  if (!options_.on_progress || std::this_thread::get_id() != owner_) return;
  if (!options_.on_progress({task, fraction})) throw Cancelled("cancelled");
}

void Monitor::detach() {
  options_.on_warning = nullptr;
  options_.on_progress = nullptr;
}

}  // namespace gwio::text
