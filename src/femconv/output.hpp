#pragma once

#include "femconv/console.hpp"

namespace femconv {

/// Writes the second file, and prints the report, or adds it to `answer` and prints that.
/// `earlier` is what the command did before.
Status write_output(gwio::Model model, const Arguments& arguments, gwio::Report earlier,
                    Json answer = Json::object());

}  // namespace femconv
