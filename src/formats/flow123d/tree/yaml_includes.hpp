#pragma once

// What the YAML parser and its includes share.

#include "formats/flow123d/tree/tree.hpp"

namespace gwio::flow123d {

/// One file's tree, with its `!include` records still in it. It will stand at `depth` in the whole.
Node parse_yaml_file(const text::Source& source, std::size_t depth);

/// A number or a flag if it is spelt like one, and a string wherever one is due.
Node yaml_scalar(std::string text);

/// Counts a copy of the node, to stand at `depth`, towards the limits.
void charge_copy(const Node& node, const text::Source& source, const char* at, std::size_t depth);

/// Replaces each `!include` and `!include_csv` by what its file holds.
void resolve_includes(Node& root, io::ReadJob& job, std::vector<io::SourcePointer>& included);

}  // namespace gwio::flow123d
