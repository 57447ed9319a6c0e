// Uses gwio as another project would: through its public headers, across the library's boundary.

#include <gwio/feflow.hpp>
#include <gwio/gwio.hpp>
#include <gwio/solver.hpp>

#include <cmath>
#include <cstdio>

namespace {

bool keeps_its_flow(const char* path) {
  gwio::Model model = gwio::read(path);
  const double before = gwio::solve(model, {{}, true}).balances.at(0).inflow;
  gwio::MemoryFiles files;
  gwio::write(model, "copy.con", {{}, {}, &files});
  gwio::ReadOptions options;
  options.files = &files;
  const double after =
      gwio::solve(gwio::read("copy.con", options), {{}, true}).balances.at(0).inflow;
  std::printf("gwio %s: inflow %g m3/s, after conversion %g\n", gwio::version().data(), before,
              after);
  return model.native.find<gwio::feflow::Settings>() != nullptr && before > 0 &&
         std::abs(after - before) < 1e-6 * before;
}

bool locates_errors() {
  try {
    gwio::read_memory("$MeshFormat\nnine\n");
  } catch (const gwio::ParseError& error) {
    return error.where().line == 2;
  }
  return false;
}

}  // namespace

int main(int count, char** words) {
  try {
    return count == 2 && keeps_its_flow(words[1]) && locates_errors() ? 0 : 1;
  } catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
  }
}
