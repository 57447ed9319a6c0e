#include "support/testing.hpp"

#include <numeric>
#include <random>

namespace gwio::testing {
namespace {

namespace fs = std::filesystem;

// Empty if the files give a sound model, or an error that names a file and a place in it.
std::string fault_in(const MemoryFiles& files, const std::string& name) {
  try {
    const Model model = read(name, {.files = &files});
    validate(model);
    for (std::size_t i = 0; model.results && i < model.results->size(); ++i) model.results->step(i);
  } catch (const Error& error) {
    const Position& where = error.where();
    // A key or a deck that is not there has no line.
    const std::string& message = error.diagnostic().message;
    const bool is_absence =
        message.find("found no") != std::string::npos || message.ends_with("found 0");
    const bool has_place = where.line != 0 || where.offset || is_absence;
    if (!files.contents.contains(where.file) || !has_place) return error.what();
  }
  return {};
}

// Cuts each file short in turn, at all of its lengths or at `most` random ones.
void require_prefixes(MemoryFiles files, const std::string& name, std::size_t most) {
  const std::vector<fs::path> used = read(name, {.files = &files}).source.files;
  for (const fs::path& path : used) {
    std::string& bytes = files.contents.at(path.string());
    const std::string whole = bytes;
    std::vector<std::size_t> lengths(whole.size());
    std::iota(lengths.begin(), lengths.end(), std::size_t{0});
    std::shuffle(lengths.begin(), lengths.end(), std::mt19937(1));
    lengths.resize(std::min(most, lengths.size()));
    std::string fault;
    for (std::size_t i = 0; i < lengths.size() && fault.empty(); ++i) {
      bytes = whole.substr(0, lengths[i]);
      fault = fault_in(files, name);
    }
    CAPTURE(name, path, bytes.size(), fault);
    CHECK(fault.empty());
    bytes = whole;
  }
}

void require_prefixes_of_samples(std::size_t most) {
  const MemoryFiles files = all_samples();
  for (const char* name : {"aquifer.fem", "valley.fem", "pumping.dac", "site.smh", "rock.ini",
                           "rock.con", "FTRANS_out.txt"}) {
    require_prefixes(files, name, most);
  }
}

}  // namespace

TEST_CASE("a sample that is cut short gives a located error or a sound model") {
  require_prefixes_of_samples(25);
}

// Takes minutes, so it runs only when asked for: ./run test "[exhaustive]"
TEST_CASE("every prefix of every sample does", "[.exhaustive]") {
  require_prefixes_of_samples(SIZE_MAX);
}

TEST_CASE("every prefix of a Gmsh file gives a located error or a sound model") {
  Model model{{}, grid(ElementType::triangle, {1, 1, 1})};
  model.sets.push_back({"zone", 3, {}, {Location::elements, {1}}});
  model.fields.push_back(Field::of(Quantity::porosity, Location::elements, Unit("1"), 2, 0.25));
  const Format format = GENERATE(Format::msh22, Format::msh41);
  const Encoding encoding = GENERATE(Encoding::text, Encoding::binary);
  require_prefixes(written(model, "a.msh", {format, {}, nullptr, encoding}).files, "a.msh",
                   SIZE_MAX);
}

}  // namespace gwio::testing
