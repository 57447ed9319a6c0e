#pragma once

// Programs divide the same term of the transport equation among their parameters in different ways,
// so the terms are compared, and not the fields.

#include <gwio/model.hpp>

#include <array>
#include <string_view>
#include <vector>

namespace gwio::fuzz {

/// One species in one element of a model in cell form.
struct SoluteSample {
  const Model& model;
  Index species = 0;
  Index element = 0;
  double time = 0;

  double value_or(Quantity quantity, double otherwise) const;
};

using TermNumbers = std::array<double, 4>;

struct SoluteTerm {
  /// Its name, and then the other words by which a report may name a part of it.
  std::vector<std::string_view> words;
  /// All zero where the term has no effect.
  TermNumbers (*numbers)(const SoluteSample&);
};

const std::vector<SoluteTerm>& solute_terms();

bool is_in_solute_term(Quantity quantity);

}  // namespace gwio::fuzz
