#pragma once

#include "formats/ftrans/data/blocks.hpp"
#include "formats/ftrans/mesh/layout.hpp"

#include <deque>

namespace gwio::ftrans {

/// A model's fields in FTRANS's terms: one species, per area of a fracture, in its own axes.
/// What is taken is marked as carried.
class TransportData {
 public:
  TransportData(io::WriteJob& job, const Layout& layout, const std::vector<Plane>& planes);

  /// Null if the model has none.
  const Field* find(const Slot& slot, Location on) const;
  bool changes_in_time(Quantity quantity) const;
  bool is_nonlinear() const;

  /// What the values of an element are multiplied by: its thickness, unless all have the same.
  double weight(Index element) const { return weights_.empty() ? 1 : weights_[element]; }

 private:
  void report_gaps();
  void take_fields();
  void take_velocity(const std::vector<Plane>& planes);
  void take_sorption();
  void take_reactions();
  void take_diffusion_and_sources();
  void apply_weights();
  /// A field on elements at the start, marked as carried; the fallback where there is none.
  std::vector<double> values_of(Quantity quantity, double fallback);
  bool has(Quantity quantity) const;
  /// A copy to change, filled with the fallback if the model has none.
  Field& edit(Quantity quantity, double fallback);

  io::WriteJob& job_;
  const Model& model_;
  const Layout& layout_;
  std::map<std::pair<std::string, Location>, const Field*> fields_;
  std::deque<Field> made_;
  std::vector<double> weights_;
};

}  // namespace gwio::ftrans
