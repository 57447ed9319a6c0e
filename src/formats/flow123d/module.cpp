#include "formats/flow123d/module.hpp"

#include "formats/flow123d/files/boundary.hpp"
#include "formats/flow123d/files/element_data.hpp"
#include "formats/flow123d/files/materials.hpp"
#include "formats/flow123d/files/neighbours.hpp"
#include "formats/flow123d/ini/file.hpp"
#include "formats/flow123d/records/schema.hpp"

#include <gwio/flow123d.hpp>

namespace gwio::flow123d {
namespace {

template <Format format>
io::Match detect_sections(const text::Source& source) {
  return format_of_sections(source) == format ? io::Match::certain : io::Match::no;
}

template <void (*write)(io::WriteJob&)>
void write_finite(io::WriteJob& job) {
  job.output().finite_only();
  write(job);
}

// What is kept of a control file is in the deck's own unit of time, so the rest must stay in it.
TimeUnit deck_time_unit(const Model& model) {
  const bool has_control =
      model.native.find<IniFile>() != nullptr || model.native.find<DeckTree>() != nullptr;
  return has_control ? model.time_unit : TimeUnit::second;
}

TimeUnit in_seconds(const Model& /*model*/) { return TimeUnit::second; }

void write_material_file(io::WriteJob& job) {
  if (write_table_file(job)) return;
  Cells cells(job, Generation::ini);
  if (write_materials(cells, job.output())) {
    throw UnsupportedError("values vary within a region, so the materials need a mesh of their own",
                           "write a whole deck: WriteOptions::format flow123d");
  }
}

std::vector<io::FormatEntry> rows() {
  const std::vector deck{Feature::mesh,       Feature::links,   Feature::sets,   Feature::fields,
                         Feature::conditions, Feature::species, Feature::problem};
  return {
      {io::describe(Format::flow123d, ".ini", "Flow123d 1.6 deck", deck), detect_ini, read_ini_deck,
       write_ini_deck, &forms::cell_form, deck_time_unit},
      {io::describe(Format::con, ".con", "Flow123d 1.7 or 1.8 deck", deck), detect_con,
       read_con_deck, write_con_deck, &forms::cell_form, deck_time_unit},
      {io::describe(Format::yaml, ".yaml", "Flow123d deck, from version 2 on", deck), detect_yaml,
       read_yaml_deck, write_yaml_deck, &forms::cell_form, in_seconds},
      {io::describe(Format::ngh, ".ngh", "Flow123d neighbours", {Feature::links}),
       detect_sections<Format::ngh>, read_neighbour_file, write_finite<write_neighbour_file>},
      {io::describe(Format::mtr, ".mtr", "Flow123d materials", {Feature::fields}),
       detect_sections<Format::mtr>, read_table_file, write_finite<write_material_file>,
       &forms::cell_form, deck_time_unit},
      {io::describe(Format::bcd, ".bcd", "Flow123d flow conditions", {Feature::conditions}),
       detect_sections<Format::bcd>, read_boundary_file, write_finite<write_boundary_file>,
       &forms::cell_form, deck_time_unit},
      {io::describe(Format::tbc, ".tbc", "Flow123d transport conditions", {Feature::conditions}),
       detect_sections<Format::tbc>, read_table_file, write_finite<write_transport_file>,
       &forms::cell_form, deck_time_unit},
      {io::describe(Format::element_data, ".tic", "Flow123d sources and initial values",
                    {Feature::fields}),
       detect_sections<Format::element_data>, read_table_file,
       write_finite<write_element_data_file>, &forms::cell_form, deck_time_unit},
  };
}

}  // namespace

const io::FormatTable& table() {
  static const io::FormatTable formats("Flow123d", rows());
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

}  // namespace gwio::flow123d
