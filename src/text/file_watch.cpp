#include "text/file_watch.hpp"

#include "text/system.hpp"

#include <gwio/error.hpp>

#include <array>
#include <atomic>
#include <cstdint>
#include <mutex>

#ifndef _WIN32
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#endif

namespace gwio::text {

void refuse_shortened(const std::filesystem::path& path) {
  throw FileError({{to_utf8(path)},
                   "cannot read: the file was shortened while it was being read",
                   "",
                   "wait until the program that writes it has finished"});
}

void FileWatch::require_whole() const {
  if (is_shortened()) refuse_shortened(path_);
}

#ifdef _WIN32

// Windows lets nobody shorten a mapped file.
std::shared_ptr<FileWatch> FileWatch::start(const std::filesystem::path& path, int /*descriptor*/,
                                            char* /*data*/, std::size_t size) {
  return std::make_shared<FileWatch>(path, size);
}
void FileWatch::stop() noexcept {}
bool FileWatch::is_shortened() const noexcept { return was_shortened_; }

#else

namespace {

// A signal handler can take no lock, so the table is fixed and its entries are atomic.
struct WatchedRange {
  std::atomic<bool> taken = false;
  std::atomic<bool> faulted = false;
  std::atomic<char*> data = nullptr;
  std::atomic<std::size_t> size = 0;
};

std::array<WatchedRange, 256> watched_ranges;
struct sigaction earlier_action {};
std::size_t watched_page_size = 0;

void on_bus_error(int number, siginfo_t* fault, void* context) {
  const auto address = reinterpret_cast<std::uintptr_t>(fault->si_addr);
  for (WatchedRange& range : watched_ranges) {
    char* const data = range.data;
    const std::size_t offset = address - reinterpret_cast<std::uintptr_t>(data);
    if (data == nullptr || offset >= range.size) continue;
    const std::size_t first = offset / watched_page_size * watched_page_size;
    range.faulted = true;
    if (::mmap(data + first, range.size - first, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED,
               -1, 0) != MAP_FAILED) {
      return;
    }
  }
  // The fault is not ours, so it goes where it would have gone.
  if ((earlier_action.sa_flags & SA_SIGINFO) != 0)
    return earlier_action.sa_sigaction(number, fault, context);
  if (earlier_action.sa_handler != SIG_DFL && earlier_action.sa_handler != SIG_IGN)
    return earlier_action.sa_handler(number);
  std::signal(number, SIG_DFL);
  std::raise(number);
}

void catch_bus_errors() {
  watched_page_size = static_cast<std::size_t>(::sysconf(_SC_PAGESIZE));
  struct sigaction action {};
  action.sa_sigaction = on_bus_error;
  action.sa_flags = SA_SIGINFO;
  sigemptyset(&action.sa_mask);
  ::sigaction(SIGBUS, &action, &earlier_action);
}

}  // namespace

std::shared_ptr<FileWatch> FileWatch::start(const std::filesystem::path& path, int descriptor,
                                            char* data, std::size_t size) {
  static std::once_flag once;
  std::call_once(once, catch_bus_errors);
  auto watch = std::make_shared<FileWatch>(path, size);
  for (WatchedRange& range : watched_ranges) {
    if (range.taken.exchange(true)) continue;
    range.faulted = false;
    range.size = size;
    range.data = data;
    watch->slot_ = static_cast<std::size_t>(&range - watched_ranges.data());
    watch->descriptor_ = ::fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
    if (watch->descriptor_ >= 0) return watch;
    range.data = nullptr;
    range.taken = false;
    break;
  }
  return nullptr;
}

void FileWatch::stop() noexcept {
  was_shortened_ = is_shortened();
  watched_ranges[slot_].data = nullptr;
  watched_ranges[slot_].taken = false;
  ::close(descriptor_);
  descriptor_ = -1;
}

bool FileWatch::is_shortened() const noexcept {
  if (descriptor_ < 0) return was_shortened_;
  // The rest of the file's new last page reads as zeros, without a fault.
  struct stat now {};
  return watched_ranges[slot_].faulted ||
         (::fstat(descriptor_, &now) == 0 && static_cast<std::size_t>(now.st_size) < size_);
}

#endif

}  // namespace gwio::text
