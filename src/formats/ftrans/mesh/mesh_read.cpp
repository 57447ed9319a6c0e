#include "formats/ftrans/mesh/network.hpp"
#include "model/values.hpp"
#include "model/vectors.hpp"
#include "ops/mesh/coincidence.hpp"
#include "ops/mesh/partition.hpp"
#include "text/rows.hpp"

#include <cmath>
#include <numeric>
#include <set>

namespace gwio::ftrans {
namespace {

struct MeshBatch {
  std::vector<Id> ids;
  std::vector<Index> nodes;
  std::vector<double> values;

  void clear() {
    ids.clear();
    nodes.clear();
    values.clear();
  }
};

std::pair<Index, Index> ends_of(const Mesh& mesh, Side side) {
  const std::span<const Index> nodes = mesh.element(side.element);
  return std::minmax(nodes[side.local], nodes[(side.local + 1) % 3]);
}

class NetworkReader {
 public:
  NetworkReader(const text::Source& source, Model& model)
      : model_(model), mesh_(model.mesh), in_(after_heading(source, heading::mesh)) {}

  void read() {
    network_.mesh_id = in_.next_integer("the id of the mesh");
    for (double& size : network_.extent) {
      in_.skip_space();
      size = in_.finite("a dimension of the domain");
    }
    // A guess, which only spares the arrays most of their growing.
    const std::size_t likely = in_.rest().size() / 32;
    text::reserve_large(mesh_.connectivity, 3 * likely);
    text::reserve_large(conductivities_, 3 * likely);
    text::reserve_large(mesh_.nodes, likely);
    text::reserve_large(network_.local_nodes, likely);
    for (in_.skip_space(); !in_.at_end() || network_.fractures.empty(); in_.skip_space())
      read_fracture();

    const std::size_t count = mesh_.connectivity.size() / 3;
    if (count == 0) in_.expected("a fracture with elements");
    if (ops::first_infinite_node(mesh_))
      in_.fail("expected nodes at finite places, found one beyond");
    mesh_.types.assign(count, ElementType::triangle);
    text::resize_large(mesh_.offsets, count + 1);
    for (Index e = 0; e <= count; ++e) mesh_.offsets[e] = 3 * e;
    if (has_values(conductivities_)) {
      model_.fields.push_back({.name = std::string(conductivity_name),
                               .components = 3,
                               .data = std::move(conductivities_)});
    }
    join_sides();
    model_.native.get<Fractures>() = std::move(network_);
  }

 private:
  void require_block(std::string_view name) {
    if (!open_block(in_, name)) in_.expected(text::concat(name, '{'));
  }

  void read_fracture() {
    require_block("Fracture");
    in_.skip_space();
    const text::Scanner start = in_;
    Fractures::Fracture fracture{in_.integer("a fracture id")};
    if (!numbers_.insert(fracture.number).second) start.expected("each fracture id once");
    for (Id& value : fracture.header.type_and_set)
      value = in_.integer("the fracture's type and set");
    in_.end_line();
    FractureHeader::for_each_line(fracture.header, [&](const char* what, auto first, auto second) {
      in_.skip_space();
      for (double& value : first) value = in_.finite(text::concat("a number for ", what));
      for (double& value : second) value = in_.finite(text::concat("a local coordinate of ", what));
      in_.end_line();
    });
    const Plane plane = fracture.header.plane();
    const double cosine = std::abs(vectors::dot(plane.x_axis, plane.y_axis));
    const double sine = vectors::length(vectors::cross(plane.x_axis, plane.y_axis));
    // Skew axes would give the triangles other shapes in space than FTRANS computes with.
    if (!(cosine < 0.02 && sine > 0.9))
      start.fail("expected a fracture with two axes at right angles, found others");
    if (cosine > 1e-4)
      start.warn(
          text::concat("the cosine between the fracture's axes is ", text::rounded(cosine, 2)));

    read_nodes(fracture, plane);
    read_elements(fracture);
    for (const std::string_view spelling : {"Neighbours", "Neighbors"}) {
      if (open_block(in_, spelling)) neighbours_.push_back(block_rows(in_, spelling));
    }
    in_.skip_space();
    const text::Scanner closing = in_;
    if (!in_.accept('}') || !text::equal_ignoring_case(in_.word(), "Fracture"))
      closing.expected("}Fracture");

    Set& set = model_.sets.emplace_back(Set{"", fracture.number, SetRole::region, {}, plane});
    text::resize_large(set.items.indices, fracture.element_count);
    std::iota(set.items.indices.begin(), set.items.indices.end(), fracture.first_element);
    network_.fractures.push_back(std::move(fracture));
  }

  static IdIndex unique_ids(const Ids& ids, Index count, text::Scanner rows) {
    IdIndex index(ids, count);
    if (const auto twice = index.first_duplicate()) {
      rows.skip_space();
      for (Index row = 0; row < *twice; ++row, rows.skip_space()) rows.line();
      rows.expected("each id once in a fracture");
    }
    return index;
  }

