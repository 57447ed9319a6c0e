#include "text/paths.hpp"

#include "text/system.hpp"

#ifdef _WIN32
#include "text/windows.hpp"
#endif

namespace gwio::text {

namespace fs = std::filesystem;

#ifdef _WIN32

fs::path absolute_path(const fs::path& path) {
  const wchar_t* const given = path.empty() ? L"." : path.c_str();
  std::wstring full(GetFullPathNameW(given, 0, nullptr, nullptr), L'\0');
  full.resize(GetFullPathNameW(given, static_cast<DWORD>(full.size()), full.data(), nullptr));
  return full.empty() ? path : fs::path(full);
}

fs::path resolved_path(const fs::path& path) {
  const std::wstring full = absolute_path(path).native();
  // \\.\C:\a is C:\a, but std::filesystem finds no way from one such path to another.
  const bool has_prefix = full.size() > 5 && full[5] == L':' &&
                          (full.starts_with(LR"(\\.\)") || full.starts_with(LR"(\\?\)"));
  return full.substr(has_prefix ? 4 : 0);
}

std::error_code rename_file(const fs::path& from, const fs::path& to) {
  // Virus scanners and indexers open a new file for a moment.
  constexpr int most_attempts = 10;
  constexpr DWORD pause_milliseconds = 50;
  for (int attempt = 1;; ++attempt) {
    if (MoveFileExW(from.c_str(), to.c_str(), MOVEFILE_REPLACE_EXISTING)) return {};
    const std::error_code error = last_windows_error();
    if (error.value() != ERROR_SHARING_VIOLATION || attempt == most_attempts) return error;
    Sleep(pause_milliseconds);
  }
}

void remove_file(const fs::path& path) noexcept {
  // DeleteFile refuses a mapped file. This way, it goes with its last mapping.
  const HANDLE file =
      CreateFileW(path.c_str(), DELETE, share_everything, nullptr, OPEN_EXISTING,
                  FILE_FLAG_DELETE_ON_CLOSE | FILE_FLAG_OPEN_REPARSE_POINT, nullptr);
  if (file != INVALID_HANDLE_VALUE) CloseHandle(file);
}

#else

fs::path absolute_path(const fs::path& path) { return fs::absolute(path); }

fs::path resolved_path(const fs::path& path) {
  std::error_code error;
  return fs::weakly_canonical(fs::absolute(path, error), error);
}

std::error_code rename_file(const fs::path& from, const fs::path& to) {
  std::error_code error;
  fs::rename(from, to, error);
  return error;
}

void remove_file(const fs::path& path) noexcept {
  std::error_code ignored;
  fs::remove(path, ignored);
}

#endif

FileError file_error(const fs::path& path, const std::string& action, std::error_code cause) {
#ifdef _WIN32
  if (cause.category() == std::system_category() &&
      (cause.value() == ERROR_SHARING_VIOLATION || cause.value() == ERROR_LOCK_VIOLATION)) {
    return FileError({{to_utf8(path)},
                      action + ": another program has the file open",
                      "",
                      "close it there, and try again"});
  }
#endif
  // Windows' own messages are in the user's language and code page, so not in UTF-8.
  const std::error_condition known = cause.default_error_condition();
  return FileError({{to_utf8(path)},
                    action + ": " +
                        (known.category() == std::generic_category()
                             ? known.message()
                             : "system error " + std::to_string(cause.value()))});
}

}  // namespace gwio::text
