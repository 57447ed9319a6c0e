#include "formats/flow123d/records/read/reading.hpp"
#include "model/vectors.hpp"

#include <algorithm>
#include <cmath>

namespace gwio::flow123d {
namespace {

Timing flow_timing(const DeckReading& reading) {
  if (!reading.model.physics.transient_flow) return Timing::at_records;
  return reading.generation == Generation::con_1_8 ? Timing::step_end_with_records
                                                   : Timing::step_end;
}

class FlowReader {
 public:
  explicit FlowReader(DeckReading& reading)
      : reading_(reading),
        model_(reading.model),
        reader_(reading, *reading.equations.flow, Subject::flow,
                reading.units_of(*reading.equations.flow), flow_timing(reading)),
        type_key_(reading.is_yaml() ? keys::flow_type : keys::old_flow_type) {}

  void read() {
    const Fill if_transient = model_.physics.transient_flow ? Fill::always : Fill::nowhere;
    reader_.add_fields(keys::conductivity, Quantity::conductivity, Fill::always);
    reader_.add_fields(keys::anisotropy, Quantity::anisotropy_tensor);
    reader_.add_fields(keys::cross_section, Quantity::cross_section, Fill::nowhere);
    reader_.add_fields(keys::sigma, Quantity::coupling_factor, Fill::nowhere);
    reader_.add_fields(keys::water_source_density, Quantity::water_source);
    reader_.add_fields(reading_.is_yaml() ? keys::storativity : keys::old_storativity,
                       Quantity::specific_storage, if_transient);
    read_initial_heads(if_transient);
    read_conditions();
    if (reading_.generation == Generation::con_1_7) separate_storage_coefficients(reading_.deck);
  }

 private:
  bool has_usual_gravity() const { return model_.physics.gravity == Physics{}.gravity; }

  template <class Item>
  double elevation(Item item) const {
    return -vectors::dot(model_.physics.gravity, sampling_point(model_.mesh, item));
  }

  // A model has its initial state in one form.
  void read_initial_heads(Fill fill) {
    std::optional<Field> pressures =
        reader_.field(keys::init_pressure, Quantity::initial_pressure_head, fill);
    std::optional<Field> heads =
        reader_.field(keys::init_piezo_head, Quantity::initial_head, Fill::nowhere);
    if (heads && reading_.generation == Generation::con_1_8) {
      reading_.equations.flow->doubt(
          "Flow123d 1.8 takes the key init_piezo_head, but starts from the pressure 0",
          "use init_pressure");
      for (Index e = 0; e < heads->data.size(); ++e)
        heads->data[e] += elevation(e) - heads->data[e];
    }
    if (pressures && !heads && !has_usual_gravity())
      heads = reading_.deck.make_field(Quantity::initial_head);
    for (Index e = 0; pressures && heads && e < heads->data.size(); ++e) {
      if (std::isnan(heads->data[e])) heads->data[e] = pressures->data[e] + elevation(e);
    }
    if (heads || pressures) model_.fields.push_back(std::move(heads ? *heads : *pressures));
  }

  // A head on each side of a zone, given as a pressure or not.
  struct Heads {
    std::vector<double> values;
    HeadKind kind = HeadKind::pressure;
  };

  Heads heads_on(const FieldKey& key, Index zone, double time, bool as_hydraulic) {
    const Node* given = reader_.active(key, zone, time);
    Heads heads{reader_.values(key, zone, time), given != nullptr && given->key != key.name
                                                     ? HeadKind::hydraulic
                                                     : HeadKind::pressure};
    if (heads.kind == HeadKind::hydraulic || (!as_hydraulic && has_usual_gravity())) return heads;
    for (std::size_t i = 0; i < heads.values.size(); ++i)
      heads.values[i] += elevation(reading_.zones[zone].sides[i]);
    return {std::move(heads.values), HeadKind::hydraulic};
  }

