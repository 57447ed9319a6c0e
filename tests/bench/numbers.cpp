// Each hand-written number routine of src/text, beside the library call that could take its place.

#include "text/numbers.hpp"

#include "bench/bench.hpp"
#include "text/buffer.hpp"
#include "text/rows.hpp"

#include <fast_float/fast_float.h>
#include <fmt/compile.h>

#include <algorithm>
#include <charconv>
#include <random>

namespace gwio::bench {
namespace {

constexpr std::size_t sample_size = 1 << 21;

// Both ways must come to the same result, which also keeps the compiler from leaving them out.
template <class Own, class Library>
Gain compare(std::string routine, Own own, Library library) {
  decltype(own()) own_result{};
  decltype(own()) library_result{};
  const auto nanoseconds_each = [](auto work) { return seconds_of(work) * 1e9 / sample_size; };
  Gain gain{std::move(routine), nanoseconds_each([&] { own_result = own(); }),
            nanoseconds_each([&] { library_result = library(); })};
  if (own_result != library_result) throw Error("the results differ for " + gain.routine);
  return gain;
}

// `parse(at, end, value)` returns the end of the number.
template <class Number, class Parse>
auto parsing(const std::string& lines, Parse parse) {
  return [&lines, parse] {
    Number sum = 0;
    const char* end = lines.data() + lines.size();
    for (const char* at = lines.data(); at < end - text::input_padding;) {
      Number value = 0;
      at = parse(at, end, value) + 1;
      sum += value;
    }
    return sum;
  };
}

// The text goes to a small buffer that is used again, as in a writer. The result is its last state.
template <class Number, class Append>
auto own_formatting(const std::vector<Number>& numbers, Append append) {
  return [&numbers, append] {
    text::Buffer out;
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      if (i % 4096 == 0) out.clear();
      append(out, numbers[i]);
    }
    return std::string(out.view());
  };
}

template <class Number, class Format>
auto library_formatting(const std::vector<Number>& numbers, Format format) {
  return [&numbers, format] {
    std::string out(std::size_t{4096} * 32, ' ');
    char* at = out.data();
    for (std::size_t i = 0; i < numbers.size(); ++i)
      at = fmt::format_to(i % 4096 == 0 ? out.data() : at, format, numbers[i]);
    return std::string(out.data(), at);
  };
}

template <class Number, class Format>
std::string lines_of(const std::vector<Number>& numbers, Format format) {
  std::string lines;
  for (const Number number : numbers) lines += fmt::format(format, number) + '\n';
  return lines.append(text::input_padding, '\0');
}

}  // namespace

std::vector<Gain> measure_number_routines() {
  std::mt19937 random(1);
  std::vector<std::int64_t> ids(sample_size);
  for (std::int64_t& id : ids) id = 1 + static_cast<std::int64_t>(random() % 2'000'000);
  // Seven digits, as programs write them.
  std::vector<double> reals(sample_size);
  for (double& real : reals) real = static_cast<double>(1'000'000 + random() % 8'000'000) / 1e4;
  const std::string id_lines = lines_of(ids, FMT_COMPILE("{}"));
  const std::string short_lines = lines_of(reals, FMT_COMPILE("{:.6e}"));
  const std::string long_lines = lines_of(reals, FMT_COMPILE("{:.14e}"));

  using Text = const char*;
  const auto own_integer = [](Text at, Text /*end*/, std::int64_t& value) {
    return text::parse_integer(at, value);
  };
  const auto standard_integer = [](Text at, Text end, std::int64_t& value) {
    return std::from_chars(at, end, value).ptr;
  };
  const auto fast_real = [](Text at, Text end, double& value) {
    return fast_float::from_chars(at, end, value).ptr;
  };
  const auto plain = [](text::Buffer& out, std::int64_t id) { out << id; };
  const auto padded = [](text::Buffer& out, std::int64_t id) { out << text::Padded{id, 8}; };
  const auto scientific = [](text::Buffer& out, double real) { out << text::Scientific{real}; };
  return {
      compare("parse_integer", parsing<std::int64_t>(id_lines, own_integer),
              parsing<std::int64_t>(id_lines, standard_integer)),
      compare("parse_short_real", parsing<double>(short_lines, text::parse_real),
              parsing<double>(short_lines, fast_real)),
      compare("parse_long_real", parsing<double>(long_lines, text::parse_real),
              parsing<double>(long_lines, fast_real)),
      compare("format_integer", own_formatting(ids, plain),
              library_formatting(ids, FMT_COMPILE("{}"))),
      compare("format_padded", own_formatting(ids, padded),
              library_formatting(ids, FMT_COMPILE("{:8}"))),
      compare("format_scientific", own_formatting(reals, scientific),
              library_formatting(reals, FMT_COMPILE("{:.6e}"))),
      compare(
          "count_lines", [&] { return text::count_line_ends(long_lines); },
          [&] {
            return static_cast<std::size_t>(std::count(long_lines.begin(), long_lines.end(), '\n'));
          }),
  };
}

}  // namespace gwio::bench
