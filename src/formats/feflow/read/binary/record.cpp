#include "formats/feflow/read/binary/record.hpp"

#include <zlib.h>

namespace gwio::feflow {
namespace {

constexpr std::uint32_t last_fragment = 1U << 31U;

template <class Use>
bool for_each_fragment(text::Scanner& file, Use use) {
  for (std::uint32_t word = 0; (word & last_fragment) == 0;) {
    if (file.rest().size() < sizeof word) return false;
    word = file.binary<std::uint32_t>(std::endian::big, "a fragment");
    if (file.rest().size() < (word & ~last_fragment)) return false;
    use(file.bytes(word & ~last_fragment, "a fragment"));
  }
  return true;
}

class RecordRow : public Row {
 public:
  explicit RecordRow(Record& record) : record_(record) {}

  void plain_cell(const Cell& cell) override {
    std::visit([&](auto* target) { read(cell, *target); }, cell.value);
  }
  bool more(Reach /*reach*/, bool /*present*/) override { return record_.left() > 0; }
  void require(bool holds, std::string_view message) override { record_.require(holds, message); }

 private:
  void read(const Cell& cell, int& value) {
    value = record_.integer(cell.name, -std::numeric_limits<int>::max(),
                            std::numeric_limits<int>::max());
  }
  void read(const Cell& cell, bool& value) { value = record_.integer(cell.name, 0, 1) != 0; }
  void read(const Cell& /*cell*/, double& value) { value = record_.next<double>(); }
  void read(const Cell& /*cell*/, std::string& value) { value = record_.string(); }

  Record& record_;
};

}  // namespace

bool skip_record(text::Scanner& file) {
  return for_each_fragment(file, [](std::string_view /*fragment*/) {});
}

Record::Record(text::Scanner& file) : source_(&file.source()), place_(file.position()) {
  text::Scanner ahead = file;
  if (!skip_record(ahead)) {
    source_->fail(place_, "expected a whole record, found the end of the file",
                  "the file may have been cut short");
  }
  bytes_.reserve(static_cast<std::size_t>(ahead.position() - place_));
  for_each_fragment(file, [&](std::string_view fragment) { bytes_ += fragment; });
  source_->release(place_, file.position());
  // After the first length, which shows that this is binary data with no lines to count.
  place_ += sizeof last_fragment;
}

std::string_view Record::take(std::size_t size) {
  if (size > left()) source_->fail(place_, "expected more data, found the end of the record");
  at_ += size;
  return {bytes_.data() + at_ - size, size};
}

int Record::integer(std::string_view what, std::int64_t least, std::int64_t most) {
  const int value = integer();
  if (value < least || value > most) {
    const std::string range =
        least == most ? text::concat(" of ", least) : text::concat(" from ", least, " to ", most);
    source_->fail(place_, text::concat("expected ", what, range, ", found ", value));
  }
  return value;
}

int Record::peek(std::size_t words) const {
  if (left() < 4 * (words + 1)) return 0;
  return text::Scanner::load<std::int32_t>(bytes_.data() + at_ + 4 * words, std::endian::big);
}

std::size_t Record::count(std::string_view what, std::size_t bytes_each) {
  return static_cast<std::size_t>(integer(what, 0, static_cast<std::int64_t>(left() / bytes_each)));
}

std::string Record::string() {
  const std::size_t length = count("the length of a text", 1);
  const std::string_view text = take((length + 3) / 4 * 4).substr(0, length);
  return source_->text(text.substr(0, text.find('\0')));
}

std::string Record::wide(std::size_t count) {
  const std::string_view words = take(4 * count);
  std::string bytes(count, '\0');
  for (std::size_t i = 0; i < count; ++i) bytes[i] = words[4 * i + 3];
  return bytes;
}

std::string Record::wide_text(std::size_t count) {
  const std::string bytes = wide(count);
  return source_->text(std::string_view(bytes).substr(0, bytes.find('\0')));
}

std::string Record::inflated() {
  const auto size = static_cast<std::size_t>(integer("a size", 0, std::numeric_limits<int>::max()));
  const std::string packed = wide(count("a compressed size", 4));
  constexpr std::size_t best_ratio = 1032;
  require(size <= best_ratio * packed.size(), "expected a size that the compressed data can have");
  source_->check_limit(place_, &Limits::inflated_size, size);
  source_->expand(place_, size / sizeof(double));
  std::string plain(size + 1, '\0');
  auto length = static_cast<uLongf>(plain.size());
  const int status =
      uncompress(reinterpret_cast<Bytef*>(plain.data()), &length,
                 reinterpret_cast<const Bytef*>(packed.data()), static_cast<uLong>(packed.size()));
  require(status == Z_OK, "expected sound zlib data");
  plain.resize(std::min<std::size_t>(length, plain.find('\0')));
  return plain;
}

void Record::read(const Describe& describe) {
  RecordRow row(*this);
  describe(row);
}

}  // namespace gwio::feflow
