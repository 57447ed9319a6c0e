#include "formats/flow123d/boundary.hpp"
#include "formats/flow123d/con_schema.hpp"
#include "formats/flow123d/element_data.hpp"
#include "formats/flow123d/ini_file.hpp"
#include "formats/flow123d/materials.hpp"
#include "formats/flow123d/neighbours.hpp"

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

void write_material_file(io::WriteJob& job) {
  if (write_table_file(job)) return;
  Cells cells(job, Generation::ini);
  if (write_materials(cells, job.output())) {
    throw UnsupportedError("values vary within a region, so the materials need a mesh of their own",
                           "write a whole deck (femconv: --to flow123d)");
  }
}

}  // namespace
}  // namespace gwio::flow123d

namespace gwio::io {

std::vector<FormatEntry> flow123d_formats() {
  using namespace flow123d;
  const std::vector deck{Feature::mesh,       Feature::links,   Feature::sets,   Feature::fields,
                         Feature::conditions, Feature::species, Feature::problem};
  return {
      {{Format::flow123d, "flow123d", ".ini", "Flow123d 1.6 deck", true, deck},
       detect_ini,
       read_ini_deck,
       write_ini_deck,
       Form::cells},
      {{Format::con, "con", ".con", "Flow123d 1.7 or 1.8 deck", true, deck},
       detect_con,
       read_con_deck,
       write_con_deck,
       Form::cells},
      {{Format::ngh, "ngh", ".ngh", "Flow123d neighbours", true, {Feature::links}},
       detect_sections<Format::ngh>,
       read_neighbour_file,
       write_finite<write_neighbour_file>},
      {{Format::mtr, "mtr", ".mtr", "Flow123d materials", true, {Feature::fields}},
       detect_sections<Format::mtr>,
       read_table_file,
       write_finite<write_material_file>,
       Form::cells},
      {{Format::bcd, "bcd", ".bcd", "Flow123d flow conditions", true, {Feature::conditions}},
       detect_sections<Format::bcd>,
       read_boundary_file,
       write_finite<write_boundary_file>,
       Form::cells},
      {{Format::tbc, "tbc", ".tbc", "Flow123d transport conditions", true, {Feature::conditions}},
       detect_sections<Format::tbc>,
       read_table_file,
       write_finite<write_transport_file>,
       Form::cells},
      {{Format::element_data,
        "element-data",
        ".tic",
        "Flow123d sources and initial values",
        true,
        {Feature::fields}},
       detect_sections<Format::element_data>,
       read_table_file,
       write_finite<write_element_data_file>,
       Form::cells},
  };
}

}  // namespace gwio::io
