#pragma once

// The records of an equation, which give its zones values.

#include "formats/flow123d/records/read/zones.hpp"
#include "formats/flow123d/tree/unit_formula.hpp"

namespace gwio::flow123d {

/// A key of a record, from the record's time on.
struct Assignment {
  double time = 0;
  Node* value = nullptr;
};

/// The records of one equation. A later one overrides an earlier one.
class Records {
 public:
  Records(Zones& zones, Node& equation, double start, const DeckUnits& units);

  /// What a zone gets for a key, or for one that takes its place, in the order of time.
  std::span<const Assignment> timeline(std::string_view key, Index zone);
  /// The one in force; its `value` is null if there is none.
  Assignment active(std::string_view key, Index zone, double time);
  bool has(std::string_view key);
  /// The record that a value stands in.
  Node& record_of(const Node& value) const { return *record_of_.at(&value); }

  /// The times of all records, in order.
  std::vector<double> times() const;
  /// The first record whose time is before that of an earlier one; null if there is none.
  const Node* first_out_of_order() const { return out_of_order_; }

 private:
  const std::vector<std::vector<Assignment>>& timelines(std::string_view key);

  struct Entry {
    Node* record;
    double time;
    std::vector<Index> zones;
  };
  Zones& zones_;
  const Node* out_of_order_ = nullptr;
  std::vector<Entry> entries_;
  std::map<std::string_view, std::vector<std::vector<Assignment>>> by_key_;
  std::unordered_map<const Node*, Node*> record_of_;
};

}  // namespace gwio::flow123d
