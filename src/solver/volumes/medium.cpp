#include "solver/volumes/medium.hpp"

#include "solver/points.hpp"

#include <gwio/query.hpp>

#include <algorithm>

namespace gwio::solver {
namespace {

// A field's values at a time, in kilograms, metres and the model's unit of time.
std::vector<double> in_model_units(const Model& model, const Field& field, double time) {
  const double factor = factor_to(model, field);
  const std::span<const double> given = field.values(field.level_at(time));
  std::vector<double> values(given.begin(), given.end());
  for (double& value : values) value *= factor;
  return values;
}

// A value for each side or corner of each element, in the order of the connectivity.
std::vector<double> around_elements(const Grid& grid, const Field& field, double time) {
  const std::vector<double> given = in_model_units(grid.model, field, time);
  std::vector<double> of_facets(grid.topology.facet_count(), missing);
  for (std::size_t i = 0; i < field.sides.size(); ++i) {
    if (grid.topology.is_computed(field.sides[i].element))
      of_facets[grid.topology.facet(field.sides[i])] = given[i];
  }
  std::vector<double> values(grid.mesh.connectivity.size());
  for (const Index e : grid.elements) {
    for (Index k = 0; k < grid.mesh.element(e).size(); ++k) {
      values[grid.mesh.offsets[e] + k] = field.on == Location::nodes
                                             ? given[grid.mesh.element(e)[k]]
                                             : of_facets[grid.topology.facet({e, k})];
    }
  }
  return values;
}

// A value for each element; missing where the model has none.
std::vector<double> on_elements(const Grid& grid, Quantity quantity, Index species, double time) {
  if (const Field* field = grid.model.find(quantity, Location::elements, species))
    return in_model_units(grid.model, *field, time);
  std::vector<double> means(grid.mesh.element_count(), missing);
  const Field* field = grid.model.find(quantity, Location::sides, species);
  if (field == nullptr) field = grid.model.find(quantity, Location::nodes, species);
  if (field == nullptr) return means;
  const std::vector<double> around = around_elements(grid, *field, time);
  const bool is_choice =
      quantity == Quantity::sorption_isotherm || quantity == Quantity::reaction_law;
  for (const Index e : grid.elements) {
    double sum = 0;
    double count = 0;
    for (Index i = grid.mesh.offsets[e]; i < grid.mesh.offsets[e + 1] && !(is_choice && count > 0);
         ++i) {
      sum += std::isnan(around[i]) ? 0 : around[i];
      count += std::isnan(around[i]) ? 0 : 1;
    }
    if (count > 0) means[e] = sum / count;
  }
  return means;
}

double or_zero(double value) { return std::isnan(value) ? 0 : value; }

}  // namespace

std::vector<double> sample(const Grid& grid, Quantity quantity, Index species, double time,
                           double otherwise) {
  const Field* own = grid.scheme == TransportScheme::fv
                         ? nullptr
                         : grid.model.find(quantity, grid.location(), species);
  const std::vector<double> given = own != nullptr ? around_elements(grid, *own, time)
                                                   : on_elements(grid, quantity, species, time);
  std::vector<double> values;
  values.reserve(grid.portions.size());
  for (const Portion& portion : grid.portions) {
    const double value = given[own != nullptr ? grid.mesh.offsets[portion.element] + portion.local
                                              : portion.element];
    values.push_back(std::isnan(value) ? otherwise : value);
  }
  return values;
}

Medium::Medium(const Grid& grid, Index species, double time) : grid_(grid) {
  static const Plane level;
  planes_.assign(grid.mesh.element_count(), &level);
  for (const Set& set : grid.model.sets) {
    if (!set.plane || set.items.on != Location::elements) continue;
    for (const Index e : set.items.indices) planes_[e] = &*set.plane;
  }
  find_velocities(time);
  find_dispersion(species, time);
}

void Medium::find_velocities(double time) {
  const Model& model = grid_.model;
  const Mesh& mesh = grid_.mesh;
  velocities_.resize(mesh.element_count());
  const auto flux = std::find_if(model.fields.begin(), model.fields.end(), [](const Field& field) {
    return field.name == "water_flux" && field.on == Location::sides;
  });
  if (flux != model.fields.end()) {
    // The lowest-order Raviart-Thomas field has just these flows through the sides.
    const std::vector<double> flows = in_model_units(model, *flux, time);
    for (std::size_t i = 0; i < flows.size(); ++i) {
      const Side side = flux->sides[i];
      if (!grid_.topology.is_computed(side.element)) continue;
      const Simplex simplex(mesh, side.element);
      const double rate =
          or_zero(flows[i]) / (simplex.dimension() * simplex.size * grid_.sections[side.element]);
      for (unsigned k = 0; k < simplex.corners; ++k) {
        Point& at_corner = velocities_[side.element][k];
        at_corner = at_corner + rate * (simplex.points[k] -
                                        simplex.points[simplex.corner_opposite(side.local)]);
      }
    }
    return;
  }
  const Field* field = model.find(Quantity::plane_velocity_polynomial);
  if (field == nullptr) field = model.find(Quantity::darcy_velocity);
  if (field == nullptr) field = model.find(Quantity::darcy_velocity, Location::nodes);
  if (field == nullptr) return;
  const std::vector<double> given = in_model_units(model, *field, time);
  for (const Index e : grid_.elements) {
    for (unsigned k = 0; k < mesh.element(e).size(); ++k) {
      const Index node = mesh.element(e)[k];
      const double* v =
          &given[std::size_t{field->on == Location::nodes ? node : e} * field->components];
      const Plane& plane = *planes_[e];
      const double x = dot(mesh.nodes[node] - plane.origin, plane.x_axis);
      const double y = dot(mesh.nodes[node] - plane.origin, plane.y_axis);
      velocities_[e][k] = field->quantity == Quantity::darcy_velocity
                              ? Point{v[0], v[1], v[2]}
                              : (v[0] + v[1] * x + v[2] * y) * plane.x_axis +
                                    (v[3] + v[4] * x + v[5] * y) * plane.y_axis;
      if (std::isnan(length(velocities_[e][k])))
        throw ModelError(grid_.name_of(e) + " has no velocity");
    }
  }
}

void Medium::find_dispersion(Index species, double time) {
  const Model& model = grid_.model;
  const Field* field =
      model.physics.prefer_dispersivities
          ? nullptr
          : model.find(Quantity::plane_dispersion_tensor, Location::elements, species);
  const std::vector<double> given =
      field != nullptr ? in_model_units(model, *field, time) : std::vector<double>();
  const auto values = [&](Quantity quantity) {
    return on_elements(grid_, quantity, species, time);
  };
  const std::vector<double> along = values(Quantity::longitudinal_dispersivity);
  const std::vector<double> aside = values(Quantity::transverse_dispersivity);
  const std::vector<double> in_water = values(Quantity::diffusion);
  const std::vector<double> in_bulk = values(Quantity::bulk_diffusion);
  const std::vector<double> porosity = values(Quantity::porosity);
  tensors_.resize(grid_.mesh.element_count());
  across_.resize(tensors_.size());
  for (const Index e : grid_.elements) {
    const auto add = [&](double factor, const Point& a, const Point& b) {
      for (std::size_t row = 0; row < 3; ++row)
        tensors_[e][row] = tensors_[e][row] + (factor * a[row]) * b;
    };
    if (field != nullptr && !std::isnan(given[3 * std::size_t{e}])) {
      const double* s = &given[3 * std::size_t{e}];
      const Plane& plane = *planes_[e];
      add(s[0], plane.x_axis, plane.x_axis);
      add(s[1], plane.y_axis, plane.y_axis);
      add(s[2], plane.x_axis, plane.y_axis);
      add(s[2], plane.y_axis, plane.x_axis);
      across_[e] = std::min(s[0], s[1]);
      continue;
    }
    const Point w = velocity(e, Simplex(grid_.mesh, e).weights({}, 0));
    const double speed = length(w);
    across_[e] = or_zero(aside[e]) * speed + or_zero(in_bulk[e]) +
                 (std::isnan(porosity[e]) ? 1 : porosity[e]) * or_zero(in_water[e]);
    for (std::size_t axis = 0; axis < 3; ++axis) tensors_[e][axis][axis] = across_[e];
    if (speed > 0) add((or_zero(along[e]) - or_zero(aside[e])) / speed, w, w);
  }
}

Point Medium::velocity(Index element, const Weights& at) const {
  Point sum{};
  for (std::size_t k = 0; k < at.size(); ++k) sum = sum + at[k] * velocities_[element][k];
  return sum;
}

double Medium::outflow(Side side, const Simplex& simplex) const {
  const Point w = velocity(side.element, simplex.weights({simplex.corner_opposite(side.local)}, 0));
  return grid_.sections[side.element] * dot(w, simplex.side_area(side.local));
}

double Medium::dispersion(Index element, const Point& a, const Point& b) const {
  const std::array<Point, 3>& rows = tensors_[element];
  return dot(a, {dot(rows[0], b), dot(rows[1], b), dot(rows[2], b)});
}

}  // namespace gwio::solver
