#include "io/adapt.hpp"
#include "io/format_entry.hpp"
#include "io/sparing.hpp"
#include "text/strings.hpp"

#include <algorithm>
#include <array>

namespace gwio::io {
namespace {

namespace fs = std::filesystem;

// Such a suffix is no slip of the finger, however near it is to one of ours.
bool is_well_known(std::string_view suffix) {
  constexpr auto known = std::to_array<std::string_view>(
      {".asc", ".bin",  ".cfg",  ".conf", ".csv",     ".dar",  ".dat", ".dbf",  ".dem",  ".doc",
       ".dwg", ".dxf",  ".e",    ".exo",  ".geojson", ".gif",  ".gml", ".gpx",  ".grd",  ".h5",
       ".inp", ".jpg",  ".json", ".kml",  ".log",     ".mat",  ".med", ".mesh", ".nam",  ".nc",
       ".obj", ".off",  ".out",  ".pdf",  ".ply",     ".png",  ".pos", ".prj",  ".pvtu", ".shp",
       ".shx", ".smhx", ".stl",  ".tec",  ".tif",     ".tiff", ".tsv", ".txt",  ".vti",  ".vtm",
       ".vtp", ".vtr",  ".vts",  ".xdmf", ".xls",     ".xlsx", ".xmf", ".xml",  ".xyz",  ".zip"});
  return std::find(known.begin(), known.end(), suffix) != known.end();
}

// Of the formats with the path's suffix: the model's own, else the first.
Format format_for(const FormatTable& table, const Model& model, const fs::path& path) {
  const std::string suffix = text::to_lower(text::to_utf8(path.extension()));
  std::vector<Format> fitting;
  std::vector<std::string> suffixes;
  for (const FormatEntry& row : table.rows()) {
    suffixes.emplace_back(row.info.suffix);
    if (suffix.empty() || row.info.suffix != suffix) continue;
    if (row.info.format == model.source.format) return row.info.format;
    fitting.push_back(row.info.format);
  }
  // Files such as .fbc or .msh2 have no fixed suffix, and keep their format with it.
  const bool as_input =
      table.find(model.source.format) != nullptr && !model.source.files.empty() &&
      text::equal_ignoring_case(text::to_utf8(model.source.files.front().extension()), suffix);
  if (fitting.empty() && as_input) return *model.source.format;
  if (fitting.size() == 1 || (!fitting.empty() && fitting.front() == Format::msh41)) {
    return fitting.front();
  }
  std::string remedy = "name the format with WriteOptions::format";
  for (const Format format : fitting) {
    remedy += (format == fitting.front() ? " " : " or ") + std::string(name(format));
  }
  const std::string guess =
      fitting.empty() && !is_well_known(suffix) ? text::suggest(suffix, suffixes) : "";
  throw UnsupportedError({{text::to_utf8(path)},
                          "the suffix " + text::quoted(suffix) + " does not say what to write",
                          "",
                          (guess.empty() ? "" : guess + " Or ") + remedy});
}

// Where nothing can write the binary form again, the original is the only one.
void protect_binary_input(const FormatTable& table, WriteJob& job) {
  const Provenance& source = job.model().source;
  const FormatEntry* given = table.find(source.format);
  if (!source.binary || (given != nullptr && given->writes_binary)) return;
  std::error_code error;
  if (job.options().files == nullptr && !source.files.empty() &&
      fs::equivalent(source.files.front(), job.path(), error)) {
    throw FileError({{text::to_utf8(job.path())},
                     "cannot write: it is the binary input, and gwio writes only the ASCII form",
                     "",
                     "choose another name for the output"});
  }
  if (!job.entry().writes_binary) {
    job.report().add(Effect::noted, Topic::settings, "the encoding",
                     "the input is binary; the output is ASCII");
  }
}

const FormatEntry& writer_for(const FormatTable& table, const Model& model, const fs::path& path,
                              const WriteOptions& options) {
  if (!options.format && text::equal_ignoring_case(text::to_utf8(path.extension()), ".gz")) {
    throw UnsupportedError({{text::to_utf8(path)},
                            "gwio reads gzipped files, but does not write them",
                            "",
                            "leave out '.gz', and compress the file afterwards"});
  }
  const Format format = options.format ? *options.format : format_for(table, model, path);
  const FormatEntry& row = table.at(format);
  if (row.write == nullptr) {
    throw UnsupportedError(
        {{text::to_utf8(path)}, "the format " + text::quoted(row.info.name) + " can only be read"});
  }
  return row;
}

Report carry_out(const FormatTable& table, WriteJob& job) {
  validate(job.model());
  protect_binary_input(table, job);
  require_replaceable(table, job);
  adapt_model(job);
  job.entry().write(job);
  return job.finish();
}

}  // namespace

Report FormatTable::write(const Model& model, const fs::path& path,
                          const WriteOptions& options) const {
  WriteJob job(model, path, writer_for(*this, model, path, options), options);
  return carry_out(*this, job);
}

Report FormatTable::write_and_release(Model model, const fs::path& path,
                                      const WriteOptions& options) const {
  WriteJob job(model, path, writer_for(*this, model, path, options), options);
  job.may_take(model);
  return carry_out(*this, job);
}

}  // namespace gwio::io
