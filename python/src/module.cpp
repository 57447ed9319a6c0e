#include "bindings.hpp"

NB_MODULE(_core, module) {
  using namespace gwio::python;
  module.doc() = "The C++ library. Import its names from gwio.";
  // Models that a script still holds when it ends are no leak.
  nb::set_leak_warnings(false);
  translate_errors();
  ModelClass model(module, "Model", "What every format reads into and writes from.");
  bind_mesh(module);
  bind_items(module);
  bind_problem(module);
  bind_results(module);
  bind_model(model);
  bind_additions(model);
  bind_operations(module, model);
  bind_edits(model);
  bind_tables(model);
  bind_queries(model);
  bind_files(module);
  bind_solver(module);
}
