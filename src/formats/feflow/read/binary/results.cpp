#include "formats/feflow/dac/arrays.hpp"
#include "formats/feflow/read/binary/records.hpp"
#include "model/steps.hpp"

#include <cmath>

namespace gwio::feflow {
namespace {

constexpr int directory_tag = 10'000;
constexpr int diagrams_tag = -2;

text::Scanner scanner_at(const text::Source& source, std::uint64_t offset) {
  return {source, source.bytes().substr(std::min<std::uint64_t>(offset, source.bytes().size()))};
}

class BinaryResults : public Results {
 public:
  BinaryResults(const Assembly& assembly, std::vector<StepDirectory::Entry> entries)
      : source_(assembly.job.source()),
        nodes_(assembly.model.mesh.nodes.size()),
        entries_(std::move(entries)) {
    Record record = record_of(*source_, 0);
    std::vector<Index> lengths;
    while (record.left() > sizeof(std::int32_t)) {
      source_->expand(record.place(), nodes_, entries_.size());
      lengths.push_back(static_cast<Index>(record.runs<double>(nodes_, false).size()));
    }
    arrays_ = found_arrays(assembly.all, lengths, *source_, record.place());
  }

  std::size_t size() const override { return entries_.size(); }
  double time(std::size_t index) const override { return step_entry(entries_, index).time; }

  Step step(std::size_t index) const override {
    const text::Source source = source_->for_one_step();
    Record record = record_of(source, index);
    Step step{entries_[index].number, entries_[index].time};
    for (const StepArray& array : arrays_)
      add_array(step, array, record.runs<double>(array.length), nodes_);
    record.require(record.left() <= sizeof(std::int32_t),
                   "expected as many arrays as in the first step, found more");
    return step;
  }

  Step partial_step(std::size_t index, const std::vector<std::string>& names) const override {
    const text::Source source = source_->for_one_step();
    Record record = record_of(source, index);
    Step step{entries_[index].number, entries_[index].time};
    const std::vector<bool> wanted = arrays_named(arrays_, names);
    for (std::size_t a = 0; a < wanted.size(); ++a) {
      std::vector<double> values = record.runs<double>(arrays_[a].length);
      if (wanted[a]) add_array(step, arrays_[a], std::move(values), nodes_);
    }
    return step;
  }

 private:
  Record record_of(const text::Source& source, std::size_t index) const {
    text::Scanner file = scanner_at(source, step_entry(entries_, index).offset);
    Record record(file);
    record.integer("a number of nodes", 1, static_cast<std::int64_t>(nodes_));
    return record;
  }

