#pragma once

#include "io/write_job.hpp"

namespace gwio::svg {

void write_map(io::WriteJob& job);

}  // namespace gwio::svg
