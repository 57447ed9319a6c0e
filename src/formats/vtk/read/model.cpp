#include "formats/vtk/read/model.hpp"

#include "formats/vtk/marks.hpp"
#include "formats/vtk/mesh_file.hpp"
#include "formats/vtk/read/names.hpp"
#include "formats/vtk/read/series.hpp"
#include "formats/vtk/read/structure.hpp"
#include "model/steps.hpp"
#include "text/numbers.hpp"
#include "text/strings.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace gwio::vtk {
namespace {

std::optional<DataArray> time_array(const Grid& grid) {
  for (const DataArray& array : grid.field_data()) {
    if (array.name() == "TimeValue" && array.has_numbers()) return array;
  }
  return std::nullopt;
}

Id step_number(const Grid& grid, std::size_t position) {
  const std::optional<DataArray> time = time_array(grid);
  const auto stated =
      time ? text::to_integer(time->node.attribute(mark::step).value()) : std::nullopt;
  return stated.value_or(static_cast<Id>(position));
}

void read_time_unit(const Grid& grid, Model& model) {
  model.time_unit_stated = false;
  const std::optional<DataArray> time = time_array(grid);
  if (!time || time->unit().empty()) return;
  using enum TimeUnit;
  for (const TimeUnit unit : {second, minute, hour, day, year}) {
    if (Unit(time->unit()).factor_to(Unit(std::string(symbol(unit)))) != 1) continue;
    model.time_unit = unit;
    model.time_unit_stated = true;
    return;
  }
  time->fail("has " + text::quoted(time->unit()) +
             " in place of a unit of time: s, min, h, d or a");
}

void skip_unread(io::ReadJob& job, const Grid& grid) {
  const auto skip = [&](const DataArray& array, const char* reason) {
    job.skip(array.document->source(), array.document->place(array.node), Topic::results,
             "the array " + text::quoted(array.name()), reason);
  };
  for (const DataArray& array : grid.unread())
    skip(array, "it does not have numbers on points or cells");
  for (const DataArray& array : grid.field_data()) {
    if (array.name() != "TimeValue" && !is_set_list(array.name()))
      skip(array, "it is field data, on neither points nor cells");
  }
}

// The arrays that are not among `others`, with the meanings of their names.
std::vector<Field> read_fields(const Grid& grid, const ArrayNames& others,
                               std::vector<Species>& species) {
  std::vector<Field> fields;
  for (const GridArray& array : grid.arrays()) {
    if (!others.contains({array.name, array.on})) fields.push_back(grid.field(array));
  }
  interpret_names(fields, species);
  return fields;
}

// Reads all but the steps. Returns the arrays that it used, and gives the others as fields.
ArrayNames read_first_frame(io::ReadJob& job, const Grid& grid, Model& model,
                            std::vector<Field>& changing) {
  model.mesh = grid.mesh();
  read_time_unit(grid, model);
  skip_unread(job, grid);
  const ArrayNames structure = read_structure(grid, model);
  std::vector<Field> fields = read_fields(grid, structure, model.species);
  ArrayNames used = structure;
  auto field = fields.begin();
  for (const GridArray& array : grid.arrays()) {
    if (structure.contains({array.name, array.on})) continue;
    const bool is_fixed = array.first().has(mark::fixed);
    if (is_fixed) used.insert({array.name, array.on});
    (is_fixed ? model.fields : changing).push_back(std::move(*field++));
  }
  return used;
}

class FrameSteps : public Results {
 public:
  FrameSteps(std::vector<Frame> frames, Grid first, ArrayNames fixed, std::vector<Species> species,
             const ReadOptions& options)
      : frames_(std::move(frames)),
        first_(std::move(first)),
        fixed_(std::move(fixed)),
        species_(std::move(species)) {
    options_.limits = options.limits;
    options_.code_page = options.code_page;
    options_.run.threads = options.run.threads;
  }

  std::size_t size() const override { return frames_.size(); }
  double time(std::size_t index) const override { return step_entry(frames_, index).time; }

  Step step(std::size_t index) const override {
    Step step{0, time(index)};
    std::vector<Species> species = species_;
    read_frame(frames_[index], options_, [&](const Grid& grid) {
      if (!grid.is_stored_like(first_))
        read_frame(frames_.front(), options_,
                   [&](const Grid& first) { grid.require_mesh_of(first); });
      step.number = step_number(grid, index);
      step.fields = read_fields(grid, fixed_, species);
    });
    // The model has only the first frame's species, so a later one stays in the field's name.
    for (Field& field : step.fields) {
      if (!field.species || *field.species < species_.size()) continue;
      field.name += "/" + (species[*field.species].name.empty() ? std::to_string(*field.species + 1)
                                                                : species[*field.species].name);
      field.quantity = Quantity::user;
      field.species.reset();
    }
    return step;
  }