  io::SourcePointer source_;
  std::size_t nodes_;
  std::vector<StepDirectory::Entry> entries_;
  std::vector<StepArray> arrays_;
};

Diagrams diagrams_in(Record& record) {
  constexpr std::size_t name_length = 12;
  constexpr int most = std::numeric_limits<int>::max();
  Diagrams diagrams;
  diagrams.windows.resize(record.count("a number of windows", 12));
  diagrams.observation_points = record.integer("a number of observation points", 0, most);
  diagrams.wells.resize(record.count("a number of wells", 24));
  diagrams.windows_in_use = record.integer("a number of windows", 0, most);
  const std::size_t times = record.count("a number of times", 8);
  for (const auto member :
       {&Diagrams::Window::shown, &Diagrams::Window::order, &Diagrams::Window::curve_count}) {
    for (Diagrams::Window& window : diagrams.windows)
      window.*member = record.integer("a number for a window", -1, most);
  }
  diagrams.times = record.values<double>(times);
  for (std::size_t w = 1; w < diagrams.windows.size(); ++w) {
    Diagrams::Window& window = diagrams.windows[w];
    record.require(window.order < 0 || (window.curve_count >= 0 && times > 0),
                   "the number of curves makes no sense");
    for (int c = 0; window.order >= 0 && c < window.curve_count; ++c) {
      window.curves.push_back(
          {std::string(text::trim(record.wide_text(name_length))), record.array<float>(times)});
    }
  }
  for (const double flag : record.array<std::int32_t>(times))
    diagrams.skipped.push_back(flag != 0 ? 1 : 0);
  for (std::array<double, 3>& well : diagrams.wells) {
    for (double& value : well) value = record.next<double>();
  }
  diagrams.trailer = {0};
  return diagrams;
}

// The records after the last step. Real files have two more, with nothing in them.
void read_closing_records(text::Scanner file, Assembly& assembly) {
  for (text::Scanner ahead = file; skip_record(ahead);) {
    Record record(file);
    if (record.left() < sizeof(std::int32_t)) continue;
    const int tag = record.integer();
    try {
      if (tag == diagrams_tag) {
        const Diagrams diagrams = diagrams_in(record);
        assembly.model.native.get<Diagrams>() = diagrams;
      } else if (record.rest().find_first_not_of('\0') != std::string_view::npos) {
        assembly.skip(record.place(), Topic::results, text::concat("record ", tag),
                      "it probably holds more diagram data");
      }
    } catch (const ParseError& error) {
      assembly.skip(record.place(), Topic::results, "record -2 (DIAGRAMS)",
                    error.diagnostic().message);
      return;
    }
  }
}

}  // namespace

StepDirectory::StepDirectory(text::Scanner& file) {
  const text::Scanner start = file;
  if (file.binary<std::int32_t>(std::endian::big, "the directory of steps") != directory_tag) {
    start.fail("expected the directory of steps, found another record");
  }
  count_ = file.binary<std::uint32_t>(std::endian::big, "a number of steps");
  read_page(file);
}

void StepDirectory::read_page(text::Scanner& file) {
  const auto word = [&] {
    return file.binary<std::uint32_t>(std::endian::big, "the directory of steps");
  };
  const char* place = file.position();
  const std::size_t capacity = file.backed(word(), 16, "a number of steps", place);
  for (std::size_t i = 0; i < capacity; ++i) {
    Entry entry{word()};
    entry.offset |= std::uint64_t{word()} << 32U;
    entry.number = static_cast<std::int32_t>(word());
    const text::Scanner at_time = file;
    entry.time = file.binary<float>(std::endian::big, "a time");
    if (!std::isfinite(entry.time))
      at_time.fail(text::concat("expected a time, found ", entry.time));
    if (entry.offset == 0 || entries_.size() == count_) continue;
    if (!entries_.empty() && entry.offset <= entries_.back().offset)
      file.fail("expected the steps in the order of the file");
    entries_.push_back(entry);
  }
  next_page_ = word();
}

void StepDirectory::read_results(text::Scanner file, Assembly& assembly) {
  const text::Source& source = assembly.source;
  const auto offset_of = [&](const text::Scanner& at) {
    return static_cast<std::uint64_t>(at.position() - source.bytes().data());
  };
  std::map<std::uint64_t, const char*> page_ends;
  try {
    for (text::Scanner page = file; next_page_ >= offset_of(page);) {
      const std::uint64_t offset = next_page_;
      page = scanner_at(source, offset);
      read_page(page);
      page_ends[offset] = page.position();
    }
  } catch (const ParseError&) {
    // The steps of a page that is cut off are missing too, which is reported below.
    next_page_ = 0;
  }
  // Only the last step that starts within the file can be incomplete.
  std::erase_if(entries_,
                [&](const Entry& entry) { return entry.offset >= source.bytes().size(); });
  if (!entries_.empty()) {
    file = scanner_at(source, entries_.back().offset);
    if (!skip_record(file)) {
      entries_.pop_back();
      file.seek(file.end());
    }
  }
  if (entries_.size() < count_) {
    assembly.skip(file.position(), Topic::results,
                  text::concat("the last ", text::counted(count_ - entries_.size(), "step")),
                  "the file ends before they are complete");
  }
  if (const auto page = page_ends.find(offset_of(file)); page != page_ends.end())
    file.seek(page->second);
  read_closing_records(file, assembly);

  // The directory has times as floats, and the diagrams with all their digits.
  const auto* diagrams = assembly.model.native.find<Diagrams>();
  for (Entry& entry : entries_) {
    if (diagrams == nullptr || static_cast<std::uint64_t>(entry.number) >= diagrams->times.size())
      continue;
    const double time = diagrams->times[static_cast<std::size_t>(entry.number)];
    if (std::abs(time - entry.time) <= 1e-6 * std::abs(entry.time)) entry.time = time;
  }
  if (!entries_.empty())
    assembly.model.results = std::make_shared<BinaryResults>(assembly, std::move(entries_));
}

}  // namespace gwio::feflow
