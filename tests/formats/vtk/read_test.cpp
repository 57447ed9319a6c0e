#include "formats/vtk/mesh_file.hpp"
#include "support/testing.hpp"

#include <gwio/vtk.hpp>

#include <cmath>

namespace gwio::testing {
namespace {

// VTK 9.1 wrote these, all from one grid.
std::filesystem::path from_vtk(const std::string& name) {
  return std::filesystem::path(GWIO_SOURCE_DIR) / "fuzz/seeds/vtk" / (name + ".vtu");
}

std::string cell_array(const std::string& name, const std::string& values, int components = 1) {
  return R"(<DataArray type="Float64" format="ascii" Name=")" + name + "\" NumberOfComponents=\"" +
         std::to_string(components) + "\">" + values + "</DataArray>\n";
}

// One line from x = 0 to `end`.
std::string line_piece(const std::string& arrays, const std::string& end = "1") {
  return "<Piece NumberOfPoints=\"2\" NumberOfCells=\"1\">\n<Points>" +
         cell_array("", "0 0 0 " + end + " 0 0", 3) + R"(</Points><Cells>
<DataArray type="UInt32" Name="connectivity" format="ascii">0 1</DataArray>
<DataArray type="UInt32" Name="offsets" format="ascii">2</DataArray>
<DataArray type="UInt32" Name="types" format="ascii">3</DataArray>
</Cells><CellData>
)" + arrays +
         "</CellData></Piece>\n";
}

std::string grid_file(const std::string& pieces) {
  return "<VTKFile type=\"UnstructuredGrid\"><UnstructuredGrid>\n" + pieces +
         "</UnstructuredGrid></VTKFile>\n";
}

std::string head_frame(const std::string& head, const std::string& end = "1") {
  return grid_file(line_piece(cell_array("piezo_head_p0", head), end));
}

// Each entry is a time, a part and a file.
std::string collection(const std::vector<std::array<std::string, 3>>& entries) {
  std::string text = "<VTKFile type=\"Collection\"><Collection>\n";
  for (const auto& entry : entries)
    text += "<DataSet timestep=\"" + entry[0] + "\" part=\"" + entry[1] + "\" file=\"" + entry[2] +
            "\"/>\n";
  return text + "</Collection></VTKFile>\n";
}

}  // namespace

TEST_CASE("each of VTK's encodings is read", "[vtk]") {
  const std::string name = GENERATE("text", "base64", "base64-zlib", "appended-base64",
                                    "appended-base64-zlib", "raw", "raw-zlib");
  CAPTURE(name);
  const Model model = vtk::read(from_vtk(name));
  CHECK(model.mesh.nodes.at(4) == Point{2, 0.5, 0});
  CHECK(model.mesh.types == std::vector{ElementType::quadrangle, ElementType::triangle});
  CHECK(model.mesh.connectivity == std::vector<Index>{0, 1, 3, 2, 1, 4, 3});
  CHECK(model.field("head").data == std::vector{1.5, -2.0, 3.0, 4.0, 5e-3});
  CHECK(model.field("head").unit == Unit("ft"));
  CHECK(model.field("zone").data == std::vector{-7.0, 300.0});
  CHECK_FALSE(model.time_unit_stated);
}

TEST_CASE("pieces are joined, and an array is missing where a piece lacks it", "[vtk]") {
  const Model model =
      read_memory(grid_file(line_piece("") + line_piece(cell_array("k", "4"), "2")));
  CHECK(model.mesh.connectivity == std::vector<Index>{0, 1, 2, 3});
  CHECK(model.mesh.offsets == std::vector<Index>{0, 2, 4});
  CHECK(std::isnan(model.field("k").data.at(0)));
  CHECK(model.field("k").data.at(1) == 4);
}

TEST_CASE("Flow123d's arrays become quantities", "[vtk]") {
  const Model model = read_memory(grid_file(line_piece(
      cell_array("pressure_p0", "1") + cell_array("velocity_p0", "1 2 3", 3) +
      cell_array("A_conc", "2") + cell_array("A_conc_immobile", "3") +
      cell_array("A_conc_solid", "4") + cell_array("A_init_conc", "5") +
      cell_array("conductivity", "6") + cell_array("anisotropy", "1 4 5 4 2 6 5 6 3", 9))));
  REQUIRE(model.species.size() == 1);
  CHECK(model.field("pressure_head").data[0] == 1);
  CHECK(model.field("darcy_velocity").unit == Unit("m/s"));
  CHECK(model.field("concentration/A").data[0] == 2);
  CHECK(model.field("immobile_concentration/A").data[0] == 3);
  CHECK(model.field("A_conc_solid").quantity == Quantity::user);
  CHECK(model.field("initial_concentration/A").data[0] == 5);
  CHECK(model.field("conductivity").unit == Unit("m/s"));
  CHECK(model.field("anisotropy_tensor").data == std::vector<double>{1, 2, 3, 4, 5, 6});
  const Model old = read_memory(grid_file(line_piece(cell_array("U235_mobile_[M/L^3]", "7"))));
  CHECK(old.field("concentration/U235").unit == Unit());
}

