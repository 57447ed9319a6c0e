#pragma once

// Everything but the solver and what only one family of formats has.

#include <gwio/build.hpp>
#include <gwio/check.hpp>
#include <gwio/diff.hpp>
#include <gwio/geometry.hpp>
#include <gwio/hydraulics.hpp>
#include <gwio/io.hpp>
#include <gwio/model.hpp>
#include <gwio/operations.hpp>
#include <gwio/query.hpp>
