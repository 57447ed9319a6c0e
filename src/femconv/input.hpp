#pragma once

#include <gwio/io.hpp>

namespace femconv {

/// Whether the word stands for standard input or output. `./-` names a file.
inline bool is_stream(const std::filesystem::path& path) { return path == "-"; }

/// As `gwio::read`, and from standard input for `-`.
gwio::Model read_input(const std::filesystem::path& path, const gwio::ReadOptions& options);

}  // namespace femconv
