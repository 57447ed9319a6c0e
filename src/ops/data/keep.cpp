#include "model/levels.hpp"
#include "model/steps.hpp"
#include "text/buffer.hpp"
#include "text/strings.hpp"

#include <gwio/operations.hpp>

#include <algorithm>

namespace gwio {

void keep_steps(Model& model, std::vector<std::size_t> positions) {
  move_levels_into_steps(model);
  const std::size_t count = model.results ? model.results->size() : 0;
  for (const std::size_t position : positions) {
    if (position < count) continue;
    throw ModelError(text::concat("there is no step ", position + 1, ": the model has ",
                                  text::counted(count, "result step")));
  }
  if (!model.results) return;
  model.results = chosen_steps(model.results, std::move(positions));
}

void keep_fields(Model& model, const std::vector<std::string>& names) {
  std::vector<std::string> known;
  const auto learn = [&](const std::vector<Field>& fields) {
    for (const Field& field : fields) known.insert(known.end(), {field.name, model.label(field)});
  };
  const auto among = [](const std::vector<std::string>& list, const std::string& name) {
    return std::find(list.begin(), list.end(), name) != list.end();
  };
  learn(model.fields);
  std::size_t steps_read = 0;
  for (const std::string& name : names) {
    while (!among(known, name) && model.results && steps_read < model.results->size()) {
      learn(model.results->step(steps_read++).fields);
    }
    if (among(known, name)) continue;
    throw ModelError("the model has no field " + text::quoted(name), text::suggest(name, known));
  }
  Model labels;
  labels.species = model.species;
  const auto filter = [names, labels, among](std::vector<Field>& fields) {
    std::erase_if(fields, [&](const Field& field) {
      return !among(names, field.name) && !among(names, labels.label(field));
    });
  };
  filter(model.fields);
  model.results = map_steps(model.results, [filter](Step& step) { filter(step.fields); });
}

}  // namespace gwio
