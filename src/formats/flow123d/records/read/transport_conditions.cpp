// The conditions of solute and of heat, which have the same kinds.

#include "formats/flow123d/records/read/reading.hpp"

#include <gwio/hydraulics.hpp>

#include <algorithm>

namespace gwio::flow123d {
namespace {

class TransportConditions {
 public:
  TransportConditions(DeckReading& reading, KeyReader& reader, Process process,
                      const TransportKeys& keys)
      : reading_(reading),
        reader_(reader),
        process_(process),
        keys_(keys),
        levels_(process == Process::mass ? reading.model.species.size() : 1) {}

  void read() {
    const std::vector<double> times =
        keys_.type != nullptr
            ? reader_.change_times({&keys_.value, keys_.type, &keys_.flux, &keys_.sigma})
            : reader_.change_times({&keys_.value});
    for (const double time : times) {
      for (std::vector<ConditionLevel>& own : levels_) own.push_back({time});
      reader_.for_each_boundary(
          keys_.value, time, [&](const Node& value) { add_file(value, time); },
          [&](Index zone) { add_zone(zone, time); });
    }
    for (Index s = 0; s < levels_.size(); ++s) {
      add_conditions(reading_.model, process_,
                     process_ == Process::mass ? std::optional(s) : std::nullopt, levels_[s]);
    }
  }

 private:
  void add_file(const Node& value, double time) {
    if (reading_.flow_file == nullptr)
      value.expected("a deck with flow_old_bcd_file, whose ids the file uses,");
    const auto [known, added] = files_.try_emplace(&value);
    if (added) {
      const Node* series = reader_.records().record_of(value).find(keys::bc_times.name);
      const std::vector<double> times =
          series != nullptr ? series_times(*series) : std::vector<double>();
      known->second = read_transport_boundary(
          reading_.deck, *reading_.flow_file, file_named(value, reading_.deck.job), times,
          [&](const std::string& ending) { return reading_.files.open(value, ending); });
    }
    for (std::size_t s = 0; s < levels_.size(); ++s) {
      reader_.add_from_file(value, keys_.value, level_at(known->second[s], time).sides,
                            levels_[s].back());
    }
  }

  void add_zone(Index zone, double time) {
    const Node* value = reader_.active(keys_.value, zone, time);
    const Node* type = keys_.type != nullptr ? reader_.active(*keys_.type, zone, time) : nullptr;
    if (value == nullptr && type == nullptr) return;
    const std::vector<Side>& sides = reading_.zones[zone].sides;
    reading_.deck.job.source()->expand(nullptr, sides.size(), 8 * levels_.size());
    for (std::size_t s = 0; s < levels_.size(); ++s) {
      const auto of_type = [&](const FieldKey& key) {
        return type != nullptr ? reader_.values(key, zone, time, s)
                               : std::vector(sides.size(), key.fallback);
      };
      const std::vector<double> values = reader_.values(keys_.value, zone, time, s);
      const std::vector<double> types = of_type(type != nullptr ? *keys_.type : keys::heat_type);
      const std::vector<double> fluxes = of_type(keys_.flux);
      const std::vector<double> sigmas = of_type(keys_.sigma);
      for (std::size_t i = 0; i < sides.size(); ++i) {
        if (!(types[i] > 0) || (types[i] == keys::inflow_number && value == nullptr)) continue;
        const auto word = static_cast<BoundaryWord>(types[i]);
        if (word == BoundaryWord::total_flux && sigmas[i] != 0) {
          leave_unread(reading_.tree, *type,
                       "the advective part of a total_flux with bc_robin_sigma", process_);
        }
        levels_[s].back().sides.push_back(
            condition(sides[i], word, values[i], fluxes[i], sigmas[i]));
      }
    }
  }

  SideCondition condition(Side side, BoundaryWord word, double value, double flux, double sigma) {
    using enum BoundaryWord;
    if (word == inflow || word == dirichlet)
      return {.side = side, .value = value, .holds_on_outflow = word == dirichlet};
    if (word == neumann || word == robin) {
      // In 1.8 these count outward, and leave the cross-section out.
      if (sections_.empty()) sections_ = cross_sections(reading_.model);
      const double section = sections_[side.element];
      return word == neumann
                 ? SideCondition{side, ConditionKind::neumann, HeadKind::hydraulic, flux / section}
                 : SideCondition{side, ConditionKind::cauchy, HeadKind::hydraulic, value,
                                 sigma / section};
    }
    if (sigma != 0)
      return {side, ConditionKind::cauchy, HeadKind::hydraulic, value + flux / sigma, sigma};
    return {side, word == total_flux ? ConditionKind::total_flux : ConditionKind::neumann,
            HeadKind::hydraulic, 0 - flux};
  }

  DeckReading& reading_;
  KeyReader& reader_;
  Process process_;
  const TransportKeys& keys_;
  std::vector<std::vector<ConditionLevel>> levels_;  // For each species.
  std::map<const Node*, std::vector<std::vector<ConditionLevel>>> files_;
  std::vector<double> sections_;
};

}  // namespace

void read_transport_conditions(DeckReading& reading, KeyReader& reader, Process process,
                               const TransportKeys& keys) {
  TransportConditions(reading, reader, process, keys).read();
}

}  // namespace gwio::flow123d
