#include "harness.hpp"

#include "edit_target.hpp"
#include "file_target.hpp"
#include "inputs.hpp"
#include "map_target.hpp"
#include "script_line.hpp"
#include "table_target.hpp"

#include <gwio/edit.hpp>
#include <gwio/feflow/node_list.hpp>

#include <cmath>

namespace gwio::fuzz {
namespace {

constexpr Index listed_nodes = 2000;

// A formula has no memory: an assignment in it must not change its next value.
std::string find_formula_fault(std::string_view input) {
  try {
    const Formula formula = parse_formula(input);
    const double first = formula({1, 2, 3});
    formula({-4, 0, 0.5});
    const double again = formula({1, 2, 3});
    return first == again || (std::isnan(first) && std::isnan(again)) ? "" : "its value changed";
  } catch (const Error&) {
    return {};
  }
}

std::string find_list_fault(std::string_view input) {
  std::vector<Index> indices;
  try {
    indices = feflow::parse_node_list(input, listed_nodes);
  } catch (const Error&) {
    return {};
  }
  const std::string text = feflow::format_node_list(indices, listed_nodes);
  return feflow::parse_node_list(text, listed_nodes) == indices ? "" : "the list changed: " + text;
}

}  // namespace

bool is_readable(std::string_view target, std::string_view input) {
  try {
    if (target == "node-list") return !feflow::parse_node_list(input, listed_nodes).empty();
    if (target == "formula") return parse_formula(input) != nullptr;
  } catch (const Error&) {
    return false;
  }
  if (target == "edit") return input.starts_with("model ");
  if (target == "tables" || target == "maps") take_line(input);
  MemoryFiles files;
  const std::string name = unpack(input, files);
  return with_steps_read(try_read(name, files)).has_value();
}

std::string find_fault(std::string_view target, std::string_view input, Conversions conversions) {
  if (target == "node-list") return find_list_fault(input);
  if (target == "formula") return find_formula_fault(input);
  if (target == "edit") return find_edit_fault(input);
  if (target == "tables") return find_table_fault(input);
  if (target == "maps") return find_map_fault(input);
  return find_file_fault(input, conversions);
}

}  // namespace gwio::fuzz
