#pragma once

#include "solver/linear/sparse.hpp"
#include "solver/nodal/kernel.hpp"

namespace gwio::solver {

/// One quantity on elements at a time, in metres and the model's unit of time. It may be absent.
class Parameter {
 public:
  Parameter(const Model& model, Quantity quantity, double time);
  /// A native field. Its numbers are taken as they are.
  Parameter(const Model& model, std::string_view native_name);

  double value_or(Index element, double otherwise) const;
  /// Whether its unit says that it is already multiplied by the thickness.
  bool is_summed() const { return is_summed_; }

 private:
  std::span<const double> values_;
  double factor_ = 1;
  bool is_summed_ = false;
};

/// What the elements do with the water at given heads. For heads h that rise at the rates r,
/// conductance h + storage r − sources is what each node must get from its condition.
struct NodalMatrices {
  SparseMatrix conductance;
  SparseMatrix storage;  ///< With the same places. Empty for steady flow.
};

/// The elements of a nodal model, untouched. Heads are given for every node of the mesh.
class Aquifer {
 public:
  /// Throws ModelError for an element without conductivity.
  explicit Aquifer(const Model& of_model);

  const Model& model;
  const Mesh& mesh;
  std::vector<Index> elements;  ///< Those that are computed on.
  unsigned dimension = 0;       ///< The highest of theirs. Lower ones are discrete features.

  /// Whether the matrices depend on the heads.
  bool is_nonlinear() const { return is_nonlinear_; }
  std::span<const Index> corners(Index element) const;
  /// The cross-section; of an unconfined aquifer, the part of it that is wet at that head.
  double thickness(Index element, double head) const;

  /// Storage is that of the way from `old_heads` to `heads`. Throws ModelError for an element
  /// without volume.
  NodalMatrices assemble(std::span<const double> heads, std::span<const double> old_heads) const;
  /// The inflow at each node from sources, recharge and the inflow on top and bottom.
  std::vector<double> sources(double time, std::span<const double> heads) const;
  bool sources_change() const;
  /// The side of an element through which the inflow on top and bottom comes, if any.
  std::vector<Side> covers(Index element) const;
  /// The mean Darcy velocity of each element; missing where it is not computed on.
  Field velocities(std::span<const double> heads) const;

 private:
  enum class Law { darcy, hagen_poiseuille, manning_strickler, connector };

  Law law_of(Index element) const;
  bool is_unconfined(Index element) const;
  double mean(Index element, std::span<const double> heads) const;
  Integrals integrals(Index element, const Tensor& tensor = {}) const;
  Point gradient(Index element, std::span<const double> heads) const;
  Tensor conductivity(Index element, std::span<const double> heads) const;
  double storativity(Index element, double head, double old_head) const;

  bool is_nonlinear_ = false;
  std::vector<Tensor> tensors_;
  std::vector<double> sections_;
  Parameter top_{model, Quantity::aquifer_top, model.time.start};
  Parameter bottom_{model, Quantity::aquifer_bottom, model.time.start};
  Parameter elastic_{model, Quantity::specific_storage, model.time.start};
  Parameter coefficient_{model, Quantity::storage_coefficient, model.time.start};
  Parameter yield_{model, Quantity::specific_yield, model.time.start};
  Parameter laws_{model, "feature_law"};
  Parameter feature_areas_{model, "feature_area"};
  Parameter feature_parameters_{model, "feature_flow_parameter"};
  Parameter feature_storage_{model, "feature_specific_storage"};
  Parameter feature_sources_{model, "feature_water_source"};
};

/// Whether the model is an unconfined aquifer seen from above, whose free surface is followed.
bool is_unconfined_plan(const Model& model);

/// Whether `Aquifer` takes all of this native field into account.
bool is_feature_field(const Field& field);

}  // namespace gwio::solver
