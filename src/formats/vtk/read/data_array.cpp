#include "formats/vtk/read/data_array.hpp"

#include "text/buffer.hpp"
#include "text/parallel.hpp"
#include "text/scanner.hpp"

#include <zlib.h>

#include <algorithm>
#include <utility>

namespace gwio::vtk {
namespace {

// Calls `use` with a zero of the named type. False if the name is not that of a number.
template <class Use>
bool with_number_type(std::string_view name, Use use) {
  const auto is = [&](std::string_view known, auto zero) {
    if (name == known) use(zero);
    return name == known;
  };
  return is("Float64", double{}) || is("Float32", float{}) || is("Int8", std::int8_t{}) ||
         is("UInt8", std::uint8_t{}) || is("Int16", std::int16_t{}) ||
         is("UInt16", std::uint16_t{}) || is("Int32", std::int32_t{}) ||
         is("UInt32", std::uint32_t{}) || is("Int64", std::int64_t{}) ||
         is("UInt64", std::uint64_t{});
}

// A header and its data may be encoded apart, so padding can stand after any group.
std::string decode_base64(const DataArray& array, std::string_view encoded) {
  static constexpr std::uint8_t other = 64;
  static constexpr auto digits = [] {
    constexpr std::string_view alphabet =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::array<std::uint8_t, 256> table{};
    table.fill(other);
    for (std::uint8_t i = 0; i < other; ++i) table[static_cast<unsigned char>(alphabet[i])] = i;
    return table;
  }();
  std::string bytes(encoded.size() / 4 * 3 + 3, '\0');
  char* out = bytes.data();
  unsigned pending = 0;
  unsigned bits = 0;
  for (const char& c : encoded) {
    const std::uint8_t digit = digits[static_cast<unsigned char>(c)];
    if (digit != other) {
      pending = pending << 6U | digit;
      bits += 6;
      if (bits < 8) continue;
      bits -= 8;
      *out++ = static_cast<char>(pending >> bits);
    } else if (c == '=') {
      bits = 0;
    } else if (!text::is_space(c)) {
      array.document->source().fail(&c, "expected base64, found " + text::quoted({&c, 1}));
    }
  }
  bytes.resize(static_cast<std::size_t>(out - bytes.data()));
  return bytes;
}

// An array's bytes, behind the sizes that head them.
class Payload {
 public:
  explicit Payload(const DataArray& array)
      : array_(array),
        storage_(array.document->storage()),
        rest_(array.document->stored(array.node)) {
    if (storage_.appended_as_base64 || array.document->text(array.node, "format") == "binary")
      rest_ = decoded_ = decode_base64(array, rest_);
  }

  std::string_view plain(std::size_t size) {
    require_size(number(), size);
    return take(size);
  }

  /// Reads the sizes of the blocks, which must add up to `size` bytes.
  void list_blocks(std::size_t size) {
    const Document& document = *array_.document;
    const std::string method = document.text(document.body().parent(), "compressor");
    if (method != "vtkZLibDataCompressor") {
      document.refuse(document.body().parent(),
                      "the arrays are packed with " + text::quoted(method),
                      "save the file with zlib, or without compression");
    }
    const std::uint64_t count = number();
    block_size_ = number();
    const std::uint64_t last = number();
    if (count > rest_.size() / storage_.header_size) array_.fail("ends within its list of blocks");
    if (count > 0 && (block_size_ == 0 || last > block_size_ || count - 1 > size / block_size_))
      array_.fail("has blocks whose sizes do not fit its number of values");
    require_size(count == 0 ? 0 : (count - 1) * block_size_ + (last == 0 ? block_size_ : last),
                 size);
    document.source().check_limit(document.place(array_.node), &Limits::inflated_size,
                                  std::min<std::uint64_t>(block_size_, size));
    std::vector<std::uint64_t> sizes(count);
    for (std::uint64_t& packed : sizes) packed = number();
    std::uint64_t total = 0;
    for (const std::uint64_t packed : sizes) total += blocks_.emplace_back(take(packed)).size();
    constexpr std::uint64_t best_deflation = 1032;
    if (size / best_deflation > total) array_.fail("has too few bytes for its number of values");
  }

  void inflate_into(char* out, std::size_t size) const {
    const unsigned threads = array_.document->source().monitor().threads();
    text::parallel_for(threads, blocks_.size(), 8, [&](std::size_t begin, std::size_t end) {
      for (std::size_t b = begin; b < end; ++b) {
        const std::size_t wanted = std::min<std::uint64_t>(block_size_, size - b * block_size_);
        auto made = static_cast<uLongf>(wanted);
        const int status = uncompress(reinterpret_cast<Bytef*>(out + b * block_size_), &made,
                                      reinterpret_cast<const Bytef*>(blocks_[b].data()),
                                      static_cast<uLong>(blocks_[b].size()));
        if (status != Z_OK || made != wanted) array_.fail("has a damaged block of compressed data");
      }
    });
  }

 private:
  std::string_view take(std::uint64_t size) {
    if (size > rest_.size()) array_.fail("ends before its last value");
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return taken;
  }

