#include "formats/gmsh/read/reader.hpp"

#include "text/buffer.hpp"

#include <limits>

namespace gwio::gmsh {

Reader::Reader(const text::Source& source, Model& target)
    : in(source), model(target), mesh(target.mesh), part(target.native.get<Part>()) {
  in.set_comment_mark('#');
  in.allow_wrapping();
}

int Reader::integer(std::string_view what) {
  if (binary) return in.binary<std::int32_t>(order, what);
  in.skip_space();
  constexpr int largest = std::numeric_limits<int>::max();
  return static_cast<int>(in.integer(what, -largest, largest));
}

Id Reader::any_int(std::string_view what) {
  return binary ? in.binary<std::int32_t>(order, what) : in.next_integer(what);
}

Id Reader::size(std::string_view what) {
  if (!binary) return in.next_integer(what);
  if (size_width == 4) return in.binary<std::uint32_t>(order, what);
  const auto value = in.binary<std::uint64_t>(order, what);
  constexpr std::uint64_t largest = 4'000'000'000'000'000'000;
  if (value >= largest) in.fail("expected " + std::string(what) + ", found a huge number");
  return static_cast<Id>(value);
}

double Reader::real(std::string_view what) {
  return binary ? in.binary<double>(order, what) : in.next_real(what);
}

std::size_t Reader::count(std::string_view what, std::size_t numbers_each) {
  if (!binary) in.skip_space();
  if (!binary) return in.count(what, 2 * numbers_each);
  const char* start = in.position();
  const Id value = size(what);
  return in.backed(static_cast<std::uint64_t>(value), 4 * numbers_each, what, start);
}

std::size_t Reader::text_count(std::string_view what, std::size_t numbers_each) {
  in.skip_space();
  const std::size_t value = in.count(what, (binary ? 4 : 2) * numbers_each);
  in.end_line();
  return value;
}

int Reader::entity_dimension() {
  if (!binary) in.skip_space();
  const char* start = in.position();
  const int value = integer("a dimension");
  if (value < 0 || value > 3) {
    in.source().fail(start, text::concat("expected a dimension from 0 to 3, found ", value));
  }
  return value;
}

std::vector<int> Reader::integers(std::string_view what) {
  std::vector<int> values(count("a number of tags", 1));
  for (int& value : values) value = integer(what);
  return values;
}

std::string Reader::name() {
  in.skip_blanks();
  const char* start = in.position();
  std::string_view line = text::trim(in.line());
  if (line.starts_with('"')) {
    const std::size_t close = line.rfind('"');
    if (close == 0) in.source().fail(start, "expected a closing quote on the name's line");
    line = line.substr(1, close - 1);
  }
  return in.source().text(line);
}

void Reader::unknown_node(Id id, const char* at) const {
  while (!binary && text::is_blank(*at)) ++at;
  in.source().fail(at, text::concat("expected the tag of a node in $Nodes, found ", id));
}

}  // namespace gwio::gmsh
