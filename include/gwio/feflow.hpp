#pragma once

// What only FEFLOW's files have. Reading and writing them needs <gwio/gwio.hpp> alone.

#include <gwio/feflow/bc_code.hpp>
#include <gwio/feflow/node_list.hpp>
#include <gwio/feflow/parts.hpp>
