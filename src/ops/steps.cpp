#include "ops/steps.hpp"

#include "text/buffer.hpp"
#include "text/strings.hpp"

#include <gwio/operations.hpp>

#include <algorithm>
#include <numeric>

namespace gwio {
namespace {

class StepView : public Results {
 public:
  StepView(std::shared_ptr<const Results> base, std::vector<std::size_t> positions,
           std::function<void(Step&)> change, double time_factor)
      : base_(std::move(base)),
        positions_(std::move(positions)),
        change_(std::move(change)),
        time_factor_(time_factor) {}

  std::size_t size() const override { return positions_.size(); }
  double time(std::size_t index) const override {
    return base_->time(positions_.at(index)) * time_factor_;
  }
  Step step(std::size_t index) const override {
    Step step = base_->step(positions_.at(index));
    step.time *= time_factor_;
    if (change_) change_(step);
    return step;
  }

 private:
  std::shared_ptr<const Results> base_;
  std::vector<std::size_t> positions_;
  std::function<void(Step&)> change_;
  double time_factor_;
};

}  // namespace

std::shared_ptr<const Results> ops::map_steps(std::shared_ptr<const Results> results,
                                              std::function<void(Step&)> change,
                                              double time_factor) {
  if (!results) return results;
  std::vector<std::size_t> all(results->size());
  std::iota(all.begin(), all.end(), std::size_t{0});
  return std::make_shared<StepView>(std::move(results), std::move(all), std::move(change),
                                    time_factor);
}

void keep_steps(Model& model, std::vector<std::size_t> positions) {
  const std::size_t count = model.results ? model.results->size() : 0;
  for (const std::size_t position : positions) {
    if (position < count) continue;
    throw ModelError(text::concat("there is no step ", position + 1, ": the model has ",
                                  text::counted(count, "result step")));
  }
  if (!model.results) return;
  model.results = std::make_shared<StepView>(model.results, std::move(positions), nullptr, 1);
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
  model.results = ops::map_steps(model.results, [filter](Step& step) { filter(step.fields); });
}

}  // namespace gwio
