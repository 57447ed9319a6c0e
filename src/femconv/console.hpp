#pragma once

// What all commands print in the same way.

#include "femconv/arguments.hpp"

#include <nlohmann/json.hpp>

namespace femconv {

using Json = nlohmann::ordered_json;

/// A line on standard output. Control characters in it, which may come from a file, become `?`.
void print_line(std::string_view line);
void print_json(const Json& answer);
/// Columns as wide as their widest cell.
void print_table(const std::vector<std::vector<std::string>>& rows, std::string_view indent = "");

/// From now on lines and tables go to standard error, since standard output carries a file.
void keep_standard_output_clear();

/// On standard error.
void print_note(std::string_view line);
void print_diagnostic(const gwio::Diagnostic& diagnostic, gwio::Severity severity);
void print_report(const gwio::Report& report);

/// Warnings, a progress bar on a terminal, and cancelling on an interrupt.
gwio::RunOptions console_options(const Arguments& arguments);
void clear_progress();

Json to_json(const gwio::Report& report);
Json to_json(const std::vector<gwio::Difference>& differences);
void print_differences(const std::vector<gwio::Difference>& differences);

/// "1 node", "2 nodes".
std::string counted(std::size_t count, std::string_view noun);

}  // namespace femconv
