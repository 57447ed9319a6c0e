#pragma once

// The XML of the SUPERMESH statement: flat lists up to FEFLOW 6, a tree of elements since 7.

#include "formats/feflow/assembly/assembly.hpp"

namespace gwio::feflow {

/// Throws ParseError, and adds nothing, for a supermesh that the Model cannot hold.
void read_supermesh_block(const text::Scanner& body, Assembly& assembly);

void write_supermesh_block(text::Buffer& out, const Supermesh& supermesh,
                           const SupermeshOptions& options, bool tree);

/// The nodes' own ids if they are positive and distinct; else 1, 2, 3...
std::vector<Id> usable_ids(const Supermesh& supermesh);

}  // namespace gwio::feflow
