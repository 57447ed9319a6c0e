#include "solver/nodal/aquifer.hpp"

#include "solver/points.hpp"
#include "solver/run.hpp"

#include <gwio/query.hpp>

#include <algorithm>

namespace gwio::solver {
namespace {

// A dry element keeps this thickness, in metres, so that the water can come back.
constexpr double dry_thickness = 1e-3;
// Density × gravity / viscosity of water at 10 °C, in 1/(m s).
constexpr double fluidity = 1000 * 9.81 / 1.3e-3;
// Manning and Strickler's conductivity is infinite in level water.
constexpr double least_gradient = 1e-10;

}  // namespace

Parameter::Parameter(const Model& model, Quantity quantity, double time) {
  const Field* field = model.find(quantity);
  if (field == nullptr || !field->ids.empty()) return;
  values_ = field->values(field->level_at(time));
  Unit wanted = standard_unit(quantity, model.time_unit);
  const Unit velocity = standard_unit(Quantity::recharge, model.time_unit);
  const bool is_transfer =
      quantity == Quantity::transfer_rate_in || quantity == Quantity::transfer_rate_out;
  is_summed_ = is_transfer && unit_of(model, *field).factor_to(velocity).has_value();
  factor_ = factor_to(model, *field, is_summed_ ? velocity : wanted);
}

Parameter::Parameter(const Model& model, std::string_view native_name) {
  for (const Field& field : model.fields) {
    if (field.name != native_name || !is_feature_field(field)) continue;
    values_ = field.values(field.level_at(model.time.start));
    factor_ = factor_to(model, field, unit_of(model, field).with(model.time_unit));
  }
}

double Parameter::value_or(Index element, double otherwise) const {
  return values_.empty() || std::isnan(values_[element]) ? otherwise : factor_ * values_[element];
}

bool is_unconfined_plan(const Model& model) {
  const Projection projection = model.mesh.projection;
  return model.physics.free_surface && model.mesh.dimension() == 2 &&
         projection != Projection::vertical && projection != Projection::axisymmetric &&
         model.find(Quantity::aquifer_bottom) != nullptr;
}

bool is_feature_field(const Field& field) {
  constexpr std::array<std::string_view, 5> names{"feature_law", "feature_area",
                                                  "feature_flow_parameter", "feature_water_source",
                                                  "feature_specific_storage"};
  return field.quantity == Quantity::native && field.on == Location::elements &&
         field.ids.empty() && field.components == 1 &&
         std::find(names.begin(), names.end(), field.name) != names.end();
}

Aquifer::Aquifer(const Model& of_model)
    : model(of_model),
      mesh(model.mesh),
      dimension(mesh.dimension()),
      is_nonlinear_(is_unconfined_plan(model)),
      tensors_(conductivity_tensors(model)),
      sections_(cross_sections(model)) {
  if (!is_nonlinear_) bottom_ = Parameter(model, "");
  const std::vector<bool> computed = computed_elements(model);
  for (Index e = 0; e < computed.size(); ++e) {
    const Law law = law_of(e);
    if (!computed[e] || law == Law::connector) continue;
    elements.push_back(e);
    is_nonlinear_ |= law == Law::manning_strickler;
    if (law != Law::darcy) sections_[e] = feature_areas_.value_or(e, missing);
    const double trace = law == Law::darcy ? tensors_[e][0] + tensors_[e][1] + tensors_[e][2]
                                           : feature_parameters_.value_or(e, missing);
    if (!(trace > 0) || std::min({tensors_[e][0], tensors_[e][1], tensors_[e][2]}) < 0)
      throw ModelError(element_name(mesh, e) + " has no positive conductivity");
    if (!(sections_[e] > 0)) throw ModelError(element_name(mesh, e) + " has no cross-section");
  }
  if (elements.empty()) throw ModelError("the model has no active element");
}

Aquifer::Law Aquifer::law_of(Index element) const {
  return static_cast<Law>(std::clamp(laws_.value_or(element, 0), 0.0, 3.0));
}

bool Aquifer::is_unconfined(Index element) const {
  return !std::isnan(bottom_.value_or(element, missing)) &&
         gwio::dimension(mesh.types[element]) == 2;
}

std::span<const Index> Aquifer::corners(Index element) const {
  return mesh.element(element).first(node_count(shape(mesh.types[element])));
}

double Aquifer::mean(Index element, std::span<const double> heads) const {
  double sum = 0;
  for (const Index node : corners(element)) sum += heads[node];
  return sum / static_cast<double>(corners(element).size());
}

double Aquifer::thickness(Index element, double head) const {
  if (!is_unconfined(element)) return sections_[element];
  const double surface = std::min(head, top_.value_or(element, HUGE_VAL));
  return std::max(surface - bottom_.value_or(element, 0), dry_thickness);
}

Integrals Aquifer::integrals(Index element, const Tensor& tensor) const {
  const Integrals found = integrate(mesh, shape(mesh.types[element]), corners(element), tensor);
  if (found.size > 0) return found;
  throw ModelError(element_name(mesh, element) + " has no volume",
                   "gwio::check lists all such elements");
}

Point Aquifer::gradient(Index element, std::span<const double> heads) const {
  const Integrals own = integrals(element);
  const std::span<const Index> nodes = corners(element);
  Point sum{};
  for (std::size_t i = 1; i < nodes.size(); ++i)
    sum = sum + (heads[nodes[i]] - heads[nodes[0]]) * own.slopes[i];
  return sum;
}

Tensor Aquifer::conductivity(Index element, std::span<const double> heads) const {
  const Law law = law_of(element);
  if (law == Law::darcy) return tensors_[element];
  // The hydraulic aperture, or Strickler's coefficient. Both laws are stated in seconds.
  const double parameter = feature_parameters_.value_or(element, 0);
  double value = fluidity * parameter * parameter / 12;
  if (law == Law::manning_strickler) {
    // Area over wetted perimeter: of a square pipe, or of a slit.
    const bool is_pipe = gwio::dimension(mesh.types[element]) == 1;
    const double radius = is_pipe ? std::sqrt(sections_[element]) / 4 : sections_[element] / 2;
    value = parameter * std::cbrt(radius * radius) /
            std::sqrt(std::max(length(gradient(element, heads)), least_gradient));
  }
  value *= seconds_in(model.time_unit);
  return {value, value, value, 0, 0, 0};
}

double Aquifer::storativity(Index element, double head, double old_head) const {
  const double specific = feature_storage_.value_or(element, elastic_.value_or(element, 0));
  const double elastic = coefficient_.value_or(element, specific * thickness(element, head));
  if (!is_unconfined(element)) return elastic;
  // Pores drain and fill only on the part of the way that lies below the top.
  const double top = top_.value_or(element, HUGE_VAL);
  const double below = head == old_head
                           ? (head < top ? 1 : 0)
                           : (std::min(head, top) - std::min(old_head, top)) / (head - old_head);
  return elastic + below * yield_.value_or(element, 0);
}

NodalMatrices Aquifer::assemble(std::span<const double> heads,
                                std::span<const double> old_heads) const {
  Cliques cliques;
  for (const Index e : elements) {
    cliques.members.insert(cliques.members.end(), corners(e).begin(), corners(e).end());
    cliques.close();
  }
  NodalMatrices made{{mesh.nodes.size(), cliques}};
  if (model.physics.transient_flow) made.storage = made.conductance;
  for (const Index e : elements) {
    const Integrals own = integrals(e, conductivity(e, heads));
    const std::span<const Index> nodes = corners(e);
    const double section = thickness(e, mean(e, heads));
    const double stored = storativity(e, mean(e, heads), mean(e, old_heads));
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      for (std::size_t j = 0; j < nodes.size(); ++j) {
        made.conductance.at(nodes[i], nodes[j]) += section * own.conductance[i][j];
        if (!model.physics.transient_flow) continue;
        const Index column = nodes[model.physics.lumped_storage ? i : j];
        made.storage.at(nodes[i], column) += stored * own.mass[i][j];
      }
    }
  }
  return made;
}

