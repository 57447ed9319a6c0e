#pragma once

#include <string>
#include <string_view>

namespace gwio::fuzz {

/// The input is a script that edits a model and writes it. Empty if each edit either leaves a valid
/// model or throws a gwio::Error and leaves it as it was, and if each write either throws one or
/// gives a file that has the model's values but for the reported losses. Else what went wrong.
std::string find_edit_fault(std::string_view script);

}  // namespace gwio::fuzz
