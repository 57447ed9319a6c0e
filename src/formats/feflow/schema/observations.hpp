#pragma once

// Where the rows of GOBS lie in a mesh.

#include "formats/feflow/schema/statements.hpp"

#include <gwio/problem.hpp>

namespace gwio::feflow {

struct PlacedPoint {
  ObservationPoint point;
  bool confirmed = false;  ///< The node or element is where the coordinates say.
};

/// `base` is the number of the first node and element.
PlacedPoint place_point(const ObservationRow& row, const Mesh& mesh, int base);

/// The manual does not say whether GOBS counts from 0 or from 1, so the coordinates decide.
int likely_base(const std::vector<ObservationRow>& rows, const Mesh& mesh);

}  // namespace gwio::feflow
