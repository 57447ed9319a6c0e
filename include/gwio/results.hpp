#pragma once

#include <gwio/condition.hpp>

#include <memory>
#include <vector>

namespace gwio {

/// The state of a simulation at one time.
struct Step {
  Id number = 0;
  double time = 0;  ///< In `Model::time_unit`.
  std::vector<Field> fields{};
  std::vector<Condition> conditions{};  ///< Constrained conditions, as they then stood.
};

/// A sequence of steps, each made when it is asked for, so that all need not fit in memory.
class GWIO_API Results {
 public:
  virtual ~Results() = default;
  virtual std::size_t size() const = 0;
  virtual double time(std::size_t index) const = 0;
  virtual Step step(std::size_t index) const = 0;
};

/// Results that are held in memory.
GWIO_API std::shared_ptr<const Results> make_results(std::vector<Step> steps);

}  // namespace gwio
