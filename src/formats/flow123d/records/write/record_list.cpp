// Makes the records of a plan: constants where a region has one value, and data in a file
// elsewhere.

#include "formats/flow123d/records/write/writing.hpp"
#include "formats/gmsh/mesh_file.hpp"
#include "model/values.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <set>

namespace gwio::flow123d {
namespace {

using Regions = std::vector<const Region*>;

double default_of(const KeyValues& values, std::size_t component) {
  return component >= 3 ? 0 : values.preset.value_or(values.key->fallback);
}

Node constant_node(const FieldKey& key, std::span<const double> value) {
  if (!key.words.empty()) return Node::of(key.words[static_cast<std::size_t>(value[0])]);
  if (value.size() == 1) return Node::of(value[0]);
  if (has_nonzero(value.subspan(3)))
    return Node::of(std::array{value[0], value[3], value[4], value[1], value[5], value[2]});
  return value[0] == value[1] && value[1] == value[2] ? Node::of(value[0])
                                                      : Node::of(value.first(3));
}

// The file that values of single elements go to. It is made at the first need.
class DataFile {
 public:
  explicit DataFile(DeckWriting& deck) : deck_(deck) {}

  // Returns the field that names the block. The columns become its components.
  Node add(const KeyValues& values, std::string name, const Regions& regions,
           std::span<const Column> columns) {
    Cells& cells = deck_.cells;
    const FieldKey& key = *values.key;
    if (out_ == nullptr) {
      file_name_ = cells.job.sibling_name("_fields.msh");
      out_ = &cells.job.open_sibling(file_name_).finite_only();
      *out_ << "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n";
    }
    while (!names_.insert(name).second) name += '_';
    // A tensor is written whole, row by row.
    constexpr std::array<std::size_t, 9> whole{0, 3, 4, 3, 1, 5, 4, 5, 2};
    const std::size_t width = columns[0].size() / deck_.item_count(key);
    const bool is_tensor = width > 1 || (key.is_tensor() && deck_.is_yaml());
    std::vector<Index> elements;
    for (const Region* region : regions)
      elements.insert(elements.end(), region->elements.begin(), region->elements.end());
    sort_unique(elements);
    const auto value_of = [&](Index e, unsigned k) {
      const std::size_t item = deck_.item_of(key, e);
      const std::size_t own = is_tensor ? whole.at(k) : 0;
      const double value = item == no_index ? missing
                           : width > 1      ? columns[0][item * width + own]
                           : own >= 3       ? 0
                                            : columns[is_tensor ? 0 : k][item];
      return std::isnan(value) ? default_of(values, own) : value;
    };
    const auto components = static_cast<unsigned>(is_tensor ? whole.size() : columns.size());
    gmsh::write_deck_data(*out_, deck_.model.mesh,
                          gmsh::ElementRows{elements, components, value_of}, name,
                          cells.job.report());
    const bool is_modern = declared_version(deck_.root) >= 3;
    Node field = Node::typed(is_modern ? "FieldFE" : "FieldElementwise");
    field.set(is_modern || declared_version(deck_.root) >= 2.2 ? "mesh_data_file" : "gmsh_file",
              Node::of(file_name_));
    field.set("field_name", Node::of(name));
    if (is_modern) field.set("interpolation", Node::of("identic_mesh"));
    if (is_modern) field.set("default_value", Node::of(0));
    if (is_modern && key.is_on_boundary()) field.set("is_boundary", Node::flag(true));
    return field;
  }

 private:
  DeckWriting& deck_;
  std::string file_name_;
  text::Output* out_ = nullptr;
  std::set<std::string> names_;
};

// One substance's value on a region: empty if the region needs none.
struct RegionValue {
  std::vector<double> constant{};
  bool varies = false;

  friend bool operator==(const RegionValue&, const RegionValue&) = default;
};

class RecordMaker {
 public:
  RecordMaker(DeckWriting& deck, RecordPlan& plan, DataFile& data)
      : deck_(deck), cells_(deck.cells), plan_(plan), data_(data) {}

  void write() {
    for (const KeyValues& values : plan_.keys) write_key(values);
    const bool has_two_lists = deck_.generation == Generation::con_1_7;
    for (const std::string_view name : record_lists) {
      if (has_two_lists == (name == "input_fields")) continue;
      std::vector<Node>& list = deck_.record(plan_.path).suggest(name, Node::array()).children;
      const std::size_t kept = list.size();
      for (const bool of_boundary : {false, true}) {
        if (has_two_lists && of_boundary != (name == "bc_data")) continue;
        if (of_boundary) list.insert(list.end(), plan_.first.begin(), plan_.first.end());
        for (auto& [place, record] : records_) {
          if (place.on_boundary == of_boundary) list.push_back(std::move(record));
        }
      }
      if (list.size() > kept) sort_by_time(list);
    }
  }

