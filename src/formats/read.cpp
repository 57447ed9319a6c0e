#include "formats/module.hpp"
#include "text/strings.hpp"

namespace gwio {
namespace {

[[noreturn]] void refuse_unknown(const text::Source& source) {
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
      bytes.data(), "expected a FEFLOW, Gmsh, Flow123d or FTRANS file, found none of these",
      "if you know its format, name it (femconv: --from) to see where reading fails"));
}

const io::FormatEntry& detect_format(const text::Source& source) {
  const io::FormatEntry* possible = nullptr;
  for (const io::FormatEntry& row : io::format_table()) {
    const io::Match match = row.detect == nullptr ? io::Match::no : row.detect(source);
    if (match == io::Match::certain) return row;
    if (match == io::Match::possible && possible == nullptr) possible = &row;
  }
  if (possible == nullptr) refuse_unknown(source);
  return *possible;
}

Model run_reader(io::ReadJob& job) {
  const std::optional<Format> wanted = job.options().format;
  const io::FormatEntry& format = wanted ? io::entry(*wanted) : detect_format(*job.source());
  if (format.read == nullptr) {
    throw UnsupportedError(job.source()->diagnose(
        nullptr, "the format " + text::quoted(format.info.name) + " can only be written"));
  }
  Model model;
  job.provenance().format = format.info.format;
  format.read(job, model);
  job.provenance().skipped.add(model.source.skipped);
  model.source = std::move(job.provenance());
  return model;
}

}  // namespace

Model read(const std::filesystem::path& path, const ReadOptions& options) {
  io::ReadJob job(path, options);
  return run_reader(job);
}

Model read_memory(std::string_view bytes, const ReadOptions& options,
                  const std::filesystem::path& name) {
  io::ReadJob job(name, std::string(bytes), options);
  return run_reader(job);
}

}  // namespace gwio
