#pragma once

#include <gwio/mesh.hpp>

#include <span>
#include <vector>

namespace gwio::solver {

/// Lists of unknowns that act on each other, such as the corners of each element.
struct Cliques {
  std::vector<std::size_t> offsets{0};
  std::vector<Index> members{};

  std::size_t size() const { return offsets.size() - 1; }
  std::span<const Index> operator[](std::size_t clique) const {
    return {members.data() + offsets[clique], members.data() + offsets[clique + 1]};
  }
  /// Ends the clique of the members that were added since the last one.
  void close() { offsets.push_back(members.size()); }
};

/// A square matrix in compressed rows. Both halves of a symmetric one are stored.
struct SparseMatrix {
  SparseMatrix() = default;
  /// Zeros, with a place on the diagonal and for each pair within a clique.
  SparseMatrix(std::size_t unknowns, const Cliques& cliques);

  std::vector<int> starts{0};
  std::vector<int> columns{};
  std::vector<double> values{};

  std::size_t size() const { return starts.size() - 1; }
  /// The place must exist.
  double& at(Index row, Index column);
  std::vector<double> times(std::span<const double> vector) const;
  /// Makes the equation of each fixed unknown "it equals the right side", and keeps the symmetry.
  void isolate(const std::vector<bool>& fixed);
  /// For each unknown, the first of those that a chain of places connects it with.
  std::vector<Index> connected_parts() const;
};

}  // namespace gwio::solver
