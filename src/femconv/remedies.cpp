#include "femconv/remedies.hpp"

#include <array>
#include <string_view>

namespace femconv {
namespace {

struct Spelling {
  std::string_view in_library;
  std::string_view on_command_line;
};

// A name comes before any that it starts with.
constexpr auto spellings = std::to_array<Spelling>({
    {"ElementFilter::dimensions", "--dimensions"},
    {"Limits::entities", "--limit entities=N"},
    {"Limits::expansion", "--limit expansion=N"},
    {"Limits::include_depth", "--limit include_depth=N"},
    {"Limits::inflated_size", "--limit inflated_size=N"},
    {"Limits::nesting_depth", "--limit nesting_depth=N"},
    {"ReadOptions::code_page", "--code-page"},
    {"ReadOptions::deck_time_unit", "--units"},
    {"ReadOptions::deck", "--deck"},
    {"ReadOptions::format", "--from"},
    {"ReadOptions::input_dir", "--input-dir"},
    {"SolveOptions::flow_only", "--flow-only"},
    {"SolveOptions::native", "--native"},
    {"SolveOptions::scheme", "--scheme"},
    {"TableOptions::fields", "--fields"},
    {"TableOptions::probes", "--at"},
    {"TableOptions::sets", "--sets"},
    {"TableOptions::slice", "--slice"},
    {"TableOptions::steps", "--steps"},
    {"VerifyOptions::via", "--via"},
    {"WriteOptions::contour_interval", "--contours"},
    {"WriteOptions::crs", "--crs"},
    {"WriteOptions::map_field", "--field"},
    {"WriteOptions::force", "--force"},
    {"WriteOptions::format", "--to"},
    {"WriteOptions::full_rows", "--full-rows"},
    {"WriteOptions::si", "--si"},
    {"WriteOptions::vtk_version", "--vtk-version"},
    {"gwio::check", "'femconv check'"},
    {"gwio::merge_data", "--merge"},
    {"gwio::solve", "'femconv solve'"},
});

}  // namespace

std::string with_flags(std::string text) {
  for (const auto& [name, flag] : spellings) {
    for (std::size_t at = text.find(name); at != std::string::npos; at = text.find(name, at)) {
      text.replace(at, name.size(), flag);
    }
  }
  return text;
}

}  // namespace femconv
