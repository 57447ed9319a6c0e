// Every quadrangle is cut from its smallest node, and every solid is a cone from its smallest node
// over the faces that do not touch it. Neighbours so agree without looking at each other.

#include "model/traits.hpp"
#include "model/vectors.hpp"
#include "ops/mesh/remap.hpp"
#include "text/strings.hpp"
#include "text/system.hpp"

#include <gwio/operations.hpp>

#include <algorithm>

namespace gwio {
namespace ops {
namespace {

class Splitter {
 public:
  explicit Splitter(const Mesh& mesh) : mesh_(mesh), has_solids_(mesh.dimension() == 3) {
    std::size_t most = 0;
    for (const ElementType type : mesh.types) {
      const ElementType kind = shape(type);
      most += kind == ElementType::hexahedron ? 6 : node_count(kind) - dimension(kind);
    }
    text::reserve_large(parts.connectivity, 4 * most);
    text::reserve_large(parts.offsets, most + 1);
    text::reserve_large(parents, most);
    parts.types.reserve(most);
  }

  void add(Index element) {
    element_ = element;
    const ElementType kind = shape(mesh_.types[element]);
    const std::span<const Index> corners = corners_of(mesh_, element);
    if (corners.size() == dimension(kind) + 1) return emit(kind, corners);
    if (kind == ElementType::quadrangle) return add_quadrangle(corners);
    const Index apex = *std::min_element(corners.begin(), corners.end());
    for (Index local = 0; local < side_count(kind); ++local) {
      Corners face = side_nodes(mesh_, {element, local});
      if (std::find(face.begin(), face.end(), apex) != face.end()) continue;
      Index* nodes = face.nodes.data();
      std::rotate(nodes, std::min_element(nodes, nodes + face.count), nodes + face.count);
      for (unsigned k = 2; k < face.count; ++k) {
        emit_unless_flat(ElementType::tetrahedron,
                         std::array{apex, nodes[0], nodes[k - 1], nodes[k]});
      }
    }
  }

  Mesh parts;
  std::vector<Index> parents;

 private:
  void emit(ElementType type, std::span<const Index> nodes) {
    parts.types.push_back(type);
    for (const Index node : nodes) parts.connectivity.push_back(node);
    parts.offsets.push_back(static_cast<Index>(parts.connectivity.size()));
    parents.push_back(element_);
  }

  // A collapsed element repeats nodes, and some of its parts have no extent.
  void emit_unless_flat(ElementType type, std::span<const Index> nodes) {
    for (std::size_t k = 1; k < nodes.size(); ++k) {
      if (std::find(nodes.data(), &nodes[k], nodes[k]) != &nodes[k]) return;
    }
    emit(type, nodes);
  }

  void add_quadrangle(std::span<const Index> corners) {
    using namespace vectors;
    auto first = static_cast<std::size_t>(std::min_element(corners.begin(), corners.end()) -
                                          corners.begin());
    const auto at = [&](std::size_t k) { return corners[(first + k) % 4]; };
    const auto from_first = [&](std::size_t k) { return mesh_.nodes[at(k)] - mesh_.nodes[at(0)]; };
    // Only one diagonal lies inside a concave quadrangle. It is free to choose if it is no face.
    const bool inside =
        dot(cross(from_first(1), from_first(2)), cross(from_first(2), from_first(3))) > 0;
    if (!inside && !has_solids_) ++first;
    emit_unless_flat(ElementType::triangle, std::array{at(0), at(1), at(2)});
    emit_unless_flat(ElementType::triangle, std::array{at(0), at(2), at(3)});
  }

  const Mesh& mesh_;
  bool has_solids_;
  Index element_ = 0;
};

}  // namespace

Remap splitting(const Mesh& mesh, const std::vector<bool>& keep, Report& report) {
  Splitter splitter(mesh);
  std::size_t split = 0;
  bool curved = false;
  for (Index e = 0; e < mesh.element_count(); ++e) {
    if (!keep.empty() && !keep[e]) continue;
    const std::size_t before = splitter.parents.size();
    splitter.add(e);
    split += splitter.parents.size() > before + 1 ? 1 : 0;
    curved = curved || mesh.types[e] != shape(mesh.types[e]);
  }
  if (split > 0) {
    report.add(Effect::approximated, Topic::mesh, text::counted(split, "element"),
               "split into simplices; all elements are numbered anew");
  }
  if (curved) {
    report.add(Effect::approximated, Topic::mesh, "elements of a higher order",
               "only their corners are kept");
  }
  return {mesh, std::move(splitter.parts), std::move(splitter.parents)};
}

}  // namespace ops

Model split_into_simplices(const Model& model, Report& report) {
  validate(model);
  if (model.mesh.nodes.empty()) return model;
  return ops::splitting(model.mesh, {}, report).apply(model, report);
}

}  // namespace gwio
