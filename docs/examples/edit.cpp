#include <gwio/gwio.hpp>

#include <iostream>

int main() try {
  gwio::Model model = gwio::read("aquifer.fem");  // the content tells the format
  for (double& k : model.field("conductivity_x").values()) k *= 2;
  gwio::write(model, "doubled.fem");  // all else in the file is kept
  const gwio::Report lost = gwio::write(model, "doubled.msh");
  std::cout << lost.to_string();  // what .msh could not carry
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
