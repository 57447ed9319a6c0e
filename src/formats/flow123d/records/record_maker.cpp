#include "formats/flow123d/records/record_maker.hpp"

#include "formats/gmsh/mesh_file.hpp"
#include "model/values.hpp"

#include <cmath>

namespace gwio::flow123d {
namespace {

Node constant_node(const FieldKey& key, std::span<const double> value) {
  if (key.shape == Shape::boundary_type)
    return Node::of(boundary_type_names.at(static_cast<std::size_t>(value[0])));
  if (key.shape == Shape::tensor && (value[3] != 0 || value[4] != 0 || value[5] != 0)) {
    Node rows = Node::array();
    for (const auto& row :
         {std::array{value[0], value[3], value[4]}, std::array{value[3], value[1], value[5]},
          std::array{value[4], value[5], value[2]}}) {
      rows.children.push_back(Node::of(row));
    }
    return rows;
  }
  if (key.shape == Shape::tensor) value = value.first(3);
  return is_uniform(value, 1) ? Node::of(value[0]) : Node::of(value);
}

}  // namespace

bool is_uniform(std::span<const double> values, std::size_t width) {
  return values.size() <= width ||
         same_numbers(values.first(values.size() - width), values.subspan(width));
}

bool fill_gaps(const FieldKey& key, std::span<double> values) {
  bool any = false;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!std::isnan(values[i])) continue;
    values[i] = key.shape == Shape::tensor && i % 6 >= 3 ? 0 : key.fallback;
    any = true;
  }
  return any;
}

Node DataFile::add(const FieldKey& key, double time, std::span<const Index> elements,
                   std::span<const double> values) {
  if (out_ == nullptr) {
    file_name_ = cells_.job.sibling_name(".data");
    out_ = &cells_.job.open_sibling(file_name_).finite_only();
    *out_ << "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n";
  }
  const bool is_later = time > cells_.model.time.start;
  const std::string name =
      is_later ? text::concat(key.name, "_from_", time) : std::string(key.name);
  const std::size_t width = values.size() / elements.size();
  // A tensor is written whole, row by row.
  constexpr std::array<std::size_t, 9> whole{0, 3, 4, 3, 1, 5, 4, 5, 2};
  const bool is_tensor = key.shape == Shape::tensor;
  if (name != pending_.name) {
    flush();
    pending_.name = name;
    pending_.components = static_cast<unsigned>(is_tensor ? whole.size() : width);
    text::resize_large(pending_.data, cells_.computed.size() * pending_.components, missing);
  }
  for (std::size_t i = 0; i < elements.size(); ++i) {
    for (std::size_t k = 0; k < pending_.components; ++k) {
      pending_.data[std::size_t{elements[i]} * pending_.components + k] =
          values[i * width + (is_tensor ? whole[k] : k)];
    }
  }
  Node field = Node::record();
  field.set("TYPE", Node::of("FieldElementwise"));
  field.set("gmsh_file", Node::of(file_name_));
  field.set("field_name", Node::of(name));
  return field;
}

void DataFile::flush() {
  if (!pending_.data.empty())
    gmsh::write_deck_data(*out_, cells_.model.mesh, pending_, pending_.name, cells_.job.report());
  pending_.data.clear();
  pending_.name.clear();
}

RecordMaker::RecordMaker(Cells& cells, Zones& zones, Node& equation, DataFile& data)
    : cells_(cells),
      zones_(zones),
      equation_(equation),
      data_(data),
      sampler_(cells.model.mesh, cells.species_count()) {
  for (const std::string_view key : Records::lists) {
    Node* list = equation.find(key);
    for (Node& kept : list != nullptr ? list->items() : std::span<Node>()) {
      try {
        zones.select(kept);
      } catch (const ModelError&) {
        kept.kind = Node::Kind::removed;
        cells.report(Effect::dropped, text::concat("some records of ", key),
                     "the model no longer has their regions", Topic::settings);
      }
    }
  }
  kept_.emplace(zones, equation, cells.model.time.start);
}

