#pragma once

#include <gwio/diff.hpp>
#include <gwio/geometry.hpp>
#include <gwio/io.hpp>
#include <gwio/model.hpp>
