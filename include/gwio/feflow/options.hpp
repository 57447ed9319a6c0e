#pragma once

// The rows of FEFLOW's statements. Lengths are metres and times days.
// An enumerator has the number that the file gives it, and a number without a name is kept too.
// A switch is an `int` where FEFLOW's manual does not rule out values other than 0 and 1.

#include <gwio/condition.hpp>

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace gwio::feflow {

enum class Upwinding { none, streamline, full, flux_corrected };
enum class Predictor { euler = 1, adams_bashforth = 2 };
enum class ReactionType { first_order, michaelis_menten, decay_chains, kinetics };
enum class DispersionType { linear, nonlinear };
enum class ReactionPhases { fluid_and_solid, fluid, solid };

/// The members of CLASS and DIMENS that the Model does not hold.
struct ProblemOptions {
  int result_bytes = 8;              ///< 4 or 8: the precision of values.
  int coordinate_bytes = 8;          ///< 4 or 8.
  bool linearised_richards = false;  ///< With `Physics::unsaturated`.
  int crank_nicolson = 0;
  Upwinding upwinding = Upwinding::none;
  int mesh_optimisation = 0;
  Predictor predictor = Predictor::adams_bashforth;  ///< For adaptive steps.
  int adaptive_mesh = 0;
  int process_id = 1;
  ReactionType reaction_type = ReactionType::first_order;
  DispersionType dispersion_type = DispersionType::linear;
  ReactionPhases reaction_phases = ReactionPhases::fluid_and_solid;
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
  enum class Mode { by_error, by_targets };

  struct Shortest {
    bool limited = false;
    double length = 0;
    int violations = 0;
  };
  bool limit_growth = false;
  double growth = 1;
  bool limit_longest = false;
  double longest = 1;
  Mode mode = Mode::by_error;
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
  enum class Phase { fluid, solid };
  enum class Kinetics { degradation, arrhenius, monod, formula };
  enum class Kind { chemical, age, lifetime_expectancy, exit_probability };

  Phase phase = Phase::fluid;
  Kinetics kinetics = Kinetics::degradation;
  std::vector<int> reactants = std::vector<int>(8);
  /// Rate constants and exponents; for Monod kinetics, three more rows.
  std::vector<std::vector<double>> coefficients{{1, 0, 0, 0, 0, 0, 0, 0}, {1, 1, 1, 1, 1, 1, 1, 1}};
  std::string formula{};  ///< XML.
  Kind kind = Kind::chemical;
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
  enum class Interpolation { linear, akima };

  std::string field{};  ///< That field's name.
  Process process = Process::flow;
  int material = 0;
  Interpolation interpolation = Interpolation::linear;  ///< Between the levels.
  bool cyclic = false;
  bool active = true;
};

/// One line of FENCE_SEG.
struct Fence {
  int id = 1;
  std::vector<std::array<double, 2>> points{};
};

/// One number of STATELEV.
enum class SliceStatus { fixed = 1, dependent = 2, free = 3, phreatic = 4 };

/// PROJGRAVITY
struct ProjectedGravity {
  int bottom_distribution = -1;
  bool used = false;
};

enum class Norm { maximum, l1, l2 };

/// ERROR_NORM
struct ErrorNorm {
  struct ByProcess {
    bool used = false;
    std::array<double, 3> tolerances{};  ///< Flow, mass, heat.
    std::array<Norm, 3> norms{};
  };
  Norm norm = Norm::l2;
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
  enum class Capacity { chord_slope, time_centred, implicit };
  enum class Checking { no_predictions, predictions, no_residuals };
  enum class Form { head, mixed, substitution };

  Capacity capacity_scheme = Capacity::chord_slope;
  int upstream_weighting = 0;
  Checking error_checking = Checking::no_predictions;
  int newton = 0;
  Form richards_form = Form::head;
  int hysteresis = 0;
  double residual_tolerance = 0;
};

/// One exchanger of BOREHOLEHEATEXCHANGER.
struct HeatExchanger {
  enum class Type { double_u, single_u, coaxial_annular_inlet, coaxial_centred_inlet };

  struct Pipe {
    double diameter = 0;
    double wall = 0;
    double conductivity = 0;
  };
  Type type = Type::double_u;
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

/// What SYMSOLV or NONSYMSOLV says after the method, which decides the members that are written.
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
  bool customised = true;  ///< False: the method alone is given.
  double termination = 1e-10;
  int preconditioner = 0;
  int restart = 5;
  double tolerance = 0;
  std::array<int, 5> most_iterations{200, 300, 500, 1000, 5000};
  Multigrid multigrid{};
  Factorisation factorisation{};
};

enum class SymmetricMethod { pcg, samg, jacobi_cg };
enum class NonsymmetricMethod { orthomin, gmres, cgs, bicgstab, bicgstabp, samg, fgmres };

template <class Method>
struct Solver : SolverOptions {
  Method method{};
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
