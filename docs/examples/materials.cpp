#include <gwio/flow123d.hpp>

#include <iostream>

int main() try {
  gwio::flow123d::MaterialFile file = gwio::flow123d::read_mtr("fractured-rock/rock.mtr");
  for (gwio::flow123d::Material& material : file.materials) {
    if (material.dimension != 2) continue;
    for (double& k : material.conductivity) k *= material.is_inverse ? 0.1 : 10;
    std::cout << "fracture " << material.id << ": " << material.conductivity[0] << '\n';
  }
  gwio::flow123d::write_mtr(file, "open-fractures.mtr");
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
