#include "formats/flow123d/cells.hpp"

#include "formats/flow123d/deck.hpp"
#include "formats/gmsh/data_names.hpp"
#include "formats/gmsh/mesh_file.hpp"

#include <numeric>
#include <unordered_set>

namespace gwio::flow123d {
namespace {

constexpr Id largest_region_number = 1'000'000'000;

void require_simplices(const Mesh& mesh) {
  if (mesh.element_count() == 0)
    throw UnsupportedError("a Flow123d deck needs a mesh, and the model has none");
  for (std::size_t e = 0; e < mesh.element_count(); ++e) {
    const ElementType type = mesh.types[e];
    if ((e > 0 && type == mesh.types[e - 1]) || node_count(type) == dimension(type) + 1) continue;
    throw UnsupportedError(text::concat("Flow123d takes only first-order simplices, and element ",
                                        mesh.element_ids[e], " is a ", name(type)),
                           "split the mesh first, with split_into_simplices");
  }
  if (IdIndex(mesh.element_ids, mesh.element_count()).first_duplicate() ||
      IdIndex(mesh.node_ids, mesh.nodes.size()).first_duplicate()) {
    throw ModelError(
        "a Flow123d deck names nodes and elements by their ids, and some are the same");
  }
}

}  // namespace

Cells::Cells(io::WriteJob& write_job, Generation target)
    : job(write_job),
      model(write_job.model()),
      generation(target),
      computed(computed_elements(model)) {
  require_simplices(model.mesh);
  choose_regions();
  settle_names_and_numbers();
}

// Regions come first; in a bare Gmsh mesh, the physical groups are all that there is.
void Cells::choose_regions() {
  const auto is_region = [](const Set& set) { return set.role == SetRole::region; };
  const bool has_regions = std::any_of(model.sets.begin(), model.sets.end(), is_region);
  std::vector<bool> taken(computed.size());
  regions.reserve(model.sets.size() + 3);
  for (const Set& set : model.sets) {
    const std::vector<Index>& members = set.items.indices;
    const bool is_boundary = set.role == SetRole::boundary ||
                             (set.role == SetRole::selection && set.name.starts_with('.'));
    if (set.items.on != Location::elements) continue;
    if ((has_regions && !is_region(set) && !is_boundary) ||
        std::any_of(members.begin(), members.end(), [&](Index e) { return taken[e]; })) {
      job.dropped(set, "in Flow123d an element belongs to one region and to nothing else");
      continue;
    }
    std::vector<Index> kept;
    for (const Index e : members) {
      if (is_boundary) computed[e] = false;
      if (!taken[e] && (computed[e] || (is_boundary && !has_old_files()))) kept.push_back(e);
      taken[e] = true;
    }
    // The old files have no boundary elements, but may keep the set's number as a tag.
    if (is_boundary && has_old_files()) continue;
    job.carried(set);
    if (set.plane)
      report(Effect::dropped, "the local axes of sets", "Flow123d has none", Topic::mesh);
    add_region(&set, std::move(kept), is_boundary);
  }
  std::vector<Index> others;
  for (Index e = 0; e < taken.size(); ++e) {
    if (!taken[e] && computed[e]) others.push_back(e);
  }
  if (others.empty()) return;
  report(Effect::noted, "elements in no region", "they get a new one for each dimension",
         Topic::mesh);
  add_region(nullptr, std::move(others), false);
}

void Cells::add_region(const Set* set, std::vector<Index> elements, bool is_boundary) {
  const std::vector<ElementType>& types = model.mesh.types;
  do {
    const auto is_like_first = [&, type = elements.empty() ? ElementType::point
                                                           : types[elements[0]]](Index e) {
      return types[e] == type;
    };
    std::vector<Index> others;
    if (!std::all_of(elements.begin(), elements.end(), is_like_first)) {
      const auto rest = std::stable_partition(elements.begin(), elements.end(), is_like_first);
      others.assign(rest, elements.end());
      elements.erase(rest, elements.end());
    }
    regions.push_back({set != nullptr ? set->name : "",
                       set != nullptr ? set->number : std::nullopt,
                       is_boundary ? SetRole::boundary : SetRole::region,
                       {Location::elements, std::move(elements)}});
    elements = std::move(others);
  } while (!elements.empty());
}

void Cells::settle_names_and_numbers() {
  const auto is_usable = [](const Set& region) {
    return region.number && *region.number >= (region.name.empty() ? 0 : 1) &&
           *region.number <= largest_region_number;
  };
  Ids numbers;
  for (std::size_t r = 0; r < regions.size(); ++r) {
    if (is_usable(regions[r])) largest_number_ = std::max(largest_number_, *regions[r].number);
    append_id(numbers, r, is_usable(regions[r]) ? *regions[r].number : -1);
  }
  const IdIndex first_with(numbers, regions.size());
  std::unordered_set<std::string> names;
  for (std::size_t r = 0; r < regions.size(); ++r) {
    Set& region = regions[r];
    if (!is_usable(region) || first_with.find(*region.number) != r) {
      if (region.number) {
        report(Effect::approximated, text::concat("region number ", *region.number),
               "each region has one dimension and a positive number of its own", Topic::naming);
      }
      region.number = fresh_number();
    }
    const bool is_boundary = region.role == SetRole::boundary;
    if (has_old_files() || (region.name.empty() && !is_boundary)) continue;
    std::string name = model.label(region);
    if (name.starts_with('.') != is_boundary) name.insert(0, is_boundary ? "." : "_");
    while (!names.insert(name).second) name += text::concat('_', *region.number);
    if (name != region.name) {
      report(Effect::approximated, "the name of set " + model.label(region),
             "the names of regions differ, and only a boundary's starts with a dot", Topic::naming);
    }
    region.name = std::move(name);
  }
}

Id Cells::fresh_number(Id least) {
  largest_number_ = std::max(largest_number_ + 1, std::min(least, largest_region_number));
  return largest_number_;
}

Index Cells::species_count() const {
  return has_transport() ? std::max<Index>(1, static_cast<Index>(model.species.size())) : 0;
}

std::vector<std::string> Cells::species_names(std::string_view forbidden) {
  std::vector<std::string> names;
  std::unordered_set<std::string> used;
  for (Index s = 0; s < species_count(); ++s) {
    const std::string given = s < model.species.size() ? model.species[s].name : "";
    std::string name = forbidden.empty() ? given : text::replace_unsafe(given, forbidden, '_');
    if (name.empty()) name = text::concat("substance_", s + 1);
    while (!used.insert(name).second) name += text::concat('_', s + 1);
    if (name != given) {
      report(given.empty() ? Effect::noted : Effect::approximated, "the name of substance " + name,
             "each needs a name of its own that the control file can hold", Topic::naming);
    }
    names.push_back(std::move(name));
  }
  return names;
}

double Cells::end_time() {
  const TimeSettings& time = model.time;
  if (time.end) return *time.end;
  if (!time.step_lengths.empty()) {
    return std::accumulate(time.step_lengths.begin(), time.step_lengths.end(), time.start);
  }
  report(Effect::defaulted, "the end time", "it is 1 after the start", Topic::settings);
  return time.start + fallback::time;
}

double Cells::time_step() {
  const TimeSettings& time = model.time;
  if (time.step && !time.adaptive && time.step_lengths.empty()) return *time.step;
  const double span = end_time() - time.start;
  constexpr double steps = 100;
  if (!time.step && time.step_lengths.empty()) {
    report(Effect::defaulted, "the time step", "it is a hundredth of the run", Topic::settings);
    return span / steps;
  }
  report(Effect::approximated, "the time steps", "Flow123d takes equal ones", Topic::settings);
  return span / (time.step_lengths.empty() ? steps : static_cast<double>(time.step_lengths.size()));
}

double Cells::save_step() {
  if (model.time.save_step) return *model.time.save_step;
  constexpr double frames = 10;
  report(Effect::defaulted, "the step of saving", "it is a tenth of the run", Topic::settings);
  return (end_time() - model.time.start) / frames;
}

const Topology& Cells::topology() {
  if (topology_) return *topology_;
  if (computed == computed_elements(model)) return topology_.emplace(model);
  Model marked{.mesh = model.mesh};
  Field& active =
      marked.fields.emplace_back(Field::of(Quantity::active, Location::elements, {}, 0));
  active.data.assign(computed.begin(), computed.end());
  return topology_.emplace(marked);
}

void Cells::report(Effect effect, std::string subject, std::string reason, Topic topic) {
  job.report().add(effect, topic, std::move(subject), std::move(reason));
}

void Cells::report_physics() {
  const Physics& physics = model.physics;
  const auto drop = [&](bool present, const char* subject) {
    if (present) report(Effect::dropped, subject, "the deck has no place for it");
  };
  drop(physics.heat, "heat transport");
  drop(physics.unsaturated, "unsaturated flow");
  drop(physics.free_surface, "the free surface");
  drop(physics.density_driven && generation != Generation::ini, "density-driven flow");
  drop(physics.p_laplacian != 0, "nonlinear diffusion");
  drop(!has_transport() && !model.species.empty(), "the species of a model without transport");
  drop(!has_transport() && !model.decays.empty(), "the decays of a model without transport");
  if (has_transport() && !physics.transient_transport) {
    report(Effect::approximated, "steady transport", "Flow123d's transport is always transient");
  }
  if (model.mesh.projection == Projection::vertical ||
      model.mesh.projection == Projection::axisymmetric) {
    report(Effect::dropped, "the projection", "in Flow123d, z is up");
  }
  if (model.time_unit != TimeUnit::second) {
    report(Effect::noted, text::concat("the unit of time, ", symbol(model.time_unit)),
           "a deck does not state it", Topic::settings);
  }
}

std::string Cells::write_mesh() {
  std::string name = job.sibling_name(".msh", forbidden_in_names);
  text::Output& out = job.open_sibling(name);
  const Mesh& mesh = model.mesh;
  std::size_t listed = 0;
  for (const Set& region : regions) listed += region.items.size();
  const auto groups_of = [](const std::vector<Set>& sets) {
    std::vector<const Set*> groups;
    for (const Set& region : sets) {
      if (region.number != 0) groups.push_back(&region);
    }
    return groups;
  };
  if (const Field* active = model.find(Quantity::active)) job.carried(*active);
  if (listed == mesh.element_count()) {
    gmsh::write_deck_mesh(job, out, model, groups_of(regions));
    for (const Field& field : model.fields) {
      const bool fits = field.on != Location::sides && field.on != Location::edges;
      if (field.quantity != Quantity::user || !fits) continue;
      gmsh::write_deck_data(out, mesh, field, gmsh::data_name(model, field));
      job.carried(field);
    }
    return name;
  }
  report(Effect::dropped, text::counted(mesh.element_count() - listed, "element"),
         "they are points, inactive or mere markers, and Flow123d would compute on them",
         Topic::mesh);
  std::vector<Index> position(mesh.element_count(), no_index);
  for (const Set& region : regions) {
    for (const Index e : region.items.indices) position[e] = 0;
  }
  Model part{.mesh = {.nodes = mesh.nodes, .node_ids = mesh.node_ids, .origin = mesh.origin},
             .sets = regions};
  Ids ids;
  for (Index e = 0; e < position.size(); ++e) {
    if (position[e] == no_index) continue;
    position[e] = part.mesh.add_element(mesh.types[e], mesh.element(e));
    append_id(ids, position[e], mesh.element_ids[e]);
  }
  part.mesh.element_ids = std::move(ids);
  for (Set& region : part.sets) {
    for (Index& e : region.items.indices) e = position[e];
  }
  gmsh::write_deck_mesh(job, out, part, groups_of(part.sets));
  return name;
}

}  // namespace gwio::flow123d
