#include "text/system.hpp"

#include "text/paths.hpp"

#include <gwio/error.hpp>

#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <random>
#include <system_error>

#ifdef _WIN32
#include "text/windows.hpp"

#include <io.h>
#else
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace gwio::text {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t large_page = std::size_t{2} << 20;

// Below this, copying is faster than mapping.
constexpr std::size_t smallest_mapping = 1 << 20;
constexpr std::size_t largest_transfer = 1 << 30;

[[noreturn]] void fail_on_file(const fs::path& path, const std::string& action, int code) {
  throw file_error(path, action, {code, std::generic_category()});
}

#ifdef _WIN32

int open_for_reading(const fs::path& path) {
  const HANDLE file =
      CreateFileW(path.c_str(), GENERIC_READ, share_everything, nullptr, OPEN_EXISTING, 0, nullptr);
  if (file == INVALID_HANDLE_VALUE) throw file_error(path, "cannot open", last_windows_error());
  return _open_osfhandle(reinterpret_cast<std::intptr_t>(file), _O_RDONLY | _O_BINARY);
}

int create_new(const fs::path& path) {
  return _wopen(path.c_str(), _O_WRONLY | _O_CREAT | _O_EXCL | _O_BINARY | _O_NOINHERIT,
                _S_IREAD | _S_IWRITE);
}

std::size_t page_size() { return 4096; }

char* map_padded(int descriptor, std::size_t size, std::size_t& mapped_size) {
  // A view ends in zeros only up to its last page's end.
  if (page_size() - (size - 1) % page_size() - 1 < input_padding) return nullptr;
  const auto file = reinterpret_cast<HANDLE>(_get_osfhandle(descriptor));
  const HANDLE mapping = CreateFileMappingW(file, nullptr, PAGE_READONLY, 0, 0, nullptr);
  if (mapping == nullptr) return nullptr;
  void* view = MapViewOfFile(mapping, FILE_MAP_READ, 0, 0, 0);
  CloseHandle(mapping);
  mapped_size = view == nullptr ? 0 : size;
  return static_cast<char*>(view);
}

void unmap(char* data, std::size_t /*size*/) { UnmapViewOfFile(data); }
void drop_pages(char* data, std::size_t size) { VirtualUnlock(data, size); }

#else

// O_NONBLOCK keeps a pipe that replaced the file from blocking the open.
int open_for_reading(const fs::path& path) {
  return ::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
}

int create_new(const fs::path& path) {
  return ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
}

std::size_t page_size() { return static_cast<std::size_t>(::sysconf(_SC_PAGESIZE)); }

char* map_padded(int descriptor, std::size_t size, std::size_t& mapped_size) {
  // The file is mapped over a longer run of zero pages, which supplies the padding.
  const std::size_t length = size + page_size();
  void* base = ::mmap(nullptr, length, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (base == MAP_FAILED) return nullptr;
  if (::mmap(base, size, PROT_READ, MAP_PRIVATE | MAP_FIXED, descriptor, 0) == MAP_FAILED) {
    ::munmap(base, length);
    return nullptr;
  }
  mapped_size = length;
  return static_cast<char*>(base);
}

void unmap(char* data, std::size_t size) { ::munmap(data, size); }
void drop_pages(char* data, std::size_t size) { ::madvise(data, size, MADV_DONTNEED); }

#endif

std::size_t regular_file_size(const fs::path& path) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (error) fail_on_file(path, "cannot open", error.default_error_condition().value());
  if (!fs::is_regular_file(status)) {
    const char* found = fs::is_directory(status) ? "a folder"
                        : fs::is_fifo(status)    ? "a pipe"
                                                 : "a device or socket";
    throw FileError({{to_utf8(path)}, std::string("expected a file, found ") + found});
  }
  const auto size = fs::file_size(path, error);
  if (error) fail_on_file(path, "cannot open", error.default_error_condition().value());
  return static_cast<std::size_t>(size);
}

}  // namespace

#ifdef _WIN32

// The standard library's conversions throw for what is not Unicode, and MinGW's generic form of
// \\server\share lacks one of the first two slashes.
std::string to_utf8(const fs::path& path) {
  const std::wstring& wide = path.native();
  std::string text(3 * wide.size(), '\0');
  text.resize(static_cast<std::size_t>(
      WideCharToMultiByte(CP_UTF8, 0, wide.data(), static_cast<int>(wide.size()), text.data(),
                          static_cast<int>(text.size()), nullptr, nullptr)));
  std::replace(text.begin(), text.end(), '\\', '/');
  return text;
}

