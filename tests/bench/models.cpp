#include "bench/bench.hpp"

#include <cmath>
#include <random>

namespace gwio::bench {
namespace {

// Slices from the top, of squares cut in two; with no layers, triangles.
Mesh layered_mesh(std::size_t elements, Index layers) {
  const auto side =
      static_cast<Index>(std::sqrt(static_cast<double>(elements) / 2 / std::max(layers, 1U)));
  const Index row = side + 1;
  const Index slice = row * row;
  std::mt19937 random(1);
  std::uniform_real_distribution<double> jitter(0, 2);
  std::vector<Point> plan;
  for (Index n = 0; n < slice; ++n) {
    const std::array at{n % row, n / row};
    plan.push_back({10.0 * at[0] + jitter(random), 10.0 * at[1] + jitter(random), 0});
  }
  Mesh mesh;
  for (Index s = 0; s <= layers; ++s) {
    for (const Point& at : plan)
      mesh.add_node({at[0], at[1], layers == 0 ? 0 : jitter(random) - 5.0 * s});
  }
  for (Index cell = 0; cell < side * side * std::max(layers, 1U); ++cell) {
    const Index a = cell / (side * side) * slice + cell / side % side * row + cell % side;
    for (const auto& [b, c] : {std::pair(a + 1, a + row + 1), std::pair(a + row + 1, a + row)}) {
      if (layers == 0) mesh.add_element(ElementType::triangle, std::array{a, b, c});
      if (layers > 0)
        mesh.add_element(ElementType::prism, std::array{a + slice, b + slice, c + slice, a, b, c});
    }
  }
  return mesh;
}

Field random_field(Quantity quantity, Location on, std::size_t items, unsigned seed = 0) {
  Field field = Field::of(quantity, on, standard_unit(quantity, TimeUnit::day), items);
  std::mt19937 random(static_cast<unsigned>(quantity) + seed);
  // Seven digits, as programs write them.
  for (double& value : field.data)
    value = static_cast<double>(1'000'000 + random() % 8'000'000) / 1e7;
  return field;
}

Model varied_model(Mesh mesh, TimeUnit unit, std::initializer_list<Quantity> quantities) {
  Model model{{}, std::move(mesh)};
  model.time_unit = unit;
  model.physics.flow = model.physics.mass = model.physics.transient_transport = true;
  model.species.push_back({"tracer"});
  model.time = {0, 100, 1};
  for (const Quantity quantity : quantities) {
    model.fields.push_back(random_field(quantity, Location::elements, model.mesh.element_count()));
    model.fields.back().unit = standard_unit(quantity, unit);
  }
  return model;
}

// Steady flow from west to east, in uneven layers of which every third is a thousand times tighter.
Model pumped_aquifer(std::size_t prisms) {
  Model model{{}, layered_mesh(prisms, 10)};
  model.time_unit = TimeUnit::day;
  model.physics.flow = true;
  const std::size_t count = model.mesh.element_count();
  Field& conductivity =
      model.fields.emplace_back(random_field(Quantity::conductivity, Location::elements, count));
  for (std::size_t e = 0; e < count; ++e)
    conductivity.data[e] *= e * 10 / count % 3 == 1 ? 0.01 : 10;
  Condition heads{Process::flow, ConditionKind::dirichlet};
  const auto row = static_cast<Index>(std::lround(std::sqrt(model.mesh.nodes.size() / 11)));
  for (Index node = 0; node < model.mesh.nodes.size(); ++node) {
    if (node % row != 0 && node % row != row - 1) continue;
    heads.items.indices.push_back(node);
    heads.values.push_back(node % row == 0 ? 20 : 10);
  }
  Condition well{Process::flow, ConditionKind::well};
  well.items.indices = {row / 2 * (row + 1)};
  well.values = {500};
  model.conditions = {heads, well};
  return model;
}

// Only the initial values differ from element to element.
Model in_zones(Model model) {
  constexpr std::size_t zone_size = 1000;
  for (Field& field : model.fields) {
    if (field.quantity == Quantity::initial_concentration) continue;
    for (std::size_t e = 0; e < field.data.size(); ++e)
      field.data[e] = field.data[e - e % zone_size];
  }
  return model;
}

class MadeSteps : public Results {
 public:
  MadeSteps(std::size_t count, std::size_t nodes) : count_(count), nodes_(nodes) {}

  std::size_t size() const override { return count_; }
  double time(std::size_t index) const override { return static_cast<double>(index); }
  Step step(std::size_t index) const override {
    Step step{static_cast<Id>(index), time(index)};
    for (const Quantity quantity :
         {Quantity::hydraulic_head, Quantity::darcy_velocity, Quantity::concentration}) {
      step.fields.push_back(
          random_field(quantity, Location::nodes, nodes_, static_cast<unsigned>(index)));
    }
    step.fields.back().species = 0;
    step.fields.back().unit = Unit("mg/l");
    return step;
  }

 private:
  std::size_t count_;
  std::size_t nodes_;
};

}  // namespace

Model make_model(std::string_view kind, std::size_t size) {
  using enum Quantity;
  if (kind == "layers") {
    return varied_model(layered_mesh(size, 10), TimeUnit::day,
                        {conductivity_x, conductivity_y, conductivity_z, porosity});
  }
  if (kind == "aquifer") return pumped_aquifer(size);
  if (kind == "tetrahedra") {
    Report unused;
    return varied_model(split_into_simplices({{}, layered_mesh(size / 3, 10)}, unused).mesh,
                        TimeUnit::second, {conductivity, porosity, initial_concentration});
  }
  if (kind == "zones") return in_zones(make_model("tetrahedra", size));
  if (kind == "triangles") {
    return varied_model(layered_mesh(size, 0), TimeUnit::second,
                        {darcy_velocity, porosity, initial_concentration});
  }
  if (kind == "heads") {
    Model model = pumped_aquifer(size);
    const std::size_t nodes = model.mesh.nodes.size();
    model.results =
        make_results({{0, 0, {random_field(Quantity::hydraulic_head, Location::nodes, nodes)}}});
    return model;
  }
  if (kind == "series") {
    Model model;
    TimeSeries& series = model.time_series.emplace_back(TimeSeries{1});
    series.values = random_field(Quantity::hydraulic_head, Location::nodes, size).data;
    for (std::size_t i = 0; i < size; ++i) series.times.push_back(static_cast<double>(i));
    return model;
  }
  if (kind == "run" || kind == "steps") {
    Model model =
        varied_model(layered_mesh(kind == "run" ? 200'000 : 200, 4), TimeUnit::day, {conductivity});
    model.results = std::make_shared<MadeSteps>(size, model.mesh.nodes.size());
    return model;
  }
  Model model = varied_model(layered_mesh(kind == "sets" ? 20 * size : size, 0), TimeUnit::second,
                             {conductivity});
  if (kind == "sets") {
    for (Index s = 0; s < size; ++s) model.sets.push_back({"zone " + std::to_string(s), s + 1});
    for (Index e = 0; e < model.mesh.element_count(); ++e)
      model.sets[e % size].items.indices.push_back(e);
  } else if (kind == "sparse") {
    for (std::size_t n = 0; n < model.mesh.nodes.size(); ++n) {
      model.mesh.node_ids.listed.push_back(static_cast<Id>(n * 2'654'435'761 % 1'000'000'007 + 1));
    }
  } else {
    throw Error("there is no kind of model called " + std::string(kind));
  }
  return model;
}

}  // namespace gwio::bench
