#pragma once

#include "ops/data/element_values.hpp"

#include <gwio/hydraulics.hpp>

namespace gwio::ops {

/// `conductivity_tensors` for one element at a time, without their memory.
class ConductivityForms {
 public:
  explicit ConductivityForms(const Model& model) : model_(model) {}

  Tensor of(Index e) const;

 private:
  Tensor shaped(Index e, double largest) const;

  const Model& model_;
  std::vector<double> sections_ = cross_sections(model_);
  ElementValues scalar_{model_, Quantity::conductivity};
  ElementValues x_{model_, Quantity::conductivity_x};
  ElementValues y_{model_, Quantity::conductivity_y};
  ElementValues z_{model_, Quantity::conductivity_z};
  ElementValues tensor_{model_, Quantity::conductivity_tensor};
  ElementValues local_{model_, Quantity::local_conductivity_tensor};
  ElementValues resistivity_{model_, Quantity::resistivity};
  ElementValues inverse_{model_, Quantity::resistivity_tensor};
  ElementValues local_inverse_{model_, Quantity::local_resistivity_tensor};
  ElementValues transmissivity_{model_, Quantity::transmissivity};
  ElementValues ratio_{model_, Quantity::anisotropy_ratio};
  ElementValues angle_{model_, Quantity::anisotropy_angle};
  ElementValues anisotropy_{model_, Quantity::anisotropy_tensor};
};

}  // namespace gwio::ops
