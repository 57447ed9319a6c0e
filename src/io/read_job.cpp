#include "io/read_job.hpp"

#include "text/paths.hpp"
#include "text/strings.hpp"

#include <algorithm>

namespace gwio::io {
namespace {

namespace fs = std::filesystem;

std::shared_ptr<text::ReadState> make_state(const ReadOptions& options) {
  auto state = std::make_shared<text::ReadState>();
  state->monitor = text::Monitor(options.run);
  state->limits = options.limits;
  state->code_page = options.code_page;
  return state;
}

std::vector<fs::path> list_folder(const fs::path& folder) {
  std::vector<fs::path> paths;
  std::error_code error;
  for (fs::directory_iterator at(folder.empty() ? "." : folder, error);
       !error && at != fs::directory_iterator(); at.increment(error)) {
    paths.push_back(folder / at->path().filename());
  }
  std::sort(paths.begin(), paths.end());
  return paths;
}

// Decks made on Windows spell their files in any letter case. Empty unless just one name fits.
fs::path find_ignoring_case(const fs::path& path) {
#ifdef _WIN32
  // The system has ignored case already, and the parts of a network path would not join again.
  if (path.has_root_directory()) return {};
#endif
  fs::path found;
  std::error_code error;
  for (const fs::path& part : path) {
    if (fs::exists(found / part, error)) {
      found /= part;
      continue;
    }
    std::vector<fs::path> matches = list_folder(found);
    std::erase_if(matches, [&](const fs::path& other) {
      return !text::equal_ignoring_case(text::to_utf8(other.filename()), text::to_utf8(part));
    });
    if (matches.size() != 1) return {};
    found = matches.front();
  }
  return found;
}

}  // namespace

ReadJob::ReadJob(const fs::path& path, const ReadOptions& options)
    : options_(&options), state_(make_state(options)), on_disk_(options.files == nullptr) {
  source_ = load(path, state_);
  if (!source_) throw FileError({{text::to_utf8(path)}, "cannot open: there is no such file"});
  provenance_.files.push_back(path);
}

ReadJob::ReadJob(const fs::path& name, std::string bytes, const ReadOptions& options)
    : options_(&options),
      state_(make_state(options)),
      on_disk_(false),
      source_(std::make_shared<text::Source>(name, std::move(bytes), state_)) {}

ReadJob::~ReadJob() { state_->monitor.detach(); }

SourcePointer ReadJob::peek(const fs::path& path) const {
  const std::shared_ptr<text::ReadState> silent = make_state(*options_);
  silent->monitor.detach();
  return load(path, silent);
}

SourcePointer ReadJob::load(const fs::path& path,
                            const std::shared_ptr<text::ReadState>& state) const {
  if (on_disk_) return std::make_shared<text::Source>(path, state);
  auto bytes = options_->files == nullptr ? std::nullopt : options_->files->load(path);
  return bytes ? std::make_shared<text::Source>(path, std::move(*bytes), state) : nullptr;
}

fs::path ReadJob::input_dir() const {
  return options_->input_dir.value_or(source_->path().parent_path() / "input");
}

fs::path ReadJob::locate(const Reference& reference) const {
  std::string name = reference.name;
  std::replace(name.begin(), name.end(), '\\', '/');
  constexpr std::string_view variable = "${INPUT}";
  const std::size_t at = name.find(variable);
  if (at != std::string::npos && (at == 0 || name.substr(0, at) == "./")) {
    const std::size_t rest = name.find_first_not_of('/', at + variable.size());
    return input_dir() / text::path_from_utf8(name.substr(std::min(rest, name.size())));
  }
  if (at != std::string::npos) {
    name.replace(at, variable.size(), text::to_utf8(options_->input_dir.value_or("input")));
  }
  while (name.starts_with("./")) name.erase(0, name.find_first_not_of('/', 1));
  return reference.folder.value_or(reference.from->path().parent_path()) /
         text::path_from_utf8(name);
}

void ReadJob::check_confinement(const Reference& reference, const fs::path& path) const {
  if (!options_->confine_to_folder) return;
  const auto resolved = [&](const fs::path& other) {
    const fs::path full = "." / other;
    return on_disk_ ? text::resolved_path(full) : full.lexically_normal();
  };
  const auto is_inside = [&](const fs::path& folder) {
    const fs::path way = resolved(path).lexically_relative(resolved(folder));
    return !way.empty() && *way.begin() != "..";
  };
  if (is_inside(source_->path().parent_path())) return;
  if (options_->input_dir && is_inside(*options_->input_dir)) return;
  throw FileError(reference.from->diagnose(
      reference.at, "expected a file in the deck's folder, found " + text::quoted(reference.name),
      "reading is confined to that folder"));
}

// Empty if the name is none, or if the disk has no such file.
fs::path ReadJob::resolve(const Reference& reference) const {
  if (reference.name.empty() || reference.name.find('\0') != std::string::npos) return {};
  fs::path path = locate(reference);
  check_confinement(reference, path);
  std::error_code error;
  if (on_disk_ && !fs::exists(path, error)) {
    path = find_ignoring_case(path);
    if (!path.empty()) check_confinement(reference, path);
  }
  return path;
}

std::optional<fs::path> ReadJob::find_on_disk(const Reference& reference) {
  const fs::path path = on_disk_ ? resolve(reference) : fs::path();
  if (path.empty()) return std::nullopt;
  return provenance_.files.emplace_back(path);
}

SourcePointer ReadJob::try_open(const Reference& reference) {
  const fs::path path = resolve(reference);
  if (path.empty()) return nullptr;
  try {
    SourcePointer source = load(path, state_);
    if (source) provenance_.files.push_back(path);
    return source;
  } catch (const FileError& fault) {
    throw FileError(reference.from->diagnose(
        reference.at, text::quoted(reference.name) + ": " + fault.diagnostic().message));
  }
}

SourcePointer ReadJob::open(const Reference& reference) {
  if (SourcePointer source = try_open(reference)) return source;
  const bool uses_variable = reference.name.find("${INPUT}") != std::string::npos;
  throw FileError(reference.from->diagnose(
      reference.at,
      "expected the name of a file that exists, found " + text::quoted(reference.name),
      "it was looked for at " + text::replace_unsafe(text::to_utf8(locate(reference)), "", '?') +
          (uses_variable ? "; ReadOptions::input_dir sets ${INPUT}" : "")));
}

std::vector<fs::path> ReadJob::neighbours() const {
  const fs::path folder = source_->path().parent_path();
  std::vector<fs::path> paths;
  if (on_disk_) {
    paths = list_folder(folder);
    std::error_code error;
    std::erase_if(paths, [&](const fs::path& path) { return !fs::is_regular_file(path, error); });
  } else if (const auto* memory = dynamic_cast<const MemoryFiles*>(options_->files)) {
    for (const auto& file : memory->contents) {
      const fs::path path = text::path_from_utf8(file.first);
      if (path.parent_path() == folder.lexically_normal()) paths.push_back(path);
    }
  }
  std::erase_if(
      paths, [&](const fs::path& path) { return path.filename() == source_->path().filename(); });
  return paths;
}

void ReadJob::skip(const text::Source& source, const char* at, Topic topic,
                   const std::string& subject, const std::string& reason) {
  source.warn(at, "skipped " + subject + ": " + reason);
  provenance_.skipped.add(Effect::dropped, topic, subject, reason);
}

}  // namespace gwio::io
