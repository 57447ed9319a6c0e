#include "formats/flow123d/files/materials.hpp"
#include "formats/flow123d/files/sections.hpp"
#include "text/rows.hpp"

#include <cmath>

namespace gwio::flow123d {
namespace {

constexpr std::array section_kinds{
    &section::neighbours,     &section::boundary,         &section::transport, &section::materials,
    &section::storativity,    &section::geometry,         &section::sorption,  &section::fraction,
    &section::porosity,       &section::reactions,        &section::sources,   &section::pressure,
    &section::concentrations, &section::substance_sources};

// Real files have sections that nothing reads, so only a name near a known one is doubted.
void doubt_misspelt_section(const SectionPlace& place) {
  if (place.name == "Reaction") return;
  constexpr std::size_t most_slips = 2;
  std::vector<std::string> near;
  for (const SectionKind* kind : section_kinds) {
    if (text::edit_distance(place.name, kind->name) <= most_slips) near.emplace_back(kind->name);
  }
  if (!near.empty()) place.source->unknown(place.name.data(), "section", place.name, near);
}

// The next `$` that is the first word of a line.
std::size_t find_marker(std::string_view bytes, std::size_t from) {
  for (std::size_t at = bytes.find('$', from); at != std::string_view::npos;
       at = bytes.find('$', at + 1)) {
    std::size_t start = at;
    while (start > 0 && text::is_blank(bytes[start - 1])) --start;
    if (start == 0 || bytes[start - 1] == '\n') return at;
  }
  return std::string_view::npos;
}

// Real files have `$EdnSources`, and `EndMaterials` without its `$`.
bool is_end_marker(std::string_view name) {
  const std::string start = text::to_lower(name.substr(0, 3));
  return start == "end" || start == "edn";
}

bool is_heading(std::string_view name) { return text::to_lower(name).ends_with("format"); }

text::Scanner body_scanner(const SectionPlace& place) {
  text::Scanner scanner(*place.source, place.body);
  scanner.set_comment_mark('#');
  return scanner;
}

struct TableBatch {
  Table rows;
  std::vector<std::pair<std::size_t, std::string_view>> texts;
  bool second_column_is_whole = true;

  void clear() {
    rows.ids.clear();
    rows.offsets.resize(1);
    rows.values.clear();
    texts.clear();
  }
};

void read_table_row(text::Scanner& line, TableBatch& batch, std::size_t row) {
  batch.rows.ids.push_back(line.integer("an id"));
  double value = 0;
  if (Id whole = 0; line.try_integer(whole)) {
    // A negative zero is spelt like an integer, but is none.
    batch.rows.values.push_back(
        whole == 0 && line.position()[-2] == '-' ? -0.0 : static_cast<double>(whole));
  } else {
    batch.second_column_is_whole = false;
  }
  // Flow123d reads no infinity and no NaN, so such a word starts the row's text.
  while (!line.at_line_end()) {
    const char* start = line.position();
    if (!line.try_real(value) || !std::isfinite(value)) {
      line.seek(start);
      break;
    }
    batch.rows.values.push_back(value);
  }
  batch.rows.offsets.push_back(batch.rows.values.size());
  const std::string_view remark = trailing_text(line);
  if (!remark.empty()) batch.texts.emplace_back(row, remark);
}

void check_stand_alone(const ReadTable& table, const SectionKind& kind) {
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    if (&kind == &section::materials) read_conductivity(table, row);
    if (&kind == &section::transport) table.whole(row, 1, "the id of a flow condition");
    if (kind.format == Format::element_data) table.number(row, 1, "a value");
  }
}

}  // namespace

const SectionKind* find_section_kind(std::string_view name) {
  for (const SectionKind* kind : section_kinds) {
    if (text::equal_ignoring_case(kind->name, name)) return kind;
  }
  return nullptr;
}

std::optional<Format> format_of_sections(const text::Source& source) {
  constexpr std::size_t head_size = 1 << 16;
  const std::string_view head = source.bytes().substr(0, head_size);
  for (std::size_t at = find_marker(head, 0); at < head.size(); at = find_marker(head, at + 1)) {
    const std::string_view name = text::Scanner(source, head.substr(at + 1)).word();
    for (const SectionKind* kind : section_kinds) {
      if (text::equal_ignoring_case(name, kind->name) ||
          (!name.empty() && text::equal_ignoring_case(name, kind->heading))) {
        return kind->format;
      }
    }
  }
  return std::nullopt;
}

std::vector<SectionPlace> find_sections(const text::Source& source) {
  const std::string_view bytes = source.bytes();
  std::vector<SectionPlace> places;
  for (std::size_t at = find_marker(bytes, 0); at < bytes.size();) {
    text::Scanner line(source, bytes.substr(at + 1));
    const std::string_view heading = text::trim(line.line());
    const std::string_view name = text::Scanner(source, heading).word();
    SectionPlace place{&source, name, text::trim(heading.substr(name.size()))};
    const auto start = static_cast<std::size_t>(line.position() - bytes.data());
    at = find_marker(bytes, start);
    place.closed = at < bytes.size();
    place.body = bytes.substr(start, at - start);
    if (is_end_marker(place.name) || is_heading(place.name)) continue;
    if (find_section_kind(place.name) == nullptr) doubt_misspelt_section(place);
    places.push_back(place);
  }
  return places;
}

