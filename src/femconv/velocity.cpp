#include "femconv/velocity.hpp"

#include <gwio/solver.hpp>

#include <algorithm>

namespace femconv {

void supply_velocity(gwio::Model& model, const Arguments& arguments, gwio::Report& report) {
  using gwio::Quantity;
  if (arguments.write.format != gwio::Format::ftrans && arguments.via != gwio::Format::ftrans)
    return;
  const auto is_velocity = [](const gwio::Field& field) {
    return field.quantity == Quantity::darcy_velocity ||
           field.quantity == Quantity::plane_velocity_polynomial;
  };
  const bool has_results = model.results && model.results->size() > 0;
  if (!model.physics.flow || has_results ||
      std::any_of(model.fields.begin(), model.fields.end(), is_velocity)) {
    return;
  }
  model = gwio::to_cell_form(model, report);
  gwio::remove_markers(model, report);
  const gwio::Solution flow = gwio::solve(model, {{}, true, arguments.read.run});
  const gwio::Step last = flow.model.results->step(flow.model.results->size() - 1);
  model.fields.push_back(*std::find_if(last.fields.begin(), last.fields.end(), is_velocity));
  report.add(model.physics.transient_flow ? gwio::Effect::approximated : gwio::Effect::noted,
             gwio::Topic::physics, "the velocity",
             model.physics.transient_flow ? "it is the reference solver's, at the last time"
                                          : "it comes from the reference solver");
}

}  // namespace femconv
