#include "femconv/input.hpp"

#include <cstdio>
#include <utility>

namespace femconv {

gwio::Model read_input(const std::filesystem::path& path, const gwio::ReadOptions& options) {
  if (!is_stream(path)) return gwio::read(path, options);
  static bool was_read = false;
  if (std::exchange(was_read, true)) throw gwio::Error("standard input can be read only once");
  std::string bytes;
  constexpr std::size_t piece = 1 << 20;
  for (std::size_t got = piece; got == piece;) {
    bytes.resize(bytes.size() + piece);
    got = std::fread(bytes.data() + bytes.size() - piece, 1, piece, stdin);
    bytes.resize(bytes.size() - piece + got);
  }
  if (std::ferror(stdin) != 0) throw gwio::Error("cannot read standard input");
  try {
    return gwio::read_memory(bytes, options, "<stdin>");
  } catch (const gwio::FileError& error) {
    gwio::Diagnostic fault = error.diagnostic();
    fault.remedy =
        "standard input serves for a single file; give a deck by its control file's name";
    throw gwio::FileError(std::move(fault));
  }
}

}  // namespace femconv