  void read_nodes(Fractures::Fracture& fracture, const Plane& plane) {
    require_block("Nodes");
    const text::Scanner block = block_rows(in_, "Nodes");
    fracture.first_node = static_cast<Index>(mesh_.nodes.size());
    text::Scanner rows = block;
    text::read_batches<MeshBatch>(
        rows, text::all_rows,
        [](text::Scanner& line, MeshBatch& batch, std::size_t) {
          batch.ids.push_back(line.integer("a node id"));
          batch.values.push_back(line.finite("a local x"));
          batch.values.push_back(line.finite("a local y"));
          line.end_line();
        },
        [&](const MeshBatch& batch) {
          for (std::size_t i = 0; i < batch.ids.size(); ++i) {
            append_id(fracture.node_ids, fracture.node_count++, batch.ids[i]);
            network_.local_nodes.push_back({batch.values[2 * i], batch.values[2 * i + 1]});
            mesh_.nodes.push_back(global_point(plane, network_.local_nodes.back()));
          }
        });
    in_.source().check_limit(block.position(), &Limits::entities, mesh_.nodes.size());
    nodes_ = unique_ids(fracture.node_ids, fracture.node_count, block);
  }

  void read_elements(Fractures::Fracture& fracture) {
    require_block("Elements");
    const text::Scanner block = block_rows(in_, "Elements");
    fracture.first_element = static_cast<Index>(mesh_.connectivity.size() / 3);
    text::Scanner rows = block;
    text::read_batches<MeshBatch>(
        rows, text::all_rows,
        [&](text::Scanner& line, MeshBatch& batch, std::size_t) {
          batch.ids.push_back(line.integer("an element id"));
          for (int corner = 0; corner < 3; ++corner) {
            const char* start = line.position();
            const Index node = nodes_.find(line.integer("a node id"));
            if (node == no_index) [[unlikely]] {
              line.seek(start);
              line.expected("the id of a node of this fracture");
            }
            batch.nodes.push_back(fracture.first_node + node);
          }
          const bool given = !line.at_line_end();
          for (int k = 0; k < 3; ++k)
            batch.values.push_back(given ? line.finite("a conductivity") : missing);
          line.end_line();
        },
        [&](const MeshBatch& batch) {
          for (const Id id : batch.ids)
            append_id(fracture.element_ids, fracture.element_count++, id);
          mesh_.connectivity.insert(mesh_.connectivity.end(), batch.nodes.begin(),
                                    batch.nodes.end());
          conductivities_.insert(conductivities_.end(), batch.values.begin(), batch.values.end());
        });
    in_.source().check_limit(block.position(), &Limits::entities, mesh_.connectivity.size() / 3);
    unique_ids(fracture.element_ids, fracture.element_count, block);
  }

  // Records join edges in pairs. Where a fracture goes on beyond the edge, both of its triangles
  // belong to the joint, whether or not a record names them.
  void join_sides() {
    const NetworkIndex index(network_);
    std::map<std::pair<Index, Index>, Index> edges;
    std::vector<std::array<Index, 2>> pairs;
    std::vector<bool> is_end(mesh_.nodes.size());
    for (text::Scanner& rows : neighbours_) {
      for (rows.skip_space(); !rows.at_end(); rows.skip_space()) {
        for (Index& edge : pairs.emplace_back()) {
          const auto ends = ends_of(mesh_, index.side(rows));
          is_end[ends.first] = is_end[ends.second] = true;
          edge = edges.try_emplace(ends, static_cast<Index>(edges.size())).first->second;
        }
        rows.end_line();
      }
    }
    ops::Partition places(edges.size());
    for (const auto& pair : pairs) places.join(pair[0], pair[1]);
    std::vector<Index> joint_of(edges.size(), no_index);
    std::vector<std::vector<Side>> joints;
    std::vector<Index> edge_count(edges.size());
    for (Index edge = 0; edge < edges.size(); ++edge) ++edge_count[places.group(edge)];
    for (Index corner = 0; !edges.empty() && corner < mesh_.connectivity.size(); ++corner) {
      if (!is_end[mesh_.connectivity[corner]]) continue;
      const Side side{corner / 3, corner % 3};
      const auto edge = edges.find(ends_of(mesh_, side));
      if (edge == edges.end() || edge_count[places.group(edge->second)] < 2) continue;
      Index& joint = joint_of[places.group(edge->second)];
      if (joint == no_index) {
        joint = static_cast<Index>(joints.size());
        joints.emplace_back();
      }
      joints[joint].push_back(side);
    }
    for (const std::vector<Side>& sides : joints) mesh_.links.joints.add(sides);
  }

  Model& model_;
  Mesh& mesh_;
  text::Scanner in_;
  Fractures network_;
  std::set<Id> numbers_;
  IdIndex nodes_;  // Of the fracture being read.
  std::vector<double> conductivities_;
  std::vector<text::Scanner> neighbours_;  // They name fractures that come later.
};

}  // namespace

void read_mesh(const text::Source& source, Model& model) { NetworkReader(source, model).read(); }

}  // namespace gwio::ftrans
