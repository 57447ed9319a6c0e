#include <gwio/gwio.hpp>
#include <gwio/solver.hpp>

#include <iostream>

int main() try {
  using namespace gwio;
  Model model;
  model.physics.flow = true;
  model.mesh.nodes = {{0, 0, 0}, {100, 0, 0}, {100, 50, 0}, {0, 50, 0}};
  model.mesh.add_element(ElementType::quadrangle, std::array<Index, 4>{0, 1, 2, 3});
  model.fields.push_back(
      Field::of(Quantity::conductivity, Location::elements, Unit("m/d"), 1, 8.64));
  model.conditions.push_back({.process = Process::flow,
                              .kind = ConditionKind::dirichlet,
                              .items = {Location::nodes, {0, 1, 2, 3}},
                              .unit = Unit("m"),
                              .values = {12, 10, 10, 12}});
  for (const Finding& finding : check(model)) {
    std::cout << finding.place << ' ' << finding.message << '\n';
  }

  MemoryFiles files;  // takes the whole deck, in place of the disk
  write(model, "strip.ini", {.format = Format::flow123d, .files = &files});
  const Solution solution = solve(read("strip.ini", {.files = &files}));
  std::cout << "inflow " << solution.balances[0].inflow << " m3/s\n";  // 0.0001
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
