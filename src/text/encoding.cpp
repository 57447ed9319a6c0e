#include "text/encoding.hpp"

#include "text/strings.hpp"

#include <array>

namespace gwio::text {
namespace {

constexpr char32_t replacement_character = 0xFFFD;

// Code points of the bytes from 0x80. Windows-1252 equals Latin-1 from 0xA0.
constexpr std::array<char16_t, 128> upper_1250{
    0x20AC, 0x81,   0x201A, 0x83,   0x201E, 0x2026, 0x2020, 0x2021, 0x88,   0x2030, 0x160,  0x2039,
    0x15A,  0x164,  0x17D,  0x179,  0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
    0x98,   0x2122, 0x161,  0x203A, 0x15B,  0x165,  0x17E,  0x17A,  0xA0,   0x2C7,  0x2D8,  0x141,
    0xA4,   0x104,  0xA6,   0xA7,   0xA8,   0xA9,   0x15E,  0xAB,   0xAC,   0xAD,   0xAE,   0x17B,
    0xB0,   0xB1,   0x2DB,  0x142,  0xB4,   0xB5,   0xB6,   0xB7,   0xB8,   0x105,  0x15F,  0xBB,
    0x13D,  0x2DD,  0x13E,  0x17C,  0x154,  0xC1,   0xC2,   0x102,  0xC4,   0x139,  0x106,  0xC7,
    0x10C,  0xC9,   0x118,  0xCB,   0x11A,  0xCD,   0xCE,   0x10E,  0x110,  0x143,  0x147,  0xD3,
    0xD4,   0x150,  0xD6,   0xD7,   0x158,  0x16E,  0xDA,   0x170,  0xDC,   0xDD,   0x162,  0xDF,
    0x155,  0xE1,   0xE2,   0x103,  0xE4,   0x13A,  0x107,  0xE7,   0x10D,  0xE9,   0x119,  0xEB,
    0x11B,  0xED,   0xEE,   0x10F,  0x111,  0x144,  0x148,  0xF3,   0xF4,   0x151,  0xF6,   0xF7,
    0x159,  0x16F,  0xFA,   0x171,  0xFC,   0xFD,   0x163,  0x2D9};
constexpr std::array<char16_t, 32> upper_1252{
    0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021, 0x2C6,  0x2030, 0x160,
    0x2039, 0x152,  0x8D,   0x17D,  0x8F,   0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178};

// The length of the valid sequence that starts the text, or 0.
std::size_t sequence_length(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes[0]);
  if (lead < 0x80) return 1;
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || bytes.size() < length) return 0;
  char32_t code = lead & (0x7FU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    const auto next = static_cast<unsigned char>(bytes[i]);
    if ((next & 0xC0U) != 0x80) return 0;
    code = code << 6U | (next & 0x3FU);
  }
  constexpr std::array<char32_t, 5> smallest{0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code < 0xE000;
  return code < smallest[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

// Every format starts with ASCII, so unmarked UTF-16 shows as zeros in every other byte.
bool has_zero_high_bytes(std::string_view bytes, std::size_t high) {
  constexpr std::size_t probe = 16;
  if (bytes.size() < probe) return false;
  for (std::size_t i = 0; i < probe; i += 2) {
    if (bytes[i + high] != 0 || bytes[i + 1 - high] == 0) return false;
  }
  return true;
}

}  // namespace

bool is_utf8(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::size_t length = sequence_length(bytes);
    if (length == 0) return false;
    bytes.remove_prefix(length);
  }
  return true;
}

std::string repair_utf8(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    const std::size_t length = sequence_length(bytes);
    if (length == 0) append_utf8(text, replacement_character);
    text += bytes.substr(0, length);
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return text;
}

void append_utf8(std::string& text, char32_t code_point) {
  if (code_point < 0x80) {
    text += static_cast<char>(code_point);
    return;
  }
  const unsigned tail = code_point < 0x800 ? 1 : code_point < 0x10000 ? 2 : 3;
  text += static_cast<char>(0xFF80U >> tail | code_point >> (6 * tail));
  for (unsigned i = tail; i-- > 0;)
    text += static_cast<char>(0x80U | (code_point >> (6 * i) & 0x3FU));
}

std::optional<std::string> decode_utf16(std::string_view bytes) {
  const bool marked = bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF");
  if (!marked && !has_zero_high_bytes(bytes, 0) && !has_zero_high_bytes(bytes, 1)) return {};
  const std::size_t high = bytes[0] == '\xFE' || bytes[0] == 0 ? 0 : 1;
  const auto unit = [&](std::size_t at) {
    return static_cast<char32_t>(static_cast<unsigned char>(bytes[at + high]) << 8U |
                                 static_cast<unsigned char>(bytes[at + 1 - high]));
  };
  std::string text;
  text.reserve(bytes.size() / 2);
  for (std::size_t at = marked ? 2 : 0; at + 1 < bytes.size(); at += 2) {
    char32_t code = unit(at);
    if ((code & 0xFC00U) == 0xD800 && at + 3 < bytes.size() && (unit(at + 2) & 0xFC00U) == 0xDC00) {
      at += 2;
      code = 0x10000 + ((code & 0x3FFU) << 10U | (unit(at) & 0x3FFU));
    }
    append_utf8(text, code >= 0xD800 && code < 0xE000 ? replacement_character : code);
  }
  return text;
}

CodePage likelier_code_page(std::string_view bytes) {
  // Bytes that are letters in Central Europe and rare in the West, and the other way round.
  constexpr std::string_view central =
      "\x8A\x8D\x8E\x8F\x9A\x9D\x9E\x9F\xA3\xA5\xB9\xBE\xCC\xDD\xEC\xFD";
  constexpr std::string_view western = "\xC0\xC5\xE0\xE3\xE5\xF1\xFB";
  // In Czech, the letters at 0xE8 and 0xF8 come with long vowels.
  constexpr std::string_view either = "\xC8\xD8\xE8\xF8";
  const bool long_vowels = bytes.find_first_of("\xE1\xED") != std::string_view::npos;
  int balance = 0;
  for (const char c : bytes) {
    if (central.find(c) != std::string_view::npos) ++balance;
    if (long_vowels && either.find(c) != std::string_view::npos) ++balance;
    if (western.find(c) != std::string_view::npos) --balance;
  }
  return balance > 0 ? CodePage::windows_1250 : CodePage::windows_1252;
}

std::string decode(std::string_view bytes, CodePage code_page) {
  std::string text;
  for (const char c : bytes) {
    char32_t code = static_cast<unsigned char>(c);
    if (code >= 0x80 && code_page == CodePage::windows_1250) {
      code = upper_1250[code - 0x80];
    } else if (code >= 0x80 && code < 0xA0) {
      code = upper_1252[code - 0x80];
    }
    append_utf8(text, code);
  }
  return text;
}

std::string lookalike_remedy(std::string_view bytes) {
  struct Lookalike {
    char32_t first, last;
    const char* remedy;
  };
  constexpr const char* space = "replace the no-break space with a plain blank";
  constexpr const char* dash = "replace the typographic dash with a plain minus";
  constexpr std::array lookalikes{
      Lookalike{0xA0, 0xA0, space}, Lookalike{0x202F, 0x202F, space},
      Lookalike{0x2010, 0x2014, dash}, Lookalike{0x2212, 0x2212, dash},
      Lookalike{0x201C, 0x201E, "replace the typographic quotes with plain ones"}};
  const std::string text =
      is_utf8(bytes) ? std::string(bytes) : decode(bytes, CodePage::windows_1252);
  for (const Lookalike& lookalike : lookalikes) {
    for (char32_t code = lookalike.first; code <= lookalike.last; ++code) {
      std::string character;
      append_utf8(character, code);
      if (text.find(character) != std::string::npos) return lookalike.remedy;
    }
  }
  return {};
}

}  // namespace gwio::text
