#pragma once

#include <gwio/condition.hpp>

#include <memory>
#include <string>
#include <vector>

namespace gwio {

/// The state of a simulation at one time.
struct Step {
  Id number = 0;
  double time = 0;  ///< In `Model::time_unit`.
  std::vector<Field> fields{};
  std::vector<Condition> conditions{};  ///< Constrained conditions, as they then stood.

  /// The first field of that quantity, for that species if one is given; null if there is none.
  const Field* find(Quantity quantity, std::optional<Index> species = {}) const {
    for (const Field& field : fields) {
      if (field.quantity == quantity && (!species || field.species == species)) return &field;
    }
    return nullptr;
  }
};

/// A sequence of steps, each made when it is asked for, so that all need not fit in memory.
///
/// The library's own results may be asked for steps any number of times, and from several threads
/// at once. They throw ModelError for an index from `size()` on, and ParseError for a damaged step.
class GWIO_API Results {
 public:
  virtual ~Results() = default;
  virtual std::size_t size() const = 0;
  virtual double time(std::size_t index) const = 0;
  virtual Step step(std::size_t index) const = 0;
  /// A step with at least those of its fields that have these names. The other fields and the
  /// conditions may be left unread, which is quicker.
  virtual Step partial_step(std::size_t index, const std::vector<std::string>& /*names*/) const {
    return step(index);
  }
};

/// Results that are held in memory.
GWIO_API std::shared_ptr<const Results> make_results(std::vector<Step> steps);

}  // namespace gwio
