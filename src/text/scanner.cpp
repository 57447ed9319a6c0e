#include "text/scanner.hpp"

namespace gwio::text {
namespace {

constexpr const char* cut_short_remedy = "the file may have been cut short";

}  // namespace

void Scanner::skip_space() noexcept {
  while (at_ < end_) {
    if (is_space(*at_)) {
      ++at_;
    } else if (comment_ != 0 && *at_ == comment_) {
      line();
    } else {
      return;
    }
  }
}

std::string_view Scanner::line() noexcept {
  std::string_view text = rest();
  const std::size_t length = text.find('\n');
  at_ = length == std::string_view::npos ? end_ : at_ + length + 1;
  text = text.substr(0, length);
  while (text.ends_with('\r')) text.remove_suffix(1);
  return text;
}

std::string_view Scanner::word() noexcept {
  skip_blanks();
  const char* start = at_;
  while (at_ < end_ && !is_space(*at_)) ++at_;
  return {start, static_cast<std::size_t>(at_ - start)};
}

bool Scanner::accept(std::string_view text) noexcept {
  skip_blanks();
  if (!rest().starts_with(text)) return false;
  at_ += text.size();
  return true;
}

void Scanner::expect(char c) {
  if (!accept(c)) expected(quoted({&c, 1}));
}

std::size_t Scanner::count(std::string_view what, std::size_t bytes_each) {
  skip_blanks();
  const char* start = at_;
  const std::int64_t value = integer(what);
  if (value < 0) {
    at_ = start;
    expected(what);
  }
  return backed(static_cast<std::uint64_t>(value), bytes_each, what, start);
}

std::size_t Scanner::backed(std::uint64_t count, std::size_t bytes_each, std::string_view what,
                            const char* place) const {
  // The last item may lack its line end.
  if (bytes_each != 0 && count > (rest().size() + 1) / bytes_each) {
    source_->fail(place,
                  "expected " + std::string(what) + " that the remaining " +
                      counted(rest().size(), "byte") + " can hold, found " + std::to_string(count),
                  cut_short_remedy);
  }
  source_->check_limit(place, &Limits::entities, count);
  return static_cast<std::size_t>(count);
}

void Scanner::expected(std::string_view what, std::string remedy) const {
  Scanner ahead = *this;
  ahead.skip_blanks();
  const char* place = ahead.at_;
  const std::string_view token = ahead.word();
  std::string found = quoted(token);
  if (token.empty()) {
    const bool file_ends = place >= source_->bytes().data() + source_->bytes().size();
    found = file_ends       ? "the end of the file"
            : place >= end_ ? "the end of the block"
                            : "the end of the line";
    if (file_ends && remedy.empty()) remedy = cut_short_remedy;
  } else if (remedy.empty() && has_decimal_comma(token)) {
    remedy = decimal_comma_remedy;
  }
  source_->fail(place, "expected " + std::string(what) + ", found " + found, std::move(remedy));
}

template <class T>
T Scanner::wrapped(std::string_view what, bool (Scanner::*try_number)(T&) noexcept) {
  if (!wraps_ || !at_line_end()) expected(what);
  Scanner ahead = *this;
  ahead.skip_space();
  T value = 0;
  if (!(ahead.*try_number)(value)) expected(what);
  if (wrapped_at_ == nullptr) {
    wrapped_at_ = at_;
    wrapped_for_ = what;
  }
  at_ = ahead.at_;
  return value;
}

std::int64_t Scanner::wrapped_integer(std::string_view what) {
  return wrapped(what, &Scanner::try_integer);
}

double Scanner::wrapped_real(std::string_view what) { return wrapped(what, &Scanner::try_real); }

void Scanner::line_goes_on() const {
  if (wrapped_at_ == nullptr) expected("the end of the line");
  // The next line was a row of its own, so this row is too short.
  Scanner before = *this;
  before.at_ = wrapped_at_;
  before.expected(wrapped_for_);
}

void Scanner::out_of_range(const char* start, std::string_view what, std::int64_t least,
                           std::int64_t most) const {
  Scanner before = *this;
  before.at_ = start;
  before.expected(std::string(what) + " from " + std::to_string(least) + " to " +
                  std::to_string(most));
}

void Scanner::ends_early(std::string_view what) const {
  fail("expected " + std::string(what) + ", found the end of the data", cut_short_remedy);
}

}  // namespace gwio::text
