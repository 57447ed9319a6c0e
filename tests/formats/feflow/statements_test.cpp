#include "formats/feflow/fixtures.hpp"

namespace gwio::testing {

TEST_CASE("FEFLOW's layout comes back byte for byte") {
  const std::string name = GENERATE("section.fem", "layers.fem", "transport.dac", "surface.dac");
  Warnings warnings;
  const Written copy = written(read_memory(feflow_file(name), warnings.options()), name);
  CHECK(copy.text() == feflow_file(name));
  CHECK(copy.report.entries().empty());
  CHECK(warnings.all.empty());
}

TEST_CASE("a .fem gives the mesh, the problem and the times") {
  const Model model = read_memory(feflow_file("section.fem"));
  CHECK(model.title == "A section with two species and heat");
  CHECK(model.mesh.nodes[2] == Point{30, -5, 0});
  CHECK(model.mesh.origin == Point{4'500'010, 5'600'020, 0});
  CHECK(model.mesh.projection == Projection::vertical);
  CHECK(nodes_of(model.mesh, 0) == Indices{0, 1, 4, 3});
  CHECK(model.physics == Physics{.flow = true,
                                 .mass = true,
                                 .heat = true,
                                 .transient_flow = true,
                                 .transient_transport = true,
                                 .lumped_storage = true,
                                 .density_driven = true,
                                 .unsaturated = true,
                                 .sorption = true,
                                 .isotherm = Isotherm::saturating});
  CHECK(model.time_unit == TimeUnit::day);
  CHECK((model.time.start == 5 && model.time.end == 9 && !model.time.step));
  CHECK(model.time.step_lengths == Values{0.5, 1, 2.5});
  CHECK(model.time.save_times == Values{6.5, 9});
  CHECK(model.species.at(1).name == "sorbed lead");
  const TimeSeries& rain = model.time_series.at(0);
  CHECK((rain.id == 7 && rain.name == "rain" && rain.cyclic &&
         rain.interpolation == Interpolation::steps));
  CHECK(rain.values == Values{-0.001, -0.003});
  CHECK(model.time_series.at(1).interpolation == Interpolation::akima_cubic);
  CHECK(model.observation_points.at(0).node == 4U);
  CHECK((model.observation_points.at(1).element == 1U &&
         model.observation_points[1].name == "deep, east"));
  CHECK(set_named(model, "top & bottom").items.size() == 6);
  CHECK(set_named(model, "sand").items.indices == Indices{1, 2});

  const TimeSettings adaptive = read_memory(square_fem("STEPS2\n2,0.001,365\n")).time;
  CHECK(
      (adaptive.start == 2 && adaptive.step == 0.001 && adaptive.end == 365 && adaptive.adaptive));
}

TEST_CASE("a .fem gives materials, initial values and distributions with their units") {
  const Model model = read_memory(feflow_file("section.fem"));
  CHECK(data_of(model, "conductivity") == Values{0.864, 43.2, 43.2, 86.4, -1});
  CHECK(model.field("conductivity").unit == Unit("m/d"));
  CHECK(data_of(model, "material_150") == Values{3, 3, 3, -1, -1});
  CHECK(model.field("porosity/salt").data[0] == 0.25);
  CHECK(model.field("porosity/sorbed lead").data[0] == 0.15);
  CHECK(model.field("sorption_parameter").unit == Unit("l/mg"));
  CHECK(model.field("solid_thermal_conductivity").unit.factor_to(Unit("W/(m K)")).value() *
            120'960 ==
        Approx(1.4));
  CHECK(data_of(model, "initial_head") == Values{12, 10, 10, 12, 10, 10});
  CHECK(model.field("initial_concentration/sorbed lead").data[5] == 2);
  CHECK(model.field("initial_temperature").data[0] == 11);
  CHECK(data_of(model, "END") == Values{-1.5, -1.5, -1, -1, -1, -1});
  CHECK(model.field("Höhe 2020").quantity == Quantity::user);
  CHECK(data_of(model, "zone") == Values{1, 2, 2, -1, -1});

  const Model confined = read_memory(
      square_fem("MAT_I_FLOW\n100 7 \"T\"\n 3\t2\n112 0.1 \"S\"\n113 0 \"\"\n114 2 \"\"\n"));
  CHECK(data_of(confined, "transmissivity") == Values{7, 3});
  CHECK(confined.field("storage_coefficient").data[0] == 0.1);
  CHECK(confined.field("recharge").unit == Unit("m/d"));
  CHECK(confined.field("transfer_rate_in").unit == Unit("m/d"));
}

TEST_CASE("a .fem gives conditions with their series, modulations and constraints") {
  const Model model = read_memory(feflow_file("section.fem"));
  CHECK(condition_at(model, "flow dirichlet", 0).values == Values{12});
  CHECK(condition_at(model, "flow dirichlet", 3).modulation == 9);
  CHECK(condition_at(model, "flow neumann", 4).series == 7);
  CHECK(condition_at(model, "flow well", 1).values == Values{250});
  CHECK(condition_at(model, "flow well", 1).unit == Unit("m3/d"));
  const Condition& bounded = condition_at(model, "flow dirichlet", 5);
  CHECK((bounded.constraints.minimum->value == -1 && bounded.constraints.maximum->value == 4 &&
         bounded.native_flags == 0));
  CHECK(condition_at(model, "mass dirichlet/salt", 2).values == Values{35'000, 35'000});
  const Condition& lead = condition_at(model, "mass dirichlet/sorbed lead", 0);
  CHECK((lead.series == 7 && lead.constraints.minimum_head->series == 9 &&
         !lead.constraints.minimum));
  // The divergence form makes a flux a total one.
  CHECK(condition_at(model, "heat total_flux", 0).unit == Unit("J/(m2 d)"));
  CHECK(condition_at(read_memory(feflow_file("layers.fem")), "flow neumann", 1).unit ==
        Unit("m2/d"));
}

TEST_CASE("a .fem gives each of FEFLOW's own options") {
  const Model model = read_memory(feflow_file("section.fem"));
  const feflow::Settings& own = settings_of(model);
  CHECK((own.problem.upwinding == feflow::Upwinding::streamline &&
         own.problem.reaction_type == feflow::ReactionType::kinetics &&
         own.problem.adaptive_mesh == 1));
  CHECK((own.scale->window_width == 128 && own.extents->current[2] == 30));
  CHECK((own.step_control->growth == 2 && own.step_control->longest == 10 &&
         own.step_control->shortest->violations == 3));
  CHECK((own.observation_styles.at(0).line_colour == 0xFF0000 &&
         own.observation_styles[0].line_width == 2));
  CHECK(own.species.at(0).coefficients.at(4) == Values{9, 10});
  CHECK((own.species.at(1).phase == feflow::SpeciesOptions::Phase::solid &&
         own.species[1].kind == feflow::SpeciesOptions::Kind::age &&
         has_text(own.species[1].formula, "<id>C1</id>")));
  CHECK((own.series.at(0).ramp == 0.25 && own.series[0].unit_class == "CARDINAL"));
  CHECK(own.persistent_distributions[1] == std::vector{0});
  CHECK((own.fences.at(0).id == 4 && own.fences[0].points.at(1) == std::array{30., -2.}));
  CHECK((own.gravity == std::array{0, -1, 0} && own.projected_gravity->used));
  CHECK(own.error_norm->by_process->tolerances == std::array{1e-3, 2e-3, 5e-4});
  CHECK(own.error_norm->by_process->norms ==
        std::array{feflow::Norm::l2, feflow::Norm::l1, feflow::Norm::maximum});
  CHECK(own.dispersion_anisotropy == 2);
  CHECK((own.refinement->node_levels.at(4) == 2 && own.refinement->element_flags.at(0) == 1 &&
         own.refinement_method->error == 0.02));
  CHECK((own.reference_values->temperature.value == 10 &&
         own.reference_values->by_species.at(1).at(1).value == 0.5));
  CHECK((own.physics->most_iterations == 20 && own.physics->neglect_viscosity == 0));
  CHECK((own.unsaturated->error_checking == feflow::UnsaturatedOptions::Checking::no_residuals &&
         own.unsaturated->residual_tolerance == 1e-4));
  CHECK(own.density_polynomial->back() == 7);
  CHECK((own.splines->saturation.at(0).name == "loam" &&
         own.splines->conductivity.at(0).knots.at(0)[2] == 0.1));
  CHECK((own.options.at(1).value.empty() && own.options.at(2).value == "2020-01-01 00:00:00"));
  CHECK((own.symmetric_solver->method == feflow::SymmetricMethod::samg &&
         own.nonsymmetric_solver->method == feflow::NonsymmetricMethod::fgmres));
  CHECK((own.symmetric_solver->termination == 1e-8 &&
         own.symmetric_solver->multigrid.most_iterations == 200));
  CHECK((own.nonsymmetric_solver->most_iterations[4] == 500 &&
         own.nonsymmetric_solver->factorisation.fill == 10));
  CHECK((own.solver_dump->time == 2.5 && own.solver_dump->path == "C:\\dump\\matrix"));
  CHECK((own.plugins.at(0).name == "Well Field" && own.plugins[0].data == "RATES 1 2 3\n" &&
         own.plugin_info.at(0).version == "2.1"));
  REQUIRE(own.blocks.size() == 3);
  CHECK((own.blocks[0].keyword == "VISCOSITY" && own.blocks[1].keyword == "MULTILAYERWELLS" &&
         has_text(own.blocks[2].text, "&#x1D;")));
}

TEST_CASE("a layered .fem gives slices, histories and exchangers") {
  const Model model = read_memory(feflow_file("layers.fem"));
  CHECK(model.mesh.layering == Layering{2, 4, 2});
  CHECK((model.mesh.nodes[1] == Point{4, 0, 12} && model.mesh.nodes[10] == Point{5, 3, 0}));
  CHECK(nodes_of(model.mesh, 0) == Indices{4, 5, 6, 0, 1, 2});
  CHECK(measure(model.mesh, 2) == Approx(36));
  CHECK((model.physics.free_surface && model.time.step == 0.5 && !model.time.adaptive));
  // Only counting from 1 puts the point in its element.
  const ObservationPoint& point = model.observation_points.at(0);
  CHECK((point.element == 3U && point.slice == 1U && point.position[2] == 6));
  const Field& history = model.field("conductivity_x_history");
  CHECK((history.times == Values{0, 5} && history.data == Values{1, 1, 1, 1, 3, 3, 1, 1}));
  CHECK(history.unit.factor_to(Unit("m/d")).value() == Approx(8.64));

  const feflow::Settings& own = settings_of(model);
  CHECK((own.problem.result_bytes == 4 && own.material_histories.at(0).cyclic));
  using enum feflow::SliceStatus;
  CHECK(own.slice_status == std::vector{free, dependent, fixed});
  CHECK((own.confined_top && own.anisotropy_from_layers && own.anisotropy_from_angles));
  const feflow::HeatExchanger& exchanger = own.heat_exchangers.at(0);
  CHECK((exchanger.pipes[1].wall == 0.003 && exchanger.transient_flow &&
         exchanger.resistances[4] == 10));
  REQUIRE(own.numbered_sets.size() == 4);
  CHECK((own.numbered_sets[1].kind == feflow::NumberedSet::Kind::vertical_faces &&
         own.numbered_sets[1].members == Indices{2, 9}));
  CHECK(reports(written(model, "a.msh").report, Effect::dropped, "'wall'"));
}

TEST_CASE("material histories are read from an .mli beside the model") {
  MemoryFiles files;
  files.store("a.fem", square_fem("MMLIST\n1 C:\\old\\a.mli\n2 7 1 0 0 1\n"));
  files.store("a.mli",
              "MM_ENTRY_DATA\n2 7 3.5 2\nData for parameter at time 3.5\n 2.000000e-03\t1-2\n");
  const Model model = read("a.fem", {.files = &files});
  CHECK((model.field("recharge_history").times == Values{3.5} &&
         data_of(model, "recharge_history") == Values{0.002, 0.002}));
  check_same(model, written(model, "b.fem").read());
}

TEST_CASE("FRACTURES gives lower-dimensional elements") {
  const Model model = read_memory(feflow_file("section.fem"));
  CHECK((nodes_of(model.mesh, 3) == Indices{1, 5} && nodes_of(model.mesh, 4) == Indices{1, 4}));
  CHECK(data_of(model, "feature_law") == Values{-1, -1, -1, 0, 1});
  CHECK(data_of(model, "cross_section") == Values{-1, -1, -1, 0.02, -1});
  // An aperture is no conductivity.
  CHECK(data_of(model, "feature_flow_parameter") == Values{-1, -1, -1, -1, 5e-4});
  CHECK((set_named(model, "open joint").items.indices == Indices{4} &&
         set_named(model, "fault").role == SetRole::region));
}

TEST_CASE("DFE gives features, dual nodes and properties, and face sets become sides") {
  const Model model = read_memory(feflow_file("solids.fem"));
  CHECK((model.mesh.types[2] == ElementType::pyramid &&
         model.mesh.types[3] == ElementType::triangle));
  CHECK((model.mesh.nodes.at(7) == Point{0, 0, 1} &&
         settings_of(model).dual_node_parents == Indices{3}));
  CHECK(nodes_of(model.mesh, 5) == Indices{7, 3});
  CHECK(data_of(model, "conductivity_x") == Values{4, 4, 2, -1, -1, -1});
  CHECK(data_of(model, "conductivity") == Values{-1, -1, -1, 8.64, -1, -1});
  CHECK(data_of(model, "feature_exchange_conductivity") == Values{-1, -1, -1, -1, -1, 3});
  CHECK((model.field("porosity/1").data[3] == 0.5 &&
         model.field("feature_fluid_heat_capacity").data[4] == 4.2e6));
  CHECK(model.field("feature_flow:NEW").data[4] == 5);
  CHECK(set_named(model, "Fault & gouge").items.indices == Indices{3});
  // FEFLOW's first face has corners 1 2 3, and so lies opposite the fourth.
  CHECK(set_named(model, "shared").items.sides == std::vector<Side>{{0, 3}});
  CHECK(set_named(model, "upper wall").items.sides == std::vector<Side>{{0, 2}, {0, 1}});
  CHECK(set_named(model, "axis").items.sides == std::vector<Side>{{0, 2}});
  CHECK((settings_of(model).numbered_sets.at(0).name == "unplaced" &&
         settings_of(model).element_groups.at(1) == std::array{2, 3}));
  CHECK(model.observation_points.at(0).position == Point{0.2, 0.2, 0.3});

  const Written copy = written(model, "a.fem");
  CHECK((copy.report.lossless() && has_text(copy.text(), "8 -> 4") &&
         has_text(copy.text(), "1f 3\n")));
  check_same(model, copy.read());
}

TEST_CASE("a statement that does not fit its layout is kept as text") {
  const std::string statement =
      GENERATE("PHYSICS\n1,0,new\n", "POWER\n1\n1 5 0\n", "SUPERMESH\n  <supermesh is3D=\"1\" />\n",
               "DFE\n  <fractures>\n", "NODALSETS\n  far\t99\n", "TRAN_I_BC\n");
  Warnings warnings;
  const Model model = read_memory(square_fem(statement), warnings.options());
  CHECK(warnings.mention("kept as text"));
  CHECK(has_text(written(model, "a.fem").text(), statement + "END\n"));
  CHECK(reports(written(model, "a.msh").report, Effect::dropped,
                statement.substr(0, statement.find('\n'))));
}

TEST_CASE("an unknown statement after MMLIST is not taken for a part of it") {
  const Model model =
      read_memory(square_fem("MMLIST\n1 inline\n2 0 1 0 1 1\nMM_ENTRY_DATA\n2 0 0 2\n"
                             "Data for parameter at time 0\n 7.0e+00\t1-2\nNOVELTY\n1\n"));
  CHECK(model.fields.at(0).data == Values{7, 7});
  CHECK(has_text(written(model, "a.fem").text(), "\nNOVELTY\n1\n"));
}

}  // namespace gwio::testing
