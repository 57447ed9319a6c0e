#pragma once

// The small statements of a .fem, as the file spells them. The readers of both encodings fill
// them and move what has a general meaning into the Model; the writer does the reverse.

#include "formats/feflow/schema/header.hpp"
#include "formats/feflow/syntax/keywords.hpp"
#include "formats/feflow/syntax/row.hpp"

#include <gwio/feflow/parts.hpp>

#include <span>

namespace gwio::feflow {

struct ObservationRow {
  enum Type { at_node = 0, in_element = 1, free = 2 };
  int type = in_element;
  int node = 0;
  int element = 0;
  int slice = 0;
  double x = 0;
  double y = 0;
  std::optional<double> z{};
  std::string name{};
  CurveStyle style{};
};

struct SeriesRow {
  enum Type { linear = 0, akima_linear = 1, akima_cubic = 2, steps = 7, unknown = -1 };
  int id = 0;
  std::string name{};
  int type = linear;
  bool cyclic = false;
  std::vector<std::array<double, 2>> points{};
  SeriesOptions options{};
};

struct SpeciesRow {
  std::string name{};
  SpeciesOptions options{};
};

struct Stages {
  bool saved = true;
  std::vector<double> times{};
};

struct Statements {
  Header header{};
  Settings settings{};
  std::optional<std::array<double, 2>> corner{};
  std::optional<double> initial_time{};
  std::vector<double> steps{};  ///< The start, the step or steps, and the end.
  std::optional<Stages> stages{};
  std::vector<ObservationRow> observations{};
  std::vector<SeriesRow> series{};
  std::vector<SpeciesRow> species{};
  bool lumped = false;
  bool divergence = false;
};

/// Whether STEPS2 has the manual's form, the times that the steps end at, perhaps after the start.
/// Real files have the start, the steps' lengths and the end.
bool lists_time_levels(const Statements& all);

struct RowStatement {
  Keyword keyword = Keyword::unknown;
  bool (*present)(const Statements&) = nullptr;
  void (*clear)(Statements&) = nullptr;
  /// Makes the statement present if it is not.
  void (*describe)(Row&, Statements&) = nullptr;
};

std::span<const RowStatement> row_statements();
const RowStatement* find_row_statement(Keyword keyword);

void describe_symmetric_solver(Row& row, Solver<SymmetricMethod>& solver);
void describe_nonsymmetric_solver(Row& row, Solver<NonsymmetricMethod>& solver);
void describe_diagrams(Row& row, Diagrams& diagrams);

}  // namespace gwio::feflow
