#include "formats/flow123d/deck/parts.hpp"
#include "formats/flow123d/files/sections.hpp"

#include <cmath>

namespace gwio::flow123d {

void write_heading(text::Buffer& out, const SectionKind& kind) {
  if (!kind.heading.empty())
    out << '$' << kind.heading << "\n1.0 0 8\n$End" << kind.heading << '\n';
}

void begin_section(text::Buffer& out, const SectionKind& kind, std::size_t count) {
  write_heading(out, kind);
  out << '$' << kind.name << '\n';
  if (kind.counted) out << count << '\n';
}

void end_section(text::Buffer& out, std::string_view name) { out << "$End" << name << '\n'; }

bool fits_row(std::string_view remark) {
  std::string first(remark.substr(0, remark.find_first_of(" \t#")));
  std::replace(first.begin(), first.end(), ',', '.');
  const bool is_number =
      std::isfinite(text::to_real(first).value_or(missing)) && remark[first.size() - 1] != ',';
  return !is_number && remark == text::trim(remark) && remark.find('\n') == std::string_view::npos;
}

bool keeps_words(std::string_view given, std::string_view written) {
  return given.find('\n') == std::string_view::npos && squeezed(written) == squeezed(given);
}

void end_row(text::Buffer& out, std::string_view remark) {
  if (!remark.empty() && fits_row(remark)) {
    out << ' ' << remark;
  } else if (!remark.empty()) {
    out << " (" << text::replace_unsafe(remark, "", ' ') << ')';
  }
  out << '\n';
}

void write_section(io::WriteJob& job, text::Output& out, const Section& section) {
  const Table& rows = section.rows;
  if (rows.offsets.size() != rows.size() + 1 || rows.offsets.back() != rows.values.size() ||
      !std::is_sorted(rows.offsets.begin(), rows.offsets.end())) {
    throw ModelError("section $" + section.name + " has offsets that do not fit its rows");
  }
  const auto safe = [&](std::string_view words, std::string_view forbidden, char replacement) {
    std::string changed = text::replace_unsafe(words, forbidden, replacement);
    if (!keeps_words(words, changed)) {
      job.report().add(Effect::approximated, Topic::naming, "text in $" + section.name,
                       "it would not be read back as it is");
    }
    return changed;
  };
  const std::string name = safe(section.name, " ", '_');
  out << '$' << name << (section.remark.empty() ? "" : " ") << safe(section.remark, "", ' ')
      << '\n';
  const SectionKind* kind = find_section_kind(name);
  if (kind != nullptr && kind->counted) out << rows.size() << '\n';
  out.rows(rows.size(), [&](text::Buffer& line, std::size_t row) {
    line << rows.ids[row];
    for (const double value : rows[row]) line << ' ' << value;
    end_row(line, rows.text(row));
  });
  for (const auto& remark : rows.texts) {
    if (!fits_row(remark.second)) safe("\n", "", ' ');
  }
  for (const std::string& line : section.lines) {
    const std::string plain = safe(line, "", ' ');
    out << (text::trim(plain).starts_with('$') ? safe(plain, "$", ' ') : plain) << '\n';
  }
  end_section(out, name);
}

bool write_table_file(io::WriteJob& job) {
  const auto* file = job.model().native.find<TableFile>();
  if (file == nullptr) return false;
  const SectionKind* leading = nullptr;
  for (const Section& section : file->sections) {
    const SectionKind* kind = find_section_kind(section.name);
    if (!leading && kind != nullptr && kind->format == job.format() && kind->counted)
      leading = kind;
  }
  if (leading == nullptr) return false;
  job.carried(*file);
  write_heading(job.output(), *leading);
  for (const Section& section : file->sections) write_section(job, job.output(), section);
  return true;
}

}  // namespace gwio::flow123d
