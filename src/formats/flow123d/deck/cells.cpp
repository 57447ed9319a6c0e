#include "formats/flow123d/deck/cells.hpp"

#include "formats/flow123d/deck/deck.hpp"
#include "formats/gmsh/mesh_file.hpp"
#include "model/label.hpp"
#include "model/traits.hpp"

#include <bitset>
#include <cmath>
#include <numeric>
#include <unordered_map>
#include <unordered_set>

namespace gwio::flow123d {
namespace {

constexpr Id largest_region_number = 1'000'000'000;

void require_simplices(const Mesh& mesh) {
  if (mesh.dimension() == 0)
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

// A run that ends at its start still needs steps of some length.
double span_of_steps(double span) { return span > 0 ? span : fallback::time; }

// A name belongs to a number in one dimension. An empty region takes a dimension in which its
// number is free, or it would give its name to another region's elements.
std::vector<gmsh::GroupName> group_names(const Mesh& mesh, const std::vector<Region>& regions) {
  constexpr unsigned dimensions = 4;
  std::unordered_map<Id, std::bitset<dimensions>> taken;
  for (const Region& region : regions) {
    if (region.elements.empty()) taken.try_emplace(region.number);
  }
  for (const Region& region : regions) {
    const auto shared = taken.find(region.number);
    if (shared != taken.end() && !region.elements.empty())
      shared->second.set(dimension(mesh.types[region.elements[0]]));
  }
  const unsigned highest = mesh.dimension();
  const auto free_dimension = [&](const Region& region) {
    std::bitset<dimensions>& used = taken.at(region.number);
    unsigned spanned = highest - (region.is_boundary ? 1 : 0);
    while (used[spanned] && !used.all()) spanned = (spanned + dimensions - 1) % dimensions;
    used.set(spanned);
    return spanned;
  };
  std::vector<gmsh::GroupName> names;
  for (const Region& region : regions) {
    if (region.name.empty() && !region.elements.empty()) continue;
    const unsigned spanned = region.elements.empty() ? free_dimension(region)
                                                     : dimension(mesh.types[region.elements[0]]);
    names.push_back({spanned, static_cast<int>(region.number), region.name});
  }
  return names;
}

}  // namespace

Cells::Cells(io::WriteJob& write_job, Generation target, Naming naming)
    : job(write_job),
      model(write_job.model()),
      generation(target),
      computed(computed_elements(model)) {
  require_simplices(model.mesh);
  if (naming == Naming::settled) {
    choose_regions();
    settle_names_and_numbers();
  } else {
    text::resize_large(tags, computed.size(), -1);
    for (const Set& set : model.sets) {
      if (set.role == SetRole::selection) continue;
      job.carried(set);
      regions.push_back(
          {set.name, set.number.value_or(0), set.role == SetRole::boundary, set.items.indices});
      for (const Index e : set.items.indices) tags[e] = static_cast<int>(regions.back().number);
    }
  }
  if (std::all_of(tags.begin(), tags.end(), [](int tag) { return tag == -1; })) {
    throw UnsupportedError(
        "a Flow123d deck needs a mesh, and the model's elements are all points, inactive or "
        "markers of a boundary");
  }
}

// Regions come first; in a bare Gmsh mesh, the physical groups are all that there is.
void Cells::choose_regions() {
  const auto is_region = [](const Set& set) { return set.role == SetRole::region; };
  const bool has_regions = std::any_of(model.sets.begin(), model.sets.end(), is_region);
  std::vector<bool> taken(computed.size());
  text::reserve_large(regions, model.sets.size() + 3);
  std::vector<Index> kept;
  for (const Set& set : model.sets) {
    const std::vector<Index>& members = set.items.indices;
    const bool is_boundary = set.role == SetRole::boundary;
    if (set.items.on != Location::elements) continue;
    if ((has_regions && !is_region(set) && !is_boundary) ||
        std::any_of(members.begin(), members.end(), [&](Index e) { return taken[e]; })) {
      job.dropped(set, "in Flow123d an element belongs to one region and to nothing else");
      continue;
    }
    kept.clear();
    for (const Index e : members) {
      if (!taken[e] && (computed[e] || is_boundary)) kept.push_back(e);
      taken[e] = true;
    }
    // The old files have no boundary elements, but may keep the set's number as a tag.
    if (is_boundary && has_old_files()) continue;
    job.carried(set);
    if (set.plane)
      report(Effect::dropped, "the local axes of sets", "Flow123d has none", Topic::mesh);
    add_region(&set, kept.size() == members.size() ? members : own_elements_.emplace_back(kept),
               is_boundary);
  }
  std::vector<Index>& others = own_elements_.emplace_back();
  for (Index e = 0; e < taken.size(); ++e) {
    if (!taken[e] && computed[e]) others.push_back(e);
  }
  if (others.empty()) return;
  report(Effect::noted, "elements in no region", "they get a new one for each dimension",
         Topic::mesh);
  add_region(nullptr, others, false);
}

void Cells::add_region(const Set* set, std::span<const Index> elements, bool is_boundary) {
  const std::vector<ElementType>& types = model.mesh.types;
  const auto is_like_first = [&](Index e) { return types[e] == types[elements[0]]; };
  regions.push_back({set != nullptr ? set->name : "",
                     set != nullptr ? set->number.value_or(no_number) : no_number, is_boundary,
                     elements});
  if (std::all_of(elements.begin(), elements.end(), is_like_first)) return;
  std::vector<Index>& alike = own_elements_.emplace_back();
  std::vector<Index>& others = own_elements_.emplace_back();
  for (const Index e : elements) (is_like_first(e) ? alike : others).push_back(e);
  regions.back().elements = alike;
  add_region(set, others, is_boundary);
}

void Cells::settle_names_and_numbers() {
  const auto is_usable = [](const Region& region) {
    return region.number >=
               (region.name.empty() && !region.is_boundary && !region.elements.empty() ? 0 : 1) &&
           region.number <= largest_region_number;
  };
  Ids numbers;
  for (std::size_t r = 0; r < regions.size(); ++r) {
    if (is_usable(regions[r])) largest_number_ = std::max(largest_number_, regions[r].number);
    append_id(numbers, r, is_usable(regions[r]) ? regions[r].number : -1);
  }
  const IdIndex first_with(numbers, regions.size());
  std::unordered_set<std::string> names;
  text::resize_large(tags, computed.size(), -1);
  for (std::size_t r = 0; r < regions.size(); ++r) {
    Region& region = regions[r];
    if (!is_usable(region) || first_with.find(region.number) != r) {
      if (region.number != no_number) {
        report(Effect::approximated, text::concat("region number ", region.number),
               "each region has one dimension and a positive number of its own", Topic::naming);
      }
      region.number = fresh_number();
    }
    for (const Index e : region.elements) tags[e] = static_cast<int>(region.number);
    if (has_old_files() || (region.name.empty() && !region.is_boundary)) continue;
    std::string name = text::replace_unsafe(region.label(), "\\\"$", '_');
    if (name.starts_with('.') != region.is_boundary) name.insert(0, region.is_boundary ? "." : "_");
    // A record would not find a region by a name that Flow123d gives to another.
    if (name == ".BOUNDARY" || name == ".IMPLICIT_BOUNDARY") name += '_';
    if (name == "IMPLICIT BOUNDARY" ||
        (generation == Generation::yaml && (name == "ALL" || name == "BULK")) ||
        (name.starts_with("region_") && name != text::concat("region_", region.number) &&
         text::to_integer(name.substr(7))))
      name.insert(0, "_");
    while (!names.insert(name).second) name += text::concat('_', region.number);
    if (name != region.name && !region.name.empty()) {
      report(name == '.' + region.name ? Effect::noted : Effect::approximated,
             "the name of set " + region.label(),
             "a boundary's name starts with a dot, and names differ, with no quote, backslash or "
             "dollar sign",
             Topic::naming);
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

bool Cells::has_half_life(const Decay& decay) {
  if (decay.rate() < 0)
    report(Effect::dropped, "a decay at a negative rate", "here Flow123d takes a half-life");
  return decay.rate() > 0;
}

double Cells::end_time() {
  const TimeSettings& time = model.time;
  if (time.end && *time.end >= time.start) return *time.end;
  if (time.end) report(Effect::dropped, "the end time", "it is before the start", Topic::settings);
  if (!time.end && !time.step_lengths.empty()) {
    return std::accumulate(time.step_lengths.begin(), time.step_lengths.end(), time.start);
  }
  report(Effect::defaulted, "the end time",
         text::concat("it is 1 ", symbol(model.time_unit), " after the start"), Topic::settings);
  return time.start + fallback::time;
}

double Cells::time_step() {
  const TimeSettings& time = model.time;
  const bool has_step = time.step > 0;
  if (has_step && !time.adaptive && time.step_lengths.empty()) return *time.step;
  const double span = span_of_steps(end_time() - time.start);
  constexpr double steps = 100;
  if (!has_step && time.step_lengths.empty()) {
    report(Effect::defaulted, "the time step", "it is a hundredth of the run", Topic::settings);
    return span / steps;
  }
  report(Effect::approximated, "the time steps", "Flow123d takes equal ones", Topic::settings);
  return span / (time.step_lengths.empty() ? steps : static_cast<double>(time.step_lengths.size()));
}

double Cells::save_step() {
  const TimeSettings& time = model.time;
  const std::vector<double>& times = time.save_times;
  const bool has_list = !times.empty() && generation != Generation::con_1_8;
  const double span = end_time() - time.start;
  const double spacing =
      has_list ? span / static_cast<double>(times.size() -
                                            (times.size() > 1 && times[0] == time.start ? 1 : 0))
               : 0;
  const double step = time.save_step.value_or(spacing);
  const auto is_on_grid = [&](double moment) {
    return std::abs(std::remainder(moment - time.start, step)) <= 1e-9 * span;
  };
  if (has_list && !std::all_of(times.begin(), times.end(), is_on_grid)) {
    report(Effect::dropped, "the listed times of saving",
           "Flow123d before 1.8 saves at equal steps, and never reads output_times",
           Topic::settings);
  }
  if (step > 0) return step;
  constexpr double frames = 10;
  report(Effect::defaulted, "the step of saving", "it is a tenth of the run", Topic::settings);
  return span_of_steps(span) / frames;
}

const Topology& Cells::topology() { return topology_ ? *topology_ : topology_.emplace(model); }

void Cells::report(Effect effect, std::string subject, std::string reason, Topic topic) {
  job.report().add(effect, topic, std::move(subject), std::move(reason));
}

void Cells::report_later_flow() {
  for (const Condition& condition : model.conditions) {
    if (condition.process != Process::flow || condition.level_count() == 1 ||
        condition.times.back() <= model.time.start)
      continue;
    report(Effect::dropped, "the later values of condition " + model.label(condition),
           steady_data_reason);
  }
}

void Cells::report_physics(bool has_soil) {
  const Physics& physics = model.physics;
  const auto drop = [&](bool present, const char* subject, const char* reason) {
    if (present) report(Effect::dropped, subject, reason);
  };
  drop(physics.heat && generation < Generation::con_1_8, "heat transport",
       "Flow123d has it from 1.8 on, so a YAML deck would carry it");
  drop(physics.unsaturated && !has_soil, "unsaturated flow",
       "gwio does not convert the laws of the soil");
  drop(physics.free_surface, "the free surface", "Flow123d has none");
  drop(physics.density_driven && generation != Generation::ini, "density-driven flow",
       "Flow123d has none after 1.6");
  drop(physics.p_laplacian != 0, "nonlinear diffusion", "Flow123d has none");
  drop(!has_transport() && !model.species.empty(), "the species", "the model poses no transport");
  drop(!has_transport() && !model.decays.empty(), "the decays", "the model poses no transport");
  if (physics.gravity != Physics{}.gravity && generation != Generation::yaml) {
    report(Effect::approximated, "the direction of gravity",
           "the hydraulic heads stay, and pressure heads are taken with z up", Topic::settings);
  }
  if ((has_transport() || (physics.heat && generation >= Generation::con_1_8)) &&
      !physics.transient_transport) {
    report(Effect::approximated, "steady transport",
           generation == Generation::yaml ? "Flow123d has none, so it is the end of a very long run"
                                          : "Flow123d's transport is always transient");
  }
  if (model.mesh.projection == Projection::vertical ||
      model.mesh.projection == Projection::axisymmetric) {
    report(Effect::dropped, "the projection", "in Flow123d, z is up", Topic::settings);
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
  gmsh::write_deck_mesh(job, out, tags, group_names(mesh, regions));
  if (const Field* active = model.find(Quantity::active)) job.carried(*active);
  const auto left_out = static_cast<std::size_t>(std::count(tags.begin(), tags.end(), -1));
  if (left_out > 0) {
    report(Effect::dropped, text::counted(left_out, "element"),
           "they are points, inactive or mere markers, and Flow123d would compute on them",
           Topic::mesh);
  }
  for (const Field& field : model.fields) {
    const bool fits = field.on == Location::nodes || (left_out == 0 && !is_local(field.on));
    if (field.quantity != Quantity::user || !fits) continue;
    gmsh::write_deck_data(out, mesh, field, full_label(model, field), job.report());
    job.carried(field);
  }
  return name;
}

}  // namespace gwio::flow123d
