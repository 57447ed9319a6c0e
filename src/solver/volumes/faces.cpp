#include "solver/volumes/faces.hpp"

#include "solver/points.hpp"

#include <algorithm>

namespace gwio::solver {
namespace {

constexpr const char* other_schemes = "FV-NCFE and FV-FE take it (SolveOptions::scheme)";

// Dispersion over half the aperture of an element that lies on a side.
double conductance_across(const Grid& grid, const Medium& medium, const Coupling& link) {
  const double higher = grid.sections[link.higher.element];
  const double aperture = grid.sections[link.lower] / higher;
  return medium.dispersion_across(link.lower) * measure(grid.mesh, link.higher) * higher /
         (aperture / 2);
}

// Section 3.5: a volume is the cone from a side to the barycentres. Its basis function is
// 1 − d λ, with the coordinate λ of the opposite corner.
void add_side_contacts(const Grid& grid, const Medium& medium, Contacts& contacts) {
  for (const Index e : grid.elements) {
    const Simplex simplex(grid.mesh, e);
    const std::span<const Portion> parts = grid.portions_of(e);
    const double d = simplex.dimension();
    const double size = simplex.size * grid.sections[e];
    for (Index s = 0; s < simplex.corners; ++s) {
      for (Index t = 0; t < s; ++t) {
        const unsigned i = simplex.corner_opposite(s);
        const unsigned j = simplex.corner_opposite(t);
        const Point area = (size * d / (d + 1)) * (simplex.gradients[i] - simplex.gradients[j]);
        const Point w = medium.velocity(e, simplex.weights({i, j}, 1 / (d * (d + 1))));
        contacts.faces.push_back(
            {parts[s].volume, parts[t].volume,
             -size * d * d * medium.dispersion(e, simplex.gradients[i], simplex.gradients[j]),
             dot(w, area)});
      }
    }
  }
  for (const Coupling& link : grid.topology.couplings()) {
    const std::span<const Portion> parts = grid.portions_of(link.lower);
    const auto count = static_cast<double>(parts.size());
    const double flow = medium.outflow(link.higher, Simplex(grid.mesh, link.higher.element));
    for (const Portion& part : parts) {
      contacts.faces.push_back({grid.topology.facet(link.higher), part.volume,
                                conductance_across(grid, medium, link) / count, flow / count});
    }
  }
  for (Index outer = 0; outer < grid.outer_sides.size(); ++outer) {
    const Side side = grid.outer_sides[outer];
    contacts.openings.push_back({grid.topology.facet(side), outer,
                                 measure(grid.mesh, side) * grid.sections[side.element],
                                 medium.outflow(side, Simplex(grid.mesh, side.element))});
  }
}

void merge_parallel_faces(std::vector<Face>& faces) {
  for (Face& face : faces) {
    if (face.a > face.b) face = {face.b, face.a, face.conductance, -face.flow};
  }
  std::stable_sort(faces.begin(), faces.end(), [](const Face& x, const Face& y) {
    return std::pair{x.a, x.b} < std::pair{y.a, y.b};
  });
  std::size_t kept = 0;
  for (const Face& face : faces) {
    if (kept == 0 || faces[kept - 1].a != face.a || faces[kept - 1].b != face.b) {
      faces[kept++] = face;
    } else {
      faces[kept - 1].conductance += face.conductance;
      faces[kept - 1].flow += face.flow;
    }
  }
  faces.resize(kept);
}

// Section 3.4: a volume is where a node's barycentric coordinate is the largest.
void add_node_contacts(const Grid& grid, const Medium& medium, Contacts& contacts) {
  // By dimension: that coordinate at the centroid of a face, and of a part of a side.
  constexpr std::array in_face{0.0, 1.0 / 2, 5.0 / 12, 13.0 / 36};
  constexpr std::array in_side{0.0, 1.0, 3.0 / 4, 11.0 / 18};
  for (const Index e : grid.elements) {
    const Simplex simplex(grid.mesh, e);
    const std::span<const Portion> parts = grid.portions_of(e);
    const double size = simplex.size * grid.sections[e];
    for (unsigned i = 0; i < simplex.corners; ++i) {
      for (unsigned j = 0; j < i; ++j) {
        const Point area = (size / simplex.corners) * (simplex.gradients[j] - simplex.gradients[i]);
        const Point w =
            medium.velocity(e, simplex.weights({i, j}, in_face.at(simplex.dimension())));
        contacts.faces.push_back(
            {parts[i].volume, parts[j].volume,
             -size * medium.dispersion(e, simplex.gradients[i], simplex.gradients[j]),
             dot(w, area)});
      }
    }
  }
  merge_parallel_faces(contacts.faces);
  for (Index outer = 0; outer < grid.outer_sides.size(); ++outer) {
    const Side side = grid.outer_sides[outer];
    const Simplex simplex(grid.mesh, side.element);
    const unsigned d = simplex.dimension();
    const unsigned opposite = simplex.corner_opposite(side.local);
    const Point area = (grid.sections[side.element] / d) * simplex.side_area(side.local);
    for (unsigned k = 0; k < simplex.corners; ++k) {
      if (k == opposite) continue;
      Weights at{};
      std::fill_n(at.begin(), simplex.corners, d == 1 ? 0 : (1 - in_side.at(d)) / (d - 1));
      at[opposite] = 0;
      at[k] = in_side.at(d);
      contacts.openings.push_back({grid.portions_of(side.element)[k].volume, outer, length(area),
                                   dot(medium.velocity(side.element, at), area)});
    }
  }
}

// One side of an element, as seen from the element's circumcentre.
struct HalfFace {
  HalfFace(const Grid& grid, const Medium& medium, Side side)
      : volume(grid.portions_of(side.element)[0].volume) {
    const Index e = side.element;
    const Simplex simplex(grid.mesh, e);
    if (simplex.dimension() == 3)
      throw UnsupportedError("the scheme FV does not take tetrahedra", other_schemes);
    const Point normal = normalised(simplex.side_area(side.local));
    const unsigned apex = simplex.corner_opposite(side.local);
    const Point u = simplex.points[(apex + 1) % simplex.corners] - simplex.points[apex];
    const Point v = simplex.points[(apex + 2) % simplex.corners] - simplex.points[apex];
    area = measure(grid.mesh, side) * grid.sections[e];
    distance =
        simplex.corners == 2 ? simplex.size / 2 : length(u - v) * dot(u, v) / (4 * simplex.size);
    if (distance < 1e-9 * length(u)) {
      throw UnsupportedError(
          "the scheme FV needs angles below 90 degrees, and " + grid.name_of(e) + " has another",
          other_schemes);
    }
    dispersion = medium.dispersion(e, normal, normal);
    const Point along = normalised(u - v);
    if (std::abs(medium.dispersion(e, along, along) - dispersion) > 1e-9 * dispersion) {
      throw UnsupportedError("the scheme FV needs the same dispersion in all directions, and " +
                                 grid.name_of(e) + " has another",
                             other_schemes);
    }
    flow = medium.outflow(side, simplex);
  }

