#include "ops/diff/comparison.hpp"

#include "text/buffer.hpp"

namespace gwio::ops {
namespace {

template <class T>
double as_number(const T& value) {
  if constexpr (std::is_enum_v<T>) {
    return static_cast<int>(value);
  } else {
    return static_cast<double>(value);
  }
}

template <class T>
double as_number(const std::optional<T>& value) {
  return value ? as_number(*value) : missing;
}

template <class... Values>
void list_row(PropertySink& sink, std::string_view key, const Values&... values) {
  sink.numbers(key, std::array{as_number(values)...});
}

void list_physics(const Physics& physics, PropertySink& sink) {
  list_row(sink, "physics flow", physics.flow);
  list_row(sink, "physics mass", physics.mass);
  list_row(sink, "physics heat", physics.heat);
  list_row(sink, "physics transient_flow", physics.transient_flow);
  list_row(sink, "physics transient_transport", physics.transient_transport);
  list_row(sink, "physics lumped_storage", physics.lumped_storage);
  list_row(sink, "physics density_driven", physics.density_driven);
  list_row(sink, "physics unsaturated", physics.unsaturated);
  list_row(sink, "physics free_surface", physics.free_surface);
  list_row(sink, "physics sorption", physics.sorption);
  list_row(sink, "physics dual_porosity", physics.dual_porosity);
  list_row(sink, "physics prefer_dispersivities", physics.prefer_dispersivities);
  list_row(sink, "physics split_sources", physics.split_sources);
  list_row(sink, "physics convective_form", physics.convective_form);
  list_row(sink, "physics isotherm", physics.isotherm);
  list_row(sink, "physics coupling", physics.coupling);
  list_row(sink, "physics scheme", physics.scheme);
  list_row(sink, "physics explicit_weight", physics.explicit_weight);
  list_row(sink, "physics p_laplacian", physics.p_laplacian);
  list_row(sink, "physics starts_in_equilibrium", physics.starts_in_equilibrium);
  list_row(sink, "physics two_way_sources", physics.two_way_sources);
  list_row(sink, "physics sinks_keep_solute", physics.sinks_keep_solute);
  list_row(sink, "physics lumped_sources", physics.lumped_sources);
  sink.numbers("physics gravity", physics.gravity);
}

void list_times(const Model& model, PropertySink& sink) {
  const TimeSettings& time = model.time;
  sink.text("time unit", symbol(model.time_unit));
  list_row(sink, "time start", time.start);
  list_row(sink, "time end", time.end);
  list_row(sink, "time step", time.step);
  list_row(sink, "time adaptive", time.adaptive);
  list_row(sink, "time save_step", time.save_step);
  list_row(sink, "time first_step", time.first_step);
  list_row(sink, "time step_growth", time.step_growth);
  list_row(sink, "time transport_step", time.transport_step);
  sink.numbers("time step_lengths", time.step_lengths);
  sink.numbers("time save_times", time.save_times);
  for (const TimeSeries& series : model.time_series) {
    const std::string key = text::concat("time series ", series.id);
    sink.text(key + " name", series.name);
    list_row(sink, key + " kind", series.interpolation, series.cyclic);
    sink.numbers(key + " times", series.times);
    sink.numbers(key + " values", series.values);
  }
}

void list_supermesh(const Supermesh& supermesh, PropertySink& sink) {
  std::vector<double> row;
  for (const Supermesh::Node& node : supermesh.nodes) {
    row.insert(row.end(), {as_number(node.id), node.x, node.y, as_number(node.kind)});
  }
  sink.numbers("supermesh nodes", row);
  row.clear();
  for (const Supermesh::Item& item : supermesh.items) {
    row.insert(row.end(), {as_number(item.kind), as_number(item.refinement),
                           as_number(item.proposed_elements), as_number(item.nodes.size())});
    row.insert(row.end(), item.nodes.begin(), item.nodes.end());
  }
  sink.numbers("supermesh items", row);
}

}  // namespace

void list_settings(const Model& model, PropertySink& sink) {
  sink.text("title", model.title);
  sink.numbers("origin", model.mesh.origin);
  list_row(sink, "projection", model.mesh.projection);
  if (const auto& layering = model.mesh.layering) {
    list_row(sink, "layering", layering->layers, layering->nodes_per_slice,
             layering->elements_per_layer);
  }
  list_physics(model.physics, sink);
  list_times(model, sink);
  for (const Species& species : model.species) {
    sink.text("species name", species.name);
    sink.number("species production", species.production);
    list_row(sink, "species molar mass and solubility", species.molar_mass, species.solubility);
  }
  for (const Decay& decay : model.decays) {
    list_row(sink, "decay", decay.parent, decay.given, decay.value, decay.products.size());
    const Decay::Phases& phases = decay.phases;
    list_row(sink, "decay phases", phases.dissolved, phases.sorbed, phases.immobile,
             phases.immobile_sorbed);
    for (const auto& product : decay.products) {
      list_row(sink, "decay product", product.species, product.share);
    }
  }
  for (const ObservationPoint& point : model.observation_points) {
    sink.text("observation point name", point.name);
    sink.numbers("observation point position", point.position);
    list_row(sink, "observation point place", point.node, point.element, point.slice);
  }
  if (model.supermesh) list_supermesh(*model.supermesh, sink);
}

}  // namespace gwio::ops
