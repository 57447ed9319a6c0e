#pragma once

#include <gwio/results.hpp>

#include <functional>

namespace gwio {

[[noreturn]] void refuse_step(std::size_t index, std::size_t count);

/// What a `Results` keeps for one of its steps. Throws ModelError if there is no such step.
template <class Entry>
const Entry& step_entry(const std::vector<Entry>& entries, std::size_t index) {
  if (index >= entries.size()) refuse_step(index, entries.size());
  return entries[index];
}

/// The same steps, each changed when it is read, and their times multiplied. Null stays null.
std::shared_ptr<const Results> map_steps(std::shared_ptr<const Results> results,
                                         std::function<void(Step&)> change, double time_factor = 1);

/// The steps at these positions, which must exist.
std::shared_ptr<const Results> chosen_steps(std::shared_ptr<const Results> results,
                                            std::vector<std::size_t> positions);

}  // namespace gwio
