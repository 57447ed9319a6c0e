#include "formats/ftrans/data/transport_data.hpp"

#include "model/vectors.hpp"

#include <gwio/hydraulics.hpp>
#include <gwio/query.hpp>

#include <cmath>
#include <utility>

namespace gwio::ftrans {
namespace {

using namespace vectors;

constexpr double as_value(Isotherm isotherm) { return static_cast<double>(isotherm); }

}  // namespace

TransportData::TransportData(io::WriteJob& job, const Layout& layout,
                             const std::vector<Plane>& planes)
    : job_(job), model_(job.model()), layout_(layout) {
  report_gaps();
  take_fields();
  take_velocity(planes);
  take_sorption();
  take_reactions();
  take_diffusion_and_sources();
  apply_weights();
}

// Elsewhere a gap means that there is no such process, which FTRANS's default says too.
void TransportData::report_gaps() {
  std::vector<std::pair<Quantity, const char*>> needed{{Quantity::darcy_velocity, "0"},
                                                       {Quantity::plane_velocity_polynomial, "0"}};
  if (model_.physics.transient_transport) needed.emplace_back(Quantity::porosity, "1");
  // A deck of FTRANS needs no initial value where a condition fixes it.
  if (model_.physics.transient_transport && layout_.network == nullptr)
    needed.emplace_back(Quantity::initial_concentration, "0");
  for (const auto& [quantity, fallback] : needed) {
    const Field* field = model_.find(quantity, Location::elements, 0);
    for (std::size_t i = 0; field != nullptr && i < field->data.size(); ++i) {
      if (!std::isnan(field->data[i]) ||
          !layout_.computed[i / field->components % layout_.computed.size()])
        continue;
      job_.report().add(Effect::defaulted, Topic::physics, field->name,
                        text::concat("it is ", fallback, " where the model gives none"));
      break;
    }
  }
}

void TransportData::take_fields() {
  const Control control{.physics = model_.physics};
  std::vector<Block> blocks = coefficient_blocks(control, {});
  if (model_.physics.transient_transport) blocks.push_back(initial_block(model_.physics));
  blocks.push_back({"", {{Quantity::native, unused_sources_name}}});
  for (const Block& block : blocks) {
    for (const Slot& slot : block.slots) {
      for (const Field& field : model_.fields) {
        const bool is_native = slot.quantity == Quantity::native;
        const bool fits = field.on == Location::elements ||
                          (!block.on_elements_only &&
                           (field.on == Location::nodes || field.on == Location::sides));
        if (!fits || (is_native ? field.name != slot.native_name || field.components != 1
                                : model_.find(slot.quantity, field.on, 0) != &field)) {
          continue;
        }
        job_.carried(field);
        const Field*& taken = fields_[{slot.name(), field.on}] = &field;
        const double factor = factor_to(model_, field);
        if (factor == 1) continue;
        for (double& value : made_.emplace_back(field).data) value *= factor;
        taken = &made_.back();
      }
    }
  }
}

const Field* TransportData::find(const Slot& slot, Location on) const {
  auto found = fields_.find({slot.name(), on});
  if (found == fields_.end() && slot.quantity == Quantity::mass_source)
    found = fields_.find({std::string(unused_sources_name), on});
  return found == fields_.end() ? nullptr : found->second;
}

bool TransportData::has(Quantity quantity) const {
  return model_.find(quantity, Location::elements, 0) != nullptr;
}

bool TransportData::changes_in_time(Quantity quantity) const {
  return std::any_of(scheme_blocks.begin(), scheme_blocks.end(), [&](const auto& block) {
    const Field* field = find({quantity}, block.first);
    return field != nullptr && !field->times.empty();
  });
}

bool TransportData::is_nonlinear() const {
  const auto exceeds = [&](Quantity quantity, double most) {
    const Field* field = find({quantity}, Location::elements);
    return field != nullptr && std::any_of(field->data.begin(), field->data.end(),
                                           [&](double value) { return value > most; });
  };
  return exceeds(Quantity::sorption_isotherm, 0) ||
         exceeds(Quantity::reaction_law, static_cast<double>(ReactionLaw::decay));
}

std::vector<double> TransportData::values_of(Quantity quantity, double fallback) {
  std::vector<double> values(model_.mesh.element_count(), fallback);
  const Field* field = model_.find(quantity, Location::elements, 0);
  if (field == nullptr) return values;
  job_.carried(*field);
  if (field->level_count() > 1) {
    job_.report().add(Effect::approximated, Topic::physics, "field " + model_.label(*field),
                      "its values at the start go into other coefficients");
  }
  const std::span<const double> given = field->values(field->level_at(model_.time.start));
  const double factor = factor_to(model_, *field);
  for (std::size_t e = 0; e < values.size(); ++e)
    values[e] = std::isnan(given[e]) ? fallback : factor * given[e];
  return values;
}

Field& TransportData::edit(Quantity quantity, double fallback) {
  const Field*& known = fields_[{std::string(name(quantity)), Location::elements}];
  Field& field = made_.emplace_back(
      known != nullptr ? *known
                       : Field::of(quantity, Location::elements, {}, model_.mesh.element_count()));
  replace_missing(field.data, fallback);
  known = &field;
  return field;
}

void TransportData::take_velocity(const std::vector<Plane>& planes) {
  const Field* velocity = model_.find(Quantity::darcy_velocity);
  if (velocity == nullptr || has(Quantity::plane_velocity_polynomial)) return;
  job_.carried(*velocity);
  Field& polynomial = edit(Quantity::plane_velocity_polynomial, 0);
  polynomial.times = velocity->times;
  polynomial.data.resize(2 * velocity->data.size());
  const double factor = factor_to(model_, *velocity);
  for (std::size_t i = 0; i < velocity->data.size() / 3; ++i) {
    const auto e = static_cast<Index>(i % layout_.computed.size());
    if (!layout_.computed[e]) continue;
    const Plane& plane = planes[layout_.part_of(e)];
    const Point given{velocity->data[3 * i], velocity->data[3 * i + 1], velocity->data[3 * i + 2]};
    polynomial.data[6 * i] = factor * dot(given, plane.x_axis);
    polynomial.data[6 * i + 3] = factor * dot(given, plane.y_axis);
  }
}

// FTRANS has no linear isotherm but a Freundlich one with the exponent 1, and needs a density.
void TransportData::take_sorption() {
  const Physics& physics = model_.physics;
  if (!physics.sorption) {
    for (const Quantity quantity : {Quantity::sorption_isotherm, Quantity::sorption_coefficient,
                                    Quantity::sorption_parameter}) {
      for (const auto& block : scheme_blocks) {
        if (fields_.erase({std::string(name(quantity)), block.first}) == 0) continue;
        job_.report().add(Effect::dropped, Topic::physics, text::concat("field ", name(quantity)),
                          "sorption is switched off");
      }
    }
    return;
  }
  const Field* given = find({Quantity::sorption_isotherm}, Location::elements);
  const auto needs_change = [](double type) {
    return !decode_function(Quantity::sorption_isotherm,
                            encode_function(Quantity::sorption_isotherm, type)) ||
           type == as_value(Isotherm::linear);
  };
  if (given == nullptr ? physics.isotherm != Isotherm::none
                       : std::any_of(given->data.begin(), given->data.end(), needs_change)) {
    std::vector<double>& types = edit(Quantity::sorption_isotherm, as_value(physics.isotherm)).data;
    std::vector<double>& k = edit(Quantity::sorption_coefficient, 0).data;
    std::vector<double>& a = edit(Quantity::sorption_parameter, 0).data;
    for (std::size_t e = 0; e < layout_.computed.size(); ++e) {
      if (types[e] == as_value(Isotherm::saturating) && a[e] != 0) {
        types[e] = as_value(Isotherm::langmuir);
        k[e] = std::exchange(a[e], k[e] / a[e]);
      } else if (types[e] == as_value(Isotherm::linear) ||
                 types[e] == as_value(Isotherm::saturating)) {
        types[e] = as_value(Isotherm::freundlich);
        a[e] = 1;
      }
    }
  }
  const Field* density = find({Quantity::bulk_density}, Location::elements);
  if (density != nullptr ? !has_gaps(density->data) : layout_.network != nullptr) return;
  const std::vector<double> fraction = values_of(Quantity::sorption_fraction, 1);
  const std::vector<double> mobile = values_of(Quantity::porosity, 1);
  const std::vector<double> immobile = values_of(Quantity::immobile_porosity, 0);
  std::vector<double>& solid = edit(Quantity::bulk_density, missing).data;
  for (std::size_t e = 0; e < mobile.size(); ++e) {
    if (std::isnan(solid[e])) solid[e] = fraction[e] * (1 - mobile[e] - immobile[e]);
  }
}

void TransportData::take_reactions() {
  constexpr auto decay = static_cast<double>(ReactionLaw::decay);
  double rate = 0;
  for (const Decay& chain : model_.decays) {
    if (chain.parent == 0) rate += chain.rate();
    if (chain.parent == 0 && chain.products.empty()) continue;
    job_.report().add(Effect::dropped, Topic::physics, "the products of decay",
                      "FTRANS has one species");
  }
  const Field* laws = find({Quantity::reaction_law}, Location::elements);
  const bool lacks_laws = laws == nullptr ? has(Quantity::reaction_rate) : has_gaps(laws->data);
  if (rate == 0 && !lacks_laws) return;
  std::vector<double>& law = edit(Quantity::reaction_law, decay).data;
  std::vector<double>& rates = edit(Quantity::reaction_rate, 0).data;
  for (std::size_t e = 0; rate != 0 && e < layout_.computed.size(); ++e) {
    if (law[e] == static_cast<double>(ReactionLaw::none)) rates[e] = 0;
    if (law[e] <= decay) {
      law[e] = decay;
      rates[e] += rate;
    } else {
      job_.report().add(Effect::dropped, Topic::physics, "the decay beside another reaction",
                        "FTRANS has one at a place");
    }
  }
}

void TransportData::take_diffusion_and_sources() {
  const double production = model_.species.empty() ? 0 : model_.species[0].production;
  const bool adds_sources =
      !model_.physics.split_sources && (has(Quantity::concentration_source) || production != 0);
  if (!has(Quantity::diffusion) && !adds_sources) return;
  const std::vector<double> porosity = values_of(Quantity::porosity, 1);
  const auto add = [&](Quantity to, Quantity from, double more) {
    const std::vector<double> values = values_of(from, 0);
    std::vector<double>& sums = edit(to, 0).data;
    for (std::size_t i = 0; i < sums.size(); ++i)
      sums[i] += porosity[i % values.size()] * (values[i % values.size()] + more);
  };
  if (has(Quantity::diffusion)) add(Quantity::bulk_diffusion, Quantity::diffusion, 0);
  if (adds_sources) add(Quantity::mass_source, Quantity::concentration_source, production);
}

// FTRANS's equation is per area. Multiplied by the thickness, the Model's takes that form.
void TransportData::apply_weights() {
  const Field* sections = model_.find(Quantity::cross_section);
  if (sections == nullptr) return;
  weights_ = cross_sections(model_);
  const std::vector<Index> order = layout_.in_order();
  if (std::all_of(order.begin(), order.end(),
                  [&](Index e) { return weights_[e] == weights_[order[0]]; })) {
    weights_.clear();
    return job_.dropped(*sections,
                        "it is the same everywhere, so the concentrations do not depend on it");
  }
  job_.carried(*sections);
  job_.report().add(Effect::approximated, Topic::physics, "field cross_section",
                    "FTRANS has no thickness, so the water content, velocity and other "
                    "coefficients are multiplied by it");
  for (const Quantity quantity :
       {Quantity::porosity, Quantity::immobile_porosity, Quantity::bulk_density,
        Quantity::bulk_diffusion, Quantity::plane_dispersion_tensor,
        Quantity::plane_velocity_polynomial, Quantity::mass_source}) {
    if (quantity != Quantity::porosity && find({quantity}, Location::elements) == nullptr) continue;
    Field& field = edit(quantity, quantity == Quantity::porosity ? 1 : 0);
    for (std::size_t i = 0; i < field.data.size(); ++i)
      field.data[i] *= weights_[i / field.components % weights_.size()];
    for (const Location on : {Location::sides, Location::nodes}) {
      if (fields_.erase({std::string(name(quantity)), on}) == 0) continue;
      job_.report().add(Effect::dropped, Topic::physics,
                        text::concat("field ", name(quantity), " on ", name(on)),
                        "the thickness is known only on elements");
    }
  }
  const Field* laws = find({Quantity::reaction_law}, Location::elements);
  constexpr auto power = static_cast<double>(ReactionLaw::power);
  if (laws == nullptr || std::find(laws->data.begin(), laws->data.end(), power) == laws->data.end())
    return;
  std::vector<double>& rates = edit(Quantity::reaction_rate, 0).data;
  for (std::size_t e = 0; e < weights_.size(); ++e)
    rates[e] *= laws->data[e] == power ? weights_[e] : 1;
}

}  // namespace gwio::ftrans
