#pragma once

// The XML of the SUPERMESH statement: flat lists up to FEFLOW 6, a tree of elements since 7.

#include "formats/feflow/read/assembly.hpp"

namespace gwio::feflow {

// In the order of the enumerations.
inline constexpr std::array<std::string_view, 4> node_kind_tags{"fixed", "linear", "parabolic",
                                                                "circular"};
inline constexpr std::array<std::string_view, 3> item_kind_tags{"polygon", "line", "point"};
inline constexpr std::string_view tree_points_type = "points";
inline constexpr const char* proposal_name = "Proposed elements";
inline constexpr const char* refinement_attribute = "refinement_level";

/// Throws ParseError, and adds nothing, for a supermesh that the Model cannot hold.
void read_supermesh_block(const text::Scanner& body, Assembly& assembly);

void write_supermesh_block(text::Buffer& out, const Supermesh& supermesh,
                           const SupermeshOptions& options, bool tree, Report& report);

}  // namespace gwio::feflow
