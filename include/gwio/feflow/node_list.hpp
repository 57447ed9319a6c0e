#pragma once

#include <gwio/mesh.hpp>

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace gwio::feflow {

/// The indices, from 0, that a list like `1-  4  28` names, in ascending order and each once.
/// Throws ParseError for a number that is not from 1 to `count`.
GWIO_API std::vector<Index> parse_node_list(std::string_view text, Index count);

/// The list as FEFLOW lays it out among `count` items. Lines after the first start with two tabs.
GWIO_API std::string format_node_list(std::span<const Index> indices, Index count);

}  // namespace gwio::feflow
