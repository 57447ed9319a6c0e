#include "solver/linear/sparse.hpp"

#include <gwio/error.hpp>

#include <algorithm>
#include <limits>
#include <numeric>

namespace gwio::solver {

SparseMatrix::SparseMatrix(std::size_t unknowns, const Cliques& cliques) {
  std::vector<std::size_t> first(unknowns + 2);
  for (const Index member : cliques.members) ++first[std::size_t{member} + 2];
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<Index> cliques_at(cliques.members.size());
  for (Index clique = 0; clique < cliques.size(); ++clique) {
    for (const Index member : cliques[clique]) cliques_at[first[member + 1]++] = clique;
  }
  std::vector<std::size_t> seen_in(unknowns, unknowns);
  for (std::size_t row = 0; row < unknowns; ++row) {
    seen_in[row] = row;
    columns.push_back(static_cast<int>(row));
    for (std::size_t i = first[row]; i < first[row + 1]; ++i) {
      for (const Index member : cliques[cliques_at[i]]) {
        if (seen_in[member] != row) columns.push_back(static_cast<int>(member));
        seen_in[member] = row;
      }
    }
    if (columns.size() > static_cast<std::size_t>(std::numeric_limits<int>::max()))
      throw UnsupportedError("the model is too large for the reference solver");
    std::sort(columns.begin() + starts.back(), columns.end());
    starts.push_back(static_cast<int>(columns.size()));
  }
  values.resize(columns.size());
}

double& SparseMatrix::at(Index row, Index column) {
  const int* place = columns.data() + starts[row];
  while (*place != static_cast<int>(column)) ++place;
  return values[place - columns.data()];
}

std::vector<double> SparseMatrix::times(std::span<const double> vector) const {
  std::vector<double> product(size());
  for (std::size_t row = 0; row < product.size(); ++row) {
    double sum = 0;
    for (int i = starts[row]; i < starts[row + 1]; ++i) sum += values[i] * vector[columns[i]];
    product[row] = sum;
  }
  return product;
}

void SparseMatrix::isolate(const std::vector<bool>& fixed) {
  for (int row = 0; row < static_cast<int>(size()); ++row) {
    for (int i = starts[row]; i < starts[row + 1]; ++i) {
      if (fixed[row] || fixed[columns[i]]) values[i] = columns[i] == row ? 1 : 0;
    }
  }
}

std::vector<Index> SparseMatrix::connected_parts() const {
  const auto unreached = static_cast<Index>(size());
  std::vector<Index> parts(size(), unreached);
  std::vector<Index> front;
  for (Index seed = 0; seed < parts.size(); ++seed) {
    front.push_back(seed);
    while (!front.empty()) {
      const Index row = front.back();
      front.pop_back();
      if (parts[row] != unreached) continue;
      parts[row] = seed;
      for (int i = starts[row]; i < starts[row + 1]; ++i) {
        if (parts[columns[i]] == unreached) front.push_back(columns[i]);
      }
    }
  }
  return parts;
}

}  // namespace gwio::solver
