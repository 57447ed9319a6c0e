#pragma once

#include <gwio/results.hpp>

#include <functional>

namespace gwio::ops {

/// The same steps, each changed when it is read, and their times multiplied. Null stays null.
std::shared_ptr<const Results> map_steps(std::shared_ptr<const Results> results,
                                         std::function<void(Step&)> change, double time_factor = 1);

}  // namespace gwio::ops
