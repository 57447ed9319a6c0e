// One problem with a known answer, taken from each format to each other.

#include "support/problems.hpp"

namespace gwio::testing {
namespace {

constexpr double strip_length = 8;

// Two zones in series: resistances 4 / 2e-4 and 4 / 1e-4 under 3 m of head pass 5e-5 m/s.
double zoned_head(const Point& at) { return at[0] < 4 ? 13 - at[0] / 4 : 12 - (at[0] - 4) / 2; }

// A tracer enters with the water, and has long since filled the strip at the end.
Model zoned_strip(ElementType type) {
  Model model = flow_model(grid(type, {4, 2, 2}, {strip_length, 2, 2}));
  model.physics.mass = model.physics.transient_transport = true;
  model.species.push_back({"tracer"});
  model.time = {0, 1e6, 2e4};
  add_field(model, Quantity::conductivity, [](const Point& at) { return at[0] < 4 ? 2e-4 : 1e-4; });
  add_field(model, Quantity::porosity, constant(0.25));
  add_on_nodes(model, ConditionKind::dirichlet, at_x(0), constant(13));
  add_on_nodes(model, ConditionKind::dirichlet, at_x(strip_length), constant(10));
  add_on_nodes(model, ConditionKind::dirichlet, at_x(0), constant(0.5), Process::mass);
  return model;
}

Model passed_through(const Model& model, Format format) {
  const bool is_gmsh = format == Format::msh41 || format == Format::msh22;
  return written(model, is_gmsh ? "model.msh" : "model.main", {format}).read();
}

void require_tracer(const Solution& solution) {
  const Field tracer = final_field(solution, Quantity::concentration);
  CHECK(largest_error(solution.model.mesh, tracer, constant(0.5)) < 1e-6);
  // The pores of the strip, per metre of thickness or over its 2 m.
  const double pores = 0.25 * strip_length * 2 * (solution.model.mesh.dimension() == 3 ? 2 : 1);
  CHECK(solution.balances.back().stored == Approx(0.5 * pores).epsilon(0.01));
}

}  // namespace

TEST_CASE("flow and transport survive every pair of formats that pose a flow problem") {
  const ElementType type = GENERATE(ElementType::quadrangle, ElementType::hexahedron);
  const Format from = GENERATE(Format::fem, Format::flow123d, Format::con);
  const Format to = GENERATE(Format::fem, Format::flow123d, Format::con);
  CAPTURE(name(type), name(from), name(to));
  const Solution solution = solve(passed_through(passed_through(zoned_strip(type), from), to));
  const Mesh& mesh = solution.model.mesh;
  CHECK(largest_error(mesh, final_field(solution, Quantity::hydraulic_head), zoned_head) < 1e-9);
  CHECK(largest_error(mesh, final_field(solution, Quantity::darcy_velocity), constant(5e-5)) <
        1e-13);
  require_tracer(solution);
}

TEST_CASE("a model that is released gives the files and the report of one that is kept") {
  const Model model = read(sample(GENERATE("aquifer.fem", "fractured-rock/rock.ini")));
  const Format format =
      GENERATE(Format::fem, Format::flow123d, Format::con, Format::yaml, Format::vtu);
  CAPTURE(name(format));
  const Written kept = written(model, "model.main", {.format = format, .si = true});
  MemoryFiles files;
  const Report report =
      write_and_release(model, "model.main", {.format = format, .files = &files, .si = true});
  CHECK((files.contents == kept.files.contents));
  CHECK(report.to_string() == kept.report.to_string());
  CHECK(Written{files, report, "model.main"}.read().mesh.nodes.size() == model.mesh.nodes.size());
}

TEST_CASE("transport survives the way to FTRANS, and its data the way back") {
  const Format other = GENERATE(Format::fem, Format::flow123d, Format::con);
  CAPTURE(name(other));
  Report report;
  Model model = to_cell_form(passed_through(zoned_strip(ElementType::quadrangle), other), report);
  remove_markers(model, report);
  model.fields.push_back(final_field(solve(model, {{}, true}), Quantity::darcy_velocity));
  const Model network = passed_through(model, Format::ftrans);
  require_tracer(solve(network));

  Model back = to_cell_form(passed_through(network, other), report);
  remove_markers(back, report);
  CHECK(total_measure(back.mesh, 2) == Approx(16));
  CHECK(largest_error(back.mesh, *back.find(Quantity::porosity, Location::elements, 0),
                      constant(0.25)) == 0);
  CHECK(back.time.end.value() == Approx(1e6));
  double inlet = 0;
  for (const Condition& condition : back.conditions) {
    if (condition.process != Process::mass || condition.kind != ConditionKind::dirichlet) continue;
    for (std::size_t i = 0; i < condition.items.size(); ++i) {
      inlet += condition.values[i] * measure(back.mesh, condition.items.sides[i]);
    }
  }
  CHECK(inlet == Approx(0.5 * 2));
}

TEST_CASE("the mesh and its parameters survive the way to Gmsh and back") {
  const Format other = GENERATE(Format::fem, Format::flow123d, Format::con, Format::ftrans);
  const Format gmsh = GENERATE(Format::msh41, Format::msh22);
  CAPTURE(name(other), name(gmsh));
  const Model mesh =
      passed_through(passed_through(zoned_strip(ElementType::quadrangle), other), gmsh);
  const Written again = written(mesh, "model.main", {other});
  Report report;
  Model back = to_cell_form(again.read(), report);
  remove_markers(back, report);
  CHECK(total_measure(back.mesh, 2) == Approx(16));
  if (other == Format::ftrans) {
    CHECK(largest_error(back.mesh, *back.find(Quantity::porosity), constant(0.25)) == 0);
    return;
  }
  back.conditions.clear();
  add_on_sides(back, ConditionKind::dirichlet, at_x(0), constant(13));
  add_on_sides(back, ConditionKind::dirichlet, at_x(strip_length), constant(10));
  const Solution solution = solve(back, {{}, true});
  CHECK(largest_error(back.mesh, final_field(solution, Quantity::darcy_velocity), constant(5e-5)) <
        1e-13);
}

TEST_CASE("a Gmsh mesh alone becomes a model with reported defaults") {
  const Format format = GENERATE(Format::fem, Format::flow123d, Format::con, Format::ftrans);
  CAPTURE(name(format));
  const Model mesh = passed_through({{}, grid(ElementType::quadrangle, {2, 2, 1})}, Format::msh41);
  const Written deck = written(mesh, "model.main", {format});
  CHECK(reports(deck.report, Effect::defaulted, ""));
  CHECK(total_measure(deck.read().mesh, 2) == Approx(1));
}

TEST_CASE("a vertical section with an anisotropic, leaky aquifer survives every pair") {
  Model model{{}, grid(ElementType::triangle, {3, 3, 1}, {3, 3, 0})};
  for (Point& node : model.mesh.nodes) std::swap(node[1], node[2]);
  model.physics.flow = true;
  Field& tensors = add_field(model, Quantity::conductivity_tensor, constant(0));
  for (std::size_t i = 0; i < tensors.data.size(); ++i)
    tensors.data[i] = Tensor{5, 7, 2, 0, 0, 0}[i % 6];
  const auto at_z = [](double z) { return [z](const Point& at) { return at[2] == z; }; };
  add_on_sides(model, ConditionKind::neumann, at_z(3), constant(-1));
  Condition& leak = add_on_sides(model, ConditionKind::cauchy, at_z(0), constant(4));
  leak.coefficients.assign(leak.items.size(), 0.5);
  const Format from = GENERATE(Format::fem, Format::flow123d, Format::con);
  const Format to = GENERATE(Format::fem, Format::flow123d, Format::con);
  CAPTURE(name(from), name(to));
  const Solution solution = solve(passed_through(passed_through(model, from), to));
  // FEFLOW has its sections in the x-y plane.
  const Profile head = [](const Point& at) { return 4 + 1 / 0.5 + (at[1] + at[2]) / 2; };
  CHECK(largest_error(solution.model.mesh, final_field(solution, Quantity::hydraulic_head), head) <
        1e-9);
}

TEST_CASE("two fractures on the same nodes stay two in a deck") {
  Model model = flow_model(grid(ElementType::triangle, {1, 1, 1}));
  for (const Id number : {7, 8}) {
    const Index line = model.mesh.add_element(ElementType::line, std::array<Index, 2>{0, 3});
    model.fields[0].data.push_back(static_cast<double>(number));
    model.sets.push_back({"", number, SetRole::region, {Location::elements, {line}}});
  }
  Written deck = written(model, "a.ini", {GENERATE(Format::flow123d, Format::con)});
  // With one entity too, as Gmsh writes an element that is in two groups.
  std::string& mesh = deck.files.contents.at("a.msh");
  mesh = replaced(mesh, " 2 8 8 ", " 2 8 7 ");
  CHECK(deck.read().field("conductivity").data == std::vector<double>{1, 1, 7, 8});
  CHECK(read_memory(mesh).mesh.element_count() == 3);
  CHECK(read_memory(replaced(mesh, " 2 8 7 ", " 2 8 8 ")).mesh.element_count() == 4);
}

TEST_CASE("FTRANS's defaults for gaps in a velocity or a porosity are reported") {
  Model model{{}, grid(ElementType::triangle, {1, 1, 1})};
  model.physics.mass = model.physics.transient_transport = true;
  add_field(model, Quantity::porosity, constant(0.2)).data[1] = missing;
  add_field(model, Quantity::darcy_velocity, constant(3)).data[0] = missing;
  const Written deck = written(model, "a.ini", {Format::ftrans});
  CHECK(reports(deck.report, Effect::defaulted, "porosity"));
  CHECK(reports(deck.report, Effect::defaulted, "darcy_velocity"));
  CHECK(deck.read().field("porosity").data == std::vector<double>{0.2, 1});
}

}  // namespace gwio::testing
