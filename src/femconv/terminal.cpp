#include "femconv/terminal.hpp"

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdlib>

#ifdef _WIN32
#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <fcntl.h>
#include <io.h>
#include <windows.h>
#else
#include <unistd.h>
#endif

namespace femconv {
namespace {

std::atomic<bool> interrupted = false;

void note_interrupt(int /*signal*/) { interrupted = true; }

}  // namespace

std::filesystem::path to_path(const std::string& word) {
  return std::u8string(word.begin(), word.end());
}

std::string to_text(const std::filesystem::path& path) {
  std::u8string text = path.u8string();
  // As in the library's messages. MinGW's generic form would shorten the start of a network path.
  std::replace(text.begin(), text.end(), char8_t{std::filesystem::path::preferred_separator},
               u8'/');
  return {text.begin(), text.end()};
}

std::string suffix_of(const std::filesystem::path& path) {
  std::string suffix = to_text(path.extension());
  for (char& c : suffix) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return suffix;
}

#ifdef _WIN32

namespace {

HANDLE handle_of(std::FILE* stream) {
  return reinterpret_cast<HANDLE>(_get_osfhandle(_fileno(stream)));
}

// Setting the console's code page instead would outlast the program.
void write_to_console(HANDLE console, std::string_view text) {
  std::wstring wide(text.size(), L'\0');
  const auto size = static_cast<int>(text.size());
  const int count = MultiByteToWideChar(CP_UTF8, 0, text.data(), size, wide.data(), size);
  DWORD written = 0;
  WriteConsoleW(console, wide.data(), static_cast<DWORD>(count), &written, nullptr);
}

}  // namespace

std::vector<std::string> command_words(int count, char** /*words*/) {
  wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &count);
  std::vector<std::string> words;
  for (int i = 1; wide != nullptr && i < count; ++i) {
    const std::u8string word = std::filesystem::path(wide[i]).u8string();
    words.emplace_back(word.begin(), word.end());
  }
  LocalFree(wide);
  return words;
}

void use_binary_streams() {
  for (std::FILE* stream : {stdin, stdout, stderr}) _setmode(_fileno(stream), _O_BINARY);
  // Windows holds back messages that go to a file or a pipe.
  std::setvbuf(stderr, nullptr, _IONBF, 0);
}

void write_bytes(std::FILE* stream, std::string_view bytes) {
  DWORD mode = 0;
  const bool is_console = GetConsoleMode(handle_of(stream), &mode);
  // Windows counts the bytes of one call in 32 bits, and a console takes far fewer.
  const std::size_t most = is_console ? 1 << 13 : 1 << 24;
  while (!bytes.empty()) {
    std::size_t size = std::min(bytes.size(), most);
    // A character has up to three further bytes, which must stay with it.
    while (size < std::min(bytes.size(), most + 3) && (bytes[size] & 0xC0) == 0x80) ++size;
    if (is_console) {
      write_to_console(handle_of(stream), bytes.substr(0, size));
    } else {
      std::fwrite(bytes.data(), 1, size, stream);
    }
    bytes.remove_prefix(size);
  }
}

bool is_terminal(std::FILE* stream) {
  const HANDLE handle = handle_of(stream);
  DWORD mode = 0;
  return GetConsoleMode(handle, &mode) &&
         SetConsoleMode(handle, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

#else

std::vector<std::string> command_words(int count, char** words) {
  return {words + (count > 0 ? 1 : 0), words + count};
}

void use_binary_streams() {}

void write_bytes(std::FILE* stream, std::string_view bytes) {
  if (!bytes.empty()) std::fwrite(bytes.data(), 1, bytes.size(), stream);
}

bool is_terminal(std::FILE* stream) {
  const char* kind = std::getenv("TERM");
  return isatty(fileno(stream)) == 1 && (kind == nullptr || std::string_view(kind) != "dumb");
}

#endif

void catch_interrupts() {
  for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, note_interrupt);
#ifdef _WIN32
  std::signal(SIGBREAK, note_interrupt);
#else
  std::signal(SIGHUP, note_interrupt);
  // A write past a size limit or into a closed pipe then fails like any other.
  for (const int signal : {SIGXFSZ, SIGPIPE}) std::signal(signal, SIG_IGN);
#endif
}

bool was_interrupted() { return interrupted; }

}  // namespace femconv
