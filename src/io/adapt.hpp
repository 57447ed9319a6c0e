#pragma once

#include "io/format_entry.hpp"

namespace gwio::io {

/// Converts the job's model to the form that its format's family takes, unless it has that form.
void adapt_model(WriteJob& job);

}  // namespace gwio::io
