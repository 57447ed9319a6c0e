#include "formats/flow123d/deck/parts.hpp"
#include "formats/flow123d/files/boundary.hpp"
#include "formats/flow123d/records/record_maker.hpp"

namespace gwio::flow123d {
namespace {

using WantedKeys = std::vector<std::pair<const FieldKey*, std::vector<double>>>;

class ConditionRecords {
 public:
  ConditionRecords(Cells& cells, Zones& zones)
      : cells_(cells),
        model_(cells.model),
        zones_(zones),
        flow_(take_conditions(cells.job, Process::flow, {})) {
    for (Index s = 0; s < cells.species_count(); ++s)
      mass_.push_back(take_conditions(cells.job, Process::mass, s));
  }

  void write(RecordMaker& flow, RecordMaker* transport) {
    std::vector<ConditionLevel> flow_rest = unmarked(flow_, has_unmarked_flow_);
    std::vector<std::vector<ConditionLevel>> mass_rest;
    mass_rest.reserve(mass_.size());
    for (const std::vector<ConditionLevel>& levels : mass_)
      mass_rest.push_back(unmarked(levels, has_unmarked_mass_));
    const auto* leftovers = model_.native.find<RowLeftovers>();
    const bool had_file = leftovers != nullptr && !leftovers->conditions.empty();
    const auto fits = [&](const auto& levels) { return fits_records(*transport, levels, false); };
    const bool mass_file =
        has_unmarked_mass_ && ((had_file && !leftovers->surplus.empty()) ||
                               !std::all_of(mass_rest.begin(), mass_rest.end(), fits));
    const bool flow_file =
        mass_file || (has_unmarked_flow_ && (had_file || !fits_records(flow, flow_rest, true)));
    write_zones(flow, true, !flow_file);
    if (transport != nullptr) write_zones(*transport, false, !mass_file);
    if (!flow_file) return;

    if (!mass_file) mass_rest.clear();
    BoundaryWriter files(cells_, std::move(flow_rest), std::move(mass_rest));
    std::size_t written = 0;
    for (const ConditionLevel& level : files.flow_levels()) {
      const std::string ending = files.flow_levels().size() > 1 ? series_ending(written++) : "";
      const std::string name = cells_.job.sibling_name(ending + ".bcd");
      text::Output& out = cells_.job.open_sibling(name).finite_only();
      files.write_flow(out, level);
      out.close();
      flow.record(zones_.implicit(), level.time).set("flow_old_bcd_file", Node::of(name));
    }
    if (!mass_file) return;
    Node& record = transport->record(zones_.implicit(), model_.time.start);
    record.set("old_boundary_file", Node::of(files.write_transport_files()));
    if (!files.transport_times().empty()) record.set("bc_times", Node::of(files.transport_times()));
  }

 private:
  WantedKeys flow_on(const Zone& zone, double time) const {
    const ConditionLevel& level = level_at(flow_, time);
    std::vector<const SideCondition*> given;
    given.reserve(zone.size());
    for (const Side side : zone.sides) given.push_back(find_condition(level, side));
    const auto takes_head = [](const SideCondition* at) {
      return at != nullptr && gives_unknown(at->kind);
    };
    const bool as_pressure = std::any_of(given.begin(), given.end(), [&](const SideCondition* at) {
      return takes_head(at) && at->head == HeadKind::pressure;
    });
    WantedKeys wanted{{&boundary_key::type, {}},
                      {as_pressure ? &boundary_key::pressure : &boundary_key::head, {}},
                      {&boundary_key::flux, {}},
                      {&boundary_key::coefficient, {}}};
    const auto put = [&](std::size_t key, std::size_t i, double value) {
      wanted[key].second.resize(given.size(), key == 0 ? 0 : missing);
      wanted[key].second[i] = value;
    };
    for (std::size_t i = 0; i < given.size(); ++i) {
      const SideCondition* at = given[i];
      put(0, i, at != nullptr ? static_cast<double>(at->kind) + 1 : 0);
      if (at == nullptr) continue;
      put(takes_head(at) ? 1 : 2, i, as_pressure ? pressure_or_flux(model_.mesh, *at) : at->value);
      if (at->kind == ConditionKind::cauchy) put(3, i, at->coefficient);
    }
    return wanted;
  }

