#include "solver/volumes/grid.hpp"

#include "solver/points.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace gwio::solver {

Simplex::Simplex(const Mesh& mesh, Index element)
    : corners(static_cast<unsigned>(mesh.element(element).size())),
      size(std::abs(measure(mesh, element))) {
  for (unsigned k = 0; k < corners; ++k) points[k] = mesh.nodes[mesh.element(element)[k]];
  // A coordinate grows along the height over the opposite side, from 0 to 1.
  for (unsigned k = 0; k < corners; ++k) {
    const auto from_base = [&](unsigned step) {
      return points[(k + step) % corners] - points[(k + 1) % corners];
    };
    Point height = from_base(0);
    if (corners == 3) {
      height =
          height - (dot(height, from_base(2)) / dot(from_base(2), from_base(2))) * from_base(2);
    } else if (corners == 4) {
      const Point normal = normalised(cross(from_base(2), from_base(3)));
      height = dot(height, normal) * normal;
    }
    gradients[k] = (1 / dot(height, height)) * height;
  }
}

unsigned Simplex::corner_opposite(Index side) const {
  return corners == 2 ? 1 - side : corners == 3 ? (side + 2) % 3 : side;
}

Point Simplex::side_area(Index side) const {
  return (-size * dimension()) * gradients[corner_opposite(side)];
}

Weights Simplex::weights(std::initializer_list<unsigned> given, double special) const {
  Weights all{};
  const auto count = static_cast<unsigned>(given.size());
  for (unsigned k = 0; k < corners && count < corners; ++k)
    all[k] = (1 - special * count) / (corners - count);
  for (const unsigned k : given) all[k] = special;
  return all;
}

Grid::Grid(const Model& of_model, TransportScheme of_scheme)
    : model(of_model),
      mesh(model.mesh),
      scheme(of_scheme),
      topology(model),
      sections(cross_sections(model)),
      first_portion_{0},
      node_volumes_(mesh.nodes.size(), no_volume) {
  const std::vector<Index> first_nodes = first_joined_nodes(mesh);
  for (Index e = 0; e < mesh.element_count(); ++e) {
    if (topology.is_computed(e)) {
      const auto corners = static_cast<Index>(mesh.element(e).size());
      if (corners != dimension(mesh.types[e]) + 1) {
        throw UnsupportedError(name_of(e) + " is no first-order simplex",
                               "split the mesh with split_into_simplices");
      }
      const double size = std::abs(measure(mesh, e)) * sections[e];
      if (!(size > 0))
        throw ModelError(name_of(e) + " has no volume", "gwio::check lists all such elements");
      if (scheme == TransportScheme::fv)
        portions.push_back({static_cast<Index>(elements.size()), e, 0, size});
      for (Index k = 0; scheme != TransportScheme::fv && k < corners; ++k) {
        Index& of_node = node_volumes_[first_nodes[mesh.element(e)[k]]];
        if (of_node == no_volume) of_node = volume_count++;
        portions.push_back({scheme == TransportScheme::fv_fe ? of_node : topology.facet({e, k}), e,
                            k, size / corners});
      }
      for (Index k = 0; k < corners; ++k) {
        if (topology.is_outer(topology.facet({e, k}))) outer_sides.push_back({e, k});
      }
      elements.push_back(e);
    }
    first_portion_.push_back(static_cast<Index>(portions.size()));
  }
  if (elements.empty()) throw ModelError("the model has no elements to compute on");
  for (Index node = 0; node < first_nodes.size(); ++node)
    node_volumes_[node] = node_volumes_[first_nodes[node]];
  if (scheme == TransportScheme::fv) volume_count = volume_beyond(outer_sides.size());
  if (scheme == TransportScheme::fv_ncfe) volume_count = static_cast<Index>(topology.facet_count());
}

std::span<const Portion> Grid::portions_of(Index element) const {
  return std::span(portions).subspan(first_portion_[element],
                                     first_portion_[element + 1] - first_portion_[element]);
}

std::string Grid::name_of(Index element) const {
  const Point at = centroid(mesh, element) + mesh.origin;
  return fmt::format("the element at ({:g}, {:g}, {:g})", at[0], at[1], at[2]);
}

}  // namespace gwio::solver
