#pragma once

#include <gwio/options.hpp>

#include <optional>
#include <string>
#include <string_view>

namespace gwio::text {

bool is_utf8(std::string_view bytes);

/// Replaces each byte that is not part of a valid sequence with U+FFFD.
std::string repair_utf8(std::string_view bytes);

void append_utf8(std::string& text, char32_t code_point);

/// The text as UTF-8 if the bytes are UTF-16, with or without a byte-order mark.
std::optional<std::string> decode_utf16(std::string_view bytes);

CodePage likelier_code_page(std::string_view bytes);
std::string decode(std::string_view bytes, CodePage code_page);

/// What to do about a character that a word processor puts in place of a blank, a minus or a
/// quote. Empty if the text, in UTF-8 or a Windows code page, has none.
std::string lookalike_remedy(std::string_view bytes);

}  // namespace gwio::text
