#include "formats/flow123d/deck/old_files.hpp"
#include "formats/flow123d/files/materials.hpp"
#include "formats/flow123d/records/con_records.hpp"
#include "model/traits.hpp"

#include <cmath>

namespace gwio::flow123d {
namespace {

bool wants_galerkin(const Model& model) {
  const TransportScheme scheme = model.physics.scheme;
  if (scheme == TransportScheme::discontinuous_galerkin) return true;
  // Only the explicit scheme has sorption, a second zone and decay.
  const bool reacts =
      model.physics.sorption || model.physics.dual_porosity || !model.decays.empty();
  const auto is_dispersion = [](const Field& field) {
    return role_of(field.quantity) == QuantityRole::dispersion &&
           std::any_of(field.data.begin(), field.data.end(),
                       [](double value) { return value > 0; });
  };
  return scheme != TransportScheme::explicit_upwind && !reacts &&
         std::any_of(model.fields.begin(), model.fields.end(), is_dispersion);
}

// `TYPE` reads best as the first key.
void set_type(Node& record, std::string_view type) {
  const bool is_new = record.find("TYPE") == nullptr;
  const auto at = &record.set("TYPE", Node::of(type)) - record.children.data();
  if (is_new)
    std::rotate(record.children.begin(), record.children.begin() + at,
                record.children.begin() + at + 1);
}

class ConWriter {
 public:
  ConWriter(io::WriteJob& job, const ConFile* kept)
      : cells_(job, kept != nullptr ? kept->generation : Generation::con_1_7),
        model_(cells_.model),
        is_new_(kept == nullptr),
        root_(kept != nullptr ? kept->root : Node::record()),
        is_galerkin_(cells_.has_transport() && wants_galerkin(model_)) {}

  void write() {
    report_named_files(root_);
    Node& problem = root_.suggest("problem", Node::record());
    if (is_new_) set_type(problem, "SequentialCoupling");
    if (!model_.title.empty()) problem.set("description", Node::of(model_.title));
    problem.suggest("mesh", Node::record());
    problem.suggest("primary_equation", Node::record());
    settle_second_equation(problem);

    Equations equations{problem.find("primary_equation")};
    const Physics& physics = model_.physics;
    set_type(*equations.flow, !physics.transient_flow  ? "Steady_MH"
                              : physics.lumped_storage ? "Unsteady_LMH"
                                                       : "Unsteady_MH");
    if (physics.transient_flow) write_times(*equations.flow, true);
    if (cells_.has_transport()) {
      equations.transport = problem.find("secondary_equation");
      write_transport(*equations.transport);
    }
    if (is_new_) add_run_settings(equations);
    if (cells_.has_old_files()) {
      write_old(problem, equations);
    } else {
      problem.set("mesh/mesh_file", Node::of(cells_.write_mesh()));
      write_records(cells_, problem, equations, is_new_, is_galerkin_);
    }
    cells_.report_physics();
    root_.sweep();
    print_con(cells_.job.output(), root_);
  }

 private:
  // One without a type was the Model's transport; one with a type is another, kept as it is.
  void settle_second_equation(Node& problem) {
    Node* second = problem.find("secondary_equation");
    if (second != nullptr && type_of(*second).empty() != cells_.has_transport()) {
      cells_.report(Effect::dropped, "the keys of the secondary equation",
                    "the model's transport has changed", Topic::settings);
      second->kind = Node::Kind::removed;
    }
    if (cells_.has_transport()) problem.suggest("secondary_equation", Node::record());
  }

  void write_times(Node& equation, bool is_flow) {
    const TimeSettings& time = model_.time;
    if (time.start != 0) equation.suggest("time/start_time", Node::of(time.start));
    equation.suggest("time/end_time", Node::of(cells_.end_time()));
    if ((is_flow || is_galerkin_) && (is_new_ || time.step)) {
      equation.suggest("time/init_dt", Node::of(cells_.time_step()));
    }
    const SavePaths paths = save_paths(cells_.generation, is_flow);
    if (time.save_step || is_new_) equation.suggest(paths.step, Node::of(cells_.save_step()));
    if (!time.save_times.empty() && is_flow != cells_.has_transport()) {
      equation.set(paths.times, Node::of(time.save_times));
    }
  }

  void write_transport(Node& equation) {
    const Physics& physics = model_.physics;
    const bool is_1_8 = cells_.generation == Generation::con_1_8;
    set_type(equation, !is_galerkin_ ? "TransportOperatorSplitting"
                       : is_1_8      ? "SoluteTransport_DG"
                                     : "AdvectionDiffusion_DG");
    const std::vector<std::string> names = cells_.species_names("");
    Node& substances = equation.set("substances", Node::array());
    for (const std::string& name : names) substances.children.push_back(Node::of(name));
    if (!is_galerkin_ && !is_1_8) {
      equation.set("sorption_enable", Node::flag(physics.sorption));
      equation.set("dual_porosity", Node::flag(physics.dual_porosity));
    } else if (physics.sorption || (physics.dual_porosity && is_galerkin_)) {
      cells_.report(Effect::dropped, "sorption or dual porosity",
                    "this kind of .con deck has no place for it");
    }
    write_times(equation, false);
    write_decays(equation, names);
    const TransportScheme written =
        is_galerkin_ ? TransportScheme::discontinuous_galerkin : TransportScheme::explicit_upwind;
    if (physics.scheme != written && physics.scheme != TransportScheme::automatic) {
      cells_.report(Effect::approximated, "the scheme of transport",
                    is_galerkin_ ? "it is discontinuous Galerkin" : "it is explicit upwinding");
    }
  }

