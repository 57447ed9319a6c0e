#pragma once

// The values of a record's key on a zone.

#include "formats/flow123d/deck/deck.hpp"
#include "formats/flow123d/records/schema.hpp"
#include "formats/flow123d/records/zones.hpp"
#include "formats/flow123d/tree/formula.hpp"

namespace gwio::flow123d {

enum class FieldType { constant, formula, elementwise, not_evaluated };
FieldType field_type(const Node& value);

/// Numbers for each item: a tensor has six, in the Model's order.
std::size_t width_of(const FieldKey& key, std::size_t species);

class Sampler {
 public:
  /// Files can be read only with a deck.
  Sampler(const Mesh& mesh, std::size_t species, Deck* deck = nullptr)
      : mesh_(mesh), species_(species), deck_(deck) {}

  /// By item, then component. All missing for a field that is not evaluated.
  std::vector<double> sample(const Node& value, const FieldKey& key, const Zone& zone, double time);

  bool uses_time(const Node& value);
  /// The times at which data from a file change.
  std::span<const double> data_times(const Node& value);
  /// Takes the data that were used out of the fields that came with the mesh.
  void remove_used_mesh_data();

 private:
  std::vector<Formula>& formulas(const Node& value);
  struct Data {
    const Field* field = nullptr;
    IdIndex items;  // By element id.
  };
  const Data& data(const Node& value);
  /// Which of `count` given numbers each component is; none for a zero off the diagonal.
  std::vector<std::optional<std::size_t>> layout(const Node& value, const FieldKey& key,
                                                 std::size_t count) const;

  const Mesh& mesh_;
  std::size_t species_;
  Deck* deck_;
  std::map<std::vector<std::string>, std::vector<Formula>> formulas_;
  std::map<std::string, Model> files_;
  std::deque<Field> copies_;
  std::map<std::pair<std::string, std::string>, Data> data_;
  std::vector<std::string> used_mesh_data_;
};

}  // namespace gwio::flow123d