 private:
  // A record for all regions comes before those for one.
  struct Place {
    bool on_boundary;
    double time;
    const Region* region;

    bool operator<(const Place& other) const {
      if (on_boundary != other.on_boundary) return other.on_boundary;
      return time != other.time ? time < other.time : std::less<>()(region, other.region);
    }
  };

  void sort_by_time(std::vector<Node>& list) const {
    const DeckUnits units =
        bare_units(deck_.root).with_unit(deck_.record(plan_.equation), "time/common_time_unit");
    const double start = deck_.model.time.start;
    const auto time_of = [&](const Node& record) {
      return record.find("time") != nullptr ? std::max(units.time(*record.find("time")), start)
                                            : start;
    };
    std::stable_sort(list.begin(), list.end(),
                     [&](const Node& a, const Node& b) { return time_of(a) < time_of(b); });
  }

  Node& record(const Region* region, double time) {
    Node& added = records_[{region != nullptr && region->is_boundary, time, region}];
    if (added.kind == Node::Kind::record) return added;
    if (region == nullptr) {
      // Flow123d 4 takes the fluid's values for heat on the boundary too.
      added.set(deck_.is_yaml() ? "region" : "r_set",
                Node::of(plan_.subject == Subject::heat ? "ALL" : "BULK"));
    } else if (region->name.empty()) {
      added.set("rid", Node::whole(region->number));
    } else {
      added.set("region", Node::of(region->name));
    }
    if (time > deck_.model.time.start) added.set("time", deck_.time_node(plan_.equation, time));
    return added;
  }

  // Calls `visit(component, position in the column)` for each value of a region.
  template <class Visit>
  void for_each_value(const FieldKey& key, const Region& region, std::size_t width,
                      Visit visit) const {
    for (const Index e : region.elements) {
      const std::size_t item = deck_.item_of(key, e);
      if (item == no_index || (!region.is_boundary && !cells_.computed[e])) continue;
      for (std::size_t k = 0; k < width; ++k) visit(k, item * width + k);
    }
  }

  // A gap in a condition's values fits any value. In a region with parameters, it is the default.
  RegionValue value_on(const KeyValues& values, const Region& region, Column& column,
                       std::size_t width) {
    const FieldKey& key = *values.key;
    bool any = values.need == Need::always;
    for_each_value(key, region, width,
                   [&](std::size_t /*k*/, std::size_t i) { any = any || !std::isnan(column[i]); });
    if (!any) return {};
    RegionValue found{std::vector(width, missing)};
    bool has_filled = false;
    for_each_value(key, region, width, [&](std::size_t k, std::size_t i) {
      if (std::isnan(column[i]) && region.is_boundary) return;
      has_filled |= std::isnan(column[i]);
      if (std::isnan(column[i])) column[i] = default_of(values, k);
      if (std::isnan(found.constant[k])) found.constant[k] = column[i];
      found.varies |= column[i] != found.constant[k];
    });
    if (has_filled && values.need == Need::always &&
        (key.fallback != 0 || key.part < Part::reactions || key.part == Part::heat)) {
      cells_.report(Effect::defaulted, std::string(key.name),
                    text::concat("it is ", key.fallback, " where the model gives none"));
    }
    return has_gaps(found.constant) ? RegionValue{} : found;
  }

  // `held` has what the earlier records give. It is empty or `missing` where they give nothing.
  bool changes(const KeyValues& values, const Region& region, const Column& column,
               const Column& held, std::size_t width) const {
    bool differs = false;
    for_each_value(*values.key, region, width, [&](std::size_t k, std::size_t i) {
      const double given = held.empty() ? missing : held[i];
      const double before =
          std::isnan(given) && values.need == Need::if_unusual ? default_of(values, k) : given;
      differs |= !std::isnan(column[i]) && column[i] != before;
    });
    return differs;
  }

