#include "formats/feflow/read/assembly.hpp"

#include "formats/feflow/schema/elements.hpp"
#include "formats/feflow/schema/materials.hpp"
#include "model/series.hpp"
#include "model/validate.hpp"
#include "model/values.hpp"
#include "ops/mesh/coincidence.hpp"
#include "text/parallel.hpp"

#include <gwio/feflow/bc_code.hpp>

#include <cmath>
#include <set>

namespace gwio::feflow {
namespace {

void finish_mesh(Assembly& assembly, const char* end) {
  const Header& header = assembly.header();
  Mesh& mesh = assembly.model.mesh;
  const auto require = [&](bool given, const char* what) {
    if (!given)
      assembly.source.fail(end, text::concat("expected ", what, ", found the end of the model"));
  };
  require(mesh.element_count() == header.elements, "the elements (NODE or VARNODE)");
  require(assembly.has_plan, "the coordinates (COOR, XCOOR or XYZCOOR)");
  require(header.dimension == 2 || assembly.has_elevations, "the elevations (ELEV_I or XYZCOOR)");
  require(mesh.dimension() == header.dimension, "elements of the dimension that CLASS gives");
  if (const std::optional<Index> node = ops::first_infinite_node(mesh)) {
    assembly.source.fail(end, text::concat("expected finite coordinates for node ", *node + 1));
  }
  const bool stacked = std::all_of(mesh.types.begin(), mesh.types.end(),
                                   [](ElementType type) { return turn_of(type) != 0; });
  if (header.layered() && stacked) {
    const Layering layering{header.layers, header.nodes_per_slice(), header.elements_per_layer()};
    if (layering_fits(mesh, layering)) {
      mesh.layering = layering;
    } else {
      assembly.source.warn(
          nullptr,
          "the elements do not run layer by layer, so the mesh is taken to have no layers");
    }
  }
  if (header.dimension == 2) {
    constexpr std::array projections{Projection::horizontal, Projection::vertical,
                                     Projection::axisymmetric};
    mesh.projection = projections.at(static_cast<std::size_t>(header.orientation));
  }
  const Statements& all = assembly.all;
  assembly.layout.corner = all.corner;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    mesh.origin[axis] = (all.corner ? (*all.corner)[axis] : 0) +
                        (all.settings.scale ? all.settings.scale->shift[axis] : 0);
  }
  if (!std::isfinite(mesh.origin[0]) || !std::isfinite(mesh.origin[1])) {
    assembly.source.fail(end, "expected a finite origin in GK_COOR and SCALE");
  }
}

// Fresh memory is slow to touch, so large arrays are made on all cores.
void fill_constant_materials(Assembly& assembly) {
  constexpr Index worth_threads = 1 << 16;
  const Index elements = assembly.header().elements;
  const unsigned threads = elements < worth_threads ? 1 : assembly.source.monitor().threads();
  text::parallel_for(threads, assembly.materials.size(), 1,
                     [&](std::size_t m, std::size_t /*end*/) {
                       Assembly::PendingMaterial& material = assembly.materials[m];
                       if (material.values.empty())
                         text::resize_large(material.values, elements, material.constant);
                     });
}

// The manual gives code 110 two meanings. A section with mass transport has no use for a specific
// yield, and files that have no code 109 keep its density ratio there.
bool yield_code_is_density(const Assembly& assembly) {
  const auto with_code = [&](int code) {
    return std::find_if(assembly.materials.begin(), assembly.materials.end(),
                        [&](const auto& one) { return one.heading.code == code; });
  };
  const auto given = with_code(yield_code);
  if (given == assembly.materials.end() || with_code(density_code) != assembly.materials.end())
    return false;
  const std::string label = text::to_lower(given->heading.label);
  const auto says = [&](std::string_view word) { return label.find(word) != std::string::npos; };
  const bool names_yield = says("poros") || says("stora") || says("yield") || says("drain");
  if (names_yield != says("dens")) return !names_yield;
  const Header& header = assembly.header();
  if (header.dimension != 2 || header.horizontal_plane() || header.problem != ProblemClass::mass ||
      assembly.job.provenance().binary)
    return false;
  assembly.source.doubt(
      given->at, "material 110 is taken for the density ratio, but could be the drainable porosity",
      "label it \"Density ratio\" or \"Drain-/fillable porosity\"");
  return true;
}

// A flux has the integral form in its unit. No real file shows what it does to the other kinds.
void note_integral_conditions(Assembly& assembly) {
  for (const Condition& condition : assembly.model.conditions) {
    if (decode(condition.native_flags).bc_spec == 0 || condition.kind != ConditionKind::cauchy)
      continue;
    const std::string label = assembly.model.label(condition);
    if (!assembly.layout.integral_conditions.insert(label).second) continue;
    assembly.source.warn(nullptr, "condition " + text::quoted(label) +
                                      " is an integral one; outside FEFLOW it acts as a plain one");
  }
}

void finish_materials(Assembly& assembly) {
  assembly.layout.yield_code_is_density = yield_code_is_density(assembly);
  for (Assembly::PendingMaterial& pending : assembly.materials) {
    pending.heading.has_gaps =
        pending.values.empty() ? std::isnan(pending.constant) : has_gaps(pending.values);
  }
  fill_constant_materials(assembly);
  const Header& header = assembly.header();
  const bool has_transmissivity =
      std::any_of(assembly.materials.begin(), assembly.materials.end(),
                  [](const auto& one) { return one.heading.code == transmissivity_code; });
  const bool has_weight = !header.horizontal_plane() && header.problem != ProblemClass::flow;
  for (Assembly::PendingMaterial& pending : assembly.materials) {
    const bool is_density =
        pending.heading.code == yield_code && assembly.layout.yield_code_is_density;
    const Material material = material_with_code(is_density ? density_code : pending.heading.code,
                                                 header, has_transmissivity);
    Field field{material.name,          material.quantity, Location::elements, material.unit, 1,
                pending.heading.species};
    // The first species' thickness is the aquifer's, and so serves the flow too.
    if (field.quantity == Quantity::cross_section && field.species == 0U) field.species.reset();
    field.data = std::move(pending.values);
    const bool changes_density =
        field.name.ends_with("density_ratio") || field.name == "expansion_coefficient";
    if (has_weight && changes_density && has_nonzero(field.data))
      assembly.model.physics.density_driven = true;
    if (material.code == decay_code && has_nonzero(field.data)) {
      assembly.source.warn(pending.at,
                           "the decay rate is taken to be in 1/s, as FEFLOW's manual says; no real "
                           "file has confirmed that",
                           "before you convert the model, compare the rate with what FEFLOW shows");
    }
    assembly.model.fields.push_back(std::move(field));
    assembly.layout.materials.push_back(std::move(pending.heading));
  }
}

// A set becomes the Model's only if the place of every member is known.
void finish_numbered_sets(Assembly& assembly, NumberedSet::Kind kind, Location on) {
  std::vector<NumberedSet>& sets = assembly.all.settings.numbered_sets;
  const Header& header = assembly.header();
  const auto is_of_kind = [&](const NumberedSet& set) { return set.kind == kind; };
  if (header.dimension != 3 || assembly.model.mesh.layering ||
      std::none_of(sets.begin(), sets.end(), is_of_kind))
    return;
  const Numbering numbering(assembly.model.mesh, header.elements, on);
  assembly.layout.set_digits[static_cast<std::size_t>(kind)] = digit_count(numbering.size());
  std::erase_if(sets, [&](const NumberedSet& numbered) {
    if (!is_of_kind(numbered)) return false;
    Set set{numbered.name, {}, SetRole::selection, {on}};
    for (const Index member : numbered.members) {
      const std::optional<Side> side = numbering.place(member);
      if (!side) return false;
      set.items.sides.push_back(*side);
    }
    assembly.model.sets.push_back(std::move(set));
    return true;
  });
}

// A series that is named but not given gets an entry without values, so that the model is whole.
void settle_series(Assembly& assembly) {
  Model& model = assembly.model;
  const auto sort = [&](std::vector<double>& times, std::vector<double>& values,
                        const std::string& subject) {
    if (has_gaps(times))
      assembly.source.fail(nullptr, "expected times for " + subject + ", found nan");
    if (std::is_sorted(times.begin(), times.end())) return;
    assembly.source.warn(nullptr, "the times of " + subject + " fall, so they are put in order");
    sort_levels(times, values);
  };
  std::set<Id> known;
  for (TimeSeries& series : model.time_series) {
    known.insert(series.id);
    sort(series.times, series.values, text::concat("time series ", series.id));
  }
  for (Field& field : model.fields) sort(field.times, field.data, field.name);
  for (const Condition& condition : model.conditions) {
    for (const Id id : series_used_by(condition)) {
      if (!known.insert(id).second) continue;
      model.time_series.push_back({id});
      assembly.source.warn(
          nullptr, text::concat("condition ", text::quoted(model.label(condition)),
                                " needs time series ", id, ", which the file does not give"));
    }
  }
}

void give_species_their_units(Assembly& assembly) {
  const Settings& settings = assembly.all.settings;
  for (Field& field : assembly.model.fields)
    field.unit = species_unit(field.unit, settings, field.species);
  for (Condition& condition : assembly.model.conditions) give_species_unit(condition, settings);
}

}  // namespace