  std::uint64_t number() {
    const char* at = take(storage_.header_size).data();
    if (storage_.header_size == 4) return text::Scanner::load<std::uint32_t>(at, storage_.order);
    return text::Scanner::load<std::uint64_t>(at, storage_.order);
  }

  void require_size(std::uint64_t stated, std::size_t wanted) const {
    if (stated != wanted) array_.fail(text::concat("has ", stated, " bytes in place of ", wanted));
  }

  const DataArray& array_;
  const Storage& storage_;
  std::string_view rest_;
  std::string decoded_;
  std::uint64_t block_size_ = 0;
  std::vector<std::string_view> blocks_;
};

template <class T>
T* grow(std::vector<T>& values, std::size_t count) {
  text::resize_large(values, values.size() + count);
  return values.data() + values.size() - count;
}

template <class Stored, class T>
void append_binary(const DataArray& array, std::vector<T>& values, std::size_t count) {
  const Document& document = *array.document;
  const std::endian order = document.storage().order;
  const std::size_t size = count * sizeof(Stored);
  const bool is_as_stored = std::is_same_v<Stored, T> && order == std::endian::native;
  Payload payload(array);
  std::string inflated;
  std::string_view bytes;
  if (document.storage().compressed) {
    payload.list_blocks(size);
    document.source().expand(document.place(array.node), count);
    if (is_as_stored)
      return payload.inflate_into(reinterpret_cast<char*>(grow(values, count)), size);
    inflated.resize(size);
    payload.inflate_into(inflated.data(), size);
    bytes = inflated;
  } else {
    bytes = payload.plain(size);
    // Any number of arrays may name the same offset.
    document.source().expand(document.place(array.node), count);
  }
  T* out = grow(values, count);
  if (is_as_stored) {
    std::memcpy(out, bytes.data(), size);
    return;
  }
  for (std::size_t i = 0; i < count; ++i) {
    const auto value = text::Scanner::load<Stored>(bytes.data() + i * sizeof(Stored), order);
    if constexpr (std::is_integral_v<T> && std::is_integral_v<Stored>) {
      if (!std::in_range<T>(value))
        array.fail("has the value " + std::to_string(value) + ", which is out of range");
    }
    // NOLINTNEXTLINE(bugprone-signed-char-misuse): Int8 is a number, not a character
    out[i] = static_cast<T>(value);
  }
}

template <class T>
void append_text(const DataArray& array, std::vector<T>& values, std::size_t count) {
  const text::Source& source = array.document->source();
  text::Scanner in(source, array.document->stored(array.node));
  if (count > (in.rest().size() + 1) / 2)
    array.fail(text::concat("is too short for ", count, " values"));
  T* out = grow(values, count);
  for (std::size_t i = 0; i < count; ++i) {
    if (i % (1U << 20U) == 0) source.progress(in.position());
    while (text::is_space(in.peek())) in.seek(in.position() + 1);
    if (in.at_end())
      in.fail(text::concat("expected ", count, " values in the array ", text::quoted(array.name()),
                           ", found ", i));
    if constexpr (std::is_same_v<T, double>) {
      out[i] = in.real("a number");
    } else {
      out[i] = static_cast<T>(in.integer("a whole number", std::numeric_limits<T>::min(),
                                         std::numeric_limits<T>::max()));
    }
  }
  in.skip_space();
  if (!in.at_end()) in.expected(text::concat("the end of the array after ", count, " values"));
}

}  // namespace

bool DataArray::has_numbers() const {
  return with_number_type(type(), [](auto) {});
}

unsigned DataArray::components() const {
  constexpr std::size_t most = 100'000;
  const std::size_t count = document->count(node, "NumberOfComponents", 1);
  if (count == 0 || count > most) fail(text::concat("cannot have ", count, " components"));
  return static_cast<unsigned>(count);
}

std::string DataArray::unit() const {
  const pugi::xml_node key = node.find_child_by_attribute("InformationKey", "name", "UNITS_LABEL");
  return document->source().text(text::trim(key.child_value()));
}

template <class T>
void DataArray::append_to(std::vector<T>& values, std::size_t count) const {
  if (std::is_integral_v<T> ? !has_integers() : !has_numbers())
    fail("cannot have the type " + text::quoted(type()));
  if (count == 0) return;
  if (count > SIZE_MAX / 16) fail(text::concat("cannot have ", count, " values"));
  const std::string format = document->text(node, "format");
  if (format == "ascii") return append_text(*this, values, count);
  if (format != "binary" && format != "appended")
    fail("has the format " + text::quoted(format) + " in place of ascii, binary or appended");
  with_number_type(type(), [&](auto zero) { append_binary<decltype(zero)>(*this, values, count); });
}

template void DataArray::append_to(std::vector<double>&, std::size_t) const;
template void DataArray::append_to(std::vector<Id>&, std::size_t) const;
template void DataArray::append_to(std::vector<Index>&, std::size_t) const;

void DataArray::fail(const std::string& what) const {
  document->fail(node, "the array " + (has("Name") ? text::quoted(name()) + " " : "") + what);
}

}  // namespace gwio::vtk
