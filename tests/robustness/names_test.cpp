#include "support/problems.hpp"

#include <pugixml.hpp>

namespace gwio::testing {
namespace {

// The name stands wherever a model has users' text.
Model model_named(const std::string& name) {
  Model model = flow_model(grid(ElementType::triangle, {2, 1, 1}));
  model.title = name;
  model.physics.mass = model.physics.transient_transport = true;
  model.time = {0, 10, 1};
  model.species.push_back({name});
  add_field(model, Quantity::initial_concentration, constant(2)).species = 0;
  add_on_nodes(model, ConditionKind::dirichlet, at_x(0), constant(5));
  model.sets.push_back({name, 4, SetRole::region, {Location::elements, {0, 1}}});
  model.fields.push_back({.name = name, .on = Location::nodes, .data = {1, 2, 3, 4, 5, 6}});
  model.time_series.push_back({1, name, Interpolation::linear, false, {0, 1}, {2, 3}});
  model.observation_points.push_back({name, {}, 0});
  return model;
}

const std::vector<std::string> awkward_names{
    "two  words ",     "\"q\" 'q'", "a<b>&amp;]]>",  "one\ntwo\r\n", "END",       "$EndNodes",
    "x = 1 # y; // z", "[Input]",   "back\\slash\t", "12",           "}Fracture", "set:a [m]"};

template <class Item>
bool has_name(const std::vector<Item>& items, const std::string& name) {
  return std::any_of(items.begin(), items.end(),
                     [&](const Item& item) { return item.name == name; });
}

}  // namespace

TEST_CASE("an awkward name survives, or its change is reported") {
  const Format format = GENERATE(Format::fem, Format::dac, Format::msh41, Format::msh22,
                                 Format::flow123d, Format::con, Format::ftrans);
  const Written plain = written(model_named("plain"), "model.main", {format});
  const Model expected = plain.read();
  for (const std::string& awkward : awkward_names) {
    const Written file = written(model_named(awkward), "model.main", {format});
    CAPTURE(name(format), awkward, file.report.to_string());
    const Model again = file.read();
    CHECK((again.mesh.nodes == expected.mesh.nodes && again.sets.size() == expected.sets.size() &&
           again.fields.size() == expected.fields.size() &&
           again.species.size() == expected.species.size()));
    // What the format keeps of a plain name, it keeps of this one.
    const auto kept = [&](const auto& with_plain, const auto& items) {
      return !has_name(with_plain, "plain") || has_name(items, awkward);
    };
    const bool survives = (expected.title != "plain" || again.title == awkward) &&
                          kept(expected.sets, again.sets) && kept(expected.fields, again.fields) &&
                          kept(expected.species, again.species) &&
                          kept(expected.time_series, again.time_series) &&
                          kept(expected.observation_points, again.observation_points);
    CHECK((survives || file.report.entries().size() > plain.report.entries().size()));
  }
}

TEST_CASE("an awkward name stays text in XML") {
  const Format format = GENERATE(Format::vtu, Format::svg);
  for (const std::string& awkward : awkward_names) {
    CAPTURE(name(format), awkward);
    const Written file =
        written(model_named(awkward), "model.main", {.format = format, .encoding = Encoding::text});
    pugi::xml_document document;
    REQUIRE(document.load_string(file.text().c_str()).status == pugi::status_ok);
    const auto is_named = [&](pugi::xml_node node) {
      return node.attribute("Name").value() == awkward || node.value() == awkward;
    };
    CHECK_FALSE(document.find_node(is_named).empty());
  }
}

}  // namespace gwio::testing
