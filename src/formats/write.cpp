#include "formats/adapt.hpp"
#include "formats/module.hpp"
#include "text/strings.hpp"

namespace gwio {
namespace {

namespace fs = std::filesystem;

// Of the formats with the path's suffix: the model's own, else the first.
Format format_for(const Model& model, const fs::path& path) {
  const std::string suffix = text::to_lower(text::to_utf8(path.extension()));
  std::vector<Format> fitting;
  std::vector<std::string> suffixes;
  for (const io::FormatEntry& row : io::format_table()) {
    suffixes.emplace_back(row.info.suffix);
    if (suffix.empty() || row.info.suffix != suffix) continue;
    if (row.info.format == model.source.format) return row.info.format;
    fitting.push_back(row.info.format);
  }
  // Files such as .fbc or .msh2 have no fixed suffix, and keep their format with it.
  const bool as_input = model.source.format && !model.source.files.empty() &&
                        model.source.files.front().extension() == path.extension();
  if (fitting.empty() && as_input) return *model.source.format;
  if (fitting.size() == 1 || (!fitting.empty() && fitting.front() == Format::msh41)) {
    return fitting.front();
  }
  std::string remedy = "name the format (femconv: --to";
  for (const Format format : fitting) {
    remedy += (format == fitting.front() ? " " : " or ") + std::string(name(format));
  }
  const std::string guess = fitting.empty() ? text::suggest(suffix, suffixes) : "";
  throw UnsupportedError({{text::to_utf8(path)},
                          "the suffix " + text::quoted(suffix) + " does not say what to write",
                          "",
                          (guess.empty() ? "" : guess + " Or ") + remedy + ")"});
}

// Where nothing can write the binary form again, the original is the only one.
void protect_binary_input(io::WriteJob& job) {
  const Provenance& source = job.model().source;
  if (!source.binary || !source.format || io::entry(*source.format).writes_binary) return;
  std::error_code error;
  if (job.options().files == nullptr && !source.files.empty() &&
      fs::equivalent(source.files.front(), job.path(), error)) {
    throw FileError({{text::to_utf8(job.path())},
                     "cannot write: it is the binary input, and gwio writes only the ASCII form",
                     "",
                     "choose another name for the output"});
  }
  if (!io::entry(job.format()).writes_binary) {
    job.report().add(Effect::noted, Topic::settings, "the encoding",
                     "the input is binary; the output is ASCII");
  }
}

}  // namespace

Report write(const Model& model, const fs::path& path, const WriteOptions& options) {
  const Format format = options.format ? *options.format : format_for(model, path);
  const io::FormatEntry& row = io::entry(format);
  validate(model);
  io::WriteJob job(model, path, format, options);
  protect_binary_input(job);
  io::adapt_model(job);
  row.write(job);
  return job.finish();
}

}  // namespace gwio
