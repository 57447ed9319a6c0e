#pragma once

#include "formats/ftrans/mesh/network.hpp"
#include "io/write_job.hpp"

namespace gwio::ftrans {

/// A model's triangles, sorted into fractures for writing.
class Layout {
 public:
  explicit Layout(io::WriteJob& job);

  struct Part {
    Id number = 0;
    const Set* set = nullptr;
    const Fractures::Fracture* kept = nullptr;  ///< If it still fits.
    std::vector<Index> elements{};
    std::vector<Index> nodes{};
  };
  std::vector<Part> parts;
  std::vector<bool> computed;
  const Fractures* network = nullptr;  ///< If the model has one.

  bool has_node(Index node) const { return nodes_[node].part != no_index; }
  Index part_of(Index element) const { return elements_[element].part; }
  Id node_id(const Part& part, Index position) const {
    return part.kept != nullptr ? part.kept->node_ids[position] : Id{position};
  }
  Id element_id(Index element) const {
    const Part& part = parts[elements_[element].part];
    const Index position = elements_[element].position;
    return part.kept != nullptr ? part.kept->element_ids[position] : Id{position};
  }
  void put_element(text::Buffer& out, Index element) const {
    out << parts[part_of(element)].number << ' ' << element_id(element);
  }
  void put_side(text::Buffer& out, Side side) const {
    put_element(out, side.element);
    out << ' ' << side.local;
  }
  /// In the first fracture that has it.
  void put_node(text::Buffer& out, Index node) const {
    const Part& part = parts[nodes_[node].part];
    out << part.number << ' ' << node_id(part, nodes_[node].position);
  }
  /// Marks the sets that are fractures as carried.
  void carry_sets(io::WriteJob& job) const;
  /// The elements in the order in which they are written.
  std::vector<Index> in_order() const;

 private:
  void add_part(const Mesh& mesh, const Set* set, std::vector<Index> members);
  void number_parts(Report& report);

  struct Place {
    Index part = no_index;
    Index position = 0;
  };
  std::vector<Place> elements_;
  std::vector<Place> nodes_;
  std::vector<Index> last_part_of_node_;
  IdIndex kept_by_number_;
};

/// Each fracture's plane: its set's, or else that of its triangles. Throws if they are not flat.
std::vector<Plane> fracture_planes(const Mesh& mesh, const Layout& layout);

void write_mesh(io::WriteJob& job, text::Output& out, const Layout& layout,
                const std::vector<Plane>& planes);

}  // namespace gwio::ftrans
