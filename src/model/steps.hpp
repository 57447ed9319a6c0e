#pragma once

#include <gwio/results.hpp>

#include <functional>

namespace gwio {

/// The same steps, each changed when it is read, and their times multiplied. Null stays null.
std::shared_ptr<const Results> map_steps(std::shared_ptr<const Results> results,
                                         std::function<void(Step&)> change, double time_factor = 1);

/// The steps at these positions, which must exist.
std::shared_ptr<const Results> chosen_steps(std::shared_ptr<const Results> results,
                                            std::vector<std::size_t> positions);

}  // namespace gwio