  void write_key(const KeyValues& values) {
    const FieldKey& key = *values.key;
    const std::size_t items = deck_.item_count(key);
    std::vector<Column> held(values.substances);
    // A parameter with one level needs no second copy of its values.
    const bool in_place = values.times.size() <= 1 && !key.is_on_boundary();
    for (std::size_t level = 0; items > 0 && level < std::max<std::size_t>(values.times.size(), 1);
         ++level) {
      const std::optional<double> time =
          values.times.empty() ? std::nullopt : std::optional(values.times[level]);
      std::vector<Column> columns;
      std::size_t width = 1;
      for (Index s = 0; s < values.substances; ++s)
        width = std::max(width, columns.emplace_back(values.at(time, s)).size() / items);
      for (Index s = 0; s < values.substances; ++s) {
        columns[s].resize(items * width, missing);
        if (!in_place) held[s].resize(items * width, missing);
      }
      std::vector<Column>& settled = in_place ? columns : held;
      std::map<const Region*, std::vector<RegionValue>> changed;
      std::size_t candidates = 0;
      for (const Region& region : cells_.regions) {
        if (region.is_boundary != key.is_on_boundary() || region.elements.empty()) continue;
        ++candidates;
        std::vector<RegionValue> found;
        bool differs = false;
        for (Index s = 0; s < values.substances; ++s) {
          found.push_back(value_on(values, region, columns[s], width));
          differs |= changes(values, region, columns[s], held[s], width);
        }
        if (!differs) continue;
        for (Index s = 0; s < values.substances; ++s) {
          for (std::size_t k = found[s].constant.size(); k < width; ++k)
            found[s].constant.push_back(default_of(values, k));
          for_each_value(key, region, width, [&](std::size_t k, std::size_t i) {
            settled[s][i] = !found[s].varies            ? found[s].constant[k]
                            : std::isnan(columns[s][i]) ? default_of(values, k)
                                                        : columns[s][i];
          });
          if (found[s].varies) found[s].constant.clear();
        }
        changed.emplace(&region, std::move(found));
      }
      if (!changed.empty())
        write_level(values, level, changed, changed.size() == candidates, settled);
    }
  }

  void write_level(const KeyValues& values, std::size_t level,
                   const std::map<const Region*, std::vector<RegionValue>>& changed, bool is_all,
                   const std::vector<Column>& columns) {
    const FieldKey& key = *values.key;
    const double time = values.times.empty() ? deck_.model.time.start : values.times[level];
    const auto any_varies = [](const std::vector<RegionValue>& found) {
      return std::any_of(found.begin(), found.end(),
                         [](const RegionValue& one) { return one.varies; });
    };
    // A YAML deck has a field for each substance, and a .con deck one for all.
    std::vector<Node> fields(deck_.is_yaml() ? values.substances : 1);
    for (std::size_t s = 0; s < fields.size(); ++s) {
      Regions varying;
      for (const auto& [region, found] : changed) {
        if (deck_.is_yaml() ? found[s].varies : any_varies(found)) varying.push_back(region);
      }
      const std::string name =
          text::concat(key.name, fields.size() > 1 ? text::concat('_', s + 1) : "",
                       level > 0 ? text::concat("_level_", level + 1) : "");
      if (!varying.empty())
        fields[s] =
            data_.add(values, name, varying,
                      deck_.is_yaml() ? std::span(columns).subspan(s, 1) : std::span(columns));
    }
    const auto node_of = [&](const std::vector<RegionValue>& found) {
      if (any_varies(found) && fields.size() == 1) return fields[0];
      if (!any_varies(found) && std::equal(found.begin() + 1, found.end(), found.begin()))
        return constant_node(key, found[0].constant);
      Node list = Node::array();
      for (std::size_t s = 0; s < found.size(); ++s)
        list.children.push_back(found[s].varies ? fields[s]
                                                : constant_node(key, found[s].constant));
      return list;
    };
    const std::vector<RegionValue>& first = changed.begin()->second;
    const bool all_alike =
        is_all && std::all_of(changed.begin(), changed.end(),
                              [&](const auto& entry) { return entry.second == first; });
    // The conductivity is what a person is most likely to change for one region.
    const bool is_listed =
        &key == &keys::conductivity && !any_varies(first) && changed.size() < most_yaml_regions;
    const bool serves_boundary = plan_.subject == Subject::heat && !key.is_on_boundary();
    if (all_alike && !is_listed && !key.is_on_boundary() &&
        !(serves_boundary && any_varies(first))) {
      record(nullptr, time).set(key.name, node_of(first));
      return;
    }
    if (serves_boundary && level == 0) {
      const Index item = changed.begin()->first->elements[0];
      record(nullptr, time)
          .set(key.name, Node::of(values.need == Need::always ? columns[0][item] : key.fallback));
    }
    for (const auto& [region, found] : changed) record(region, time).set(key.name, node_of(found));
  }

  DeckWriting& deck_;
  Cells& cells_;
  RecordPlan& plan_;
  DataFile& data_;
  std::map<Place, Node> records_;
};

}  // namespace

void write_records(DeckWriting& deck) {
  DataFile data(deck);
  for (RecordPlan& plan : deck.plans) RecordMaker(deck, plan, data).write();
}

}  // namespace gwio::flow123d
