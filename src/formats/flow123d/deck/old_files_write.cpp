#include "formats/flow123d/deck/old_files.hpp"
#include "formats/flow123d/files/boundary.hpp"
#include "formats/flow123d/files/element_data.hpp"
#include "formats/flow123d/files/materials.hpp"
#include "formats/flow123d/files/neighbours.hpp"
#include "formats/flow123d/tree/formula.hpp"

namespace gwio::flow123d {
namespace {

bool gives_the_sources(Cells& cells, std::string_view expression) {
  Formula formula(expression);
  const Column sources = cells.column(Quantity::water_source);
  bool fits = formula.fault().empty() && !sources.empty();
  for (Index e = 0; fits && e < sources.size(); ++e) {
    fits = !cells.computed[e] || sources[e] == formula(sampling_point(cells.model.mesh, e), 0);
  }
  if (!fits) {
    cells.report(Effect::dropped, "the formula of the sources",
                 "it no longer gives the model's values", Topic::settings);
  }
  return fits;
}

}  // namespace

OldFileNames write_old_files(Cells& cells, std::string_view source_formula) {
  io::WriteJob& job = cells.job;
  OldFileNames names;
  const auto open = [&](std::string& name, std::string_view ending) -> text::Output& {
    name = job.sibling_name(ending, forbidden_in_names);
    return job.open_sibling(name).finite_only();
  };
  write_materials(cells, open(names.materials, ".mtr"));
  names.mesh = cells.write_mesh();
  write_neighbours(cells, open(names.neighbours, ".ngh"));
  BoundaryWriter boundary = BoundaryWriter::for_model(cells);
  boundary.write_first_flow(open(names.boundary, ".bcd"));

  names.formula_fits = !source_formula.empty() && gives_the_sources(cells, source_formula);
  if (!names.formula_fits && has_element_data(cells, section::sources)) {
    write_element_data(cells, open(names.sources, ".src"), section::sources);
  }
  if (cells.model.physics.transient_flow) {
    const bool is_ini = cells.generation == Generation::ini;
    const bool has_place = is_ini && job.is_free(std::string(initial_pressure_file));
    if (has_place) names.pressure = initial_pressure_file;
    if (is_ini && !has_place) {
      cells.report(
          Effect::approximated, "the initial pressures",
          text::concat("Flow123d 1.6.7 reads ", initial_pressure_file,
                       ", which is another deck's; write each deck to a folder of its own"));
    }
    write_element_data(
        cells,
        has_place ? job.open_sibling(names.pressure).finite_only() : open(names.pressure, ".in"),
        section::pressure);
  }
  if (!cells.has_transport()) return names;
  write_element_data(cells, open(names.concentrations, ".tic"), section::concentrations);
  if (has_element_data(cells, section::substance_sources)) {
    write_element_data(cells, open(names.substance_sources, ".tso"), section::substance_sources);
  }
  names.transport_boundary = boundary.write_transport_files();
  names.transport_times = boundary.transport_times();
  return names;
}

}  // namespace gwio::flow123d
