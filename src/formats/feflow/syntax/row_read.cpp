#include "formats/feflow/syntax/keywords.hpp"
#include "formats/feflow/syntax/row.hpp"

#include <cmath>
#include <limits>

namespace gwio::feflow {
namespace {

bool is_row_separator(char c) { return text::is_space(c) || c == ',' || c == ';'; }

// The format that would print a real number as the token.
Form form_of_real(std::string_view token) {
  const std::size_t exponent = token.find_first_of("eE");
  const std::string_view mantissa = token.substr(0, exponent);
  const std::size_t point = mantissa.find('.');
  constexpr std::size_t most_decimals = 30;
  const auto decimals = static_cast<std::uint8_t>(
      point == std::string_view::npos ? 0 : std::min(mantissa.size() - point - 1, most_decimals));
  if (exponent != std::string_view::npos) return {Notation::scientific, 0, decimals};
  return {decimals > 0 && mantissa.back() == '0' ? Notation::fixed : Notation::general, 0,
          decimals};
}

class TextReader : public Row {
 public:
  explicit TextReader(text::Scanner scanner) : scanner_(scanner), gap_(scanner.position()) {
    scanner_.allow_commas();
  }

  void plain_cell(const Cell& cell) override {
    spelling_.cells_hash = Spelling::hash_cell(spelling_.cells_hash, cell);
    std::visit([&](auto* target) { read(cell, *target); }, cell.value);
    gap_ = scanner_.position();
  }

  void label(std::string_view text) override {
    skip(Reach::statement);
    if (!scanner_.accept(text::trim(text))) scanner_.expected(text::quoted(text::trim(text)));
  }

  bool more(Reach reach, bool /*present*/) override {
    const text::Scanner before = scanner_;
    skip(reach);
    const bool follows = !scanner_.at_line_end();
    scanner_ = before;
    return follows;
  }

  void require(bool holds, std::string_view message) override {
    if (!holds) scanner_.fail(std::string(message));
  }

  const char* position() const { return scanner_.position(); }

  Spelling finish() {
    skip(Reach::statement);
    if (!scanner_.at_end()) scanner_.expected("the end of the statement");
    spelling_.after = gap_text(scanner_.end());
    if (!spelling_.after.ends_with('\n')) {
      spelling_.after = std::string(text::trim_end(spelling_.after)) + '\n';
    }
    // What stood on the keyword's line must not touch the keyword when it is written again.
    std::string& first =
        spelling_.places.empty() ? spelling_.after : spelling_.places.front().before;
    if (first.empty() || !text::is_space(first.front())) first.insert(0, " ");
    return std::move(spelling_);
  }

 private:
  void skip(Reach reach) {
    while (is_row_separator(scanner_.peek()) &&
           (reach == Reach::statement || scanner_.peek() != '\n')) {
      scanner_.seek(scanner_.position() + 1);
    }
  }

  std::string gap_text(const char* end) const { return without_returns({gap_, end}); }

  // The blanks before a number count as its width, less one that keeps it from the last.
  void record_number(const char* start, Form form) {
    std::string before = gap_text(start);
    std::size_t kept = before.find_last_not_of(' ') + 1;
    if (kept == 0 && !before.empty()) kept = 1;
    const auto length = static_cast<std::size_t>(scanner_.position() - start);
    form.width =
        static_cast<std::uint8_t>(std::min<std::size_t>(before.size() - kept + length, 99));
    before.resize(kept);
    spelling_.places.push_back({std::move(before), form});
  }

  void read(const Cell& cell, int& value) {
    skip(Reach::statement);
    const char* start = scanner_.position();
    if (cell.form.notation == Notation::colour) {
      value = read_colour();
    } else {
      constexpr int most = std::numeric_limits<int>::max();
      value = static_cast<int>(scanner_.integer(whole_number(cell), -most, most));
    }
    record_number(start, cell.form);
  }

  void read(const Cell& cell, bool& value) {
    skip(Reach::statement);
    const char* start = scanner_.position();
    value = scanner_.integer(whole_number(cell), 0, 1) != 0;
    record_number(start, cell.form);
  }

