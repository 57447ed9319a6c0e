#pragma once

#include "text/source.hpp"

namespace gwio::text {

inline bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B\x08"); }

/// What the source's bytes unpack to. Throws ParseError if they are damaged, and LimitError.
std::string gunzip(const Source& packed);

}  // namespace gwio::text
