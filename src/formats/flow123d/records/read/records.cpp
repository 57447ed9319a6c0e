#include "formats/flow123d/records/read/records.hpp"
#include "formats/flow123d/records/keys.hpp"

#include <algorithm>

namespace gwio::flow123d {

Records::Records(Zones& zones, Node& equation, double start, const DeckUnits& units)
    : zones_(zones) {
  for (const std::string_view key : record_lists) {
    double latest = start;
    for (Node& record : items_of(equation.find(key))) {
      const Node* given = record.find("time");
      const double time = given != nullptr ? std::max(units.time(*given), start) : start;
      if (time < latest && out_of_order_ == nullptr) out_of_order_ = &record;
      latest = std::max(latest, time);
      entries_.push_back({&record, time, zones.select(record)});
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
      if (leading_key(value.key) != known->first || value.kind <= Node::Kind::null ||
          value.part == Part::none)
        continue;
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

std::vector<double> Records::times() const {
  std::vector<double> all;
  all.reserve(entries_.size());
  for (const Entry& entry : entries_) all.push_back(entry.time);
  return all;
}

}  // namespace gwio::flow123d
