#include <gwio/solver.hpp>
