#include "femconv/velocity.hpp"

#include <gwio/solver.hpp>

#include <algorithm>
#include <cmath>

namespace femconv {

void supply_velocity(gwio::Model& model, const Arguments& arguments, gwio::Report& report) {
  using gwio::Quantity;
  if (arguments.write.format != gwio::Format::ftrans && arguments.via != gwio::Format::ftrans)
    return;
  const auto is_velocity = [](const gwio::Field& field) {
    const bool fits = field.quantity == Quantity::darcy_velocity ||
                      field.quantity == Quantity::plane_velocity_polynomial;
    // A .dac has the arrays of a velocity even if they hold no values.
    for (std::size_t i = 0; fits && i < field.data.size(); i += field.components) {
      if (!std::isnan(field.data[i])) return true;
    }
    return false;
  };
  const auto has_velocity = [&](const std::vector<gwio::Field>& fields) {
    return std::any_of(fields.begin(), fields.end(), is_velocity);
  };
  if (!model.physics.flow || has_velocity(model.fields)) return;
  const std::size_t steps = model.results ? model.results->size() : 0;
  if (steps > 0 && has_velocity(model.results->step(steps - 1).fields)) return;
  model = gwio::to_cell_form(model, report);
  gwio::remove_markers(model, report);
  const gwio::Solution flow = gwio::solve(model, {{}, true, arguments.read.run});
  const gwio::Step last = flow.model.results->step(flow.model.results->size() - 1);
  std::erase_if(model.fields,
                [](const gwio::Field& old) { return old.quantity == Quantity::darcy_velocity; });
  model.fields.push_back(*std::find_if(last.fields.begin(), last.fields.end(), is_velocity));
  report.add(model.physics.transient_flow ? gwio::Effect::approximated : gwio::Effect::noted,
             gwio::Topic::physics, "the velocity",
             model.physics.transient_flow ? "it is the reference solver's, at the last time"
                                          : "it comes from the reference solver");
}

}  // namespace femconv
