#include "formats/vtk/read/series.hpp"

#include "text/numbers.hpp"
#include "text/paths.hpp"
#include "text/strings.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace gwio::vtk {
namespace {

double time_of(const Document& list, pugi::xml_node entry) {
  const std::string stated = list.text(entry, "timestep");
  const std::optional<double> time = stated.empty() ? 0 : text::to_real(stated);
  if (!time || !std::isfinite(*time))
    list.fail(entry, "expected a time, found " + text::quoted(stated));
  return *time;
}

std::optional<FrameFile> find_file(io::ReadJob& job, const io::Reference& reference) {
  // The working folder may change before the frame is read.
  if (const auto path = job.find_on_disk(reference)) return FrameFile{text::absolute_path(*path)};
  if (io::SourcePointer held = job.try_open(reference)) return FrameFile{held->path(), held};
  return std::nullopt;
}

}  // namespace

std::vector<Frame> list_frames(io::ReadJob& job, const io::SourcePointer& source,
                               MissingFrames missing_frames) {
  struct Listed {
    Frame frame{};
    std::set<std::pair<std::string, std::string>> parts{};
    bool is_whole = true;
  };
  const Document list(source, "Collection");
  std::vector<Listed> listed;
  std::map<double, std::size_t> latest;
  std::optional<io::Reference> absent;
  for (const pugi::xml_node entry : list.body().children("DataSet")) {
    const double time = time_of(list, entry);
    // Times have few digits, so a part that comes again at its time starts another frame.
    const std::pair part(list.text(entry, "group"), list.text(entry, "part"));
    const auto [place, is_new] = latest.try_emplace(time);
    if (is_new || listed[place->second].parts.contains(part)) {
      place->second = listed.size();
      listed.push_back({{time}});
    }
    Listed& own = listed[place->second];
    own.parts.insert(part);
    const io::Reference reference{source.get(), list.place(entry), list.text(entry, "file")};
    if (std::optional<FrameFile> file = find_file(job, reference)) {
      own.frame.files.push_back(std::move(*file));
      continue;
    }
    own.is_whole = false;
    if (!absent) absent = reference;
  }
  std::vector<Frame> frames;
  for (Listed& one : listed) {
    if (one.is_whole) frames.push_back(std::move(one.frame));
  }
  // Opening it throws the error that says where the file was looked for.
  if (absent && (frames.empty() || missing_frames == MissingFrames::refused)) job.open(*absent);
  if (frames.empty()) list.fail(list.body(), "expected a DataSet in the collection, found none");
  if (absent) {
    job.skip(*source, absent->at, Topic::results,
             text::counted(listed.size() - frames.size(), "frame"),
             "files are missing, first " + text::quoted(absent->name));
  }
  std::stable_sort(frames.begin(), frames.end(),
                   [](const Frame& a, const Frame& b) { return a.time < b.time; });
  return frames;
}

void read_frame(const Frame& frame, const ReadOptions& options,
                const std::function<void(const Grid&)>& use) {
  const auto state = std::make_shared<text::ReadState>();
  state->monitor = text::Monitor({.threads = options.run.threads});
  state->limits = options.limits;
  state->code_page = options.code_page;
  std::vector<io::SourcePointer> files;
  for (const FrameFile& file : frame.files) {
    files.push_back(file.held ? std::make_shared<text::Source>(
                                    file.path, std::string(file.held->bytes()), state)
                              : std::make_shared<text::Source>(file.path, state));
  }
  // What was read from a file that got shorter is wrong, and so is any error that it led to.
  const auto require_whole = [&] {
    for (const auto& watch : state->watches) watch->require_whole();
  };
  try {
    use(Grid(files));
  } catch (const Error&) {
    require_whole();
    throw;
  }
  require_whole();
}

Grid open_frame(io::ReadJob& job, const Frame& frame) {
  std::vector<io::SourcePointer> files;
  for (const FrameFile& file : frame.files)
    files.push_back(file.held ? file.held : job.open_found(file.path));
  return Grid(files);
}

}  // namespace gwio::vtk
