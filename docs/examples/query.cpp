#include <gwio/gwio.hpp>

#include <iostream>

int main() try {
  using namespace gwio;
  const Model model = read("pumping.dac");
  const Step last = model.results->step(model.results->size() - 1);

  const Locator locator(model.mesh);
  const Point point = centroid(model.mesh, Index{0});
  const Field* heads = last.find(Quantity::hydraulic_head);
  if (const std::optional<Place> place = locator.locate(point); place && heads != nullptr) {
    std::cout << "head " << interpolate(model.mesh, *heads, *place)[0] << ' '
              << unit_of(model, *heads).symbol() << '\n';
  }

  for (const Condition& condition : model.conditions) {
    if (condition.kind != ConditionKind::well) continue;
    const double rate = values_at(model, condition, last.time)[0];
    std::cout << "well " << rate * factor_to(model, condition, Unit("gpm")) << " gpm\n";
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
