#pragma once

// The records of a .con deck, which give its zones values.

#include "formats/flow123d/records/zones.hpp"

namespace gwio::flow123d {

/// A key of a record, from the record's time on.
struct Assignment {
  double time = 0;
  Node* value = nullptr;
};

/// The records of one equation. A later one overrides an earlier one.
class Records {
 public:
  Records(Zones& zones, Node& equation, double start);

  /// What a zone gets for a key, or for one that takes its place, in the order of time.
  std::span<const Assignment> timeline(std::string_view key, Index zone);
  /// The one in force; its `value` is null if there is none.
  Assignment active(std::string_view key, Index zone, double time);
  bool has(std::string_view key);
  /// The record that a value stands in.
  Node& record_of(const Node& value) const { return *record_of_.at(&value); }

  /// Removes the records that have nothing left but their place and time.
  void remove_empty();

  /// The keys that hold records, in 1.7 and in 1.8.
  static constexpr std::array<std::string_view, 3> lists{"bulk_data", "bc_data", "input_fields"};

 private:
  const std::vector<std::vector<Assignment>>& timelines(std::string_view key);

  struct Entry {
    Node* record;
    double time;
    std::vector<Index> zones;
  };
  Zones& zones_;
  Node& equation_;
  std::vector<Entry> entries_;
  std::map<std::string_view, std::vector<std::vector<Assignment>>> by_key_;
  std::unordered_map<const Node*, Node*> record_of_;
};

/// Puts records into the order in which they take effect.
void sort_by_time(std::vector<Node>& records, double start);

/// The key that stands for all those that override each other.
std::string_view leading_key(std::string_view key);

}  // namespace gwio::flow123d
