#pragma once

#include "io/read_job.hpp"
#include "io/write_job.hpp"

namespace gwio::feflow {

inline constexpr std::string_view smh_opening = "Supermeshdata";

inline constexpr std::array<int, 3> smh_item_types{1, 3, 4};  ///< By `Supermesh::ItemKind`.

void read_smh(io::ReadJob& job, Model& model);
void write_smh(io::WriteJob& job);

}  // namespace gwio::feflow
