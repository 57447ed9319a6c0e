#pragma once

#include "io/write_job.hpp"

namespace gwio::svg {

/// One field against time at each observation point. Throws ModelError without points or results.
void draw_chart(io::WriteJob& job, const std::string& title);

}  // namespace gwio::svg
