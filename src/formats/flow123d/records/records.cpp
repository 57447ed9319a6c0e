#include "formats/flow123d/records/records.hpp"

#include <algorithm>

namespace gwio::flow123d {
namespace {

bool is_selector(std::string_view key) {
  return key == "region" || key == "rid" || key == "r_set" || key == "time";
}

}  // namespace

void sort_by_time(std::vector<Node>& records, double start) {
  const auto time_of = [start](const Node& record) {
    const Node* time = record.find("time");
    return time != nullptr ? std::max(time->number, start) : start;
  };
  std::stable_sort(records.begin(), records.end(),
                   [&](const Node& a, const Node& b) { return time_of(a) < time_of(b); });
}

std::string_view leading_key(std::string_view key) {
  if (key == "bc_piezo_head") return "bc_pressure";
  if (key == "init_piezo_head") return "init_pressure";
  if (key == "flow_old_bcd_file") return "bc_type";
  return key == "old_boundary_file" ? "bc_conc" : key;
}

Records::Records(Zones& zones, Node& equation, double start) : zones_(zones), equation_(equation) {
  for (const std::string_view key : lists) {
    Node* list = equation.find(key);
    for (Node& record : list != nullptr ? list->items() : std::span<Node>()) {
      if (record.kind == Node::Kind::removed) continue;
      const Node* time = record.find("time");
      entries_.push_back({&record, time != nullptr ? std::max(time->as_number(), start) : start,
                          zones.select(record)});
    }
  }
  std::stable_sort(entries_.begin(), entries_.end(),
                   [](const Entry& a, const Entry& b) { return a.time < b.time; });
}

const std::vector<std::vector<Assignment>>& Records::timelines(std::string_view key) {
  const auto [known, added] = by_key_.try_emplace(leading_key(key));
  if (!added) return known->second;
  const bool on_boundary = known->first.starts_with("bc_");
  for (const Entry& entry : entries_) {
    for (Node& value : entry.record->children) {
      if (leading_key(value.key) != known->first || value.kind <= Node::Kind::null) continue;
      record_of_[&value] = entry.record;
      for (const Index zone : entry.zones) {
        if (zones_.is_boundary(zone) != on_boundary) continue;
        known->second.resize(zones_.size());
        known->second[zone].push_back({entry.time, &value});
      }
    }
  }
  return known->second;
}

std::span<const Assignment> Records::timeline(std::string_view key, Index zone) {
  const auto& all = timelines(key);
  return all.empty() ? std::span<const Assignment>() : all[zone];
}

bool Records::has(std::string_view key) { return !timelines(key).empty(); }

Assignment Records::active(std::string_view key, Index zone, double time) {
  const std::span<const Assignment> line = timeline(key, zone);
  const auto later = std::partition_point(line.begin(), line.end(),
                                          [&](const Assignment& at) { return at.time <= time; });
  return later == line.begin() ? Assignment{} : *(later - 1);
}

void Records::remove_empty() {
  for (const Entry& entry : entries_) {
    const std::vector<Node>& keys = entry.record->children;
    if (std::all_of(keys.begin(), keys.end(), [](const Node& key) {
          return key.kind == Node::Kind::removed || is_selector(key.key);
        })) {
      entry.record->kind = Node::Kind::removed;
    }
  }
  // A lone record stands for a list of one.
  for (const std::string_view key : lists) {
    Node* list = equation_.find(key);
    if (list == nullptr || list->kind == Node::Kind::array) continue;
    Node wrapped{.kind = Node::Kind::array, .key = std::exchange(list->key, {})};
    wrapped.children.push_back(std::move(*list));
    *list = std::move(wrapped);
  }
  entries_.clear();
  by_key_.clear();
}

}  // namespace gwio::flow123d
