#pragma once

// Whether a file has kept an edited model's numbers, in whichever form its format has for them.

#include <gwio/model.hpp>

#include <string>

namespace gwio::fuzz {

/// Empty if each field and condition of `written` has its values in `read_back`, or is named in the
/// report. Else the first that has changed. `poses_problem` says that the format is a simulation
/// program's, which may restate a parameter: the two are then compared in cell form.
std::string find_changed_value(const Model& written, const Model& read_back, Report report,
                               bool poses_problem);

}  // namespace gwio::fuzz
