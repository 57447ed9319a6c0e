#include "formats/flow123d/deck/old_files.hpp"
#include "formats/flow123d/deck/preparation.hpp"
#include "formats/flow123d/records/write/writing.hpp"
#include "model/traits.hpp"

#include <algorithm>
#include <cmath>

namespace gwio::flow123d {
namespace {

Node new_tree(Generation generation) {
  const bool is_yaml = generation == Generation::yaml;
  Node root = Node::record();
  if (is_yaml) root.set("flow123d_version", Node::of("3.9.0"));
  root.set("problem", Node::typed(is_yaml ? "Coupling_Sequential" : "SequentialCoupling"));
  return root;
}

void write_old_dispersion(Cells& cells, Node& transport) {
  for (const auto& [key, quantity] : old_dispersion_keys) {
    Column values = cells.column(quantity, 0);
    std::erase_if(values, [](double value) { return std::isnan(value); });
    if (values.empty()) continue;
    const auto [least, most] = std::minmax_element(values.begin(), values.end());
    transport.set(key, Node::of(*least + (*most - *least) / 2));
    if (*least != *most)
      cells.report(Effect::approximated, std::string(name(quantity)),
                   "this kind of .con deck has one value for all elements");
  }
}

// A .con file of early 2013 names the files of 1.6.
void write_with_old_files(DeckWriting& deck) {
  Cells& cells = deck.cells;
  const Node* formula = deck.root.find(deck.flow + "/sources_formula");
  const OldFileNames files = write_old_files(cells, formula != nullptr ? formula->text : "");
  const auto name = [&](const std::string& path, const std::string& file) {
    if (!file.empty()) deck.root.set(path, Node::of(file));
  };
  if (!files.formula_fits) deck.root.remove(deck.flow + "/sources_formula");
  name(deck.flow + "/boundary_file", files.boundary);
  name(deck.flow + "/sources_file", files.sources);
  name(deck.flow + "/initial_file", files.pressure);
  name("problem/mesh/mesh_file", files.mesh);
  name("problem/mesh/neighbouring", files.neighbours);
  name("problem/material", files.materials);
  if (deck.solute.empty()) return;
  name(deck.solute + "/boundary_file", files.transport_boundary);
  name(deck.solute + "/initial_file", files.concentrations);
  name(deck.solute + "/sources_file", files.substance_sources);
  if (!files.transport_times.empty())
    deck.record(deck.solute).set("bc_times", Node::of(files.transport_times));
  if (deck.is_galerkin) write_old_dispersion(cells, deck.record(deck.solute));
  plan_reactions(deck, nullptr);
  if (has_production(deck.model))
    cells.report(Effect::dropped, "the production of species",
                 "this kind of .con deck cannot switch $Reactions on");
}

// The model is changed only as far as its stale parts need it, which may make more of them stale.
Parts prepare(io::WriteJob& job, Generation generation, const DeckTree* kept) {
  const auto stale_now = [&] {
    return kept != nullptr ? stale_parts(*kept, job.model()) : Parts::all();
  };
  const Parts stale = stale_now();
  const bool solutes_changed = stale.has(Part::reactions) || stale.has(Part::solute_sources);
  if (solutes_changed) prepare_solutes(job, generation);
  if (stale.has(Part::conditions) || (solutes_changed && stale_now().has(Part::conditions)))
    prepare_mesh(job, generation);
  return solutes_changed || stale.has(Part::conditions) ? stale_now() : stale;
}

// False, with no file written, if the kept records stand in the way of the regions that are needed.
bool try_to_write(io::WriteJob& job, Generation generation, const DeckTree* kept) {
  const Parts stale = prepare(job, generation, kept);
  DeckWriting deck(job, generation, kept != nullptr ? kept->root : new_tree(generation), stale);
  const Model& model = deck.model;
  if (kept != nullptr) clear_stale_parts(deck);
  if (model.title.empty()) deck.root.remove("problem/description");
  if (!model.title.empty()) deck.root.set("problem/description", Node::of(model.title));
  deck.record("problem/mesh");
  if (stale.has(Part::frame)) write_frame(deck);
  if (!deck.cells.has_old_files()) {
    plan_flow(deck);
    if (!deck.solute.empty()) plan_solutes(deck);
    if (!deck.heat.empty()) plan_heat(deck);
    if (!fit_regions(deck)) return false;
  }
  if (kept != nullptr) carry_fresh_parts(deck, *kept);
  write_times(deck);
  if (deck.cells.has_old_files()) {
    write_with_old_files(deck);
  } else {
    deck.root.set("problem/mesh/mesh_file", Node::of(deck.cells.write_mesh()));
    write_records(deck);
  }
  if (kept == nullptr || (stale.has(Part::frame) && !deck.cells.has_old_files()))
    write_run_settings(deck);
  if (kept == nullptr)
    deck.cells.report(Effect::noted, "the keys of the solver and the output",
                      "they get usual values", Topic::settings);
  if (kept != nullptr) job.carried(*model.native.find<DeckTree>());
  report_idle_transport(deck.cells, deck.is_galerkin);
  deck.cells.report_physics(type_of(deck.record(deck.flow)) == "Flow_Richards_LMH");
  deck.root.sweep();
  (deck.is_yaml() ? print_yaml : print_con)(job.output(), deck.root);
  return true;
}

// `found` is the model's tree, if that is to be kept.
void write_record_deck(io::WriteJob& job, const DeckTree* found, Generation otherwise) {
  job.output();
  if (found == nullptr) {
    try_to_write(job, otherwise, nullptr);
    return;
  }
  // The model, and its tree with it, may be replaced on the way.
  DeckTree kept = *found;
  if (try_to_write(job, kept.generation, &kept)) return;
  kept.fingerprints.fill(0);
  try_to_write(job, kept.generation, &kept);
}

}  // namespace

void write_con_deck(io::WriteJob& job) {
  const Model& model = job.model();
  const auto* kept = model.native.find<DeckTree>();
  // A .con file has one equation beside the flow.
  const bool fits = kept != nullptr && kept->generation != Generation::yaml &&
                    !(model.physics.mass && model.physics.heat);
  write_record_deck(job, fits ? kept : nullptr, Generation::con_1_7);
}

void write_yaml_deck(io::WriteJob& job) {
  const auto* kept = job.model().native.find<DeckTree>();
  write_record_deck(job, kept != nullptr && kept->generation == Generation::yaml ? kept : nullptr,
                    Generation::yaml);
}

}  // namespace gwio::flow123d
