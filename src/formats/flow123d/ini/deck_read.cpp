#include "formats/flow123d/deck/old_files.hpp"
#include "formats/flow123d/ini/file.hpp"

#include <cmath>

namespace gwio::flow123d {
namespace {

constexpr Id most_in_a_list = 1'000'000;

std::vector<Index> read_substance_ids(IniReader& ini, const IniKey& ids, Id count,
                                      const Model& model) {
  std::vector<Index> species;
  for (const double id : ini.exactly(ids, static_cast<std::size_t>(count))) {
    if (id != std::floor(id) || id < 1 || id > static_cast<double>(model.species.size())) {
      ini.expected(ids, text::concat("substance numbers from 1 to ", model.species.size()));
    }
    species.push_back(static_cast<Index>(id) - 1);
  }
  return species;
}

void read_decay_chain(IniReader& ini, Id number, Deck& deck) {
  Model& model = deck.model;
  const auto count = ini.whole(key::decay(number, "Nr_of_isotopes"), 2, most_in_a_list);
  if (!count) ini.expected(key::decay(number, "Nr_of_isotopes"), "a number");
  const auto chain = read_substance_ids(ini, key::decay(number, "Substance_ids"), *count, model);
  const bool branches = ini.flag(key::decay(number, "Bifurcation_on"));
  const IniKey lives = key::decay(number, "Half_lives");
  const std::optional<io::Reference> place = ini.peek(lives);
  std::vector<double> half_lives = ini.numbers(lives, chain.size() - 1);
  if (half_lives.size() < (branches ? 1 : chain.size() - 1))
    ini.expected(lives, text::counted(branches ? 1 : chain.size() - 1, "number"));
  if (place && half_lives.size() < chain.size() - 1) {
    deck.trap(
        *place->from, place->at,
        "Flow123d 1.6.7 reads a half-life for each product, and crashes with fewer; repeat it");
  }
  if (branches) half_lives.resize(1);
  for (std::size_t link = 0; link < half_lives.size(); ++link) {
    if (half_lives[link] <= 0) ini.expected(lives, "positive numbers");
    model.decays.push_back(
        {chain[link], Decay::Given::half_life, half_lives[link], {{chain[link + 1]}}});
  }
  if (!branches) return;
  const std::vector<double> shares =
      ini.exactly(key::decay(number, "Bifurcation"), chain.size() - 1);
  std::vector<Decay::Product>& products = model.decays.back().products;
  products.clear();
  for (std::size_t i = 0; i < shares.size(); ++i) products.push_back({chain[i + 1], shares[i]});
}

void read_decays(IniReader& ini, Deck& deck) {
  Model& model = deck.model;
  const Id chains = ini.whole(key::reactions("Nr_of_decay_chains"), 0, most_in_a_list).value_or(0);
  for (Id number = 1; number <= chains; ++number) read_decay_chain(ini, number, deck);
  const Id pairs = ini.whole(key::reactions("Nr_of_FoR"), 0, most_in_a_list).value_or(0);
  for (Id number = 1; number <= pairs; ++number) {
    const auto pair = read_substance_ids(ini, key::first_order(number, "Substance_ids"), 2, model);
    const double rate = ini.exactly(key::first_order(number, "Kinetic_constant"), 1)[0];
    model.decays.push_back({pair[0], Decay::Given::rate, rate, {{pair[1]}}});
  }
  for (Decay& decay : model.decays) {
    decay.phases = {.sorbed = false, .immobile_sorbed = false};
    fill_absent_phases(decay.phases, model.physics);
  }
}

void read_ini_transport(IniReader& ini, Deck& deck, OldFiles& files) {
  Model& model = deck.model;
  Physics& physics = model.physics;
  physics.mass = physics.transient_transport = physics.sinks_keep_solute =
      physics.saves_before_decay = true;
  physics.scheme = TransportScheme::explicit_upwind;
  physics.sorption = ini.flag(key::transport("Sorption"));
  physics.starts_in_equilibrium = !physics.sorption;
  physics.dual_porosity = ini.flag(key::transport("Dual_porosity"));
  files.reactions = ini.flag(key::transport("Reactions"));
  const auto count = ini.whole(key::transport("N_substances"), 1, most_in_a_list);
  if (!count) ini.expected(key::transport("N_substances"), "a number");
  for (std::string& name :
       ini.names(key::transport("Substances"), static_cast<std::size_t>(*count))) {
    model.species.push_back({std::move(name)});
  }
  files.concentrations = ini.file(key::transport("Concentration"));
  files.transport_boundary = ini.file(key::transport("Transport_BCD"));
  files.substance_sources = ini.file(key::transport("Sources"));
  std::vector<double>& times = files.transport_times;
  times = ini.numbers(key::transport("bc_times"), most_in_a_list);
  if (std::adjacent_find(times.begin(), times.end(), std::greater_equal<>()) != times.end()) {
    ini.expected(key::transport("bc_times"), "times that increase");
  }
  read_decays(ini, deck);
}

}  // namespace

void read_ini_deck(io::ReadJob& job, Model& model) {
  const text::Source& source = *job.source();
  IniReader ini(source);
  const io::Reference mesh = ini.required_file(key::input("Mesh"));
  OldFiles files{ini.required_file(key::input("Material")),
                 ini.required_file(key::input("Neighbouring")),
                 ini.required_file(key::input("Boundary")), ini.file(key::input("Sources")),
                 ini.peek(key::input("sources_formula"))};
  Deck deck(job, model, mesh);
  if (const auto title = ini.words(key::global("Description"))) model.title = title->name;

  const auto type =
      static_cast<ProblemType>(ini.whole(key::global("Problem_type"), 1, 4).value_or(1));
  Physics& physics = model.physics;
  physics.lumped_storage = type == ProblemType::lumped;
  physics.transient_flow = type == ProblemType::unsteady || type == ProblemType::lumped;
  physics.density_driven =
      ini.flag(key::global("Density_on")) || type == ProblemType::density_driven;
  if (ini.flag(key::transport("Transport_on"))) read_ini_transport(ini, deck, files);

  if (physics.transient_flow || physics.mass) {
    model.time.end = ini.number(key::global("Stop_time")).value_or(fallback::time);
    model.time.save_step = ini.number(key::global("Save_step")).value_or(fallback::time);
  }
  if (physics.transient_flow) {
    model.time.step = ini.number(key::global("Time_step")).value_or(fallback::time);
    files.pressure = ini.file(key::input("Initial"));
    // Flow123d 1.6.7 opens this file whatever the key says.
    const io::Reference usual{&source, nullptr, std::string(initial_pressure_file)};
    const bool has_usual = job.try_open(usual) != nullptr;
    if (!has_usual) {
      deck.trap(source, files.pressure ? files.pressure->at : nullptr,
                "Flow123d 1.6.7 opens " + usual.name +
                    " whatever the key Initial says, and there is no such file");
    }
    if (!(files.pressure && job.try_open(*files.pressure)) && has_usual) {
      source.warn(files.pressure ? files.pressure->at : nullptr,
                  "the initial pressure is read from " + usual.name + ", as by Flow123d 1.6.7");
      files.pressure = usual;
    }
  }
  read_old_files(deck, files);
  const IniKey semchem{"Semchem_module", "Compute_reactions"};
  const bool has_chemistry = physics.mass && ini.flag(semchem, false);
  if (const auto value = ini.peek(semchem); value && has_chemistry) {
    source.doubt(value->at, "Semchem chemistry is switched on, and is not in the model",
                 "it stays in an .ini deck, but no other format and no solution has its reactions");
  }
  model.native.get<IniFile>() = ini.finish();
}

}  // namespace gwio::flow123d
