#include "formats/feflow/schema/materials.hpp"
#include "formats/feflow/write/draft.hpp"
#include "ops/data/moving.hpp"

namespace gwio::feflow {
namespace {

const Field* initial_field(const Draft& draft, Process process, Index copy) {
  const Quantity quantity = unknown_of(process).initial;
  const Field* on_nodes = draft.find(quantity, "", Location::nodes, species_of(process, copy));
  return on_nodes != nullptr
             ? on_nodes
             : draft.find(quantity, "", Location::elements, species_of(process, copy));
}

void write_initial(text::Output& out, const Draft& draft, Process process, Index copy) {
  const Unknown& unknown = unknown_of(process);
  const Unit unit{std::string(unknown.unit)};
  const Field* given = initial_field(draft, process, copy);
  Field moved;
  Column column;
  if (given != nullptr) {
    if (given->on == Location::elements) {
      moved = ops::on_nodes(draft.model.mesh, *given);
      draft.report(Effect::approximated, Topic::discretisation,
                   "field " + draft.model.label(*given), "each node gets the mean of its elements");
    }
    const Field& field = given->on == Location::elements ? moved : *given;
    column = draft.column(field, unit, 0, draft.listed_nodes(field));
    if (column.empty()) draft.job.dropped(*given, "its unit does not convert to " + unit.symbol());
    draft.job.carried(*given);
  }
  if (column.empty() || (draft.is_new(process, copy) && has_gaps(column.values()))) {
    const bool is_steady = process == Process::flow
                               ? draft.header().time_mode != TimeMode::transient
                               : draft.header().time_mode == TimeMode::steady;
    if (!is_steady)
      draft.report(Effect::defaulted, Topic::physics, std::string(name(unknown.initial)),
                   "0 where it is missing");
    std::vector<double>& values = column.changeable();
    values.resize(draft.header().nodes, 0);
    replace_missing(values, 0);
  }
  out << '\n';
  write_value_list(out, column.values(), draft.result_form());
}

}  // namespace

void draft_initial_values(Draft& draft) {
  for (const Process process : all_processes) {
    const Keyword keyword = keyword_of({process, Aspect::initial});
    const bool turns_transient = draft.header().time_mode != draft.layout.header.time_mode;
    bool any = draft.is_new(process) || draft.wants(keyword) || turns_transient;
    for (Index copy = 0; copy < draft.header().copies(process); ++copy)
      any = any || initial_field(draft, process, copy) != nullptr;
    for (Index copy = 0; any && copy < draft.header().copies(process); ++copy) {
      draft.add(keyword, [&draft, process, copy](text::Output& out) {
        write_initial(out, draft, process, copy);
      });
    }
  }
}

}  // namespace gwio::feflow
