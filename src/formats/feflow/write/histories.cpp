#include "formats/feflow/schema/materials.hpp"
#include "formats/feflow/write/draft.hpp"

#include <gwio/query.hpp>

namespace gwio::feflow {
namespace {

void write_history(text::Output& out, const Draft& draft, const MaterialHistory& history,
                   const Field& field) {
  constexpr std::array kinds{ProblemClass::flow, ProblemClass::mass, ProblemClass::heat};
  const auto put = [&](std::initializer_list<Id> numbers) {
    out << text::Padded{static_cast<Id>(kinds.at(static_cast<std::size_t>(history.process))), 5};
    for (const Id number : numbers) out << ' ' << text::Padded{number, 5};
  };
  put({history.material, static_cast<Id>(field.times.size()),
       static_cast<Id>(history.interpolation), history.cyclic, history.active});
  out << "\nMM_ENTRY_DATA\n";
  const Unit unit = history_field(history.process, history.material, draft.header()).unit;
  const double scale = unit == Unit() ? 1 : factor_to(draft.model, field, unit);
  for (std::size_t level = 0; level < field.times.size(); ++level) {
    const double time = draft.in_days(field.times[level]);
    put({history.material});
    out << ' ' << aligned(time, 6) << ' ' << text::Padded{draft.header().elements, 6}
        << "\nData for parameter at time " << time << '\n';
    Column column(field.values(level).first(draft.header().elements));
    if (scale != 1) {
      for (double& value : column.changeable()) value *= scale;
    }
    write_value_list(out, column.values(), {6, draft.threads()});
  }
}

}  // namespace

void draft_histories(Draft& draft) {
  std::vector<std::pair<const MaterialHistory*, const Field*>> lists;
  for (const MaterialHistory& history : draft.all.settings.material_histories) {
    const Field* field = draft.find(Quantity::native, history.field, Location::elements);
    if (field == nullptr || field->times.empty() || field->components != 1) {
      draft.report(Effect::dropped, Topic::physics, "MMLIST " + history.field,
                   "the model has no such field with times");
      continue;
    }
    draft.job.carried(*field);
    lists.emplace_back(&history, field);
  }
  if (lists.empty()) return;
  draft.add(Keyword::material_histories, [&draft, lists](text::Output& out) {
    out << '\n'
        << text::Padded{static_cast<Id>(lists.size()), 5} << ' ' << draft.layout.history_place
        << '\n';
    for (const auto& list : lists) write_history(out, draft, *list.first, *list.second);
  });
}

}  // namespace gwio::feflow
