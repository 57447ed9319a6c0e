#include "text/gzip.hpp"

#include <zlib.h>

#include <algorithm>

namespace gwio::text {

std::string gunzip(const Source& packed) {
  z_stream stream{};
  constexpr int with_gzip_header = MAX_WBITS + 16;
  if (inflateInit2(&stream, with_gzip_header) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);

  // Model files shrink to about a fifth, so a large one is allowed more than one block's limit.
  constexpr std::size_t plausible_ratio = 50;
  constexpr std::size_t piece = 1 << 20;
  const std::size_t allowance = plausible_ratio * packed.bytes().size();
  std::string_view rest = packed.bytes();
  std::string plain;
  for (;;) {
    const std::size_t offered = std::min(rest.size(), piece);
    plain.resize(plain.size() + piece);
    stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(rest.data()));
    stream.avail_in = static_cast<uInt>(offered);
    stream.next_out = reinterpret_cast<Bytef*>(plain.data() + plain.size() - piece);
    stream.avail_out = piece;
    const int status = inflate(&stream, Z_NO_FLUSH);
    rest.remove_prefix(offered - stream.avail_in);
    plain.resize(plain.size() - stream.avail_out);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (plain.size() > allowance) packed.check_limit(nullptr, &Limits::inflated_size, plain.size());
    packed.progress(rest.data());
    if (status == Z_OK) continue;
    if (status == Z_STREAM_END && rest.find_first_not_of('\0') == std::string_view::npos)
      return plain;
    // Files that were packed one by one and then joined unpack to their joined contents.
    if (status == Z_STREAM_END && is_gzip(rest) && inflateReset(&stream) == Z_OK) continue;
    const bool is_cut = status == Z_BUF_ERROR;
    Diagnostic fault = packed.diagnose(
        nullptr,
        is_cut ? "expected more gzip data, found the end of the file" : "the gzip data are damaged",
        is_cut ? "the file may have been cut short" : "");
    fault.where.offset = packed.bytes().size() - rest.size();
    throw ParseError(std::move(fault));
  }
}

}  // namespace gwio::text
