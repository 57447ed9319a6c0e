#pragma once

// The native parts of a FEFLOW model: `model.native.get<gwio::feflow::Settings>()`.

#include <gwio/feflow/options.hpp>
#include <gwio/native.hpp>

namespace gwio::feflow {

/// The statements of a .fem that have no meaning in other formats. What is empty is not written.
struct GWIO_API Settings : NativePart {
  ProblemOptions problem{};
  std::optional<Scale> scale{};
  std::optional<Extents> extents{};
  std::vector<std::array<int, 2>> element_groups{};  ///< EGROUPS: half-open ranges from 0.
  /// The node that each dual node copies. Dual nodes are the mesh's last nodes.
  std::vector<Index> dual_node_parents{};

  std::optional<double> first_step_time{};  ///< Where STEPS2 starts, if not at TINI.
  std::optional<StepControl> step_control{};
  std::vector<double> unsaved_stages{};  ///< TSTAGES, if results are not saved at them.

  std::vector<CurveStyle> observation_styles{};  ///< For each observation point.
  std::vector<SpeciesOptions> species{};         ///< For each species.
  std::vector<SeriesOptions> series{};
  std::vector<MaterialHistory> material_histories{};
  /// The numbers of the nodal and of the elemental distributions that change over time.
  std::array<std::vector<int>, 2> persistent_distributions{};
  std::vector<Fence> fences{};

  std::vector<SliceStatus> slice_status{};  ///< From the top.
  bool confined_top = false;                ///< PHREA_FLAG
  std::optional<std::array<int, 3>> gravity{};
  std::optional<ProjectedGravity> projected_gravity{};
  std::optional<ErrorNorm> error_norm{};
  bool anisotropy_from_layers = false;  ///< ANISOTROPIC
  bool anisotropy_from_angles = false;  ///< ANISOTROPIC2
  std::optional<int> dispersion_anisotropy{};
  std::optional<Refinement> refinement{};
  std::optional<RefinementMethod> refinement_method{};
  std::optional<ReferenceValues> reference_values{};
  std::optional<PhysicsOptions> physics{};
  std::optional<UnsaturatedOptions> unsaturated{};
  std::optional<std::array<double, 7>> density_polynomial{};  ///< TVFDE
  std::vector<HeatExchanger> heat_exchangers{};
  std::optional<Splines> splines{};

  std::vector<Option> options{};
  std::optional<Solver<SymmetricMethod>> symmetric_solver{};
  std::optional<Solver<NonsymmetricMethod>> nonsymmetric_solver{};
  std::optional<SolverDump> solver_dump{};

  std::vector<NumberedSet> numbered_sets{};
  std::vector<Plugin> plugins{};      ///< MODULE
  std::vector<Plugin> plugin_info{};  ///< MOD_INFO
  std::vector<TextBlock> blocks{};

  /// The value of a line of OPTIONS, which is added if there is none.
  std::string& option(std::string_view key);

  std::unique_ptr<NativePart> clone() const override;
  void list(PropertySink& sink) const override;
  void report_dropped(Report& report) const override;
  void report_physics(const Model& model, Process process, Report& report) const override;
  std::optional<Process> process_affected(const Model& model, const Field& field) const override;
};

/// What FEFLOW keeps about a supermesh besides `Model::supermesh`.
struct GWIO_API SupermeshOptions : NativePart {
  /// The XML of one element that gwio does not interpret, such as its generator's settings.
  struct Details {
    std::vector<Option> attributes{};
    std::string children{};
  };
  Details whole{};
  std::vector<Details> items{};  ///< For each item, or empty.

  // From a .smh file.
  std::optional<Scale> scale{};
  bool quadrangles = false;
  std::string background_maps{};  ///< The text of the .smx file beside it.

  std::unique_ptr<NativePart> clone() const override;
  void list(PropertySink& sink) const override;
  void report_dropped(Report& report) const override;
};

/// The curves at the end of a .dac. They cover every computed step, saved or not.
struct GWIO_API Diagrams : NativePart {
  struct Curve {
    std::string name{};
    std::vector<double> values{};  ///< For each of `times`.
  };
  /// Window 1 shows heads and window 6 the flow budget.
  struct Window {
    int shown = 0;
    int order = -1;  ///< Negative: its curves are not stored.
    int curve_count = 0;
    std::vector<Curve> curves{};
  };
  int observation_points = 0;
  int windows_in_use = 0;
  std::vector<double> times{};
  std::optional<Curve> residuals{};
  std::vector<Window> windows{};
  std::vector<int> skipped{};                  ///< For each of `times`.
  std::vector<std::array<double, 3>> wells{};  ///< The last head, concentration and temperature.
  std::vector<int> trailer{};
  std::string text{};  ///< In place of all the above, if the block was not understood.

  std::unique_ptr<NativePart> clone() const override;
  void list(PropertySink& sink) const override;
  void report_dropped(Report& report) const override;
  std::vector<StoredCurve> stored_curves(const Model& model) const override;
};

}  // namespace gwio::feflow
