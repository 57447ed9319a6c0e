#include "formats/vtk/module.hpp"

#include "formats/svg/map.hpp"
#include "formats/vtk/condition_cells.hpp"
#include "formats/vtk/hdf/series.hpp"
#include "formats/vtk/marks.hpp"
#include "formats/vtk/mesh_arrays.hpp"
#include "formats/vtk/read/model.hpp"
#include "model/units.hpp"
#include "ops/data/moving.hpp"
#include "text/strings.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <gwio/vtk.hpp>

namespace gwio::vtk {
namespace {

using io::is_symmetric_tensor;

// Results come before parameters, and among each, what a hydrogeologist looks at first.
int interest_of(const Field& field, bool is_result) {
  const bool is_vector =
      field.quantity == Quantity::darcy_velocity || field.quantity == Quantity::user;
  if (field.components != 1 && !is_vector) return 0;
  constexpr std::array favourites{Quantity::conductivity_x, Quantity::conductivity,
                                  Quantity::transmissivity, Quantity::darcy_velocity,
                                  Quantity::pressure_head,  Quantity::hydraulic_head,
                                  Quantity::temperature,    Quantity::concentration};
  const auto* found = std::find(favourites.begin(), favourites.end(), field.quantity);
  const int rank = found == favourites.end() ? 1 : 2 + static_cast<int>(found - favourites.begin());
  return rank + (is_result ? 1 + static_cast<int>(favourites.size()) : 0);
}

const Model& model_to_show(io::WriteJob& job) {
  if (job.options().condition_cells) job.adopt(condition_cells(job.model(), job.report()));
  return io::prepare_for_viewing(job);
}

class Frames {
 public:
  explicit Frames(io::WriteJob& job)
      : job_(job),
        model_(model_to_show(job)),
        names_(job.report()),
        shared_(mesh_arrays(job, names_)) {
    if (model_.mesh.nodes.empty()) {
      throw UnsupportedError("a VTK file needs a mesh, and the model has none",
                             "merge its data into a model that has one, with gwio::merge_data");
    }
    const std::size_t first_field = shared_.size();
    for (const Field& field : model_.fields) {
      job.carried(field);
      if (field.times.empty()) shared_.push_back(array_of(field, 0, names_));
    }
    add_structure_arrays(model_, names_, shared_);
    for (std::size_t i = first_field; i < shared_.size(); ++i)
      shared_[i].marks = {{mark::fixed, "1"}};
  }

  std::size_t step_count() const { return model_.results ? model_.results->size() : 0; }

  /// Those of the result steps or, without any, those at which the model's data change.
  std::vector<double> times() const {
    std::vector<double> times;
    for (std::size_t i = 0; i < step_count(); ++i) times.push_back(model_.results->time(i));
    if (!times.empty()) return times;
    std::set<double> changes;
    const auto note = [&](const std::vector<double>& levels) {
      for (const double time : levels) {
        if (std::isfinite(time)) changes.insert(time);
      }
    };
    for (const Field& field : model_.fields) note(field.times);
    for (const Condition& condition : model_.conditions) note(condition.times);
    if (changes.empty()) return {model_.time.start};
    return {changes.begin(), changes.end()};
  }

  /// Reports the levels that no frame at these times shows.
  void report_unseen_levels(const std::vector<double>& times) {
    for (const Field& field : model_.fields) {
      std::set<std::size_t> seen;
      for (const double time : times) seen.insert(field.level_at(time));
      if (seen.size() == field.level_count()) continue;
      job_.report().add(Effect::dropped, Topic::results,
                        "some times of field " + model_.label(field),
                        job_.format() == Format::vtu ? one_time : "no frame falls in them");
    }
  }

  const std::vector<Array>& shared() const { return shared_; }

  /// Calls `use` with the arrays that are a frame's own. They last only for that call.
  template <class Use>
  void with_arrays(std::size_t index, double time, Use use) {
    io::UniqueNames names = names_;
    std::vector<Array> own;
    Step step;
    if (step_count() > 0) {
      step = io::step_for_viewing(model_, index);
      io::report_step_conditions(job_, step);
    }
    if (step_count() > 0 || job_.format() == Format::pvd) {
      Array& when = own.emplace_back(Section::field_data, "TimeValue", std::vector{time});
      if (!lacks_time_unit(model_)) when.unit = symbol(model_.time_unit);
      if (step_count() > 0) when.marks = {{mark::step, std::to_string(step.number)}};
    }
    for (const Field& field : step.fields)
      own.emplace_back(array_of(field, time, names)).interest = interest_of(field, true);
    for (const Field& field : model_.fields) {
      if (!field.times.empty()) own.push_back(array_of(field, time, names));
    }
    const std::vector<Field> conditions = io::condition_fields(job_, time);
    // Most items have no condition, so these would colour little of a whole mesh.
    for (const Field& field : conditions)
      own.emplace_back(array_of(field, time, names)).interest =
          job_.options().condition_cells ? 1 : 0;
    use(own);
  }

  void write(text::Output& out, std::size_t index, double time) {
    with_arrays(index, time, [&](std::vector<Array>& own) {
      std::vector<Array*> arrays;
      for (std::vector<Array>* list : {&own, &shared_}) {
        for (Array& array : *list) arrays.push_back(&array);
      }
      write_grid(out, model_.mesh, arrays, job_.options().encoding, job_.monitor().threads());
    });
  }