  void add_zone_conditions(Index zone, ConditionLevel& level) {
    const Node* type = reader_.active(type_key_, zone, level.time);
    // Finding the sides of the implicit boundary takes a search through the whole mesh.
    if (type == nullptr || (type->kind == Node::Kind::string && type->text == "none")) return;
    type->source->expand(type->at, reading_.zones[zone].size(), 8);
    const std::vector<double> types = reader_.values(type_key_, zone, level.time);
    const auto is_used = [&](std::initializer_list<BoundaryWord> words) {
      return std::any_of(words.begin(), words.end(), [&](BoundaryWord word) {
        return std::count(types.begin(), types.end(), number_of(word)) > 0;
      });
    };
    using enum BoundaryWord;
    const bool has_sigma = is_used({robin, river}) || (reading_.is_yaml() && is_used({total_flux}));
    const auto values_if = [&](bool needed, const FieldKey& key) {
      return needed ? reader_.values(key, zone, level.time) : std::vector<double>(types.size());
    };
    const Heads heads = has_sigma || is_used({dirichlet})
                            ? heads_on(keys::bc_pressure, zone, level.time, is_used({river}))
                            : Heads();
    const Heads switches = is_used({seepage, river}) ? heads_on(keys::bc_switch_pressure, zone,
                                                                level.time, is_used({river}))
                                                     : Heads();
    const std::vector<double> fluxes =
        values_if(is_used({neumann, total_flux, seepage, river}), keys::bc_flux);
    const std::vector<double> sigmas = values_if(has_sigma, keys::bc_robin_sigma);
    for (std::size_t i = 0; i < types.size(); ++i) {
      if (!(types[i] > 0)) continue;
      const auto word = static_cast<BoundaryWord>(types[i]);
      const Side side = reading_.zones[zone].sides[i];
      if (word == dirichlet) {
        level.sides.push_back({side, ConditionKind::dirichlet, heads.kind, heads.values[i]});
      } else if (word == seepage) {
        level.sides.push_back(
            {side, ConditionKind::dirichlet, switches.kind, switches.values[i], 0, fluxes[i]});
      } else if (word == robin || sigmas[i] != 0) {
        // An inflow q beside σ (v − h) is σ (v + q / σ − h).
        const double value =
            heads.values[i] + (word == robin || fluxes[i] == 0 ? 0 : fluxes[i] / sigmas[i]);
        level.sides.push_back({side, ConditionKind::cauchy, heads.kind, value, sigmas[i],
                               word == river ? switches.values[i] : missing});
      } else {
        const ConditionKind kind = word == total_flux && !reading_.is_yaml()
                                       ? ConditionKind::total_flux
                                       : ConditionKind::neumann;
        level.sides.push_back(
            {side, kind, HeadKind::hydraulic, reading_.is_yaml() ? 0 - fluxes[i] : fluxes[i]});
      }
    }
  }

  void read_conditions() {
    std::vector<ConditionLevel> levels;
    for (const double time :
         reader_.change_times({&type_key_, &keys::bc_pressure, &keys::bc_flux,
                               &keys::bc_robin_sigma, &keys::bc_switch_pressure})) {
      ConditionLevel& level = levels.emplace_back(ConditionLevel{time});
      const auto from_file = [&](const Node& value) {
        const auto [known, added] = reading_.flow_files.try_emplace(&value);
        if (added) known->second = read_boundary(reading_.deck, *reading_.files.open(value));
        if (reading_.flow_file == nullptr) reading_.flow_file = &known->second;
        reader_.add_from_file(value, type_key_, known->second.sides, level);
      };
      reader_.for_each_boundary(type_key_, time, from_file,
                                [&](Index zone) { add_zone_conditions(zone, level); });
    }
    add_conditions(model_, Process::flow, {}, levels);
  }

  DeckReading& reading_;
  Model& model_;
  KeyReader reader_;
  const FieldKey& type_key_;
};

}  // namespace

void read_flow(DeckReading& reading) { FlowReader(reading).read(); }

}  // namespace gwio::flow123d
