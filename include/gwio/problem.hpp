#pragma once

#include <gwio/mesh.hpp>
#include <gwio/quantity.hpp>

#include <optional>
#include <string>
#include <vector>

namespace gwio {

enum class TransportScheme {
  automatic,        ///< Explicit upwind without dispersion, else FV-NCFE.
  explicit_upwind,  ///< Advection alone, on elements.
  fv,               ///< Finite volumes on elements.
  fv_fe,            ///< Finite volumes around nodes.
  fv_ncfe,          ///< Finite volumes around sides.
  mixed,
  condensed_mixed,
  discontinuous_galerkin,
};

/// Where the coefficient between an element and the side that it lies on comes from.
/// Flow = C × the side's measure × the head difference; σ is `Quantity::coupling_factor`.
enum class CouplingLaw {
  continuous,     ///< The two have the same head.
  links,          ///< From each `Coupling` of the mesh.
  cross_section,  ///< C = σ × the lower cross-section.
  conductivity,   ///< C = σ × 2 × lower K × higher cross-section² / lower cross-section.
};

/// Which equations the model poses.
struct Physics {
  bool flow = false;
  bool mass = false;
  bool heat = false;
  bool transient_flow = false;
  bool transient_transport = false;
  bool lumped_storage = false;
  bool density_driven = false;
  bool unsaturated = false;
  bool free_surface = false;
  bool sorption = false;  ///< Sorption fields are in force.
  bool dual_porosity = false;
  /// Dispersion comes from dispersivities even where a tensor is given too.
  bool prefer_dispersivities = false;
  /// `mass_source` is a water rate q: q × `source_concentration` in, q × c out.
  bool split_sources = false;
  /// The transport equation is c-gradient · velocity, not the divergence of their product.
  bool convective_form = false;
  Isotherm isotherm = Isotherm::none;  ///< Where no `sorption_isotherm` field says otherwise.
  CouplingLaw coupling = CouplingLaw::continuous;
  TransportScheme scheme = TransportScheme::automatic;
  double explicit_weight = 0;  ///< 0 is implicit, 0.5 Crank-Nicolson, 1 explicit.
  double p_laplacian = 0;      ///< The exponent of nonlinear diffusion; 0 for none.

  /// The solid starts in equilibrium with the initial concentration. If false, it starts with
  /// `initial_sorbed_concentration`, or clean, and then takes up its share of the solute.
  bool starts_in_equilibrium = true;
  /// `source_exchange_rate` also takes solute away where c is above `source_concentration`.
  bool two_way_sources = false;
  /// Water that a sink or storage takes leaves its solute and heat behind, as in Flow123d.
  bool sinks_keep_solute = false;
  /// A cell-centred scheme puts an element's water source on its sides, in equal shares.
  bool lumped_sources = false;
  /// A computed pressure head is the hydraulic head + gravity · position. Pressure heads that the
  /// model gives are always the hydraulic head − z.
  Point gravity{0, 0, -1};
  /// Explicit transport saves each step before that step's decay, as Flow123d does up to 1.7.
  bool saves_before_decay = false;

  friend bool operator==(const Physics&, const Physics&) = default;
};

/// In `Model::time_unit`.
struct TimeSettings {
  double start = 0;
  std::optional<double> end{};
  std::optional<double> step{};  ///< The constant step, or the first one if `adaptive`.
  bool adaptive = false;
  std::vector<double> step_lengths{};  ///< In place of `step`.
  std::optional<double> save_step{};
  std::vector<double> save_times{};
  std::optional<double> first_step{};      ///< A limit for the first step alone.
  std::optional<double> step_growth{};     ///< No step is longer than this many times the last.
  std::optional<double> transport_step{};  ///< A limit for the steps of explicit transport.
  /// Levels that are no further apart than this are samples of data that change steadily. Explicit
  /// transport interpolates between them, and ends no step at them.
  std::optional<double> sample_step{};
};

struct Species {
  std::string name{};
  double production = 0;  ///< A constant gain of concentration per time, everywhere.
  double molar_mass = 1;  ///< Only its ratio to that of another species counts; see `Decay`.
  std::optional<double>
      solubility{};  ///< What is above it joins the solid, where the species sorbs [kg/m3].
};

/// First-order decay of one species into others. Of the mass that decays, a product gains its
/// share × its molar mass / the parent's.
struct GWIO_API Decay {
  struct Product {
    Index species = 0;
    double share = 1;
  };
  enum class Given { rate, half_life };

  /// Where the parent decays.
  struct Phases {
    bool dissolved = true;
    bool sorbed = true;
    bool immobile = true;
    bool immobile_sorbed = true;

    friend bool operator==(const Phases&, const Phases&) = default;
  };

  Index parent = 0;
  Given given = Given::rate;
  double value = 0;  ///< In `Model::time_unit`, or per it.
  std::vector<Product> products{};
  Phases phases{};

  double rate() const;
};

struct ObservationPoint {
  std::string name{};
  Point position{};
  std::optional<Index> node{};
  std::optional<Index> element{};
  std::optional<Index> slice{};
};

}  // namespace gwio
