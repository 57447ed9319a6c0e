#pragma once

#include "formats/read_job.hpp"
#include "formats/write_job.hpp"

namespace gwio::feflow {

inline constexpr std::string_view smh_opening = "Supermeshdata";

inline constexpr std::array<int, 3> smh_item_types{1, 3, 4};  ///< By `Supermesh::ItemKind`.

void read_smh(io::ReadJob& job, Model& model);
void write_smh(io::WriteJob& job);

/// Gmsh's geometry script.
void write_geo(io::WriteJob& job);

/// Throws unless the job's model has a supermesh whose polygons alternate corners and midside
/// nodes.
const Supermesh& checked_supermesh(const io::WriteJob& job);

/// A line's nodes, less those that are only the middles of its straight pieces.
std::vector<Index> line_vertices(const Supermesh& supermesh, const Supermesh::Item& line);

/// The nodes' own ids if they are positive and distinct; else 1, 2, 3...
std::vector<Id> usable_ids(const Supermesh& supermesh);

}  // namespace gwio::feflow
