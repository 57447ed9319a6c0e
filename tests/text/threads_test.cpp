#include "support/testing.hpp"

#include <future>

namespace gwio::testing {
namespace {

// Long enough for every block of its file to be cut into pieces.
const Model& long_strip() {
  static const Model model = [] {
    Model made{{}, grid(ElementType::triangle, {15'000, 1, 1}, {1e5 / 3, 1.0 / 7, 0})};
    made.fields.push_back({"x", Quantity::user, Location::nodes});
    for (const Point& node : made.mesh.nodes) made.fields[0].data.push_back(node[0] / 3);
    return made;
  }();
  return model;
}

RunOptions with_threads(unsigned threads) { return {{}, {}, threads}; }

}  // namespace

TEST_CASE("files and models do not depend on the number of threads", "[threads]") {
  const Format format = GENERATE(Format::msh41, Format::msh22);
  const Written one = written(long_strip(), "a.msh", {format, with_threads(1)});
  const Written many = written(long_strip(), "a.msh", {format, with_threads(4)});
  CHECK((one.text() == many.text()));
  const Model read = one.read({{}, with_threads(4)});
  CHECK(diff(read, long_strip(), {0, false}).empty());
  CHECK(diff(read, one.read({{}, with_threads(1)})).empty());
}

TEST_CASE("the first error is reported, with any number of threads", "[threads]") {
  std::string text = written(long_strip(), "a.msh", {Format::msh22}).text();
  text = replaced(replaced(text, "\n21000 ", "\n21000 x"), "\n29000 ", "\n29000 y");
  text = replaced(text, "\n9000 ", "\n\n9000 ");
  for (const unsigned threads : {1U, 4U}) {
    const Diagnostic error = refusal(text, {{}, with_threads(threads)});
    CHECK(error.where.line == 5 + 21'000 + 1);
    CHECK(error.where.column == 7);
  }
}

TEST_CASE("derived neighbours do not depend on the number of threads", "[threads]") {
  const auto derived = [](unsigned threads) {
    return written(long_strip(), "a.ngh", {{}, with_threads(threads)}).text();
  };
  const std::string one = derived(1);
  CHECK(one.find("$Neighbours\n29999\n") != std::string::npos);
  CHECK((one == derived(3)));
}

TEST_CASE("facets do not depend on the number of threads", "[threads]") {
  const Topology one(long_strip());
  const Topology many(long_strip(), 3);
  // Each square has a diagonal and three edges of its own, and one more edge ends the strip.
  REQUIRE(many.facet_count() == 4 * 15'000 + 1);
  std::size_t different = 0;
  for (Index facet = 0; facet < many.facet_count(); ++facet)
    different += one.facet(many.sides(facet).back()) == facet ? 0 : 1;
  CHECK(different == 0);
}

TEST_CASE("compressed blocks do not depend on the number of threads", "[threads]") {
  const auto packed = [](unsigned threads) {
    return written(long_strip(), "a.vtu",
                   {{}, with_threads(threads), nullptr, Encoding::compressed})
        .text();
  };
  CHECK((packed(1) == packed(3)));
}

TEST_CASE("a progress callback can cancel reading and writing", "[threads]") {
  const Folder folder;
  const RunOptions refusing{{}, [](const Progress&) { return false; }, 2};
  write(long_strip(), folder / "a.msh");
  const std::string before = load(folder / "a.msh");
  CHECK_THROWS_AS(read(folder / "a.msh", {{}, refusing}), Cancelled);
  CHECK_THROWS_AS(write(long_strip(), folder / "a.msh", {Format::msh22, refusing}), Cancelled);
  CHECK((load(folder / "a.msh") == before));
  CHECK(folder.names() == std::vector<std::string>{"a.msh"});
}

TEST_CASE("calls on different models may run at the same time", "[threads]") {
  const auto convert_samples = [] {
    MemoryFiles files;
    for (const std::string name : {"pumping.dac", "site.smh", "fractured-rock/rock.ini",
                                   "fractured-rock/rock.con", "ftrans-example/example.ini"}) {
      const Model model = read(sample(name));
      write(model, name, {model.source.format, {}, &files});
      if (model.mesh.dimension() < 3) write(model, name + ".svg", {Format::svg, {}, &files});
      if (!model.mesh.nodes.empty()) write(model, name + ".vtu", {Format::vtu, {}, &files});
    }
    return files.contents;
  };
  auto first = std::async(std::launch::async, convert_samples);
  auto second = std::async(std::launch::async, convert_samples);
  const auto together = first.get();
  CHECK((together == second.get()));
  CHECK((together == convert_samples()));
}

TEST_CASE("steps can be read again and again, and from several threads", "[threads]") {
  const auto path = GENERATE(sample("pumping.dac"), std::filesystem::path(GWIO_SOURCE_DIR) /
                                                        "fuzz/seeds/feflow-binary/plane.dac");
  const Model model = read(path, {.limits = {.expansion = 2000, .expansion_per_byte = 1}});
  const std::vector<double> heads = model.results->step(0).find(Quantity::hydraulic_head)->data;
  const auto reads_alike = [&] {
    bool alike = true;
    for (int i = 0; i < 200; ++i) alike &= model.results->step(0).fields[0].data == heads;
    return alike;
  };
  std::future<bool> other = std::async(std::launch::async, reads_alike);
  CHECK(reads_alike());
  CHECK(other.get());
  CHECK_THROWS_AS(model.results->step(model.results->size()), ModelError);
  CHECK_THROWS_AS(make_results({})->time(0), ModelError);
}

}  // namespace gwio::testing
