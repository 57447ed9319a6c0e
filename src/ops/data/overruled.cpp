#include "ops/data/overruled.hpp"

#include "text/buffer.hpp"
#include "text/strings.hpp"

#include <cmath>

namespace gwio::ops {

std::vector<Overruled> overruled_conductivities(const Model& model) {
  using enum Quantity;
  std::vector<const Field*> forms;
  // In the order in which `conductivity_tensors` tries them.
  for (const Quantity quantity :
       {transmissivity, conductivity, resistivity, conductivity_x, conductivity_tensor,
        resistivity_tensor, local_conductivity_tensor, local_resistivity_tensor}) {
    const Field* field = model.find(quantity);
    if (field != nullptr && field->ids.empty()) forms.push_back(field);
  }
  std::vector<Overruled> overruled;
  for (std::size_t weak = 1; weak < forms.size(); ++weak) {
    for (std::size_t strong = 0; strong < weak; ++strong) {
      const Field& winner = *forms[strong];
      const Field& loser = *forms[weak];
      if (winner.quantity == transmissivity && loser.quantity == conductivity) continue;
      std::size_t count = 0;
      for (std::size_t e = 0; e < model.mesh.element_count(); ++e) {
        count += std::isnan(winner.data[e * winner.components]) ||
                         std::isnan(loser.data[e * loser.components])
                     ? 0
                     : 1;
      }
      if (count == 0) continue;
      overruled.push_back({&loser, text::concat(winner.name, " overrules it in ",
                                                text::counted(count, "element"))});
    }
  }
  return overruled;
}

}  // namespace gwio::ops