Assembly::Assembly(io::ReadJob& read_job, Model& target, Header file_header)
    : job(read_job), source(*read_job.source()), model(target) {
  all.header = std::move(file_header);
  all.settings.problem = all.header.options;
}

std::vector<double> Assembly::new_values(const char* at, std::size_t count, double value) const {
  source.expand(at, count);
  std::vector<double> values;
  text::resize_large(values, count, value);
  return values;
}

std::vector<Point>& Assembly::nodes(const char* at) {
  if (model.mesh.nodes.empty()) {
    source.expand(at, header().nodes, 3);
    text::resize_large(model.mesh.nodes, header().nodes);
  }
  return model.mesh.nodes;
}

void Assembly::set_coordinates(const char* at, std::size_t axis, std::span<const double> values) {
  std::vector<Point>& points = nodes(at);
  for (std::size_t first = 0; first < points.size(); first += values.size()) {
    for (std::size_t n = 0; n < values.size(); ++n) points[first + n][axis] = values[n];
  }
}

void Assembly::set_elevations(const char* at, Index slice, std::span<const double> values) {
  Point* points = nodes(at).data() + slice * values.size();
  for (std::size_t n = 0; n < values.size(); ++n) {
    if (std::isnan(values[n])) {
      source.fail(at, text::concat("expected an elevation for node ", n + 1, " of slice ",
                                   slice + 1, ", found none"));
    }
    points[n][2] = values[n];
  }
}

