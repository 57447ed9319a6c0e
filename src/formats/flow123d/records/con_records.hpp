#pragma once

// Between the Model and the records of Flow123d 1.7 and 1.8.

#include "formats/flow123d/deck/deck.hpp"
#include "formats/flow123d/records/schema.hpp"

namespace gwio::flow123d {

/// The equations of a problem. Those that it does not have are null.
struct Equations {
  Node* flow = nullptr;
  Node* transport = nullptr;
  Node* dual_porosity = nullptr;
};

/// Takes constants and data from files out of the tree; formulas stay and are sampled.
/// The model's physics, times and species must be set.
void read_records(Deck& deck, ConFile& file, const Equations& equations);

/// Adds a record wherever what the tree still has does not give the model's values.
void write_records(Cells& cells, Node& problem, const Equations& equations, bool is_new,
                   bool is_galerkin);

/// The name and the place of a file that a value names.
io::Reference file_named(const Node& value, const io::ReadJob& job);
/// The increasing times of a series of files.
std::vector<double> series_times(const Node& list);

}  // namespace gwio::flow123d
