#pragma once

#include "forms/shared.hpp"

namespace gwio::forms {

/// Tetrahedra that are the parts of upright prisms or hexahedra, in a model with a flux on its top
/// or bottom. Only a layered mesh has a place for that flux beside a condition on the same nodes.
class Restacking {
 public:
  /// Nothing if the model is not of that kind. Otherwise it takes the flux out of the conditions.
  static std::optional<Restacking> begin(Model& model);

  /// Joins the tetrahedra, once the conditions are on nodes, and adds the flux as a field.
  void finish(Model& model, Report& report) const;

 private:
  bool join_elements(const Mesh& old);
  bool take_inflows(Model& model);
  bool has_equal_parts(const Model& model) const;
  std::optional<Side> side_with(const Mesh& old, Side part) const;
  Field joined(const Mesh& old, const Field& field) const;

  Mesh mesh_;
  std::vector<Index> wholes_;  // For each old element, the new one.
  std::vector<double> inflows_;
};

}  // namespace gwio::forms
