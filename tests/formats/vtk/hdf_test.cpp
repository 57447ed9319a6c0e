#include "support/testing.hpp"

namespace gwio::testing {

TEST_CASE("a .vtkhdf file holds the mesh and what does not change once", "[vtk]") {
  Model model{.mesh = grid(ElementType::triangle, {20, 20, 1})};
  const auto size_with = [&](const std::vector<double>& heads) {
    std::vector<Step> steps;
    steps.reserve(heads.size());
    for (const double head : heads) {
      steps.push_back(
          {static_cast<Id>(steps.size()),
           static_cast<double>(steps.size()),
           {Field::of(Quantity::hydraulic_head, Location::elements, Unit("m"), 800, head)}});
    }
    model.results = make_results(std::move(steps));
    const std::string file = written(model, "a.vtkhdf").text();
    CHECK(file.starts_with("\x89HDF\r\n"));
    return file.size();
  };
  constexpr std::size_t block = 800 * sizeof(double);
  CHECK(size_with({1, 2, 3, 4}) - size_with({1, 2, 3, 3}) == block);
  CHECK(size_with({1, 1, 1, 1}) - size_with({1}) < block / 10);
}

}  // namespace gwio::testing
