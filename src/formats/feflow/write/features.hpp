#pragma once

#include "formats/feflow/schema/features.hpp"
#include "formats/feflow/write/draft.hpp"

namespace gwio::feflow {

void write_dfe(text::Output& out, const Draft& draft, const Features& features);

}  // namespace gwio::feflow