SectionPlace require_section(io::ReadJob& job, const text::Source& source,
                             const SectionKind& kind) {
  std::optional<SectionPlace> found;
  const std::vector<SectionPlace> places = find_sections(source);
  for (const SectionPlace& place : places) {
    const SectionKind* other = find_section_kind(place.name);
    if (other == &kind && !found) {
      found = place;
    } else if (other == &kind || other == nullptr) {
      job.skip(source, place.name.data(), Topic::settings, "section $" + source.text(place.name),
               "Flow123d does not read it");
    }
  }
  if (found) return *found;
  const std::string wanted = text::concat("expected a section $", kind.name, ", found ");
  if (places.empty()) source.fail(source.bytes().data(), wanted + "none");
  source.fail(places[0].name.data() - 1, wanted + text::quoted(text::concat('$', places[0].name)));
}

CountedRows open_rows(const SectionPlace& place) {
  CountedRows rows{body_scanner(place)};
  rows.scanner.skip_space();
  constexpr std::size_t shortest_row = 4;
  rows.count = rows.scanner.count("a number of rows", shortest_row);
  rows.scanner.line();
  return rows;
}

void close_rows(io::ReadJob& job, const SectionPlace& place, text::Scanner& scanner) {
  const std::string_view next = scanner.next_word();
  if (is_end_marker(next)) return;
  if (!next.empty()) {
    job.skip(*place.source, next.data(), Topic::settings,
             text::concat("the surplus rows of $", place.name),
             "they are beyond the section's count, so Flow123d does not read them");
  } else if (!place.closed) {
    scanner.warn(text::concat("the file ends without $End", place.name),
                 "it may have been cut short");
  }
}

std::string_view trailing_text(text::Scanner& line) {
  if (line.at_line_end()) [[likely]] {
    line.end_line();
    return {};
  }
  if (text::has_decimal_comma(text::Scanner(line).word())) line.expected("a number");
  return text::trim(line.line());
}

text::Scanner ReadTable::at(std::size_t row, std::size_t column) const {
  text::Scanner scanner = body_scanner(place);
  scanner.seek(first_row);
  for (scanner.skip_space(); row > 0; --row, scanner.skip_space()) scanner.line();
  for (; column > 0; --column, scanner.skip_blanks()) scanner.word();
  return scanner;
}

double ReadTable::number(std::size_t row, std::size_t column, std::string_view what) const {
  const std::span<const double> values = rows[row];
  if (column > values.size()) at(row, values.size() + 1).expected(what);
  return values[column - 1];
}

Id ReadTable::whole(std::size_t row, std::size_t column, std::string_view what) const {
  constexpr double largest_exact = 9e15;
  const double value = number(row, column, what);
  if (std::abs(value) > largest_exact || value != std::floor(value)) at(row, column).expected(what);
  return static_cast<Id>(value);
}

ReadTable read_table(io::ReadJob& job, const SectionPlace& place, const SectionKind& kind) {
  CountedRows counted =
      kind.counted ? open_rows(place) : CountedRows{body_scanner(place), text::all_rows};
  ReadTable table{place, counted.scanner.position()};
  Table& rows = table.rows;
  const std::size_t likely = kind.counted ? counted.count : text::count_line_ends(place.body);
  text::reserve_large(rows.ids, likely);
  text::reserve_large(rows.offsets, likely + 1);
  std::vector<std::pair<std::size_t, std::string_view>> texts;
  text::read_batches<TableBatch>(
      counted.scanner, counted.count, read_table_row, [&](const TableBatch& batch) {
        const Table& part = batch.rows;
        if (rows.size() == 0 && part.size() > 0) {
          const std::size_t guess = part.values.size() * likely / part.size();
          text::reserve_large(rows.values, std::min(guess, place.body.size() / 2));
        }
        rows.ids.insert(rows.ids.end(), part.ids.begin(), part.ids.end());
        for (std::size_t row = 1; row <= part.size(); ++row) {
          rows.offsets.push_back(rows.values.size() + part.offsets[row]);
        }
        rows.values.insert(rows.values.end(), part.values.begin(), part.values.end());
        texts.insert(texts.end(), batch.texts.begin(), batch.texts.end());
        table.second_column_is_whole &= batch.second_column_is_whole;
      });
  for (const auto& [row, raw] : texts) {
    rows.texts.emplace_hint(rows.texts.end(), row, place.source->text(raw));
  }
  if (kind.counted) {
    close_rows(job, place, counted.scanner);
  } else if (!place.closed) {
    counted.scanner.expected(text::concat("$End", kind.name));
  }
  return table;
}

Section read_section(io::ReadJob& job, const SectionPlace& place) {
  Section section{place.source->text(place.name), place.source->text(place.remark)};
  const SectionKind* kind = find_section_kind(place.name);
  if (kind != nullptr) {
    ReadTable table = read_table(job, place, *kind);
    check_stand_alone(table, *kind);
    section.name = kind->name;
    section.rows = std::move(table.rows);
    return section;
  }
  for (text::Scanner scanner(*place.source, place.body); !scanner.at_end();) {
    const std::string_view line = text::trim(scanner.line());
    if (!line.empty()) section.lines.push_back(place.source->text(line));
  }
  return section;
}

void read_table_file(io::ReadJob& job, Model& model) {
  const text::Source& source = *job.source();
  const Format format = *job.provenance().format;
  auto& file = model.native.get<TableFile>();
  bool fits = false;
  for (const SectionPlace& place : find_sections(source)) {
    const SectionKind* kind = find_section_kind(place.name);
    fits |= kind != nullptr && kind->format == format && kind->counted;
    file.sections.push_back(read_section(job, place));
  }
  if (fits) return;
  require_section(job, source,
                  format == Format::mtr   ? section::materials
                  : format == Format::tbc ? section::transport
                                          : section::concentrations);
}

}  // namespace gwio::flow123d