void Assembly::add_initial(Process process, Index copy, std::vector<double> values) {
  const Unknown& unknown = unknown_of(process);
  Field field = Field::of(unknown.initial, Location::nodes, Unit(std::string(unknown.unit)), 0);
  field.species = species_of(process, copy);
  field.data = std::move(values);
  model.fields.push_back(std::move(field));
}

void Assembly::add_distribution(Location on, std::string name, std::vector<double> values) {
  model.fields.push_back({.name = std::move(name), .on = on, .data = std::move(values)});
}

void Assembly::add_set(Keyword keyword, std::string name, std::vector<Index> members) {
  if (const std::optional<NumberedSet::Kind> kind = numbered_set_kind(keyword)) {
    all.settings.numbered_sets.push_back({*kind, std::move(name), std::move(members)});
    return;
  }
  const Location on = keyword == Keyword::node_sets ? Location::nodes : Location::elements;
  model.sets.push_back({std::move(name), {}, SetRole::selection, {on, std::move(members)}});
}

void Assembly::add_features(Features found, const char* at) {
  if (features) source.fail(at, "expected one list of discrete features, found a second");
  features = std::move(found);
  features_at = at;
}

void Assembly::skip(const char* at, Topic topic, const std::string& subject,
                    const std::string& reason) {
  job.skip(source, at, topic, subject, reason);
}

void Assembly::finish(const char* end) {
  finish_mesh(*this, end);
  finish_problem(*this);
  finish_materials(*this);
  for (auto& [key, list] : conditions) {
    for (Condition& condition : list.finish(job, key.first, key.second, all)) {
      model.conditions.push_back(std::move(condition));
    }
  }
  note_integral_conditions(*this);
  settle_series(*this);
  finish_observations(*this);
  finish_numbered_sets(*this, NumberedSet::Kind::faces, Location::sides);
  finish_numbered_sets(*this, NumberedSet::Kind::edges, Location::edges);
  if (all.settings.dual_node_parents.size() < header().dual_nodes) {
    source.fail(end, text::concat("expected DFE to give the ",
                                  text::counted(header().dual_nodes, "dual node"),
                                  " that DIMENS counts, found the end of the model"));
  }
  finish_features(*this);
  give_species_their_units(*this);
  layout.header = header();
  layout.mesh_signature = signature_of(model.mesh);
  model.native.get<Settings>() = all.settings;
  model.native.get<Layout>() = layout;
}

}  // namespace gwio::feflow
