#include "ops/data/conductivity_forms.hpp"

#include "ops/data/tensors.hpp"

#include <cmath>
#include <numbers>

namespace gwio::ops {
namespace {

Tensor whole_tensor(const ElementValues& values, Index e) {
  return {values(e, 0), values(e, 1), values(e, 2), values(e, 3), values(e, 4), values(e, 5)};
}

// Across the plane it gets the mean, so that the whole tensor has an inverse.
Tensor flat_tensor(const ElementValues& values, Index e) {
  return {values(e, 0), values(e, 1), (values(e, 0) + values(e, 1)) / 2, values(e, 2), 0, 0};
}

}  // namespace

Tensor ConductivityForms::of(Index e) const {
  if (transmissivity_.has(e)) return shaped(e, transmissivity_(e) / sections_[e]);
  if (scalar_.has(e)) return shaped(e, scalar_(e));
  if (resistivity_.has(e)) return shaped(e, 1 / resistivity_(e));
  if (x_.has(e)) return {x_(e), y_.value_or(e, x_(e)), z_.value_or(e, x_(e)), 0, 0, 0};
  if (tensor_.has(e)) return whole_tensor(tensor_, e);
  if (inverse_.has(e)) return inverse(whole_tensor(inverse_, e));
  if (local_.has(e)) return from_axes(flat_tensor(local_, e), axes_of(model_.mesh, e));
  if (local_inverse_.has(e)) {
    return from_axes(inverse(flat_tensor(local_inverse_, e)), axes_of(model_.mesh, e));
  }
  return {missing, missing, missing, missing, missing, missing};
}

Tensor ConductivityForms::shaped(Index e, double largest) const {
  if (anisotropy_.has(e)) {
    Tensor tensor = whole_tensor(anisotropy_, e);
    for (double& value : tensor) value *= largest;
    return tensor;
  }
  const double ratio = ratio_.value_or(e, 1);
  if (ratio == 1) return {largest, largest, largest, 0, 0, 0};
  const double angle = angle_.value_or(e, 0) * std::numbers::pi / 180;
  const double cosine = std::cos(angle);
  const double sine = std::sin(angle);
  return from_axes({largest, largest * ratio, largest, 0, 0, 0},
                   {{{cosine, sine, 0}, {-sine, cosine, 0}, {0, 0, 1}}});
}

}  // namespace gwio::ops
