#pragma once

#include <gwio/condition.hpp>
#include <gwio/field.hpp>
#include <gwio/format.hpp>
#include <gwio/mesh.hpp>
#include <gwio/native.hpp>
#include <gwio/problem.hpp>
#include <gwio/results.hpp>
#include <gwio/supermesh.hpp>

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace gwio {

/// Where a model was read from.
struct Provenance {
  std::optional<Format> format{};
  bool binary = false;
  std::vector<std::filesystem::path> files{};  ///< The named file first.
  Report skipped{};  ///< What the reader could not take in. Every write reports it again.
};

/// What every format reads into and writes from. Text is UTF-8.
struct GWIO_API Model {
  std::string title{};
  Mesh mesh{};
  std::vector<Set> sets{};
  std::vector<Field> fields{};
  std::vector<Condition> conditions{};
  std::vector<TimeSeries> time_series{};
  std::vector<Species> species{};
  std::vector<Decay> decays{};
  Physics physics{};
  TimeUnit time_unit = TimeUnit::second;  ///< Of every time and rate without a unit of its own.
  TimeSettings time{};
  std::vector<ObservationPoint> observation_points{};
  std::optional<Supermesh> supermesh{};
  std::shared_ptr<const Results> results{};
  NativeParts native{};
  Provenance source{};

  /// The first field with that name or label. Throws ModelError if there is none.
  Field& field(std::string_view name);
  const Field& field(std::string_view name) const;

  /// The species' own field, else one that holds for all species, else null.
  const Field* find(Quantity quantity, Location on = Location::elements,
                    std::optional<Index> of_species = {}) const;

  /// The field's name, followed by `/` and its species if it has one.
  std::string label(const Field& field) const;
  /// The set's name or, without one, a name made of its number.
  std::string label(const Set& set) const;
  /// Like "flow dirichlet" or "mass neumann/nitrate".
  std::string label(const Condition& condition) const;
};

/// Throws ModelError if an index or an array's size does not fit the rest of the model.
GWIO_API void validate(const Model& model);

}  // namespace gwio
