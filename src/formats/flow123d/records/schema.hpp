#pragma once

// The keys of a .con file that the Model holds. The reader and the writer both go by these lists.

#include "formats/flow123d/deck/cells.hpp"
#include "formats/flow123d/tree/tree.hpp"

namespace gwio::flow123d {

/// What is left of a .con file once the Model has taken its part: formulas, scripts, sets of
/// regions, the solver, the output and unknown keys. References and includes are resolved.
struct ConFile : NativePart {
  Generation generation = Generation::con_1_7;
  Node root = Node::record();
  /// Physics that only the tree has.
  std::vector<std::pair<std::string, Process>> unread{};

  std::unique_ptr<NativePart> clone() const override;
  void list(PropertySink& sink) const override;
  void report_dropped(Report& report) const override;
  void report_physics(const Model& model, Process process, Report& report) const override;
};

enum class Shape { scalar, per_species, tensor, boundary_type };

struct FieldKey {
  std::string_view name;
  Quantity quantity = Quantity::user;
  Shape shape = Shape::scalar;
  double fallback = 0;  ///< What Flow123d takes where no record says otherwise.
  /// Where the Model has the fallback too, in place of `missing`.
  enum class Fill { nowhere, if_used, always } fill = Fill::if_used;
};

std::vector<FieldKey> flow_keys(const Physics& physics);
std::vector<FieldKey> transport_keys(const Physics& physics, Generation generation);
/// Those of the record `reaction_term` in 1.8.
std::vector<FieldKey> dual_porosity_keys();
/// The numbers that early decks give the discontinuous Galerkin method for all elements.
std::vector<FieldKey> old_dispersion_keys();

namespace boundary_key {
inline constexpr FieldKey type{"bc_type", Quantity::user, Shape::boundary_type};
inline constexpr FieldKey pressure{"bc_pressure"};
inline constexpr FieldKey head{"bc_piezo_head"};
inline constexpr FieldKey flux{"bc_flux"};
inline constexpr FieldKey coefficient{"bc_robin_sigma"};
inline constexpr FieldKey concentration{"bc_conc", Quantity::user, Shape::per_species};
}  // namespace boundary_key

/// The values of `bc_type`, in the order of their numbers; all but the first are a ConditionKind.
inline constexpr std::array<std::string_view, 5> boundary_type_names{"none", "dirichlet", "neumann",
                                                                     "robin", "total_flux"};
static_assert(static_cast<int>(ConditionKind::dirichlet) == 0 &&
              static_cast<int>(ConditionKind::total_flux) == 3);

/// Where an equation has its step of saving and its times of saving.
struct SavePaths {
  std::string_view step;
  std::string_view times;
};
SavePaths save_paths(Generation generation, bool is_flow);

/// The record of the decays in a transport equation, if it has a kind that the Model can hold.
Node* find_decay_record(Node& transport);

/// The value of `TYPE`; empty if there is none.
std::string_view type_of(const Node& record);

void read_con_deck(io::ReadJob& job, Model& model);
void write_con_deck(io::WriteJob& job);

}  // namespace gwio::flow123d
