#pragma once

// Formats for viewing store results as fields with a level for each time step. Their readers keep
// those fields, and offer the same values as `Model::results` too. The fields are the values' home:
// the steps only mirror them, and a write makes the steps anew, so that edits reach the output.

#include <gwio/model.hpp>

#include <map>

namespace gwio {

/// The fields whose levels are steps, by label and location, with the file's number of each level.
/// Numbers tell apart the steps that share a time. Without them, levels count from 0.
using StepNumbers = std::map<std::pair<std::string, Location>, std::vector<Id>>;

/// Results that may mirror fields. `map_steps` passes that on, as its callers change both alike.
class MirroringResults : public Results {
 public:
  /// Null if the steps are values of their own.
  virtual const StepNumbers* mirrored() const = 0;
};

const StepNumbers* mirrored_fields(const Results* results);
inline bool steps_mirror_levels(const Model& model) {
  return mirrored_fields(model.results.get()) != nullptr;
}

/// Makes the model's results a mirror of these fields, or null if none of them has times.
/// In a step for which a field has no level, it has no values; but a parameter keeps its last.
void offer_levels_as_steps(Model& model, const StepNumbers& fields);

/// Makes mirrored steps the values' only home, and removes their fields. Others stay as they are.
void move_levels_into_steps(Model& model);

}  // namespace gwio