  WantedKeys mass_on(const Zone& zone, double time) const {
    std::vector<double> values;
    for (const Side side : zone.sides) {
      for (const std::vector<ConditionLevel>& levels : mass_) {
        const SideCondition* given = find_condition(level_at(levels, time), side);
        values.push_back(given != nullptr ? given->value : missing);
      }
    }
    return {{&boundary_key::concentration, std::move(values)}};
  }

  WantedKeys wanted_on(RecordMaker& maker, Index zone, double time, bool is_flow) {
    WantedKeys wanted = is_flow ? flow_on(zones_[zone], time) : mass_on(zones_[zone], time);
    const std::vector<double>& first = wanted[0].second;
    const bool is_bare =
        is_flow ? std::all_of(first.begin(), first.end(), [](double type) { return type == 0; })
                : !has_values(first);
    if (is_bare && !maker.is_set(*wanted[0].first, zone, time)) wanted.clear();
    return wanted;
  }

  std::vector<double> condition_times(RecordMaker& maker, bool is_flow) {
    std::vector<double> times;
    for (const std::vector<ConditionLevel>& levels :
         is_flow ? std::span(&flow_, 1) : std::span(mass_)) {
      for (const ConditionLevel& level : levels) times.push_back(level.time);
    }
    for (const std::string_view key :
         {"bc_type", "bc_pressure", "bc_flux", "bc_robin_sigma", "bc_conc"}) {
      for (Index zone = 0; maker.kept().has(key) && zone < zones_.size(); ++zone) {
        for (const Assignment& kept : maker.kept().timeline(key, zone)) times.push_back(kept.time);
      }
    }
    sort_unique(times);
    return times;
  }

  // Sides without elements can have a constant or a formula that is there, or else an old file.
  bool fits_records(RecordMaker& maker, const std::vector<ConditionLevel>& unmarked, bool is_flow) {
    const Index zone = zones_.implicit();
    const std::vector<Side>& outer = zones_[zone].sides;
    for (const ConditionLevel& level : unmarked) {
      for (const SideCondition& item : level.sides) {
        if (!std::binary_search(outer.begin(), outer.end(), item.side)) return false;
      }
    }
    for (const double time : condition_times(maker, is_flow)) {
      for (const auto& [key, values] : wanted_on(maker, zone, time, is_flow)) {
        if (!is_uniform(values, width_of(*key, mass_.size())) &&
            !maker.gives(*key, zone, time, values))
          return false;
      }
    }
    return true;
  }

  std::vector<ConditionLevel> unmarked(std::vector<ConditionLevel> levels, bool& any) {
    for (ConditionLevel& level : levels) {
      std::erase_if(level.sides, [&](const SideCondition& item) {
        return zones_.of_side(item.side) != zones_.implicit();
      });
      any |= !level.sides.empty();
    }
    return levels;
  }

  void write_zones(RecordMaker& maker, bool is_flow, bool with_implicit) {
    with_implicit &= maker.kept().has(is_flow ? "bc_type" : "bc_conc") ||
                     (is_flow ? has_unmarked_flow_ : has_unmarked_mass_);
    for (const double time : condition_times(maker, is_flow)) {
      std::vector<std::pair<Index, WantedKeys>> all;
      for (Index zone = 0; zone < zones_.size(); ++zone) {
        if (!zones_.is_boundary(zone) || (zone == zones_.implicit() && !with_implicit)) continue;
        all.emplace_back(zone, wanted_on(maker, zone, time, is_flow));
      }
      // The data file takes one key at a time.
      for (const FieldKey* key :
           {&boundary_key::type, &boundary_key::pressure, &boundary_key::head, &boundary_key::flux,
            &boundary_key::coefficient, &boundary_key::concentration}) {
        for (auto& [zone, wanted] : all) {
          for (auto& entry : wanted) {
            if (entry.first == key) maker.want(*key, zone, time, std::move(entry.second));
          }
        }
      }
    }
  }

  Cells& cells_;
  const Model& model_;
  Zones& zones_;
  std::vector<ConditionLevel> flow_;
  std::vector<std::vector<ConditionLevel>> mass_;
  bool has_unmarked_flow_ = false;
  bool has_unmarked_mass_ = false;
};

}  // namespace

void write_condition_records(Cells& cells, Zones& zones, RecordMaker& flow,
                             RecordMaker* transport) {
  ConditionRecords(cells, zones).write(flow, transport);
}

}  // namespace gwio::flow123d
