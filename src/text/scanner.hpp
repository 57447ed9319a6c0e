#pragma once

#include "text/numbers.hpp"
#include "text/source.hpp"
#include "text/strings.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace gwio::text {

/// A cursor in a Source. Cheap to copy: copy it to look ahead or to come back.
/// Reads skip blanks but stay on their line, unless their name starts with `next_`.
/// `what` names the thing expected, with its article: "a node id".
class Scanner {
 public:
  explicit Scanner(const Source& source) noexcept : Scanner(source, source.bytes()) {}

  /// For a part of the source. It must not end inside a number.
  Scanner(const Source& source, std::string_view part) noexcept
      : source_(&source), at_(part.data()), end_(part.data() + part.size()) {}

  const Source& source() const noexcept { return *source_; }
  const char* position() const noexcept { return at_; }
  const char* end() const noexcept { return end_; }
  void seek(const char* position) noexcept { at_ = position; }
  std::string_view rest() const noexcept { return {at_, static_cast<std::size_t>(end_ - at_)}; }
  bool at_end() const noexcept { return at_ >= end_; }

  /// The next byte, blank or not; zero at the end.
  char peek() const noexcept { return at_ < end_ ? *at_ : '\0'; }

  /// By default a comma after a number is an error that names the decimal comma.
  void allow_commas(bool allowed = true) noexcept { commas_ = allowed; }

  /// Lets `integer` and `real` go on in the next line. Their `what` must then be a literal.
  void allow_wrapping() noexcept { wraps_ = true; }

  /// Makes `skip_space` and the `next_` reads pass from this mark to the end of its line.
  void set_comment_mark(char mark) noexcept { comment_ = mark; }

  void skip_blanks() noexcept {
    while (at_ < end_ && is_blank(*at_)) ++at_;
  }

  /// Skips blanks, line ends and comments.
  void skip_space() noexcept;

  /// Skips blanks and says whether the line, or the input, ends there.
  bool at_line_end() noexcept {
    skip_blanks();
    return at_ >= end_ || *at_ == '\n';
  }

  /// Passes the line end; anything else before it is an error.
  void end_line() {
    if (!at_line_end()) [[unlikely]]
      line_goes_on();
    wrapped_at_ = nullptr;
    if (at_ < end_) ++at_;
  }

  /// The rest of the line, without its line end, which is passed.
  std::string_view line() noexcept;

  /// The next run of anything but white space; empty at a line end.
  std::string_view word() noexcept;
  std::string_view next_word() noexcept {
    skip_space();
    return word();
  }

  /// Passes the character or text if it comes next.
  bool accept(char c) noexcept {
    skip_blanks();
    if (at_ >= end_ || *at_ != c) return false;
    ++at_;
    return true;
  }
  bool accept(std::string_view text) noexcept;
  void expect(char c);

  /// Each leaves the cursor before the token if it is not such a number. In a large translation
  /// unit, GCC would stop inlining the reading of integers, which is most of the work.
  [[gnu::always_inline]] bool try_integer(std::int64_t& value) noexcept {
    skip_blanks();
    return at_ < end_ && finish_number(parse_integer(at_, value));
  }
  bool try_real(double& value) noexcept {
    skip_blanks();
    return at_ < end_ && finish_number(parse_real(at_, end_, value));
  }

  [[gnu::always_inline]] std::int64_t integer(std::string_view what) {
    std::int64_t value = 0;
    if (!try_integer(value)) [[unlikely]]
      return wrapped_integer(what);
    return value;
  }
  std::int64_t integer(std::string_view what, std::int64_t least, std::int64_t most) {
    skip_blanks();
    const char* start = at_;
    const std::int64_t value = integer(what);
    if (value < least || value > most) [[unlikely]]
      out_of_range(start, what, least, most);
    return value;
  }
  double real(std::string_view what) {
    double value = 0;
    if (!try_real(value)) [[unlikely]]
      return wrapped_real(what);
    return value;
  }
  /// As `real`, but refuses infinities and NaN.
  double finite(std::string_view what) {
    const char* start = at_;
    const double value = real(what);
    if (!std::isfinite(value)) [[unlikely]] {
      at_ = start;
      expected(what);
    }
    return value;
  }
  std::int64_t next_integer(std::string_view what) {
    skip_space();
    return integer(what);
  }
  double next_real(std::string_view what) {
    skip_space();
    return real(what);
  }

  /// A count of items that each take at least `bytes_each` of the bytes that remain.
  std::size_t count(std::string_view what, std::size_t bytes_each);

  /// The same check for a count that was read in another way, at `place`.
  std::size_t backed(std::uint64_t count, std::size_t bytes_each, std::string_view what,
                     const char* place) const;

  /// The next `size` bytes, as they are.
  std::string_view bytes(std::size_t size, std::string_view what) {
    if (size > rest().size()) [[unlikely]]
      ends_early(what);
    at_ += size;
    return {at_ - size, size};
  }

  /// A binary number in the given byte order.
  template <class T>
  T binary(std::endian order, std::string_view what) {
    return load<T>(bytes(sizeof(T), what).data(), order);
  }

  template <class T>
  static T load(const char* at, std::endian order) noexcept {
    std::array<char, sizeof(T)> raw{};
    std::memcpy(raw.data(), at, sizeof(T));
    if (order != std::endian::native) std::reverse(raw.begin(), raw.end());
    return std::bit_cast<T>(raw);
  }

  /// Throws "expected <what>, found <the next token>".
  [[noreturn]] void expected(std::string_view what, std::string remedy = {}) const;
  [[noreturn]] void fail(std::string message, std::string remedy = {}) const {
    source_->fail(at_, std::move(message), std::move(remedy));
  }
  void warn(std::string message, std::string remedy = {}) const {
    source_->warn(at_, std::move(message), std::move(remedy));
  }

 private:
  [[gnu::always_inline]] bool finish_number(const char* stop) noexcept {
    if (stop == nullptr) [[unlikely]]
      return false;
    if (*stop != ' ' && *stop != '\n' && !ends_number(stop)) [[unlikely]]
      return false;
    at_ = stop;
    return true;
  }
  bool ends_number(const char* stop) const noexcept {
    return stop >= end_ || is_space(*stop) || (commas_ && (*stop == ',' || *stop == ';')) ||
           (comment_ != 0 && *stop == comment_);
  }
  std::int64_t wrapped_integer(std::string_view what);
  double wrapped_real(std::string_view what);
  template <class T>
  T wrapped(std::string_view what, bool (Scanner::*try_number)(T&) noexcept);
  [[noreturn]] void line_goes_on() const;
  [[noreturn]] void out_of_range(const char* start, std::string_view what, std::int64_t least,
                                 std::int64_t most) const;
  [[noreturn]] void ends_early(std::string_view what) const;

  const Source* source_;
  const char* at_;
  const char* end_;
  const char* wrapped_at_ = nullptr;  // Where the row first left its line, and for what.
  std::string_view wrapped_for_;
  bool wraps_ = false;
  bool commas_ = false;
  char comment_ = 0;
};

}  // namespace gwio::text