std::vector<Side> Aquifer::covers(Index element) const {
  const Layering layering = mesh.layering.value_or(Layering{});
  if (element >= std::size_t{layering.layers} * layering.elements_per_layer) return {};
  const Index upper = centroid(mesh, {element, 1})[2] > centroid(mesh, {element, 0})[2] ? 1 : 0;
  const Index layer = element / layering.elements_per_layer;
  std::vector<Side> sides;
  if (layer == 0) sides.push_back({element, upper});
  if (layer + 1 == layering.layers) sides.push_back({element, 1 - upper});
  return sides;
}

std::vector<double> Aquifer::sources(double time, std::span<const double> heads) const {
  const Parameter by_volume(model, Quantity::water_source, time);
  const Parameter by_area(model, Quantity::recharge, time);
  const Parameter on_covers(model, Quantity::top_bottom_inflow, time);
  std::vector<double> inflows(mesh.nodes.size());
  const auto spread = [&](double density, const Integrals& own, std::span<const Index> nodes) {
    for (std::size_t i = 0; i < nodes.size(); ++i) inflows[nodes[i]] += density * own.shares[i];
  };
  for (const Index e : elements) {
    const double density =
        by_area.value_or(e, 0) +
        feature_sources_.value_or(e, by_volume.value_or(e, 0)) * thickness(e, mean(e, heads));
    if (density != 0) spread(density, integrals(e), corners(e));
    if (on_covers.value_or(e, 0) == 0) continue;
    for (const Side side : covers(e)) {
      const Corners nodes = side_nodes(mesh, side);
      spread(on_covers.value_or(e, 0), integrate(mesh, nodes), {nodes.begin(), nodes.end()});
    }
  }
  return inflows;
}

bool Aquifer::sources_change() const {
  return is_nonlinear_ || std::any_of(model.fields.begin(), model.fields.end(),
                                      [](const Field& field) { return field.level_count() > 1; });
}

Field Aquifer::velocities(std::span<const double> heads) const {
  Field field =
      Field::of(Quantity::darcy_velocity, Location::elements,
                standard_unit(Quantity::darcy_velocity, model.time_unit), mesh.element_count());
  for (const Index e : elements) {
    const Point velocity = -1.0 * times(conductivity(e, heads), gradient(e, heads));
    std::copy(velocity.begin(), velocity.end(), &field.data[3 * std::size_t{e}]);
  }
  return field;
}

}  // namespace gwio::solver
