#pragma once

#include "formats/feflow/read/assembly.hpp"
#include "io/write_job.hpp"

namespace gwio::feflow {

/// Reads what follows END in an ASCII .dac, once the assembly is finished.
void read_results(text::Scanner scanner, Assembly& assembly);

void write_dac(io::WriteJob& job);

}  // namespace gwio::feflow
