// The parts of bench.py that need the library. Each prints `name value` lines.
//   make KIND SIZE FORMAT FILE   writes an input
//   time FILE COPY               reads and writes it, beside the floor
//   read FILE                    only reads it
//   topology FILE                reads it, derives its links, splits it
//   floor FILE                   only converts its numbers
//   copy FILE                    only reads its bytes into new memory
//   twin TEXT BINARY             writes a .fem in the binary form
//   cells FILE                   measures its arrays in the cell form
//   numbers                      times each number routine, and the library's

#include "bench/bench.hpp"

#include <cstdio>

namespace gwio::bench {
namespace {

void print(const std::string& name, double value) { std::printf("%s %g\n", name.c_str(), value); }

template <class... Arrays>
std::size_t bytes_of(const Arrays&... arrays) {
  return (std::span(arrays).size_bytes() + ...);
}

double array_bytes(const Model& model) {
  const Mesh& mesh = model.mesh;
  std::size_t bytes =
      bytes_of(mesh.nodes, mesh.types, mesh.offsets, mesh.connectivity, mesh.node_ids.listed,
               mesh.element_ids.listed, mesh.links.joints.offsets, mesh.links.joints.sides,
               mesh.links.couplings);
  for (const Field& field : model.fields) bytes += bytes_of(field.data, field.sides);
  for (const Set& set : model.sets) bytes += bytes_of(set.items.indices, set.items.sides);
  return static_cast<double>(bytes);
}

void run(const std::vector<std::string>& words) {
  const std::string& task = words.at(0);
  if (task == "make") {
    write(make_model(words.at(1), std::stoul(words.at(2))), words.at(4),
          {find_format(words.at(3))});
    return;
  }
  if (task == "floor") return print("read_floor", measure_floor({words.at(1)}, {}).read);
  if (task == "copy") return print("copy", measure_copy(words.at(1)));
  if (task == "twin") return write_binary_twin(words.at(1), words.at(2));
  if (task == "numbers") {
    for (const Gain& gain : measure_number_routines()) {
      print(gain.routine, gain.own);
      print(gain.routine + "_library", gain.library);
    }
    return;
  }
  Model model;
  print("read", seconds_of([&] { model = read(words.at(1)); }));
  print("arrays", array_bytes(model));
  print("sets", static_cast<double>(bytes_of(model.sets)));
  if (task == "read") return;
  Report report;
  if (task == "cells") return print("cell_arrays", array_bytes(to_cell_form(model, report)));
  if (task == "topology") {
    print("split", seconds_of([&] { split_into_simplices(model, report); }));
    return;
  }
  print("write", seconds_of([&] { write(model, words.at(2), {model.source.format}); }));
  const Floor floor = measure_floor(model.source.files, words.at(2));
  print("read_floor", floor.read);
  print("write_floor", floor.write);
}

}  // namespace
}  // namespace gwio::bench

int main(int count, char** words) {
  try {
    gwio::bench::run({words + 1, words + count});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
