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
};

struct Species {
  std::string name{};
  double production = 0;  ///< A constant gain of concentration per time, everywhere.
};

/// First-order decay of one species into others.
struct GWIO_API Decay {
  struct Product {
    Index species = 0;
    double share = 1;
  };
  enum class Given { rate, half_life };

  Index parent = 0;
  Given given = Given::rate;
  double value = 0;  ///< In `Model::time_unit`, or per it.
  std::vector<Product> products{};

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
