#pragma once

#include "formats/feflow/schema/condition_codes.hpp"
#include "formats/feflow/schema/statements.hpp"
#include "formats/feflow/syntax/index_list.hpp"
#include "io/read_job.hpp"

#include <vector>

namespace gwio::feflow {

/// The conditions of one process and species, as the file lists them: value by value.
class ConditionList {
 public:
  /// Fails unless the code's type is known and each id of a time series is a whole number.
  void begin(const text::Source& source, const char* at, const ConditionEntry& entry);
  /// Nodes for the last entry.
  void add(const text::Source& source, Run nodes);
  /// For each node, the time series that modulates it, or 0.
  void modulate(std::vector<double> series, const char* at);

  /// Nodes that differ in nothing but a constant value become one Condition.
  /// `job` gets what is left out; it is null for a step of results, which is read later.
  std::vector<Condition> finish(io::ReadJob* job, Process process, Index copy,
                                const Statements& all);
  std::vector<Condition> finish(io::ReadJob& job, Process process, Index copy,
                                const Statements& all) {
    return finish(&job, process, copy, all);
  }

 private:
  struct Assignment {
    Index node = 0;
    Index entry = 0;
  };
  std::size_t keep_last_assignments();

  std::vector<ConditionEntry> entries_;
  std::vector<Assignment> assignments_;
  std::vector<double> modulation_;
  const char* at_ = nullptr;
  const char* modulation_at_ = nullptr;
};

bool is_series_id(double value);

/// Changes the units of a condition of an age or a probability.
void give_species_unit(Condition& condition, const Settings& settings);

}  // namespace gwio::feflow
