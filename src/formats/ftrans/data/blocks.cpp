#include "formats/ftrans/data/blocks.hpp"

#include <cmath>

namespace gwio::ftrans {

Unit condition_unit(ConditionKind kind, TimeUnit time) {
  return Unit(kind == ConditionKind::dirichlet ? "kg/m3" : "kg/(m2 s)").with(time);
}

std::string Slot::name() const {
  return std::string(quantity == Quantity::native ? native_name : gwio::name(quantity));
}

std::size_t Block::width() const {
  std::size_t values = 0;
  for (const Slot& slot : slots) values += component_count(slot.quantity);
  return values * level_count();
}

std::vector<Block> coefficient_blocks(const Control& control, std::span<const double> times) {
  const auto levels = [&](bool evolves, std::size_t left_out) {
    return evolves && !times.empty()
               ? std::vector(times.begin(), times.end() - static_cast<std::ptrdiff_t>(left_out))
               : std::vector<double>();
  };
  std::vector<Slot> sorption{{Quantity::sorption_coefficient}, {Quantity::sorption_parameter}};
  std::vector<Slot> water{{Quantity::porosity, "", 1}};
  if (control.physics.dual_porosity) {
    sorption.push_back({Quantity::native, "immobile_sorption_coefficient"});
    sorption.push_back({Quantity::native, "immobile_sorption_parameter"});
    water.push_back({Quantity::immobile_porosity});
  }
  const Evolving& evolving = control.evolving;
  return {
      {.key = "Adsorption_function", .slots = {{Quantity::sorption_isotherm}}, .is_function = true},
      {"Adsorption_parameters", sorption},
      {.key = "Reaction_function", .slots = {{Quantity::reaction_law}}, .is_function = true},
      {"Reaction_parameters", {{Quantity::reaction_rate}, {Quantity::reaction_exponent, "", 1}}},
      {"Diffusion_dispersion_tensor",
       {{Quantity::plane_dispersion_tensor}},
       levels(evolving.coefficients && !control.physics.prefer_dispersivities, 1),
       true},
      {"Diffusion_dispersion_coefficients",
       {{Quantity::longitudinal_dispersivity},
        {Quantity::transverse_dispersivity},
        {Quantity::bulk_diffusion}},
       {},
       true},
      {"Velocity_field",
       {{Quantity::plane_velocity_polynomial}},
       levels(evolving.coefficients, 1),
       true},
      {"Bulk_density", {{Quantity::bulk_density}}},
      {"Sources", {{Quantity::mass_source}}, levels(evolving.sources, 1)},
      // The water content is a state, with a value at the start and after each step.
      {"Water_content", water, levels(evolving.coefficients, 0)}};
}

Block initial_block(const Physics& physics) {
  Block block{"", {{Quantity::initial_concentration}}};
  if (physics.dual_porosity) block.slots.push_back({Quantity::initial_immobile_concentration});
  return block;
}

bool uses_function(std::span<const Field* const> fields, Quantity function, double least,
                   double most) {
  return std::any_of(fields.begin(), fields.end(), [&](const Field* field) {
    return field != nullptr && field->quantity == function &&
           std::any_of(field->data.begin(), field->data.end(),
                       [&](double value) { return value >= least && value <= most; });
  });
}

bool is_needed(const Block& block, const Physics& physics, std::span<const Field* const> fields) {
  constexpr auto decay = static_cast<double>(ReactionLaw::decay);
  constexpr auto langmuir = static_cast<double>(Isotherm::langmuir);
  switch (block.slots[0].quantity) {
    case Quantity::sorption_isotherm:
    case Quantity::porosity:
      return physics.transient_transport ||
             uses_function(fields, Quantity::reaction_law, decay, decay);
    case Quantity::sorption_coefficient:
      return uses_function(fields, Quantity::sorption_isotherm, 1);
    case Quantity::bulk_density:
      return uses_function(fields, Quantity::sorption_isotherm, 1, langmuir);
    case Quantity::reaction_rate: return uses_function(fields, Quantity::reaction_law, 1);
    case Quantity::plane_dispersion_tensor: return !physics.prefer_dispersivities;
    case Quantity::longitudinal_dispersivity: return physics.prefer_dispersivities;
    default: return true;
  }
}

std::vector<double> step_times(const TimeSettings& time) {
  std::vector<double> times{time.start};
  for (const double length : time.step_lengths) times.push_back(times.back() + length);
  if (times.size() > 1 || !time.end || !time.step) return times;
  const double span = *time.end - time.start;
  const double count = std::max(1.0, std::ceil(span / *time.step * (1 - 1e-12)));
  for (std::size_t step = 1; static_cast<double>(step) < count; ++step) {
    times.push_back(time.start + span * static_cast<double>(step) / count);
  }
  times.push_back(*time.end);
  return times;
}

std::optional<double> decode_function(Quantity quantity, double number) {
  if (!is_enumerated(quantity)) return number;
  const bool is_isotherm = quantity == Quantity::sorption_isotherm;
  if (is_isotherm && number == 1) return static_cast<double>(Isotherm::freundlich);
  if (is_isotherm && number == 2) return static_cast<double>(Isotherm::langmuir);
  const bool is_known = number == 0 || number == 1 || number == 2 || number == 11 || number == 12 ||
                        (!is_isotherm && (number == 13 || number == 14));
  return is_known ? std::optional(number) : std::nullopt;
}

double encode_function(Quantity quantity, double value) {
  if (quantity != Quantity::sorption_isotherm) return value;
  if (value == static_cast<double>(Isotherm::freundlich)) return 1;
  return value == static_cast<double>(Isotherm::langmuir) ? 2 : value;
}

std::size_t Items::prepare(Location on) {
  if (on == Location::elements) return model_.mesh.element_count();
  if (on == Location::nodes) {
    if (first_nodes_.empty()) first_nodes_ = first_joined_nodes(model_.mesh);
    return first_nodes_.size();
  }
  if (!topology_) topology_ = std::make_unique<Topology>(model_, threads_);
  return topology_->facet_count();
}

}  // namespace gwio::ftrans
