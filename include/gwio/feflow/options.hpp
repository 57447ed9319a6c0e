#pragma once

// The rows of FEFLOW's statements. Numbered choices have the numbers that the file gives them.
// Lengths are metres and times days.

#include <gwio/condition.hpp>

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace gwio::feflow {

/// The members of CLASS and DIMENS that the Model does not hold.
struct ProblemOptions {
  int result_bytes = 8;              ///< 4 or 8: the precision of values.
  int coordinate_bytes = 8;          ///< 4 or 8.
  bool linearised_richards = false;  ///< With `Physics::unsaturated`.
  int crank_nicolson = 0;
  int upwinding = 0;  ///< 0 none, 1 streamline, 2 full, 3 flux-corrected.
  int mesh_optimisation = 0;
  int predictor = 2;  ///< For adaptive steps: 1 Euler, 2 Adams-Bashforth.
  int adaptive_mesh = 0;
  int process_id = 1;
  int reaction_type = 0;    ///< 0 first-order decay, 1 Michaelis-Menten, 2 chains, 3 kinetics.
  int dispersion_type = 0;  ///< 0 linear, 1 nonlinear.
  int reaction_phases = 0;  ///< 0 fluid and solid, 1 fluid, 2 solid.
  /// What a later version adds to the two lines.
  std::vector<int> further_class_numbers{};
  std::vector<int> further_dimens_numbers{};
};

/// SCALE. None of it scales the coordinates.
struct Scale {
  double pixel_size = 0;
  double window_width = 0;
  double exaggeration = 1;
  double error_tolerance = 1;
  std::array<double, 2> shift{};  ///< `Mesh::origin` is this plus GK_COOR.
};

/// EXTENTS: least x and y, then greatest x and y.
struct Extents {
  std::array<double, 4> standard{};
  std::array<double, 4> current{};
};

/// PCS_OPTS
struct StepControl {
  struct Shortest {
    bool limited = false;
    double length = 0;
    int violations = 0;
  };
  bool limit_growth = false;
  double growth = 1;
  bool limit_longest = false;
  double longest = 1;
  int mode = 0;                               ///< 0 by the error, 1 by the targets.
  std::array<double, 4> targets{1, 1, 1, 1};  ///< Head, saturation, concentration, temperature.
  std::optional<Shortest> shortest{};
};

/// How GOBS draws a point's curve. Colours are 0xRRGGBB.
struct CurveStyle {
  int line_colour = 0;
  int line_style = 1;
  int line_width = 1;
  int marker_colour = 0xFF;
  int marker_type = -1;
  int marker_size = 5;
  int visible = 1;
};

/// What SPECIES says besides the name.
struct SpeciesOptions {
  int phase = 0;     ///< 0 fluid, 1 solid.
  int kinetics = 0;  ///< 0 degradation, 1 Arrhenius, 2 Monod, 3 `formula`.
  std::vector<int> reactants = std::vector<int>(8);
  /// Rate constants and exponents; for Monod kinetics, three more rows.
  std::vector<std::vector<double>> coefficients{{1, 0, 0, 0, 0, 0, 0, 0}, {1, 1, 1, 1, 1, 1, 1, 1}};
  std::string formula{};  ///< XML.
  int kind = 0;           ///< 0 chemical, 1 age, 2 lifetime expectancy, 3 exit probability.
};

/// What POWER says besides a `TimeSeries`.
struct SeriesOptions {
  Id series = 0;
  std::string origin = "u";  ///< u: the user's; i: interpolated.
  double ramp = 0;           ///< How long a step takes to rise.
  std::optional<std::string> unit_class{};
  std::optional<int> unit{};
};

/// One list of MMLIST. Its values are a field with time levels.
struct MaterialHistory {
  std::string field{};  ///< That field's name.
  Process process = Process::flow;
  int material = 0;
  int interpolation = 0;  ///< Between the levels: 0 linear, 1 Akima.
  bool cyclic = false;
  bool active = true;
};

/// One line of FENCE_SEG.
struct Fence {
  int id = 1;
  std::vector<std::array<double, 2>> points{};
};

/// PROJGRAVITY
struct ProjectedGravity {
  int bottom_distribution = -1;
  bool used = false;
};

/// ERROR_NORM. A norm is 0 for the maximum, 1 for L1 and 2 for L2.
struct ErrorNorm {
  struct ByProcess {
    bool used = false;
    std::array<double, 3> tolerances{};  ///< Flow, mass, heat.
    std::array<int, 3> norms{};
  };
  int norm = 2;
  std::optional<ByProcess> by_process{};
};

/// ADAPTIVE, for one slice and one layer.
struct Refinement {
  std::vector<int> node_levels{};
  std::vector<int> element_flags{};
};

/// AMR_METHOD
struct RefinementMethod {
  int method = 0;
  double error = 0;
};

/// REFERENCE_TRAN
struct ReferenceValues {
  struct Value {
    bool set = false;
    double value = 0;
  };
  Value concentration{};
  Value temperature{};
  Value maximum_concentration{};
  std::vector<std::vector<Value>> by_species{};
};

/// PHYSICS, less the choice of mass matrix, which is `Physics::lumped_storage`.
struct PhysicsOptions {
  int well_bore = 1;
  int extended_boussinesq = 0;
  int neglect_viscosity = 1;
  int unconstrained_bottom = 1;
  int reduced_quadrature = 0;
  int unconstrained_top = 1;
  int most_iterations = 12;
  double dry_depth = 1.01e-3;
  int reverse_flow = 0;
  double hysteresis_threshold = 1e-3;
  int seepage_at_bottom = 0;
  int seepage_at_top = 0;
  /// Density ratio by species, sources scaled by saturation, and what later versions add.
  std::vector<int> flags{0, 1, 0};
};

/// UNSAT_OPS
struct UnsaturatedOptions {
  int capacity_scheme = 0;
  int upstream_weighting = 0;
  int error_checking = 0;
  int newton = 0;
  int richards_form = 0;
  int hysteresis = 0;
  double residual_tolerance = 0;
};

/// One exchanger of BOREHOLEHEATEXCHANGER.
struct HeatExchanger {
  struct Pipe {
    double diameter = 0;
    double wall = 0;
    double conductivity = 0;
  };
  int type = 0;  ///< 0 double U, 1 single U, 2 and 3 coaxial.
  int customised = 0;
  int resistance_mode = 0;
  int method = 0;
  double diameter = 0;
  double pipe_distance = 0;
  std::array<Pipe, 2> pipes{};  ///< Inlet, outlet.
  double flow = 0;              ///< The id of a time series if `transient_flow`.
  double fluid_capacity = 0;
  double fluid_conductivity = 0;
  double fluid_viscosity = 0;
  double fluid_density = 0;
  bool transient_flow = false;
  double grout_capacity = 0;
  double grout_conductivity = 0;
  /// Inlet to grout, outlet to grout, grout to grout twice, grout to soil.
  std::array<double, 5> transfers{};
  std::array<double, 5> resistances{};
};

/// SPLINEDATA
struct Splines {
  struct Curve {
    bool used = false;
    int curve_type = 0;
    int spline_type = 0;
    std::string name{};
    std::vector<std::array<double, 3>> knots{};  ///< x, y, standard deviation.
  };
  int saturation_id = 0;
  int conductivity_id = 0;
  std::vector<Curve> saturation{};
  std::vector<Curve> conductivity{};
};

/// SYMSOLV or NONSYMSOLV. The method decides which members are written.
struct SolverOptions {
  struct Multigrid {
    int cycling = 0;
    int control = 0;
    int quiet = 1;
    int coarsening = 0;
    int well_posed = 0;
    int control_set = 0;
    int fast = 0;
    int most_cycles = 0;
    int most_iterations = 0;
  };
  struct Factorisation {
    int fill = 0;
    double tolerance = 0;
    double small_diagonal = 0;
    double substitute_diagonal = 0;
  };
  /// Symmetric: 0 PCG, 1 SAMG, 2 Jacobi CG.
  /// Else: 0 ORTHOMIN, 1 GMRES, 2 CGS, 3 BiCGSTAB, 4 BiCGSTABP, 5 SAMG, 6 FGMRES.
  int method = 0;
  bool customised = true;  ///< False: the method alone is given.
  double termination = 1e-10;
  int preconditioner = 0;
  int restart = 5;
  double tolerance = 0;
  std::array<int, 5> most_iterations{200, 300, 500, 1000, 5000};
  Multigrid multigrid{};
  Factorisation factorisation{};
};

/// SOLVERDUMP
struct SolverDump {
  bool enabled = false;
  bool ascii = false;
  double time = 0;
  bool once = false;
  std::string path{};
};

/// A line of OPTIONS.
struct Option {
  std::string key{};
  std::string value{};
};

/// A set of faces or edges whose numbering is not known.
struct NumberedSet {
  enum class Kind {
    faces,
    edges,
    horizontal_faces,
    vertical_faces,
    horizontal_edges,
    vertical_edges,
  };
  Kind kind = Kind::faces;
  std::string name{};
  std::vector<Index> members{};  ///< The file's numbers, less one.
};

/// MODULE or MOD_INFO.
struct Plugin {
  std::string name{};
  std::string version{};
  std::string stage{};
  std::string data{};  ///< Whole lines.
};

/// A statement that is kept as it is: an XML block, or one that gwio does not understand.
struct TextBlock {
  std::string keyword{};
  std::string text{};  ///< All that follows the keyword, from the rest of its line on.
};

}  // namespace gwio::feflow
