// Seeded random models through every writer and reader. Each set, field and condition must come
// back as it was or be named in the report, and what is reported as dropped must be gone.

#include "support/problems.hpp"

#include <random>

namespace gwio::testing {
namespace {

Model random_model(unsigned seed, bool flat) {
  std::mt19937 random(seed);
  const auto below = [&](std::size_t count) { return static_cast<Index>(random() % count); };
  const auto share = [&] { return (1 + static_cast<double>(random())) / 4294967296.0; };
  const std::array types{ElementType::triangle, ElementType::quadrangle, ElementType::tetrahedron,
                         ElementType::prism, ElementType::hexahedron};
  Model model{{},
              grid(types.at(below(flat ? 2 : 5)), {2 + below(2), 1 + below(2), 1 + below(2)},
                   {10, 10 * share() + 1, 3})};
  model.time_unit = below(2) == 0 ? TimeUnit::second : TimeUnit::day;
  model.physics.flow = model.physics.mass = model.physics.transient_transport = true;
  model.species.push_back({"salt"});
  model.time = {0, 10, 1};
  for (const Quantity quantity :
       {Quantity::conductivity, Quantity::porosity, Quantity::specific_storage,
        Quantity::water_source, Quantity::longitudinal_dispersivity,
        Quantity::initial_concentration, Quantity::immobile_porosity}) {
    if (quantity != Quantity::conductivity && below(4) == 0) continue;
    const double scale = std::pow(10.0, -static_cast<double>(below(9)));
    add_field(model, quantity, [&](const Point&) { return scale * share(); });
  }
  const std::array names{"plain",     "two words", "a<b&c", "quo\"te's", "line\nbreak",
                         "$EndNodes", "END",       "žlutý", "#x // y"};
  const Index first = below(names.size());
  for (Index s = 0; s < 3; ++s) {
    const Location on = s == 0 ? Location::nodes : Location::elements;
    Set set{names.at((first + s) % names.size()), {}, SetRole::selection, {on}};
    for (Index i = 0; i < (s == 0 ? model.mesh.nodes.size() : model.mesh.element_count()); ++i) {
      if (i == 0 || below(2) == 0) set.items.indices.push_back(i);
    }
    model.sets.push_back(std::move(set));
  }
  model.fields.push_back({names.at(below(names.size())), Quantity::user, Location::nodes});
  for (std::size_t n = 0; n < model.mesh.nodes.size(); ++n)
    model.fields.back().data.push_back(share());
  const auto add = below(2) == 0 ? add_on_nodes : add_on_sides;
  add(model, ConditionKind::dirichlet, at_x(0), constant(100 * share()), Process::flow);
  add(model, ConditionKind::neumann, at_x(10), constant(share()), Process::flow);
  add(model, ConditionKind::dirichlet, at_x(0), constant(share()), Process::mass);
  return model;
}

bool is_named(const Report& report, std::string_view name) {
  // A report shows a name up to its first control character.
  name = name.substr(0, name.find('\n'));
  return reports(report, Effect::dropped, name) || reports(report, Effect::approximated, name);
}

// What neither a split nor a change of order or unit alters: ∫ value over the elements, in SI.
double integral_of(const Model& cells, Quantity quantity) {
  const Field* field = cells.find(quantity, Location::elements, 0);
  const std::vector<bool> computed = computed_elements(cells);
  const std::vector<Tensor> tensors = conductivity_tensors(cells);
  double sum = 0;
  for (Index e = 0; e < computed.size(); ++e) {
    const double value = quantity == Quantity::conductivity ? tensors[e][0]
                         : field == nullptr                 ? missing
                                                            : field->data[e];
    if (computed[e])
      sum += value * std::abs(measure(cells.mesh, e)) * (1 + centroid(cells.mesh, e)[0]);
  }
  return sum;
}

double integral_of(const Model& cells, const Condition& like) {
  double sum = 0;
  for (const Condition& condition : cells.conditions) {
    if (condition.process != like.process || condition.kind != like.kind) continue;
    const bool as_pressure =
        condition.head == HeadKind::pressure && condition.kind == ConditionKind::dirichlet;
    for (std::size_t i = 0; i < condition.items.size(); ++i) {
      const Side side = condition.items.sides[i];
      sum += (condition.values[i] + (as_pressure ? centroid(cells.mesh, side)[2] : 0)) *
             measure(cells.mesh, side);
    }
  }
  return sum;
}

}  // namespace

TEST_CASE("a random model comes back from every format but for what is reported") {
  const Format format = GENERATE(Format::fem, Format::dac, Format::msh41, Format::msh22,
                                 Format::flow123d, Format::con, Format::ftrans);
  const unsigned seed = GENERATE(range(1U, 13U));
  const Model model = random_model(seed, format == Format::ftrans);
  const Written file = written(model, "model.main", {format});
  CAPTURE(name(format), seed, file.report.to_string());
  const Model again = file.read();
  Report unused;
  const Model before = to_cell_form(model, unused);
  const Model after = to_cell_form(again, unused);

  for (const Field& field : model.fields) {
    CAPTURE(field.name);
    if (field.quantity == Quantity::user) {
      const auto same = [&](const Field& other) {
        return other.name == field.name && other.data.size() == field.data.size();
      };
      CHECK((std::any_of(again.fields.begin(), again.fields.end(), same) ||
             is_named(file.report, field.name)));
      continue;
    }
    const bool kept = integral_of(after, field.quantity) ==
                      Approx(integral_of(before, field.quantity)).epsilon(1e-12);
    CHECK((kept || is_named(file.report, "field " + field.name)));
    CHECK_FALSE((kept && reports(file.report, Effect::dropped, "field " + field.name)));
  }
  for (const Condition& condition : model.conditions) {
    const std::string label = "condition " + model.label(condition);
    CAPTURE(label);
    const bool kept =
        integral_of(after, condition) == Approx(integral_of(before, condition)).epsilon(1e-12);
    CHECK((kept || is_named(file.report, label)));
    CHECK_FALSE((kept && reports(file.report, Effect::dropped, label)));
  }
  for (const Set& set : model.sets) {
    CAPTURE(set.name);
    const auto same = [&](const Set& other) {
      return other.name == set.name && other.items.size() >= set.items.size();
    };
    CHECK((std::any_of(again.sets.begin(), again.sets.end(), same) ||
           is_named(file.report, set.name)));
  }
  // What a format has written, it can hold.
  const Written second = written(again, "model.main", {format});
  CAPTURE(second.report.to_string());
  CHECK(second.report.lossless());
  for (const Difference& difference : diff(again, second.read()))
    FAIL_CHECK(difference.subject << ": " << difference.detail);
}

TEST_CASE("one Flow123d file of a random model is that of its deck, and the rest is reported") {
  const std::string name = GENERATE("model.ngh", "model.bcd", "model.tbc");
  const unsigned seed = GENERATE(range(1U, 7U));
  Report unused;
  const Model model = to_cell_form(random_model(seed, false), unused);
  const Written file = written(model, name);
  CAPTURE(name, seed, file.report.to_string());
  CHECK(reports(file.report, Effect::dropped, "field conductivity"));
  for (const Condition& condition : model.conditions) {
    const bool has_place = name == (condition.process == Process::flow ? "model.bcd" : "model.tbc");
    CHECK(reports(file.report, Effect::dropped, "condition " + model.label(condition)) !=
          has_place);
  }
  const Written deck = written(model, "model.ini", {Format::flow123d});
  CHECK(file.text() == deck.files.contents.at(name));
  CHECK(written(file.read(), name).text() == file.text());
}

}  // namespace gwio::testing