 private:
  std::vector<Frame> frames_;
  Grid first_;
  ArrayNames fixed_;
  std::vector<Species> species_;
  ReadOptions options_;
};

void read_collection(io::ReadJob& job, Model& model) {
  std::vector<Frame> frames = list_frames(job, job.source(), MissingFrames::skipped);
  Grid first = open_frame(job, frames.front());
  std::vector<Field> changing;
  ArrayNames fixed = read_first_frame(job, first, model, changing);
  model.results = std::make_shared<FrameSteps>(std::move(frames), std::move(first),
                                               std::move(fixed), model.species, job.options());
}

void read_single(io::ReadJob& job, Model& model) {
  const Grid grid({job.source()});
  Step step{step_number(grid, 0)};
  read_first_frame(job, grid, model, step.fields);
  const std::optional<DataArray> time = time_array(grid);
  if (!time) {
    model.fields.insert(model.fields.begin(), std::make_move_iterator(step.fields.begin()),
                        std::make_move_iterator(step.fields.end()));
    return;
  }
  step.time = time->values<double>(1).front();
  if (!std::isfinite(step.time)) time->fail("has a time that is not finite");
  std::vector<Step> steps;
  steps.push_back(std::move(step));
  model.results = make_results(std::move(steps));
}

}  // namespace

io::Match detect_vtu(const text::Source& source) {
  const std::string_view type = file_type(source);
  if (type.empty() || type == "Collection") return io::Match::no;
  if (type == "UnstructuredGrid") return io::Match::certain;
  throw UnsupportedError(source.diagnose(
      type.data(), "expected an unstructured grid, found VTK's " + text::quoted(type),
      "in ParaView, apply Append Datasets or Merge Blocks, and save a .vtu"));
}

io::Match detect_pvd(const text::Source& source) {
  return file_type(source) == "Collection" ? io::Match::certain : io::Match::no;
}

bool is_vtk(const text::Source& source) {
  return file_type(source) == "UnstructuredGrid" || file_type(source) == "Collection";
}

void read_model(io::ReadJob& job, Model& model) {
  if (job.provenance().format == Format::pvd) return read_collection(job, model);
  read_single(job, model);
}

void read_file(io::ReadJob& job, const io::SourcePointer& source, Model& model) {
  model.time_unit_stated = false;
  if (detect_pvd(*source) == io::Match::no) {
    const Grid grid({source});
    model.mesh = grid.mesh();
    for (const GridArray& array : grid.arrays()) model.fields.push_back(grid.field(array));
    return;
  }
  const std::vector<Frame> frames = list_frames(job, source, MissingFrames::refused);
  const Grid first = open_frame(job, frames.front());
  model.mesh = first.mesh();
  std::map<std::tuple<std::string, Location, unsigned>, std::size_t> places;
  const auto add_levels = [&](const Grid& grid, double time) {
    for (const GridArray& array : grid.arrays()) {
      Field level = grid.field(array);
      const auto [place, is_new] =
          places.try_emplace({level.name, level.on, level.components}, model.fields.size());
      if (is_new)
        model.fields.push_back(
            {level.name, level.quantity, level.on, level.unit, level.components});
      Field& field = model.fields[place->second];
      field.times.push_back(time);
      field.data.insert(field.data.end(), level.data.begin(), level.data.end());
    }
  };
  // A list may name one file any number of times, and its bytes back only its first reading.
  std::set<std::filesystem::path> seen;
  for (const Frame& frame : frames) {
    const auto is_new = [&](const FrameFile& file) {
      return seen.insert(file.path.lexically_normal()).second;
    };
    const bool repeats = !std::all_of(frame.files.begin(), frame.files.end(), is_new);
    read_frame(frame, job.options(), [&](const Grid& grid) {
      if (!grid.is_stored_like(first)) grid.require_mesh_of(first);
      for (const GridArray& array : grid.arrays()) {
        const std::size_t items =
            array.on == Location::nodes ? model.mesh.nodes.size() : model.mesh.element_count();
        if (repeats) source->expand(nullptr, items, array.first().components());
      }
      add_levels(grid, frame.time);
    });
  }
}

}  // namespace gwio::vtk
