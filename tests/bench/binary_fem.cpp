// gwio writes no binary .fem, so the benchmark encodes its own.

#include "bench/bench.hpp"
#include "formats/feflow/encoder.hpp"

#include <fstream>

namespace gwio::bench {
namespace {

using namespace testing::encoder;

std::string elements_record(const Mesh& mesh) {
  std::string data = ints({200, 6, mesh.element_count()});
  for (std::size_t e = 0; e < mesh.element_count(); ++e) {
    // FEFLOW lists the top first.
    for (unsigned k = 0; k < 6; ++k) data += ints({mesh.element(e)[(k + 3) % 6] + std::size_t{1}});
  }
  return data;
}

std::string coordinates(std::span<const Point> nodes, std::size_t axis) {
  std::string data;
  for (const Point& node : nodes) data += doubles({node[axis]});
  return data;
}

std::string material(std::size_t code, const Field& field) {
  std::string values;
  for (const double value : field.data) values += single(static_cast<float>(value));
  return ints({code}) + str("") + listed(field.data.size(), values);
}

}  // namespace

void write_binary_twin(const std::filesystem::path& text, const std::filesystem::path& binary) {
  const Model model = read(text);
  const Layering layering = model.mesh.layering.value();
  const auto slice = [&](std::size_t number) {
    return std::span(model.mesh.nodes)
        .subspan(number * layering.nodes_per_slice, layering.nodes_per_slice);
  };
  std::ifstream in(text, std::ios::binary);
  std::ofstream out(binary, std::ios::binary);
  constexpr unsigned header_lines = 5;
  std::string line;
  for (unsigned i = 0; i < header_lines && std::getline(in, line); ++i) out << line << '\n';
  out << "BINARY FEM 1.0\n";
  const auto add = [&](const std::string& data) {
    constexpr std::size_t fragment = 4096;
    out << record(data, fragment);
  };
  add(elements_record(model.mesh));
  add(ints({300, layering.nodes_per_slice}) + coordinates(slice(0), 0) + coordinates(slice(0), 1));
  std::string elevations = ints({1800, layering.layers + std::size_t{1}, layering.nodes_per_slice});
  for (Index s = 0; s <= layering.layers; ++s)
    elevations += listed(layering.nodes_per_slice, coordinates(slice(s), 2));
  add(elevations);
  const std::size_t count = model.mesh.element_count();
  add(ints({3800, 3, count}) + material(101, model.field("conductivity_x")) +
      material(103, model.field("conductivity_y")) + material(105, model.field("conductivity_z")));
  add(ints({3900, 1, count}) + material(201, model.field("porosity")));
  add(ints({9900}));
}

}  // namespace gwio::bench