  void write_decays(Node& equation, const std::vector<std::string>& names) {
    Node* record = find_decay_record(equation);
    if (record == nullptr && model_.decays.empty()) return;
    if (record == nullptr && (is_galerkin_ || cells_.generation == Generation::con_1_8)) {
      return cells_.report(Effect::dropped, "the decay chains",
                           "this kind of .con deck has no place for them");
    }
    if (record == nullptr)
      set_type(*(record = &equation.set("reactions", Node::record())), "LinearReactions");
    Node& list = record->set("decays", Node::array());
    for (const Decay& decay : model_.decays) {
      Node& entry = list.children.emplace_back(Node::record());
      entry.set("parent", Node::of(names[decay.parent]));
      entry.set(decay.given == Decay::Given::rate ? "kinetic" : "half_life", Node::of(decay.value));
      Node products = Node::array();
      std::vector<double> shares;
      for (const Decay::Product& product : decay.products) {
        products.children.push_back(Node::of(names[product.species]));
        shares.push_back(product.share);
      }
      entry.set("products", std::move(products));
      if (shares != std::vector{1.0}) entry.set("branch_ratios", Node::of(shares));
    }
  }

  void add_run_settings(const Equations& equations) {
    const auto add_stream = [&](Node& equation, std::string_view name,
                                std::initializer_list<const char*> fields) {
      Node& stream = equation.set("output/output_stream", Node::record());
      stream.set("name", Node::of(name));
      stream.set("file", Node::of(cells_.job.sibling_name(text::concat('_', name, ".pvd"))));
      stream.set("format/TYPE", Node::of("vtk"));
      for (const char* field : fields) equation.set(text::concat("output/", field), Node::of(name));
    };
    equations.flow->set("solver/TYPE", Node::of("Petsc"));
    add_stream(*equations.flow, "flow", {"pressure_p0", "piezo_head_p0", "velocity_p0"});
    if (is_galerkin_) equations.transport->set("solver/TYPE", Node::of("Petsc"));
    if (equations.transport != nullptr)
      add_stream(*equations.transport, "transport", {"conc_mobile_p0"});
    cells_.report(Effect::noted, "the keys of the solver and the output", "they get usual values",
                  Topic::settings);
  }

  void write_old(Node& problem, const Equations& equations) {
    const Node* formula = equations.flow->find("sources_formula");
    const OldFileNames files = write_old_files(cells_, formula != nullptr ? formula->text : "");
    const auto name = [](Node& record, std::string_view key, const std::string& file) {
      if (!file.empty()) record.set(key, Node::of(file));
    };
    if (!files.formula_fits) equations.flow->remove("sources_formula");
    name(*equations.flow, "boundary_file", files.boundary);
    name(*equations.flow, "sources_file", files.sources);
    name(*equations.flow, "initial_file", files.pressure);
    if (Node* transport = equations.transport) {
      name(*transport, "boundary_file", files.transport_boundary);
      name(*transport, "initial_file", files.concentrations);
      name(*transport, "sources_file", files.substance_sources);
      if (!files.transport_times.empty())
        transport->set("bc_times", Node::of(files.transport_times));
      if (is_galerkin_) write_old_dispersion(*transport);
      if (has_production(model_)) {
        cells_.report(Effect::dropped, "the production of species",
                      "this kind of .con deck cannot switch $Reactions on");
      }
    }
    name(problem, "mesh/mesh_file", files.mesh);
    name(problem, "mesh/neighbouring", files.neighbours);
    name(problem, "material", files.materials);
  }

  void write_old_dispersion(Node& transport) {
    for (const FieldKey& key : old_dispersion_keys()) {
      Column values = cells_.column(key.quantity, 0);
      std::erase_if(values, [](double value) { return std::isnan(value); });
      if (values.empty()) continue;
      const auto [least, most] = std::minmax_element(values.begin(), values.end());
      transport.set(key.name, Node::of(*least + (*most - *least) / 2));
      if (*least != *most) {
        cells_.report(Effect::approximated, std::string(name(key.quantity)),
                      "this kind of .con deck has one value for all elements");
      }
    }
  }

  // Scripts and the data of what is not evaluated are never opened.
  void report_named_files(const Node& node) {
    const std::string_view type =
        node.find("TYPE") != nullptr ? std::string_view(node.find("TYPE")->text) : "";
    for (const Node& child : node.children) {
      const bool is_input =
          child.key == "script_file" ||
          (type == "FieldInterpolatedP0" && (child.key == "mesh" || child.key == "raw_data")) ||
          child.key == "gmsh_file";
      if (is_input) {
        cells_.report(Effect::dropped, "file " + text::quoted(child.text),
                      "the deck names it, but it is not copied", Topic::settings);
      }
      report_named_files(child);
    }
  }

  Cells cells_;
  const Model& model_;
  bool is_new_;
  Node root_;
  bool is_galerkin_;
};

}  // namespace

void write_con_deck(io::WriteJob& job) {
  job.output();
  const Model& model = job.model();
  const auto* kept = model.native.find<ConFile>();
  // The sigma of 1.8 cannot stand for any other law.
  if (kept != nullptr && kept->generation == Generation::con_1_8 &&
      model.physics.coupling != CouplingLaw::conductivity) {
    kept = nullptr;
  }
  if (kept != nullptr) job.carried(*kept);
  ConWriter(job, kept).write();
}

}  // namespace gwio::flow123d
