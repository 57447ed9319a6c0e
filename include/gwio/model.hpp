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
  /// Warnings about text that may not mean what its author intended, such as an unknown key.
  /// `check` returns each as a finding.
  std::vector<Diagnostic> doubts{};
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
  TimeUnit time_unit = TimeUnit::second;  ///< Of every time, and of values without a unit.
  TimeSettings time{};
  std::vector<ObservationPoint> observation_points{};
  std::optional<Supermesh> supermesh{};
  std::shared_ptr<const Results> results{};
  NativeParts native{};
  Provenance source{};  ///< For messages and file names. No number in any output depends on it.
  /// False if the file gave no unit of time, as Gmsh's never do. While `time_unit` stays at
  /// seconds, times and values without a unit then take the units of the format they are written
  /// to.
  bool time_unit_stated = true;

  /// The first field with that name or label. Throws ModelError if there is none.
  ///
  /// The reference lives as long as the Model does, so keep the Model in a variable:
  /// `for (double k : read(path).field("porosity").values())` reads freed memory.
  Field& field(std::string_view name);
  const Field& field(std::string_view name) const;

  /// The first set with that label, or with that number in digits. Throws ModelError if there is
  /// none.
  Set& set(std::string_view name);
  const Set& set(std::string_view name) const;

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

/// Throws ModelError if the model contradicts itself: an index or an array's size does not fit,
/// times fall, a time series is missing, a condition has both values and a series, or the
/// layering is not that of the mesh. `write` and `solve` call it.
GWIO_API void validate(const Model& model);

}  // namespace gwio
