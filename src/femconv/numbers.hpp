#pragma once

// Numbers on the command line. Each function throws gwio::Error, which names the flag.

#include <gwio/io.hpp>
#include <gwio/table.hpp>

#include <cmath>

namespace femconv {

double real(const std::string& name, const std::string& word, double least = -HUGE_VAL);
unsigned whole(const std::string& name, const std::string& word, unsigned least,
               unsigned most = 1'000'000);
/// X,Y or X,Y,Z.
gwio::Probe probe_at(const std::string& word);
/// Like 9, 9.7 or 9.7.1.
gwio::VtkVersion vtk_version_named(const std::string& word);

}  // namespace femconv
