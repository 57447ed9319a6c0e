#include "formats/flow123d/deck/old_files.hpp"
#include "formats/flow123d/deck/preparation.hpp"
#include "formats/flow123d/files/materials.hpp"
#include "formats/flow123d/ini/file.hpp"
#include "model/traits.hpp"

#include <numbers>

namespace gwio::flow123d {
namespace {

std::string yes_or_no(bool value) { return value ? "Yes" : "No"; }

template <class Items>
std::string with_blanks(const Items& items) {
  text::Buffer joined;
  for (const auto& item : items) joined << (joined.size() == 0 ? "" : " ") << item;
  if (joined.has_non_finite())
    throw ModelError("an .ini file cannot hold the numbers " + text::quoted(joined.view()));
  return std::string(joined.view());
}

std::string as_ini_number(double value) { return with_blanks(std::array{value}); }

// Blanks at the ends of a value need quotes, and so do quotes there.
std::string as_ini_value(const std::string& value) {
  const bool needs_quotes = text::trim(value) != value || value.starts_with('"');
  return needs_quotes ? '"' + value + '"' : value;
}

struct DecayChain {
  std::vector<Index> ids;  // From 1.
  std::vector<double> half_lives;
  std::vector<double> shares;  // Empty unless it branches.
};

void write_decays(Cells& cells, IniWriter& ini) {
  std::vector<DecayChain> chains;
  Id pairs = 0;
  for (const Decay& decay : cells.model.decays) {
    const bool is_simple = decay.products.size() == 1 && decay.products[0].share == 1;
    if (decay.given == Decay::Given::rate && is_simple) {
      ++pairs;
      ini.set(key::first_order(pairs, "Kinetic_constant"), as_ini_number(decay.value));
      ini.set(key::first_order(pairs, "Substance_ids"),
              text::concat(decay.parent + 1, ' ', decay.products[0].species + 1));
      continue;
    }
    if (!cells.has_half_life(decay)) continue;
    const bool goes_on = is_simple && !chains.empty() && chains.back().shares.empty() &&
                         chains.back().ids.back() == decay.parent + 1;
    DecayChain& chain =
        goes_on ? chains.back() : chains.emplace_back(DecayChain{{decay.parent + 1}});
    for (const Decay::Product& product : decay.products) {
      // Flow123d 1.6.7 reads one for each product.
      chain.half_lives.push_back(
          decay.given == Decay::Given::half_life ? decay.value : std::numbers::ln2 / decay.value);
      chain.ids.push_back(product.species + 1);
      if (!is_simple) chain.shares.push_back(product.share);
    }
  }
  Id number = 0;
  for (const DecayChain& chain : chains) {
    ++number;
    ini.set(key::decay(number, "Nr_of_isotopes"), text::concat(chain.ids.size()));
    ini.set(key::decay(number, "Substance_ids"), with_blanks(chain.ids));
    ini.set(key::decay(number, "Half_lives"), with_blanks(chain.half_lives));
    ini.set(key::decay(number, "Bifurcation_on"), yes_or_no(!chain.shares.empty()));
    if (!chain.shares.empty())
      ini.set(key::decay(number, "Bifurcation"), with_blanks(chain.shares));
  }
  ini.set_if(number > 0, key::reactions("Nr_of_decay_chains"), text::concat(number));
  ini.set_if(pairs > 0, key::reactions("Nr_of_FoR"), text::concat(pairs));
}

void write_ini_transport(Cells& cells, IniWriter& ini, const OldFileNames& files) {
  const Physics& physics = cells.model.physics;
  ini.set(key::transport("Sorption"), yes_or_no(physics.sorption));
  ini.set(key::transport("Dual_porosity"), yes_or_no(physics.dual_porosity));
  const bool produces = has_production(cells.model);
  ini.set_if(produces, key::transport("Reactions"), yes_or_no(produces));
  ini.set(key::transport("N_substances"), text::concat(cells.species_count()));
  ini.set(key::transport("Substances"), with_blanks(cells.species_names(" ,;#=")));
  ini.set(key::transport("Concentration"), as_ini_value(files.concentrations));
  ini.set(key::transport("Transport_BCD"), as_ini_value(files.transport_boundary));
  ini.set(key::transport("Sources"), as_ini_value(files.substance_sources));
  ini.set(key::transport("bc_times"), with_blanks(files.transport_times));
  write_decays(cells, ini);
  if (physics.scheme != TransportScheme::explicit_upwind &&
      physics.scheme != TransportScheme::automatic) {
    cells.report(Effect::approximated, "the scheme of transport",
                 "an .ini deck has explicit upwinding alone");
  }
}

void write_ini_times(Cells& cells, IniWriter& ini) {
  const Model& model = cells.model;
  if (!model.physics.transient_flow && !cells.has_transport()) return;
  const double start = model.time.start;
  ini.set(key::global("Stop_time"), as_ini_number(cells.end_time() - start));
  ini.set(key::global("Save_step"), as_ini_number(cells.save_step()));
  if (model.physics.transient_flow)
    ini.set(key::global("Time_step"), as_ini_number(cells.time_step()));
  if (start != 0) {
    cells.report(Effect::approximated, "the start time",
                 "an .ini deck starts at 0, so all times are shifted", Topic::settings);
  }
}

void add_run_settings(Cells& cells, IniWriter& ini) {
  const auto output = [&](std::string_view ending) {
    return as_ini_value(cells.job.sibling_name(ending, forbidden_in_names));
  };
  ini.suggest(key::input("File_type"), "1");
  ini.suggest({"Solver", "Solver_name"}, "petsc");
  // The defaults stop too early where conductivities are small or far apart.
  ini.suggest({"Solver", "r_tol"}, "1e-13");
  ini.suggest({"Solver", "a_tol"}, "1e-30");
  ini.suggest({"Output", "Write_output_file"}, "Yes");
  ini.suggest({"Output", "POS_format"}, "VTK_SERIAL_ASCII");
  ini.suggest({"Output", "Output_file"}, output("_flow.pvd"));
  if (cells.has_transport()) ini.suggest(key::transport("Transport_out"), output("_transport.pvd"));
  cells.report(Effect::noted, "the keys of the solver and the output", "they get usual values",
               Topic::settings);
}

}  // namespace

void write_ini_deck(io::WriteJob& job) {
  job.output();
  prepare_mesh(job, Generation::ini);
  prepare_solutes(job, Generation::ini);
  Cells cells(job, Generation::ini);
  const Model& model = cells.model;
  const Physics& physics = model.physics;
  const auto* kept = model.native.find<IniFile>();
  if (kept != nullptr) job.carried(*kept);
  IniWriter ini(kept != nullptr ? *kept : IniFile{});
  OldFileNames files = write_old_files(cells, ini.kept(key::input("sources_formula")));
  for (double& time : files.transport_times) time -= model.time.start;

  const ProblemType type =
      physics.transient_flow
          ? (physics.lumped_storage ? ProblemType::lumped : ProblemType::unsteady)
          : (physics.density_driven ? ProblemType::density_driven : ProblemType::steady);
  ini.set(key::global("Problem_type"), text::concat(static_cast<int>(type)));
  ini.set_if(physics.density_driven && physics.transient_flow, key::global("Density_on"),
             yes_or_no(physics.density_driven));
  const std::string title = text::replace_unsafe(model.title, "#=", ' ');
  if (title != model.title) {
    cells.report(Effect::approximated, "the title", "it cannot hold '#', '=' or line breaks",
                 Topic::naming);
  }
  ini.set(key::global("Description"), as_ini_value(title));
  write_ini_times(cells, ini);

  ini.set(key::input("Mesh"), as_ini_value(files.mesh));
  ini.set(key::input("Material"), as_ini_value(files.materials));
  ini.set(key::input("Boundary"), as_ini_value(files.boundary));
  ini.set(key::input("Neighbouring"), as_ini_value(files.neighbours));
  ini.set(key::input("Sources"), as_ini_value(files.sources));
  if (!files.formula_fits) ini.set(key::input("sources_formula"), "");
  if (physics.transient_flow) ini.set(key::input("Initial"), as_ini_value(files.pressure));
  ini.set_if(cells.has_transport() || kept == nullptr, key::transport("Transport_on"),
             yes_or_no(cells.has_transport()));
  if (cells.has_transport()) write_ini_transport(cells, ini, files);
  if (kept == nullptr) add_run_settings(cells, ini);
  report_idle_transport(cells, false);
  cells.report_physics();
  ini.write(job.output());
}

}  // namespace gwio::flow123d
