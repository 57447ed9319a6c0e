#pragma once

// Windows' own header, with as few of its macros as it allows.

#ifdef _WIN32

#ifndef NOMINMAX
#define NOMINMAX
#endif
#define NOGDI
#define NOUSER
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <system_error>

namespace gwio::text {

/// Lets other programs do with an open file what they could do on any other system.
inline constexpr DWORD share_everything = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

inline std::error_code last_windows_error() {
  return {static_cast<int>(GetLastError()), std::system_category()};
}

}  // namespace gwio::text

#endif
