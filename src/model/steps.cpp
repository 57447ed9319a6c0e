#include "model/steps.hpp"
#include "model/levels.hpp"
#include "text/buffer.hpp"
#include "text/strings.hpp"

#include <numeric>

#include <gwio/error.hpp>

namespace gwio {
namespace {

class StepView : public MirroringResults {
 public:
  StepView(std::shared_ptr<const Results> base, std::vector<std::size_t> positions,
           std::function<void(Step&)> change, double time_factor)
      : base_(std::move(base)),
        positions_(std::move(positions)),
        change_(std::move(change)),
        time_factor_(time_factor) {}

  // A choice of steps no longer has all levels.
  const StepNumbers* mirrored() const override {
    return change_ ? mirrored_fields(base_.get()) : nullptr;
  }
  std::size_t size() const override { return positions_.size(); }
  double time(std::size_t index) const override {
    return base_->time(step_entry(positions_, index)) * time_factor_;
  }
  Step step(std::size_t index) const override {
    Step step = base_->step(step_entry(positions_, index));
    step.time *= time_factor_;
    if (change_) change_(step);
    return step;
  }
  Step partial_step(std::size_t index, const std::vector<std::string>& names) const override {
    // A change may need any field.
    if (change_ || time_factor_ != 1) return step(index);
    return base_->partial_step(step_entry(positions_, index), names);
  }

 private:
  std::shared_ptr<const Results> base_;
  std::vector<std::size_t> positions_;
  std::function<void(Step&)> change_;
  double time_factor_;
};

}  // namespace

void refuse_step(std::size_t index, std::size_t count) {
  throw ModelError(text::concat("there is no step index ", index, ": the results have ",
                                text::counted(count, "step")));
}

std::shared_ptr<const Results> map_steps(std::shared_ptr<const Results> results,
                                         std::function<void(Step&)> change, double time_factor) {
  if (!results) return results;
  std::vector<std::size_t> all(results->size());
  std::iota(all.begin(), all.end(), std::size_t{0});
  return std::make_shared<StepView>(std::move(results), std::move(all), std::move(change),
                                    time_factor);
}

std::shared_ptr<const Results> chosen_steps(std::shared_ptr<const Results> results,
                                            std::vector<std::size_t> positions) {
  return std::make_shared<StepView>(std::move(results), std::move(positions), nullptr, 1);
}

}  // namespace gwio