TEST_CASE("what gwio wrote as VTK comes back", "[vtk]") {
  const Encoding encoding = GENERATE(Encoding::text, Encoding::binary, Encoding::compressed);
  const VtkVersion version = GENERATE(VtkVersion{9, 1}, VtkVersion{9, 7});
  const Index more_sets = GENERATE(0, 70);
  Model model;
  model.mesh = extrude(grid(ElementType::triangle, {1, 1, 1}), {{2}, {1}, {0}});
  model.mesh.node_ids.first = 100;
  model.mesh.element_ids.listed = {9, 7, 5'000'000'000, 1};
  model.sets = {{"", 4, SetRole::region, {Location::elements, {0, 1}}},
                {"wells & <more>", {}, {}, {Location::nodes, {3, 5}}}};
  if (more_sets == 0) {
    model.sets.push_back({"top", 8, {}, {Location::sides, {}, {{0, 1}, {1, 1}}}});
    model.sets.push_back({"bore", {}, {}, {Location::edges, {}, {{2, 8}}}});
  }
  for (Index s = 0; s < more_sets; ++s)
    model.sets.push_back({"s" + std::to_string(s), {}, {}, {Location::elements, {s % 3, 3}}});
  model.species = {{"salt"}};
  Field tensor = Field::of(Quantity::conductivity_tensor, Location::elements, Unit("ft/d"), 4, 0);
  for (std::size_t i = 0; i < tensor.data.size(); ++i) tensor.data[i] = static_cast<double>(i);
  model.fields = {tensor};
  Field salt = Field::of(Quantity::concentration, Location::nodes, Unit("mg/l"), 12, 0.1);
  salt.species = 0;
  model.time_unit = TimeUnit::day;
  std::vector<Step> steps{{3, 0.5, {salt}}, {8, 2, {salt}}};
  steps[1].fields[0].data[2] = missing;
  model.results = make_results(steps);

  const WriteOptions options{.encoding = encoding, .vtk_version = version};
  for (const Difference& difference : diff(model, written(model, "a.pvd", options).read()))
    FAIL_CHECK(difference.subject << ": " << difference.detail);
  const Model last = written(model, "a.vtu", options).read();
  model.results = make_results({steps[1]});
  CHECK(diff(model, last).empty());
  CHECK(last.mesh.layering == Layering{2, 4, 2});
  CHECK(last.set("4").role == SetRole::region);
}

TEST_CASE("results move from .dac through .pvd to .msh and .dac", "[vtk]") {
  const Model run = read(sample("pumping.dac"));
  const Model series = written(run, "a.pvd").read();
  const std::size_t last = run.results->size() - 1;
  const Step wanted = run.results->step(last);
  for (const char* name : {"b.msh", "b.dac"}) {
    const Model copy = written(series, name).read();
    REQUIRE(copy.results->size() == last + 1);
    const Step step = copy.results->step(last);
    CHECK(step.time == wanted.time);
    CHECK(step.find(Quantity::hydraulic_head)->data == wanted.find(Quantity::hydraulic_head)->data);
  }
}

TEST_CASE("diff compares a series with the same results in a .msh", "[vtk]") {
  const std::size_t count = GENERATE(1, 2);
  Model model{{}, grid(ElementType::triangle, {1, 1, 1})};
  std::vector<Step> steps;
  for (Index s = 0; s < count; ++s)
    steps.push_back(
        {s,
         2.0 * s,
         {Field::of(Quantity::concentration, Location::elements, Unit("mg/l"), 2, 5 + s)}});
  model.results = make_results(steps);
  model.time_unit_stated = false;
  const Model series = written(model, "a.pvd").read();
  CHECK(diff(series, written(series, "b.msh").read(), {0, false}).empty());
  const Step last = written(series, "b.dac").read().results->step(count - 1);
  CHECK(last.find(Quantity::concentration)->data.at(3) == Approx(steps.back().fields[0].data[0]));
  steps.back().fields[0].data[1] = 9;
  model.results = make_results(steps);
  const std::vector<Difference> found = diff(written(model, "b.msh").read(), series, {0, false});
  REQUIRE(found.size() == 1);
  CHECK_THAT(found[0].subject, Catch::Contains("concentration"));
}

TEST_CASE("a frame is read when it is asked for, and must have the first one's mesh", "[vtk]") {
  const Folder folder;
  save(folder / "a.pvd", collection({{"5", "0", "late.vtu"},
                                     {"0", "0", "first.vtu"},
                                     {"6", "0", "moved.vtu"},
                                     {"7", "0", "gone.vtu"}}));
  save(folder / "first.vtu", head_frame("1"));
  save(folder / "late.vtu", "not yet");
  save(folder / "moved.vtu", head_frame("3", "2"));
  Warnings warnings;
  const Model model = read(folder / "a.pvd", warnings.options());
  CHECK(warnings.mention("gone.vtu"));
  REQUIRE(model.results->size() == 3);
  CHECK_THROWS_AS(model.results->step(1), ParseError);
  save(folder / "late.vtu", head_frame("2", "1.0"));
  CHECK(model.results->step(1).time == 5);
  CHECK(model.results->step(1).find(Quantity::hydraulic_head)->data == std::vector{2.0});
  CHECK_THROWS_AS(model.results->step(2), UnsupportedError);
}

TEST_CASE("the parts of one time are one frame, and a part that comes again starts the next",
          "[vtk]") {
  MemoryFiles files;
  const std::string list = collection(
      {{"1", "0", "a.vtu"}, {"1", "1", "b.vtu"}, {"1", "0", "b.vtu"}, {"1", "1", "a.vtu"}});
  files.contents = {{"a.pvd", replaced(list, "</Collection></VTKFile>", "")},
                    {"a.vtu", head_frame("1")},
                    {"b.vtu", head_frame("2")}};
  const Model model = read("a.pvd", {.files = &files});
  files.contents.clear();
  REQUIRE(model.results->size() == 2);
  CHECK(model.results->step(1).fields.at(0).data == std::vector{2.0, 1.0});
}

TEST_CASE("another format gets a series as levels, under the arrays' own names", "[vtk]") {
  MemoryFiles files;
  files.contents = {{"a.pvd", collection({{"0", "0", "a.vtu"}, {"4", "0", "b.vtu"}})},
                    {"a.vtu", head_frame("1")},
                    {"b.vtu", head_frame("2")}};
  const ReadOptions options{.files = &files};
  io::ReadJob job("a.pvd", options);
  REQUIRE(vtk::is_vtk(*job.source()));
  Model model;
  vtk::read_file(job, job.source(), model);
  CHECK(model.field("piezo_head_p0").times == std::vector{0.0, 4.0});
  CHECK(model.field("piezo_head_p0").data == std::vector{1.0, 2.0});
  files.contents.erase("b.vtu");
  CHECK_THROWS_AS(vtk::read_file(job, job.source(), model), FileError);
}

TEST_CASE("a fault in a .vtu is located", "[vtk]") {
  const auto [from, to, line, message] =
      GENERATE(table<std::string, std::string, unsigned, std::string>({
          {">7<", ">x<", 9, "expected a number"},
          {">7<", ">7 8<", 9, "the end of the array"},
          {">7<", "><", 9, "too short"},
          {">0 1<", ">0 2<", 5, "names point 2"},
          {">0 1<", ">0 -1<", 5, "a whole number"},
          {">3<", ">42<", 7, "the type 42"},
          {"Points=\"2\"", "Points=\"900000000\"", 3, "too short"},
          {"Points=\"2\"", "Points=\"many\"", 2, "NumberOfPoints"},
          {"</CellData>", "</Cells>", 10, "not well formed"},
          {"\"UnstructuredGrid\"", "\"PolyData\"", 1, "PolyData"},
      }));
  // A long text is left out of the XML that is parsed, which must not shift the places behind it.
  const Diagnostic fault =
      refusal(replaced(head_frame("7", std::string(5000, ' ') + "1"), from, to));
  CHECK_THAT(fault.message, Catch::Contains(message));
  CHECK(fault.where.line == line);
}

TEST_CASE("binary arrays are checked against their sizes and the limits", "[vtk]") {
  const std::string raw = load(from_vtk("raw"));
  CHECK_THAT(refusal(raw.substr(0, raw.size() - 40)).message, Catch::Contains("ends before"));
  CHECK_THAT(refusal(replaced(raw, "Int16", "Int32")).message,
             Catch::Contains("4 bytes in place of 8"));
  const std::string packed = load(from_vtk("raw-zlib"));
  CHECK_THAT(refusal(replaced(packed, "\x78\x5E", "\x78\x5F")).message, Catch::Contains("damaged"));
  CHECK_THROWS_AS(read_memory(replaced(packed, "ZLib", "LZ4")), UnsupportedError);
  CHECK_THROWS_AS(read_memory(packed, {.limits = {.expansion = 10, .expansion_per_byte = 0}}),
                  LimitError);
  CHECK_THROWS_AS(read_memory(packed, {.limits = {.inflated_size = 8}}), LimitError);
}

}  // namespace gwio::testing
