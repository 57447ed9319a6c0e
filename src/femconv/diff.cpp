#include "femconv/console.hpp"
#include "femconv/input.hpp"

namespace femconv {

Status diff(const Arguments& arguments) {
  const gwio::Model a = read_input(arguments.first, arguments.read);
  const gwio::Model b = read_input(arguments.second, arguments.read);
  const auto differences = gwio::diff(a, b, {arguments.tolerance.value_or(0)});
  if (arguments.json) {
    print_json({{"equal", differences.empty()}, {"differences", to_json(differences)}});
  } else if (!arguments.quiet) {
    print_differences(differences);
  }
  return differences.empty() ? Status::success : Status::negative;
}

}  // namespace femconv
