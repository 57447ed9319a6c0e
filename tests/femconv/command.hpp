#pragma once

// Command lines for the system's shell: sh, or cmd.exe on Windows. Quote words with '...' for both.

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <string>

#ifndef _WIN32
#include <sys/wait.h>
#endif

namespace gwio::testing {

inline std::string as_word(const std::filesystem::path& path) {
  const std::u8string text = std::filesystem::absolute(path).make_preferred().u8string();
  return "'" + std::string(text.begin(), text.end()) + "'";
}

#ifdef _WIN32

inline std::wstring for_cmd(const std::filesystem::path& folder, const std::string& command) {
  std::string line = "cd /d " + as_word(folder) + " && " + command;
  std::replace(line.begin(), line.end(), '\'', '"');
  return std::filesystem::path(std::u8string(line.begin(), line.end())).native();
}

#endif

/// Returns the exit status.
inline int run_in(const std::filesystem::path& folder, const std::string& command) {
#ifdef _WIN32
  return _wsystem(for_cmd(folder, command).c_str());
#else
  const int status = std::system(("cd " + as_word(folder) + " && " + command).c_str());
  return WEXITSTATUS(status);
#endif
}

}  // namespace gwio::testing
