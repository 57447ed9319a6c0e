#pragma once

// Where the readers of both encodings put what they find, in any order, and what then makes a
// Model of it.

#include "formats/feflow/read/conditions.hpp"
#include "formats/feflow/schema/features.hpp"
#include "formats/feflow/schema/layout.hpp"
#include "formats/feflow/schema/statements.hpp"
#include "io/read_job.hpp"

#include <gwio/model.hpp>

#include <map>

namespace gwio::feflow {

/// A statement or record that is left out, or kept as text, must not leave half of itself behind:
/// readers add to an Assembly only once they have read the whole of it.
struct Assembly {
  struct PendingMaterial {
    Layout::MaterialHeading heading{};
    std::vector<double> values{};
    const char* at = nullptr;
    double constant = missing;  ///< For all elements, if there are no `values`.
  };

  Assembly(io::ReadJob& read_job, Model& target, Header file_header);

  const Header& header() const { return all.header; }
  Index all_nodes() const { return header().nodes + header().dual_nodes; }

  /// An array that counts towards the read's limits.
  std::vector<double> new_values(const char* at, std::size_t count, double value = missing) const;
  /// Makes room for the nodes, the first time.
  std::vector<Point>& nodes(const char* at);
  /// x or y for one slice, which all slices then share, or for all nodes.
  void set_coordinates(const char* at, std::size_t axis, std::span<const double> values);
  void set_elevations(const char* at, Index slice, std::span<const double> values);

  void add_initial(Process process, Index copy, std::vector<double> values);
  void add_distribution(Location on, std::string name, std::vector<double> values);
  void add_set(Keyword keyword, std::string name, std::vector<Index> members);
  void add_features(Features found, const char* at);
  void skip(const char* at, Topic topic, const std::string& subject, const std::string& reason);

  /// `end` is where a missing part of the mesh is reported.
  void finish(const char* end);

  io::ReadJob& job;
  const text::Source& source;
  Model& model;
  Statements all;
  Layout layout;
  bool has_plan = false;
  bool has_elevations = false;
  std::vector<PendingMaterial> materials;
  std::map<std::pair<Process, Index>, ConditionList> conditions;
  std::optional<Features> features;
  const char* features_at = nullptr;
  const char* observations_at = nullptr;
};

// The steps of `finish`.
void finish_problem(Assembly& assembly);
void finish_observations(Assembly& assembly);
void finish_features(Assembly& assembly);

}  // namespace gwio::feflow
