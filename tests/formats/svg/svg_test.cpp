#include "formats/svg/drawing.hpp"
#include "support/problems.hpp"

namespace gwio::testing {
namespace {

std::string map_of(const Model& model, const std::string& field = "", Index slice = 0) {
  WriteOptions options;
  options.map_field = field;
  options.map_slice = slice;
  return written(model, "map.svg", options).text();
}

// CIE L*, from the definition of sRGB.
double lightness_of(const std::string& colour) {
  double luminance = 0;
  for (std::size_t k = 0; k < 3; ++k) {
    const double encoded = std::stoi(colour.substr(1 + 2 * k, 2), nullptr, 16) / 255.0;
    luminance += Point{0.2126, 0.7152, 0.0722}[k] *
                 (encoded <= 0.04045 ? encoded / 12.92 : std::pow((encoded + 0.055) / 1.055, 2.4));
  }
  return 116 * std::cbrt(luminance) - 16;
}

}  // namespace

TEST_CASE("the colour scale gets lighter at an even rate") {
  for (std::size_t step = 7; step < svg::ColourScale::steps; step += 7) {
    const double rise = lightness_of(svg::ColourScale::colour(step)) -
                        lightness_of(svg::ColourScale::colour(step - 7));
    CHECK(rise == Approx(7.8).margin(1.3));
  }
}

TEST_CASE("a map has a legend with units, markers and a scale bar, and north is up") {
  Model model = flow_model(grid(ElementType::quadrangle, {1, 2, 1}, {6800, 3400, 0}));
  model.title = "<script> & co";
  model.fields[0].data = {1e-7, 1e-3};
  add_on_nodes(model, ConditionKind::well, at_x(0), constant(1));
  const std::string map = map_of(model);
  for (const char* words : {">&lt;script&gt; &amp; co<", ">conductivity<", ">m/s, logarithmic<",
                            ">1e-05<", ">flow well<", ">1 km<", "h100.00"}) {
    CHECK_THAT(map, Catch::Contains(words));
  }
  const std::size_t brightest = map.find("<path fill=\"" + svg::ColourScale::colour(63));
  CHECK_THAT(map.substr(brightest, 130), Catch::Contains("L704.00 72.00"));
  CHECK_THROWS_WITH(map_of(model, "conductivty"), Catch::Contains("did you mean"));
}

TEST_CASE("a map shows one slice of a layered model, and no other solid one") {
  Model model = flow_model(grid(ElementType::hexahedron, {1, 1, 2}, {1, 1, -2}));
  model.fields[0].data = {11, 22};
  CHECK_THROWS_AS(map_of(model), UnsupportedError);
  model.mesh.layering = Layering{2, 4, 1};
  CHECK_THAT(map_of(model), Catch::Contains(">11<"));
  CHECK_THAT(map_of(model, "", 2),
             Catch::Contains(">22<") && Catch::Contains("slice 3 of 3, layer 2"));
  CHECK_THROWS_AS(map_of(model, "", 3), ModelError);
}

TEST_CASE("a supermesh alone is drawn by its outlines") {
  Model model;
  model.supermesh =
      Supermesh{{{1, 0, 0}, {2, 68, 0}, {3, 0, 34}}, {{Supermesh::ItemKind::polygon, {0, 1, 2}}}};
  CHECK_THAT(map_of(model), Catch::Contains("M24.00 412.00 704.00 412.00 24.00 72.00 z"));
}

}  // namespace gwio::testing
