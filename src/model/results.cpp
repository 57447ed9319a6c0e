#include <gwio/results.hpp>

#include "model/steps.hpp"

namespace gwio {
namespace {

class StoredResults : public Results {
 public:
  explicit StoredResults(std::vector<Step> steps) : steps_(std::move(steps)) {}

  std::size_t size() const override { return steps_.size(); }
  double time(std::size_t index) const override { return step_entry(steps_, index).time; }
  Step step(std::size_t index) const override { return step_entry(steps_, index); }

 private:
  std::vector<Step> steps_;
};

}  // namespace

std::shared_ptr<const Results> make_results(std::vector<Step> steps) {
  return std::make_shared<StoredResults>(std::move(steps));
}

}  // namespace gwio