  Index volume;
  double area = 0;
  double distance = 0;
  double dispersion = 0;
  double flow = 0;
};

// Section 3.2. Where more than two elements meet, the water that comes in is mixed.
void add_element_contacts(const Grid& grid, const Medium& medium, Contacts& contacts) {
  for (Index facet = 0; facet < grid.topology.facet_count(); ++facet) {
    std::vector<HalfFace> halves;
    double passing = 0;
    for (const Side side : grid.topology.sides(facet))
      passing += std::abs(halves.emplace_back(grid, medium, side).flow) / 2;
    for (std::size_t i = 0; i < halves.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const HalfFace& k = halves[i];
        const HalfFace& l = halves[j];
        const double sum = k.dispersion + l.dispersion;
        const double harmonic = sum > 0 ? 2 * k.dispersion * l.dispersion / sum : 0;
        const double mixed = k.flow * l.flow < 0 ? k.flow * std::abs(l.flow) / passing : 0;
        contacts.faces.push_back({k.volume, l.volume,
                                  harmonic * (k.area + l.area) / (2 * (k.distance + l.distance)),
                                  halves.size() == 2 ? (k.flow - l.flow) / 2 : mixed});
      }
    }
  }
  for (const Coupling& link : grid.topology.couplings()) {
    const HalfFace half(grid, medium, link.higher);
    const double inside = half.dispersion * half.area / half.distance;
    const double across = conductance_across(grid, medium, link);
    contacts.faces.push_back({half.volume, grid.portions_of(link.lower)[0].volume,
                              inside + across > 0 ? inside * across / (inside + across) : 0,
                              half.flow});
  }
  for (Index outer = 0; outer < grid.outer_sides.size(); ++outer) {
    const HalfFace half(grid, medium, grid.outer_sides[outer]);
    contacts.openings.push_back(
        {half.volume, outer, half.area, half.flow, half.dispersion * half.area / half.distance});
  }
}

}  // namespace

double Face::share_of_a() const {
  const double downstream = flow == 0 ? 0 : std::clamp(conductance / std::abs(flow), 0.0, 0.5);
  return flow >= 0 ? 1 - downstream : downstream;
}

Contacts find_contacts(const Grid& grid, const Medium& medium) {
  Contacts contacts;
  if (grid.scheme == TransportScheme::fv) add_element_contacts(grid, medium, contacts);
  if (grid.scheme == TransportScheme::fv_fe) add_node_contacts(grid, medium, contacts);
  if (grid.scheme == TransportScheme::fv_ncfe) add_side_contacts(grid, medium, contacts);
  return contacts;
}

}  // namespace gwio::solver
