#pragma once

#include "formats/flow123d/records/fields.hpp"
#include "formats/flow123d/records/records.hpp"

namespace gwio::flow123d {

/// The file that the values of `FieldElementwise` go to. It is made at the first need.
class DataFile {
 public:
  explicit DataFile(Cells& cells) : cells_(cells) {}

  /// The field that names these values. Calls for one key and time must follow each other.
  Node add(const FieldKey& key, double time, std::span<const Index> elements,
           std::span<const double> values);
  void flush();

 private:
  Cells& cells_;
  std::string file_name_;
  text::Output* out_ = nullptr;
  Field pending_;
};

/// Follows what an equation's records give, and adds one wherever that is not what is wanted.
class RecordMaker {
 public:
  RecordMaker(Cells& cells, Zones& zones, Node& equation, DataFile& data);

  Records& kept() { return *kept_; }

  /// Whether the zone has the values already. Times must not decrease from call to call.
  bool gives(const FieldKey& key, Index zone, double time, std::span<const double> wanted);
  /// Whether any record, kept or added, is in force.
  bool is_set(const FieldKey& key, Index zone, double time);
  /// Adds a record unless the zone has the values already.
  void want(const FieldKey& key, Index zone, double time, std::vector<double> wanted);
  /// Adds a record for all regions that are no boundaries.
  void want_everywhere(const FieldKey& key, double time, std::span<const Index> elements,
                       std::span<const double> wanted);
  /// The added record of a zone and time.
  Node& record(Index zone, double time);

  /// Puts the added records behind the kept ones of the same time.
  void finish();

 private:
  Node value_node(const FieldKey& key, double time, std::span<const Index> elements,
                  std::span<const double> values);

  struct Added {
    double time = 0;
    std::string_view key;
    std::vector<double> values;
  };
  Cells& cells_;
  Zones& zones_;
  Node& equation_;
  DataFile& data_;
  std::optional<Records> kept_;
  Sampler sampler_;
  std::map<std::pair<std::string_view, Index>, Added> last_added_;
  std::map<std::pair<double, std::optional<Index>>, Node> records_;  // No zone: all but boundaries.
};

bool is_uniform(std::span<const double> values, std::size_t width);
/// Gives missing values the key's fallback. False if there are none.
bool fill_gaps(const FieldKey& key, std::span<double> values);

/// `transport` may be null.
void write_condition_records(Cells& cells, Zones& zones, RecordMaker& flow, RecordMaker* transport);

}  // namespace gwio::flow123d
