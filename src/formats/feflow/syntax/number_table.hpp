#pragma once

// Arrays of reals, twelve to a line, with a comma after each.

#include "text/output.hpp"
#include "text/scanner.hpp"

#include <span>

namespace gwio::feflow {

/// Takes any number of values to a line, but the last must end its line.
void read_number_table(text::Scanner& scanner, std::span<double> values, std::string_view what);

/// Passes a table without parsing it. False, with the scanner where it was, unless the table has
/// just the lines and the commas that FEFLOW writes.
bool skip_number_table(text::Scanner& scanner, std::size_t count);

/// One real and the comma after it, if there is one. The scanner must allow commas.
double read_listed_real(text::Scanner& scanner, std::string_view what);

/// Writes `count` values that lie `stride` apart.
void write_number_table(text::Output& out, const double* values, std::size_t count,
                        std::size_t stride, unsigned decimals);

}  // namespace gwio::feflow
