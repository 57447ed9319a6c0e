#pragma once

#include "text/scanner.hpp"

#include <gwio/condition.hpp>
#include <gwio/feflow/options.hpp>

#include <optional>
#include <string_view>

namespace gwio::feflow {

/// The statements after the header, in the order in which FEFLOW 7 writes them.
enum class Keyword {
  scale,
  node,
  varnode,
  coor,
  xcoor,
  xyzcoor,
  elevations,
  corner,
  extents,
  element_groups,
  flow_conditions,
  flow_modulation,
  flow_initial,
  flow_materials,
  mass_conditions,
  mass_modulation,
  mass_initial,
  mass_materials,
  heat_conditions,
  heat_modulation,
  heat_initial,
  heat_materials,
  initial_time,
  steps,
  step_control,
  observations,
  nodal_distributions,
  elemental_distributions,
  species,
  series,
  material_histories,
  fences,
  slice_status,
  confined_top,
  gravity,
  projected_gravity,
  divergence,
  error_norm,
  anisotropy_from_layers,
  anisotropy_from_angles,
  dispersion_anisotropy,
  refinement,
  refinement_method,
  reference_values,
  physics,
  viscosity,
  unsaturated,
  density_polynomial,
  stages,
  fractures,
  dfe,
  heat_exchangers,
  splines,
  options,
  symmetric_solver,
  nonsymmetric_solver,
  solver_dump,
  node_sets,
  element_sets,
  face_sets,
  edge_sets,
  horizontal_face_sets,
  vertical_face_sets,
  horizontal_edge_sets,
  vertical_edge_sets,
  unknown,  ///< Has no spelling; this is where such statements go.
  metadata,
  supermesh,
  expressions,
  client,
  plugin,
  plugin_info,
  end,
};

std::string_view spelling(Keyword keyword);
Keyword find_keyword(std::string_view word);
std::vector<std::string> all_spellings();

/// The four statements that each process has.
enum class Aspect { conditions, modulation, initial, materials };

struct ProcessStatement {
  Process process = Process::flow;
  Aspect aspect = Aspect::conditions;
};

Keyword keyword_of(ProcessStatement statement);
std::optional<ProcessStatement> process_statement(Keyword keyword);
Keyword keyword_of(NumberedSet::Kind kind);
std::optional<NumberedSet::Kind> numbered_set_kind(Keyword keyword);

/// Whether the statement may come any number of times.
bool may_repeat(Keyword keyword);

/// Whether the text starts with a keyword that ends a plug-in's data even without an `@`.
bool ends_plugin(std::string_view text);

/// The keyword, known or not, that the text starts with; else nothing.
std::string_view keyword_at(std::string_view text);

/// The start of the first line after `from` that has no white space in column 1, or `end`.
const char* next_unindented_line(const char* from, const char* end);

/// Takes what is left of the statement that the scanner is in, and leaves it at the next keyword.
text::Scanner take_statement(text::Scanner& scanner);

/// Whole lines, of which none can be taken for a keyword.
std::string indented_lines(std::string_view lines);

/// UTF-8 text in whole lines that end in LF.
std::string plain_lines(const text::Source& source, std::string_view raw);

/// Within a line, a carriage return parts words as a blank does; at its end, it is left out.
std::string without_returns(std::string lines);

}  // namespace gwio::feflow
