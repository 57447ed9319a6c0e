#include "io/format_entry.hpp"
#include "text/strings.hpp"

namespace gwio::io {
namespace {

[[noreturn]] void refuse_unknown(const FormatTable& table, const text::Source& source) {
  const std::string_view bytes = source.bytes();
  const auto refuse = [&](const std::string& found, std::string remedy) {
    throw UnsupportedError(
        source.diagnose(bytes.data(), "expected a model file, found " + found, std::move(remedy)));
  };
  if (text::trim(bytes).empty()) refuse("an empty file", "");
  for (const std::string_view magic : {"PK\x03\x04", "\x1F\x8B", "7z\xBC\xAF", "Rar!"}) {
    if (bytes.starts_with(magic)) refuse("an archive", "unpack it first");
  }
  if (bytes.starts_with("version https://git-lfs")) {
    refuse("a Git LFS pointer", "fetch the file itself with 'git lfs pull'");
  }
  if (bytes.substr(0, 1024).find("<VTKFile") != std::string_view::npos) {
    refuse("a VTK file", "gwio writes VTK files, but does not read them");
  }
  throw UnsupportedError(source.diagnose(
      bytes.data(), text::concat("expected a ", table.families(), " file, found something else"),
      "if you know its format, name it with ReadOptions::format to see where reading fails"));
}

const FormatEntry& detect_format(const FormatTable& table, const text::Source& source) {
  const FormatEntry* possible = nullptr;
  for (const FormatEntry& row : table.rows()) {
    const Match match = row.detect == nullptr ? Match::no : row.detect(source);
    if (match == Match::certain) return row;
    if (match == Match::possible && possible == nullptr) possible = &row;
  }
  if (possible == nullptr) refuse_unknown(table, source);
  return *possible;
}

}  // namespace

Model FormatTable::read(ReadJob&& job) const {
  const std::optional<Format> wanted = job.options().format;
  const FormatEntry& format = wanted ? at(*wanted) : detect_format(*this, *job.source());
  if (format.read == nullptr) {
    throw UnsupportedError(job.source()->diagnose(
        nullptr, "the format " + text::quoted(format.info.name) + " can only be written"));
  }
  Model model;
  job.provenance().format = format.info.format;
  format.read(job, model);
  job.provenance().skipped.add(model.source.skipped);
  job.provenance().doubts = job.doubts();
  model.source = std::move(job.provenance());
  return model;
}

}  // namespace gwio::io
