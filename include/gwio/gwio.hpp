#pragma once

#include <gwio/check.hpp>
#include <gwio/diff.hpp>
#include <gwio/geometry.hpp>
#include <gwio/hydraulics.hpp>
#include <gwio/io.hpp>
#include <gwio/model.hpp>
#include <gwio/operations.hpp>
