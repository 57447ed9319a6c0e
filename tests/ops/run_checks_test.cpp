#include "support/problems.hpp"

#include <gwio/solver.hpp>

#include <functional>

namespace gwio::testing {
namespace {

Model runnable_strip() {
  Model model = flow_model(grid(ElementType::triangle, {2, 1, 1}, {2, 1, 0}));
  add_on_nodes(model, ConditionKind::dirichlet, at_x(0), constant(12));
  add_on_nodes(model, ConditionKind::dirichlet, at_x(2), constant(10));
  model.physics.mass = model.physics.transient_transport = true;
  model.species.push_back({"salt"});
  model.fields.push_back(Field::of(Quantity::porosity, Location::elements, Unit("1"), 4, 0.25));
  model.time.end = 1;
  return model;
}

}  // namespace

TEST_CASE("check finds what makes solve refuse a model", "[check]") {
  const std::vector<std::pair<Fault, std::function<void(Model&)>>> faults{
      {Fault::incomplete_problem, [](Model& model) { model.time.end.reset(); }},
      {Fault::incomplete_problem, [](Model& model) { model.time.start = 2; }},
      {Fault::bad_porosity, [](Model& model) { model.field("porosity").data[2] = 0; }},
      {Fault::missing_value,
       [](Model& model) {
         model.decays.push_back({0, Decay::Given::half_life, 0});
       }},
      {Fault::incomplete_problem,
       [](Model& model) {
         model.physics.scheme = TransportScheme::fv_ncfe;
         model.physics.explicit_weight = 2;
       }},
      {Fault::incomplete_problem,
       [](Model& model) {
         model.physics.flow = model.physics.transient_transport = false;
         model.conditions.clear();
       }},
      {Fault::missing_value,
       [](Model& model) {
         model.physics.flow = false;
         model.conditions.clear();
         model.fields
             .emplace_back(Field::of(Quantity::initial_concentration, Location::elements, {}, 4))
             .data[0] = 1;
       }},
  };
  CHECK(check(runnable_strip()).empty());
  CHECK_NOTHROW(solve(runnable_strip()));
  for (std::size_t i = 0; i < faults.size(); ++i) {
    CAPTURE(i);
    Model model = runnable_strip();
    faults[i].second(model);
    CHECK_THROWS_AS(solve(model), ModelError);
    CHECK(check(model).at(0).fault == faults[i].first);
  }
}

TEST_CASE("elements that are switched off need no values, and pass no water", "[check]") {
  Model model = runnable_strip();
  model.fields.emplace_back(Field::of(Quantity::active, Location::elements, Unit("1"), 4, 1))
      .data[3] = 0;
  model.field("conductivity").data[3] = 0;
  CHECK(check(model).empty());
  model.field("active").data = {0, 0, 0, 0};
  CHECK(check(model).at(0).fault == Fault::incomplete_problem);
}

}  // namespace gwio::testing