  static constexpr const char* one_time = "a .vtu holds one time; a .pvd holds all";

 private:
  Array array_of(const Field& field, double time, io::UniqueNames& names) {
    const Location on = field.on == Location::nodes ? Location::nodes : Location::elements;
    const Section section = on == Location::nodes ? Section::point_data : Section::cell_data;
    const std::string label = model_.label(field);
    if (label.empty()) {
      job_.report().add(Effect::defaulted, Topic::naming, "the name of a field",
                        "it has none, so its array is 'field'");
    }
    const std::string name = names.make(label.empty() ? "field" : label, on);
    const std::size_t level = field.level_at(time);
    Array array(section, name, field.values(level), field.components);
    if (field.on != on || is_symmetric_tensor(field)) {
      const Field moved = field.on == on ? field : ops::on_elements(model_.mesh, field);
      std::vector<double> values(moved.values(level).begin(), moved.values(level).end());
      // VTK lists yz before xz.
      for (std::size_t i = 0; is_symmetric_tensor(field) && i < values.size(); i += 6) {
        std::swap(values[i + 4], values[i + 5]);
      }
      array = Array(section, name, std::move(values), field.components);
    }
    if (field.on != on) {
      job_.report().add(Effect::approximated, Topic::physics, "field " + label,
                        "each cell has the mean of its sides or nodes");
    }
    array.interest = interest_of(field, false);
    array.unit = field.unit.symbol();
    if (field.unit.factor_to(field.unit.si()) != 1) {
      job_.report().add(Effect::noted, Topic::results, field.unit.symbol(),
                        "values keep their units; WriteOptions::si converts them");
    }
    return array;
  }

  io::WriteJob& job_;
  const Model& model_;
  io::UniqueNames names_;
  std::vector<Array> shared_;
};

void write_vtu(io::WriteJob& job) {
  Frames frames(job);
  const std::vector<double> times = frames.times();
  // Of a run, its end; of a model that is yet to run, its start.
  const std::size_t index = frames.step_count() > 0 ? times.size() - 1 : 0;
  if (frames.step_count() > 1) {
    job.report().add(Effect::dropped, Topic::results, "all steps but the last", Frames::one_time);
  }
  frames.report_unseen_levels({times[index]});
  frames.write(job.output(), index, times[index]);
}

void write_pvd(io::WriteJob& job) {
  Frames frames(job);
  const std::vector<double> times = frames.times();
  frames.report_unseen_levels(times);
  text::Buffer list;
  for (std::size_t i = 0; i < times.size(); ++i) {
    job.monitor().progress("writing steps",
                           static_cast<double>(i) / static_cast<double>(times.size()));
    const std::string file = job.sibling_name("_" + text::zero_padded(i, 4) + ".vtu");
    text::Output& out = job.open_sibling(file);
    frames.write(out, i, times[i]);
    out.close();
    list << "<DataSet timestep=\"" << times[i] << R"(" part="0" file=")" << text::escape_xml(file)
         << "\"/>\n";
  }
  job.output() << "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n"
               << "<Collection>\n"
               << list.view() << "</Collection>\n</VTKFile>\n";
}

void write_vtkhdf(io::WriteJob& job) {
  Frames frames(job);
  const std::vector<double> times = frames.times();
  frames.report_unseen_levels(times);
  hdf::Series series(job.output(), frames.shared());
  for (std::size_t i = 0; i < times.size(); ++i) {
    job.monitor().progress("writing steps",
                           static_cast<double>(i) / static_cast<double>(times.size()));
    frames.with_arrays(i, times[i],
                       [&](const std::vector<Array>& own) { series.add_step(times[i], own); });
  }
  series.finish();
}

std::vector<io::FormatEntry> rows() {
  const std::vector carries{Feature::mesh, Feature::sets, Feature::fields, Feature::species,
                            Feature::results};
  const auto row = [](FormatInfo info, io::Match (*detect)(const text::Source&),
                      void (*write)(io::WriteJob&)) {
    return io::FormatEntry{.info = std::move(info),
                           .detect = detect,
                           .read = read_model,
                           .write = write,
                           .takes_steps = true};
  };
  return {
      row(io::describe(Format::vtu, ".vtu", "VTK grid for ParaView, at one time", carries),
          detect_vtu, write_vtu),
      row(io::describe(Format::pvd, ".pvd", "VTK time series: a .vtu for each step", carries),
          detect_pvd, write_pvd),
      {.info = io::describe(Format::vtkhdf, ".vtkhdf",
                            "VTK time series in one file, with the mesh once", carries),
       .write = write_vtkhdf,
       .signature = "\x89HDF",
       .takes_steps = true},
      {.info = io::describe(Format::svg, ".svg", "Map of a 2D model, a slice or a supermesh", {}),
       .write = svg::write_map,
       .signature = "<svg ",
       .takes_steps = true},
  };
}

}  // namespace

const io::FormatTable& table() {
  static const io::FormatTable formats("VTK", rows());
  return formats;
}

template <class>
Model read(const std::filesystem::path& path, const ReadOptions& options) {
  return table().read({path, options});
}

template <class>
Report write(const Model& model, const std::filesystem::path& path, const WriteOptions& options) {
  return table().write(model, path, options);
}

template Model read<>(const std::filesystem::path&, const ReadOptions&);
template Report write<>(const Model&, const std::filesystem::path&, const WriteOptions&);

}  // namespace gwio::vtk
