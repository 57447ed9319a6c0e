#include <gwio/gwio.hpp>

#include <iostream>

int main() try {
  using namespace gwio;
  Mesh plan;
  plan.nodes = {{0, 0, 0}, {100, 0, 0}, {0, 50, 0}};
  plan.add_element(ElementType::triangle, std::array<Index, 3>{0, 1, 2});

  Model model;
  model.mesh = extrude(plan, {{42, 40, 41}, {30}, {0}});  // the ground, and two level slices
  write(model, "block.msh");                              // Gmsh has no layers

  if (const std::optional<Arrangement> found = find_layers(read("block.msh").mesh)) {
    std::cout << found->mesh.layering->layers << " layers\n";
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
