#pragma once

// The blocks of the coefficient and initial files. Reader and writer both go by this description.

#include "formats/ftrans/control/control.hpp"
#include "formats/ftrans/data/surplus.hpp"
#include "formats/ftrans/mesh/network.hpp"
#include "model/traits.hpp"
#include "model/values.hpp"

#include <cmath>

namespace gwio::ftrans {

/// Where each scheme has its unknowns, and the name of its rows.
inline constexpr std::array<std::pair<Location, std::string_view>, 3> scheme_blocks{
    {{Location::elements, "FV/MFE/CMFE"},
     {Location::sides, "FV-NCFE"},
     {Location::nodes, "FV-FE"}}};
inline constexpr std::array<std::pair<Location, std::string_view>, 2> condition_blocks{
    {{Location::sides, "FV/MFE/CMFE/FV-NCFE"}, {Location::nodes, "FV-FE"}}};

/// By the `type` of a row, from 1. FTRANS's "Robin" value is the whole flux.
inline constexpr std::array condition_kinds{ConditionKind::dirichlet, ConditionKind::neumann,
                                            ConditionKind::total_flux};
Unit condition_unit(ConditionKind kind, TimeUnit time);

/// A field whose values follow each other in a row: by level, then component.
struct Slot {
  Quantity quantity = Quantity::native;
  std::string_view native_name{};
  double fallback = 0;  ///< For a model that has none.

  std::string name() const;
};

struct Block {
  std::string_view key;  ///< Empty for the initial values, which have no default either.
  std::vector<Slot> slots;
  std::vector<double> times{};  ///< Empty if a row has one level.
  bool on_elements_only = false;
  bool is_function = false;  ///< Its one value is the number of a function.

  std::size_t level_count() const { return std::max<std::size_t>(1, times.size()); }
  std::size_t width() const;
};

/// `times` are the start and the end of each step; empty in a steady problem.
std::vector<Block> coefficient_blocks(const Control& control, std::span<const double> times);
Block initial_block(const Physics& physics);

/// Whether the problem has a use for a block. `fields`, some of which may be null, hold the
/// functions of adsorption and reaction.
bool is_needed(const Block& block, const Physics& physics, std::span<const Field* const> fields);
/// Whether a field of a function has a value in that range.
bool uses_function(std::span<const Field* const> fields, Quantity function, double least,
                   double most = HUGE_VAL);

/// The start and the end of each step.
std::vector<double> step_times(const TimeSettings& time);

/// The Model's number for a function of adsorption or reaction, and FTRANS's.
std::optional<double> decode_function(Quantity quantity, double number);
double encode_function(Quantity quantity, double value);

/// Sources at nodes that `FV_FE_sources = 1` puts out of force.
inline constexpr std::string_view unused_sources_name = "unused_mass_source";

/// Numbers the items that rows give values to: joined sides are one, and so are joined nodes.
class Items {
 public:
  Items(const Model& model, unsigned threads) : model_(model), threads_(threads) {}

  /// Finds the joints that a location needs. The other calls are safe on any thread after it.
  std::size_t prepare(Location on);
  Index of_side(Side side) const { return topology_->facet(side); }
  Index of_node(Index node) const { return first_nodes_[node]; }
  const Topology& topology() const { return *topology_; }

 private:
  const Model& model_;
  unsigned threads_;
  std::unique_ptr<Topology> topology_;
  std::vector<Index> first_nodes_;
};

/// Loads the deck of a control file.
void read_deck(io::ReadJob& job, const text::Source& control_file, Model& model);
void write_deck(io::WriteJob& job);

}  // namespace gwio::ftrans