fs::path path_from_utf8(std::string_view text) {
  std::wstring wide(text.size(), L'\0');
  const auto size = static_cast<int>(text.size());
  wide.resize(static_cast<std::size_t>(
      MultiByteToWideChar(CP_UTF8, 0, text.data(), size, wide.data(), size)));
  return fs::path(wide).make_preferred();
}

#else

std::string to_utf8(const fs::path& path) {
  const std::u8string text = path.generic_u8string();
  return {text.begin(), text.end()};
}

fs::path path_from_utf8(std::string_view text) { return text; }

#endif

MappedFile::MappedFile(const fs::path& path) : size_(regular_file_size(path)) {
  struct Descriptor {
    int value;
    ~Descriptor() {
      if (value >= 0) ::close(value);
    }
  };
  const Descriptor file{open_for_reading(path)};
  if (file.value < 0) fail_on_file(path, "cannot open", errno);
#ifdef _WIN32
  // The size in the folder's listing lags behind a file that is open, and is not that of a link's
  // target.
  const std::int64_t length = _filelengthi64(file.value);
  if (length < 0) fail_on_file(path, "cannot open", errno);
  size_ = static_cast<std::size_t>(length);
#endif
  if (size_ >= smallest_mapping) data_ = map_padded(file.value, size_, mapped_size_);
  if (data_ != nullptr) {
    watch_ = FileWatch::start(path, file.value, data_, size_);
    if (watch_) return;
    unmap(data_, mapped_size_);
    mapped_size_ = 0;
  }

  copy_.resize(size_ + input_padding);
  std::size_t done = 0;
  while (done < size_) {
    const auto wanted = static_cast<unsigned>(std::min(size_ - done, largest_transfer));
    const auto got = ::read(file.value, copy_.data() + done, wanted);
    if (got < 0 && errno != EINTR) fail_on_file(path, "cannot read", errno);
    // The system's own files state a size that they do not have.
    if (got == 0 && regular_file_size(path) != size_) refuse_shortened(path);
    if (got == 0) break;
    if (got > 0) done += static_cast<std::size_t>(got);
  }
  size_ = done;
  data_ = copy_.data();
}

MappedFile::~MappedFile() {
  if (watch_) watch_->stop();
  if (mapped_size_ != 0) unmap(data_, mapped_size_);
}

void MappedFile::release(const char* begin, const char* end) const noexcept {
  if (mapped_size_ == 0) return;
  const std::size_t page = page_size();
  // Touching one byte can map a whole large page, and with it bytes that were released before.
  const std::size_t first = static_cast<std::size_t>(begin - data_) / large_page * large_page;
  const std::size_t last = static_cast<std::size_t>(end - data_) / page * page;
  if (first < last) drop_pages(data_ + first, last - first);
}

TemporaryFile::TemporaryFile(fs::path target) : target_(std::move(target)) {
  std::random_device random;
  while (descriptor_ < 0) {
    path_ = target_.parent_path() / (".gwio-" + std::to_string(random()) + ".tmp");
    descriptor_ = create_new(path_);
    if (descriptor_ < 0 && errno != EEXIST) fail_on_file(target_, "cannot write", errno);
  }
}

TemporaryFile::~TemporaryFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
  std::error_code ignored;
  fs::remove(path_, ignored);
}

void TemporaryFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const auto wanted = static_cast<unsigned>(std::min(bytes.size(), largest_transfer));
    const auto written = ::write(descriptor_, bytes.data(), wanted);
    if (written < 0 && errno != EINTR) fail_on_file(target_, "cannot write", errno);
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
}

void TemporaryFile::rewind() {
  if (::lseek(descriptor_, 0, SEEK_SET) != 0) fail_on_file(target_, "cannot write", errno);
}

void TemporaryFile::close() {
  if (descriptor_ < 0) return;
  const int status = ::close(descriptor_);
  descriptor_ = -1;
  if (status != 0) fail_on_file(target_, "cannot write", errno);
}

void prefer_large_pages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t size) noexcept {
#ifdef MADV_HUGEPAGE
  if (size < 2 * large_page) return;
  const std::size_t skip = page_size() - reinterpret_cast<std::uintptr_t>(data) % page_size();
  ::madvise(static_cast<char*>(data) + skip, size - skip, MADV_HUGEPAGE);
#endif
}

}  // namespace gwio::text
