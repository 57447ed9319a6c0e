#pragma once

#include "model/units.hpp"

#include <cmath>

namespace gwio::ops {

/// One quantity on elements, at the start time and in its standard unit. May be absent.
/// Where each species has its own, it is the first one's unless another is named.
class ElementValues {
 public:
  ElementValues(const Model& model, Quantity quantity, Index species = 0)
      : width_(component_count(quantity)) {
    const Field* field = model.find(quantity, Location::elements, species);
    if (field == nullptr || !field->ids.empty()) return;
    values_ = field->values(field->level_at(model.time.start));
    factor_ = factor_to(model, *field);
  }

  bool has(std::size_t element) const { return !std::isnan((*this)(element)); }
  double operator()(std::size_t element, std::size_t component = 0) const {
    return values_.empty() ? missing : factor_ * values_[element * width_ + component];
  }
  double value_or(std::size_t element, double otherwise) const {
    return has(element) ? (*this)(element) : otherwise;
  }

 private:
  std::span<const double> values_;
  std::size_t width_;
  double factor_ = 1;
};

}  // namespace gwio::ops
