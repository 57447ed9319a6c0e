#pragma once

#include <gwio/model.hpp>

#include <cmath>
#include <map>

namespace femconv {

/// Both ends are missing until a value is added.
struct Range {
  double least = gwio::missing;
  double most = gwio::missing;

  void add(std::span<const double> values);
};

/// What `info` says about a model, beyond what the model has at hand.
struct Summary {
  struct FieldRow {
    std::string name;
    gwio::Location on = gwio::Location::nodes;
    std::string unit;
    unsigned components = 1;
    bool is_result = false;
    Range range{};
  };
  struct BoundRow {
    std::size_t size = 0;
    bool timed = false;
    Range range{};
  };
  /// The conditions of one process, kind and species.
  struct ConditionRow {
    const gwio::Condition* first = nullptr;
    std::size_t size = 0;
    bool timed = false;
    Range range{};
    std::map<std::pair<std::string, std::string>, BoundRow> bounds{};  ///< By name and unit.
  };

  std::vector<std::string> problem;
  std::map<gwio::ElementType, std::size_t> element_types;
  std::array<Range, 3> extent;
  std::vector<FieldRow> fields;
  std::vector<ConditionRow> conditions;
  std::vector<double> result_times;
  std::vector<std::string> native_parts;
};

/// Reads every result step.
Summary summarise(const gwio::Model& model);

}  // namespace femconv
