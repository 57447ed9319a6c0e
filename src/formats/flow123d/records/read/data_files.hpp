#pragma once

#include "formats/flow123d/deck/deck.hpp"
#include "formats/flow123d/records/schema.hpp"

#include <map>

namespace gwio::flow123d {

/// Values on the elements of a file of data, and which of them each element of the deck has.
struct ElementData {
  const Field& field;          ///< In the model of its file, which `DataFiles` keeps.
  std::vector<Index> items{};  ///< `no_index` for an element that the file leaves out.
  bool is_by_place = false;
};

/// The files that a deck's fields name. Each is read once, and kept for the writer.
class DataFiles {
 public:
  DataFiles(Deck& deck, DeckTree& tree) : deck_(deck), tree_(tree) {}

  /// Of a FieldElementwise or a FieldFE. Null if its values cannot be given to the deck's elements.
  const ElementData* data_of(const Node& value);
  /// Opens a file that a value names, and keeps its bytes. `ending` is that of a file in a series.
  io::SourcePointer open(const Node& name, const std::string& ending = "");
  /// Takes the data that were used out of the fields that came with the mesh.
  void remove_used_mesh_data();
  /// Whether the file names other files, and so cannot be written again as it is.
  bool is_collection(const Node& value) const;

 private:
  const Model& file_of(const Node& name);

  Deck& deck_;
  DeckTree& tree_;
  std::map<std::string, Model> models_;
  std::map<std::tuple<std::string, std::string, bool>, std::optional<ElementData>> data_;
  std::vector<std::string> used_mesh_data_;
};

}  // namespace gwio::flow123d
