#pragma once

// The values of a record's key on a zone.

#include "formats/flow123d/records/keys.hpp"
#include "formats/flow123d/records/read/data_files.hpp"
#include "formats/flow123d/records/read/zones.hpp"
#include "formats/flow123d/tree/formula.hpp"
#include "formats/flow123d/tree/unit_formula.hpp"

#include <set>

namespace gwio::flow123d {

/// One of a record's substances, and how many it has.
struct Substance {
  std::size_t index = 0;
  std::size_t count = 1;
};

/// Evaluates the fields of records.
class Sampler {
 public:
  Sampler(Deck& deck, DeckTree& tree, DataFiles& files) : deck_(deck), tree_(tree), files_(files) {}

  /// By item of the zone, then component. All are missing for a field that gwio does not evaluate.
  std::vector<double> sample(const Node& value, const FieldKey& key, Substance substance,
                             const Zone& zone, double time, const DeckUnits& units);

  /// Whether a formula, a function or a file makes the value change by itself.
  bool changes_in_time(const Node& value, const FieldKey& key, std::size_t substances);

 private:
  using Values = std::optional<std::vector<double>>;
  Values from_formulas(const Node& value, const FieldKey& key, Substance substance,
                       const Zone& zone, double time);
  Values from_data(const Node& value, const FieldKey& key, Substance substance, const Zone& zone,
                   double time, const DeckUnits& units);
  /// Null if they need what gwio does not have, such as another field.
  std::vector<Formula>* formulas(const Node& value);

  Deck& deck_;
  DeckTree& tree_;
  DataFiles& files_;
  std::map<std::vector<std::string>, std::optional<std::vector<Formula>>> formulas_;
  std::set<const char*> reported_;
};

/// The times of the points of a value that is a function of time.
std::vector<double> corner_times(const Node& whole, const FieldKey& key, std::size_t substances,
                                 const DeckUnits& units);

}  // namespace gwio::flow123d
