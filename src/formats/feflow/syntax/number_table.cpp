#include "formats/feflow/syntax/number_table.hpp"

#include "formats/feflow/syntax/value_list.hpp"
#include "text/rows.hpp"

namespace gwio::feflow {
namespace {

constexpr std::size_t values_per_line = 12;

std::size_t table_lines(std::size_t count) {
  return (count + values_per_line - 1) / values_per_line;
}

// "1,5e+00" would otherwise pass for two numbers.
void refuse_decimal_comma(const text::Scanner& scanner, std::string_view what) {
  const std::string_view line = text::Scanner(scanner).line();
  const std::size_t comma = line.find(',');
  if (line.find('.') == std::string_view::npos &&
      line.find_first_of("eE") != std::string_view::npos && comma != std::string_view::npos &&
      comma + 1 < line.size() && text::is_digit(line[comma + 1]) &&
      comma < line.find_first_of("eE")) {
    scanner.expected(what, text::decimal_comma_remedy);
  }
}

// Its failures are not located, since that takes a pass over the file and they may be no error.
bool read_regular_table(text::Scanner& scanner, std::span<double> values) {
  try {
    text::read_rows(scanner, table_lines(values.size()), [&](text::Scanner& line, std::size_t row) {
      const std::size_t end = std::min(values.size(), (row + 1) * values_per_line);
      for (std::size_t i = row * values_per_line; i < end; ++i) {
        if (!line.try_real(values[i])) throw ParseError("too few values");
        line.accept(',');
      }
      if (!line.at_line_end()) throw ParseError("too many values");
      line.end_line();
    });
    return true;
  } catch (const ParseError&) {
    return false;
  }
}

}  // namespace

double read_listed_real(text::Scanner& scanner, std::string_view what) {
  const double value = scanner.real(what);
  scanner.accept(',');
  return value;
}

void read_number_table(text::Scanner& scanner, std::span<double> values, std::string_view what) {
  scanner.skip_space();
  refuse_decimal_comma(scanner, what);
  text::Scanner cursor = scanner;
  cursor.allow_commas();
  const text::Scanner start = cursor;
  if (!read_regular_table(cursor, values)) {
    cursor = start;
    for (double& value : values) {
      cursor.skip_space();
      value = read_listed_real(cursor, what);
    }
    if (!cursor.at_line_end()) {
      cursor.expected(
          text::concat("the end of the line after ", text::counted(values.size(), "value")));
    }
    cursor.end_line();
  }
  scanner.seek(cursor.position());
}

bool skip_number_table(text::Scanner& scanner, std::size_t count) {
  text::Scanner cursor = scanner;
  cursor.skip_space();
  for (std::size_t left = count; left > 0;) {
    const std::string_view line = text::trim_end(cursor.line());
    const std::size_t expected = std::min(left, values_per_line);
    const auto commas = static_cast<std::size_t>(std::count(line.begin(), line.end(), ','));
    if (commas != expected || !line.ends_with(',')) return false;
    left -= expected;
  }
  scanner.seek(cursor.position());
  return true;
}

void write_number_table(text::Output& out, const double* values, std::size_t count,
                        std::size_t stride, unsigned decimals) {
  constexpr std::size_t lines_per_piece = 1 << 10;
  const auto piece = [&](text::Buffer& lines, std::size_t begin, std::size_t end) {
    for (std::size_t row = begin; row < end; ++row) {
      const std::size_t last = std::min(count, (row + 1) * values_per_line);
      for (std::size_t i = row * values_per_line; i < last; ++i) {
        lines << aligned(values[i * stride], decimals) << ',';
      }
      lines << '\n';
    }
  };
  out.pieces(table_lines(count), piece, lines_per_piece);
}

}  // namespace gwio::feflow
