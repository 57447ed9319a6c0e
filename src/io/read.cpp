#include "io/format_entry.hpp"
#include "model/levels.hpp"
#include "text/strings.hpp"

namespace gwio::io {
namespace {

bool is_archive(std::string_view bytes) {
  for (const std::string_view magic : {"PK\x03\x04", "\x1F\x8B", "7z\xBC\xAF", "Rar!"}) {
    if (bytes.starts_with(magic)) return true;
  }
  constexpr std::size_t tar_mark = 257;
  return bytes.size() > tar_mark && bytes.substr(tar_mark).starts_with("ustar") &&
         bytes[tar_mark - 1] == '\0';
}

[[noreturn]] void refuse_unknown(const FormatTable& table, const text::Source& source) {
  const std::string_view bytes = source.bytes();
  const auto refuse = [&](const std::string& found, std::string remedy) {
    throw UnsupportedError(
        source.diagnose(bytes.data(), "expected a model file, found " + found, std::move(remedy)));
  };
  if (text::trim(bytes).empty()) refuse("an empty file", "");
  if (is_archive(bytes)) refuse("an archive", "unpack it first");
  if (bytes.starts_with("version https://git-lfs")) {
    refuse("a Git LFS pointer", "fetch the file itself with 'git lfs pull'");
  }
  if (bytes.starts_with("# vtk DataFile")) {
    refuse("a legacy VTK file", "have ParaView or meshio save it as a .vtu");
  }
  throw UnsupportedError(source.diagnose(
      bytes.data(), text::concat("expected a ", table.families(), " file, found something else"),
      "if you know its format, name it with ReadOptions::format to see where reading fails"));
}

const FormatEntry& detect_format(const FormatTable& table, const text::Source& source) {
  // An archive that is not compressed holds the text that a format is known by.
  if (is_archive(source.bytes())) refuse_unknown(table, source);
  const FormatEntry* possible = nullptr;
  for (const FormatEntry& row : table.rows()) {
    const Match match = row.detect == nullptr ? Match::no : row.detect(source);
    if (match == Match::certain) return row;
    if (match == Match::possible && possible == nullptr) possible = &row;
  }
  if (possible == nullptr) refuse_unknown(table, source);
  return *possible;
}

Model read_model(const FormatTable& table, ReadJob& job) {
  const std::optional<Format> wanted = job.options().format;
  const FormatEntry& format = wanted ? table.at(*wanted) : detect_format(table, *job.source());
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

using Watches = std::vector<std::shared_ptr<const text::FileWatch>>;

// What was read from a file that got shorter is wrong, and so is any error that it led to.
template <class Read>
auto from_whole_files(const Watches& watches, Read read) {
  std::optional<decltype(read())> result;
  std::exception_ptr failure;
  try {
    result = read();
  } catch (...) {
    failure = std::current_exception();
  }
  for (const auto& watch : watches) watch->require_whole();
  if (failure) std::rethrow_exception(failure);
  return std::move(*result);
}

// Steps are read long after the model.
class WatchedResults : public Results {
 public:
  WatchedResults(std::shared_ptr<const Results> base, Watches watches)
      : base_(std::move(base)), watches_(std::move(watches)) {}

  std::size_t size() const override { return base_->size(); }
  double time(std::size_t index) const override { return base_->time(index); }
  Step step(std::size_t index) const override {
    return from_whole_files(watches_, [&] { return base_->step(index); });
  }
  Step partial_step(std::size_t index, const std::vector<std::string>& names) const override {
    return from_whole_files(watches_, [&] { return base_->partial_step(index, names); });
  }

 private:
  std::shared_ptr<const Results> base_;
  Watches watches_;
};

}  // namespace

Model FormatTable::read(ReadJob&& job) const {
  Model model = from_whole_files(job.watches(), [&] { return read_model(*this, job); });
  if (model.results && !steps_mirror_levels(model) && !job.watches().empty())
    model.results = std::make_shared<WatchedResults>(model.results, job.watches());
  return model;
}

}  // namespace gwio::io
