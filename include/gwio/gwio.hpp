#pragma once

#include <gwio/geometry.hpp>
#include <gwio/io.hpp>
#include <gwio/model.hpp>
