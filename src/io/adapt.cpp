#include "io/adapt.hpp"

#include "forms/forms.hpp"
#include "io/format_entry.hpp"
#include "ops/mesh/coincidence.hpp"

#include <algorithm>

namespace gwio::io {
namespace {

bool has_conditions_on(const Model& model, Location on) {
  return std::any_of(model.conditions.begin(), model.conditions.end(),
                     [&](const Condition& condition) { return condition.items.on == on; });
}

bool has_only_simplices(const Mesh& mesh) {
  return std::all_of(mesh.types.begin(), mesh.types.end(), [](ElementType type) {
    return type == ElementType::tetrahedron || type == ElementType::triangle ||
           type == ElementType::line || type == ElementType::point;
  });
}

}  // namespace

void adapt_model(const FormatTable& table, WriteJob& job) {
  const Model& model = job.model();
  if (model.mesh.nodes.empty()) return;
  const Form form = job.entry().form;
  const FormatEntry* source = table.find(model.source.format);
  const Form given = source != nullptr ? source->form : Form::any;
  if (const auto node = form == Form::any ? std::nullopt : ops::first_infinite_node(model.mesh)) {
    throw ModelError(
        text::concat("node ", model.mesh.node_ids[*node], " has a coordinate that is not finite"));
  }
  Report& report = job.report();
  if (form == Form::nodes && (given == Form::cells || given == Form::fractures ||
                              has_conditions_on(model, Location::sides))) {
    job.adopt(forms::to_node_form(model, report));
  } else if (form == Form::cells && (given != form || !has_only_simplices(model.mesh) ||
                                     has_conditions_on(model, Location::nodes))) {
    Model cells = to_cell_form(model, report);
    forms::weld_joints(cells, report);
    job.adopt(std::move(cells));
  } else if (form == Form::fractures && (given != form || !has_only_simplices(model.mesh))) {
    job.adopt(forms::to_fracture_form(model, report));
  }
}

}  // namespace gwio::io