  void read(const Cell& cell, double& value) {
    skip(Reach::statement);
    const char* start = scanner_.position();
    if (cell.form.notation == Notation::glued) {
      const std::string_view token = text::Scanner(scanner_).word();
      const auto number = text::to_real(token.substr(0, token.size() - 1));
      if (!number) scanner_.expected(text::concat("a number and a digit for ", cell.name));
      value = *number;
      scanner_.seek(start + token.size() - 1);
      return record_number(start, cell.form);
    }
    if (scanner_.accept("GAP")) {
      value = std::numeric_limits<double>::quiet_NaN();
    } else if (!scanner_.try_real(value)) {
      scanner_.expected(text::concat("a number for ", cell.name));
    }
    record_number(start,
                  form_of_real({start, static_cast<std::size_t>(scanner_.position() - start)}));
  }

  void read(const Cell& cell, std::string& value) {
    const Notation notation = cell.form.notation;
    if (notation == Notation::word || notation == Notation::quoted) {
      skip(Reach::statement);
    } else if (notation == Notation::rest_of_line) {
      scanner_.accept(',');
    } else {
      skip(Reach::line);
      scanner_.end_line();
      skip_empty_lines_before_text();
    }
    if (notation != Notation::xml) scanner_.skip_blanks();
    spelling_.places.push_back({gap_text(scanner_.position()), cell.form});
    value = without_returns(scanner_.source().text(take_text(cell)));
  }

  // An empty line is itself the text if numbers, or nothing, come next.
  void skip_empty_lines_before_text() {
    text::Scanner next = scanner_;
    while (!next.at_end() && text::Scanner(next).at_line_end()) next.line();
    text::Scanner probe = next;
    double number = 0;
    if (!probe.at_end() && !(probe.try_real(number) && probe.accept(','))) scanner_ = next;
  }

  std::string_view take_text(const Cell& cell) {
    const std::string_view rest = scanner_.rest();
    const std::string_view line = text::trim_end(rest.substr(0, rest.find('\n')));
    std::string_view taken = line;
    if (cell.form.notation == Notation::word) {
      taken = text::Scanner(scanner_).word();
      if (taken.empty()) scanner_.expected(cell.name);
    } else if (cell.form.notation == Notation::quoted) {
      const std::size_t close = line.find('"', 1);
      if (!line.starts_with('"') || close == std::string_view::npos) {
        scanner_.expected(text::concat(cell.name, " in quotes"));
      }
      scanner_.seek(rest.data() + close + 1);
      return line.substr(1, close - 1);
    } else if (cell.form.notation == Notation::xml) {
      constexpr std::string_view end_tag = "</mathed>";
      const std::size_t end = rest.find(end_tag);
      if (end == std::string_view::npos) scanner_.expected("a formula that ends in </mathed>");
      taken = rest.substr(0, end + end_tag.size());
    }
    scanner_.seek(rest.data() + taken.size());
    return taken;
  }

  int read_colour() {
    constexpr int colour_digits = 6;
    int colour = 0;
    for (int i = 0; i < colour_digits; ++i) {
      if (scanner_.peek() == '#') scanner_.seek(scanner_.position() + 1);
      const std::optional<unsigned> digit = text::hexadecimal_digit(scanner_.peek());
      if (!digit) scanner_.expected("a colour");
      colour = colour * 16 + static_cast<int>(*digit);
      scanner_.seek(scanner_.position() + 1);
    }
    return colour;
  }

  static std::string whole_number(const Cell& cell) {
    return "a whole number for " + std::string(cell.name);
  }

  text::Scanner scanner_;
  const char* gap_;
  Spelling spelling_;
};

}  // namespace

std::optional<Spelling> read_row(text::Scanner scanner, const Describe& describe) {
  TextReader reader(scanner);
  describe(reader);
  Spelling spelling = reader.finish();
  text::Buffer standard;
  write_row(standard, describe);
  text::Buffer as_found;
  write_row(as_found, describe, &spelling);
  if (standard.view() == as_found.view()) return std::nullopt;
  return spelling;
}

void read_leading_row(text::Scanner& scanner, const Describe& describe) {
  TextReader reader(scanner);
  describe(reader);
  scanner.seek(reader.position());
}

}  // namespace gwio::feflow
