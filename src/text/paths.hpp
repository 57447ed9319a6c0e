#pragma once

// What std::filesystem does too, but on Windows does wrong or without saying why it failed.

#include <gwio/error.hpp>

#include <filesystem>
#include <string>
#include <system_error>

namespace gwio::text {

/// Keeps a network path such as \\server\share, which MinGW would put on the current drive.
std::filesystem::path absolute_path(const std::filesystem::path& path);

/// An absolute path without "..". Links are followed, except on Windows.
std::filesystem::path resolved_path(const std::filesystem::path& path);

/// Replaces `to` if it exists. Windows can rename a file that is mapped, but not replace one.
std::error_code rename_file(const std::filesystem::path& from, const std::filesystem::path& to);

/// Removes a file, even one that is mapped. A failure is ignored.
void remove_file(const std::filesystem::path& path) noexcept;

/// The error that says why an action such as "cannot write" failed.
FileError file_error(const std::filesystem::path& path, const std::string& action,
                     std::error_code cause);

}  // namespace gwio::text