bool RecordMaker::is_set(const FieldKey& key, Index zone, double time) {
  return kept_->active(key.name, zone, time).value != nullptr ||
         last_added_.contains({leading_key(key.name), zone});
}

bool RecordMaker::gives(const FieldKey& key, Index zone, double time,
                        std::span<const double> wanted) {
  const Assignment kept = kept_->active(key.name, zone, time);
  const auto added = last_added_.find({leading_key(key.name), zone});
  if (added != last_added_.end() && (kept.value == nullptr || added->second.time >= kept.time)) {
    return added->second.key == key.name && same_numbers(added->second.values, wanted);
  }
  // A constant that was left in the tree was in force nowhere, and is to stay so.
  if (kept.value == nullptr || kept.value->key != key.name ||
      field_type(*kept.value) == FieldType::constant)
    return false;
  try {
    return same_numbers(sampler_.sample(*kept.value, key, zones_[zone], time), wanted);
  } catch (const ModelError&) {
    return false;
  }
}

Node RecordMaker::value_node(const FieldKey& key, double time, std::span<const Index> elements,
                             std::span<const double> values) {
  const std::size_t width = width_of(key, cells_.species_count());
  return is_uniform(values, width) ? constant_node(key, values.first(width))
                                   : data_.add(key, time, elements, values);
}

void RecordMaker::want(const FieldKey& key, Index zone, double time, std::vector<double> wanted) {
  if (wanted.empty() || gives(key, zone, time, wanted)) return;
  const Node* kept = kept_->active(key.name, zone, time).value;
  if (kept != nullptr && kept->kind == Node::Kind::record &&
      field_type(*kept) != FieldType::constant) {
    cells_.report(Effect::noted, text::concat("the ", type_of(*kept), " of ", kept->key),
                  "it no longer gives the model's values, so a later record overrides it",
                  Topic::settings);
  }
  if (fill_gaps(key, wanted) && gives(key, zone, time, wanted)) return;
  record(zone, time).set(key.name, value_node(key, time, zones_[zone].elements(), wanted));
  last_added_[{leading_key(key.name), zone}] = {time, key.name, std::move(wanted)};
}

void RecordMaker::want_everywhere(const FieldKey& key, double time, std::span<const Index> elements,
                                  std::span<const double> wanted) {
  Node& added = records_[{time, std::nullopt}];
  added.set("r_set", Node::of("BULK"));
  if (time > cells_.model.time.start) added.set("time", Node::of(time));
  added.set(key.name, value_node(key, time, elements, wanted));
}

Node& RecordMaker::record(Index zone, double time) {
  Node& added = records_[{time, zone}];
  if (added.kind == Node::Kind::record) return added;
  const Region* region = zone == zones_.implicit() ? nullptr : zones_[zone].region;
  // The mesh file changes a name that has quotes or line breaks.
  if (region == nullptr ||
      (!region->name.empty() && text::replace_unsafe(region->name, "\"", ' ') == region->name)) {
    added.set("region",
              Node::of(region != nullptr ? std::string_view(region->name) : Zones::implicit_name));
  } else {
    added.set("rid", {Node::Kind::number, "", text::concat(region->number)});
  }
  if (time > cells_.model.time.start) added.set("time", Node::of(time));
  return added;
}

void RecordMaker::finish() {
  data_.flush();
  kept_.reset();
  const bool is_1_8 = cells_.generation == Generation::con_1_8;
  for (const std::string_view key : Records::lists) {
    if (is_1_8 != (key == "input_fields")) continue;
    std::vector<Node>& list = equation_.suggest(key, Node::array()).children;
    for (auto& [place, added] : records_) {
      const bool on_boundary = place.second && zones_.is_boundary(*place.second);
      if (is_1_8 || on_boundary == (key == "bc_data")) list.push_back(std::move(added));
    }
    sort_by_time(list, cells_.model.time.start);
  }
}

}  // namespace gwio::flow123d
