#pragma once

#include <gwio/check.hpp>
#include <gwio/geometry.hpp>

namespace gwio::ops {

struct Inspection {
  const Model& model;
  Topology topology;
  std::vector<Finding> findings{};
  /// For each element: it is computed on, and not switched off.
  std::vector<bool> is_active{};

  void add(Fault fault, std::string place, std::string message) {
    findings.push_back({fault, std::move(place), std::move(message)});
  }
};

void check_mesh(Inspection& inspection);
void check_problem(Inspection& inspection);
void check_run(Inspection& inspection);

}  // namespace gwio::ops
