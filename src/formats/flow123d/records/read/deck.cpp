#include "formats/flow123d/deck/old_files.hpp"
#include "formats/flow123d/records/read/reading.hpp"

#include <algorithm>
#include <utility>

namespace gwio::flow123d {
namespace {

Generation con_generation(Node& problem) {
  const Node& flow = problem.require("primary_equation");
  if (flow.find("input_fields") != nullptr) return Generation::con_1_8;
  if (flow.find("bulk_data") != nullptr || flow.find("bc_data") != nullptr)
    return Generation::con_1_7;
  if (problem.find("material") != nullptr) return Generation::con_with_old_files;
  flow.expected("an equation with bulk_data or input_fields, or a problem with a material file,");
}

// The keys of records are checked by their readers. What is under an unknown key is passed over.
void doubt_unknown_keys(const Node& node, bool is_record_list) {
  for (const Node& child : node.children) {
    if (node.kind == Node::Kind::record && !is_record_list && !is_known_key(child.key)) {
      child.source->unknown(child.at, "key", child.key, known_keys());
      continue;
    }
    const bool has_records = std::count(record_lists.begin(), record_lists.end(), child.key) > 0;
    const bool is_remark = text::to_lower(child.key).find("comment") != std::string::npos ||
                           child.key.starts_with("zz_") || child.key.starts_with('_');
    if (!is_remark && child.key != "system")
      doubt_unknown_keys(child, has_records || (is_record_list && node.kind == Node::Kind::array));
  }
}

bool gives_nonzero(Node& equation, std::string_view key) {
  const std::span<Node> records = items_of(equation.find("input_fields"));
  return std::any_of(records.begin(), records.end(), [&](const Node& record) {
    const Node* value = record.find(key);
    return value != nullptr && (value->kind != Node::Kind::number || value->number != 0);
  });
}

class TreeReader {
 public:
  TreeReader(io::ReadJob& job, Model& model, DeckTree& tree)
      : job_(job),
        model_(model),
        physics_(model.physics),
        tree_(tree),
        generation_(tree.generation),
        problem_(tree.root.require("problem")),
        mesh_(problem_.require("mesh")),
        deck_(job, model, take_file(mesh_name())) {}

  void read() {
    tree_.fingerprints.fill(1);
    if (Node* title = problem_.find("description"))
      model_.title = hold(title, Part::frame)->as_string();
    if (generation_ == Generation::yaml) {
      find_yaml_equations();
    } else {
      find_con_equations();
    }
    read_times(model_, equations_, problem_, generation_, units_);
    if (generation_ == Generation::con_with_old_files) {
      read_old();
    } else {
      read_records();
    }
    doubt_unknown_keys(tree_.root.require("problem"), false);
    tree_.root.sweep();
    model_.native.get<DeckTree>() = std::move(tree_);
  }

 private:
  // The record shrinks to the name of its file.
  Node& mesh_name() {
    if (mesh_.kind == Node::Kind::record) return mesh_.require("mesh_file");
    Node name = mesh_;
    return mesh_.set("mesh_file", std::move(name));
  }

  io::Reference take_file(Node& value) { return file_named(*hold(&value, Part::frame), job_); }

  std::optional<io::Reference> take_file(Node& record, std::string_view key) {
    Node* value = record.find(key);
    return value != nullptr ? std::optional(take_file(*value)) : std::nullopt;
  }

  static bool take_flag(Node& record, std::string_view key) {
    const Node* value = hold(record.find(key), Part::frame);
    return value != nullptr && value->as_flag();
  }

  static const Node& take_type(Node& record) { return *hold(&record.require("TYPE"), Part::frame); }

  void note_mortar(const Node& flow) {
    const Node* mortar = flow.find("mortar_method");
    if (mortar != nullptr && mortar->text != "None")
      leave_unread(tree_, *mortar, "the mortar method", Process::flow);
  }

  void find_con_equations() {
    Node& flow = *(equations_.flow = &problem_.require("primary_equation"));
    const Node& type = take_type(flow);
    physics_.lumped_storage = type.as_string() == "Unsteady_LMH";
    physics_.transient_flow = physics_.lumped_storage || type.text == "Unsteady_MH";
    if (!physics_.transient_flow && type.text != "Steady_MH")
      type.expected("Steady_MH, Unsteady_MH or Unsteady_LMH");
    note_mortar(flow);
    Node* second = problem_.find("secondary_equation");
    if (second == nullptr) return;
    const std::string kind = second->require("TYPE").as_string();
    if (kind == "HeatTransfer_DG") return take_heat(*second);
    const bool is_galerkin = kind == "AdvectionDiffusion_DG" || kind == "SoluteTransport_DG";
    if (!is_galerkin && kind != "TransportOperatorSplitting")
      return leave_unread(tree_, *second, "the equation " + text::quoted(kind));
    // The discontinuous Galerkin method takes these two keys, but has no use for them.
    if (!is_galerkin && generation_ != Generation::con_1_8) {
      physics_.sorption = take_flag(*second, "sorption_enable");
      physics_.dual_porosity = take_flag(*second, "dual_porosity");
      physics_.starts_in_equilibrium = !physics_.sorption;
    }
    take_solute(*second, *second, is_galerkin);
  }

  void find_yaml_equations() {
    model_.time_unit = TimeUnit::second;
    units_ = bare_units(tree_.root);
    Node* flow = &problem_.require("flow_equation");
    if (type_of(*flow) == "Coupling_Iterative") {
      leave_unread(tree_, *flow, "the mechanics", Process::flow);
      Node* outer = std::exchange(flow, &flow->require("flow_equation"));
      if (outer->find("time") != nullptr && flow->find("time") == nullptr)
        flow->set("time", outer->require("time"));
    }
    take_yaml_flow(*(equations_.flow = flow));
    if (Node* solute = problem_.find("solute_equation")) {
      Node& transport = solute->require("transport");
      const Node& type = transport.require("TYPE");
      if (type.text != "Solute_Advection_FV" && type.text != "Solute_AdvectionDiffusion_DG")
        type.expected("the tag !Solute_Advection_FV or !Solute_AdvectionDiffusion_DG");
      take_solute(*solute, transport, type.text != "Solute_Advection_FV");
    }
    if (Node* heat = problem_.find("heat_equation")) take_heat(*heat);
  }

  void take_yaml_flow(Node& flow) {
    if (flow.find("TYPE") == nullptr) flow.expected("a tag such as !Flow_Darcy_LMH");
    const Node& type = flow.require("TYPE");
    const bool is_richards = type.text == "Flow_Richards_LMH";
    if (!is_richards && type.text != "Flow_Darcy_LMH" && type.text != "Flow_Darcy_MH") {
      type.expected("the tag !Flow_Darcy_LMH, !Flow_Darcy_MH or !Flow_Richards_LMH");
    }
    physics_.lumped_storage = physics_.lumped_sources = type.text != "Flow_Darcy_MH";
    physics_.unsaturated = is_richards && gives_nonzero(flow, "water_content_saturated");
    physics_.transient_flow = physics_.unsaturated || gives_nonzero(flow, keys::storativity.name);
    note_mortar(flow);
    if (const Node* limits = flow.find("time/dt_limits"))
      limits->warn("dt_limits is kept, but the model's steps follow max_dt alone");
    Node* gravity = hold(flow.find("gravity"), Part::frame);
    if (gravity == nullptr) return;
    if (gravity->items().size() != 3) gravity->expected("three numbers");
    for (std::size_t axis = 0; axis < 3; ++axis)
      physics_.gravity[axis] = gravity->items()[axis].as_number();
  }

  void take_solute(Node& solute, Node& transport, bool is_galerkin) {
    take_type(transport);
    equations_.solute = &solute;
    equations_.transport = &transport;
    physics_.mass = physics_.transient_transport = physics_.sinks_keep_solute = true;
    physics_.saves_before_decay = generation_ < Generation::con_1_8;
    physics_.scheme =
        is_galerkin ? TransportScheme::discontinuous_galerkin : TransportScheme::explicit_upwind;
    const Node& substances = *hold(&solute.require("substances"), Part::frame);
    for (const Node& substance : substances.items()) {
      Species& species =
          model_.species.emplace_back(Species{key_or_self(substance, "name").as_string()});
      const Node* mass = substance.find("molar_mass");
      if (mass != nullptr) species.molar_mass = mass->as_number();
      if (mass != nullptr && !(species.molar_mass > 0)) mass->expected("a positive mass");
    }
    if (model_.species.empty()) substances.expected("at least one substance");
  }

  void take_heat(Node& equation) {
    if (equation.kind != Node::Kind::record) equation.expected("a record");
    hold(equation.find("TYPE"), Part::frame);
    equations_.heat = &equation;
    physics_.heat = physics_.transient_transport = physics_.sinks_keep_solute = true;
  }

  void read_records() {
    read_regions(deck_, mesh_, generation_);
    physics_.coupling =
        generation_ == Generation::con_1_7 ? CouplingLaw::cross_section : CouplingLaw::conductivity;
    DeckReading reading(deck_, tree_, units_);
    reading.equations = equations_;
    for (const Node& definition : items_of(mesh_.find(reading.is_yaml() ? "regions" : "sets"))) {
      if (definition.kind != Node::Kind::removed) reading.zones.define_set(definition);
    }
    read_flow(reading);
    if (equations_.solute != nullptr) {
      read_solutes(reading);
      read_reactions(model_, tree_, *equations_.solute, &reading);
    }
    if (equations_.heat != nullptr) read_heat(reading);
    find_traps(reading);
    reading.files.remove_used_mesh_data();
    if (reading.flow_file != nullptr) keep_boundary_extras(model_, *reading.flow_file);
    const Fingerprints prints = fingerprints_of(model_);
    for (std::size_t part = 0; part < part_count; ++part) tree_.fingerprints[part] *= prints[part];
  }

  // A .con file of early 2013 names the files of 1.6, which are all written anew.
  void read_old() {
    Node& flow = *equations_.flow;
    Node* transport = equations_.transport;
    OldFiles files{take_file(problem_.require("material")),
                   take_file(mesh_.require("neighbouring")),
                   take_file(flow.require("boundary_file")), take_file(flow, "sources_file")};
    if (const Node* formula = flow.find("sources_formula"))
      files.source_formula = file_named(*formula, job_);
    if (physics_.transient_flow) files.pressure = take_file(flow, "initial_file");
    if (transport != nullptr) {
      files.concentrations = take_file(*transport, "initial_file");
      files.transport_boundary = take_file(*transport, "boundary_file");
      files.substance_sources = take_file(*transport, "sources_file");
      if (const Node* series = hold(transport->find("bc_times"), Part::frame))
        files.transport_times = series_times(*series);
      read_reactions(model_, tree_, *transport, nullptr);
    }
    read_old_files(deck_, files);
    for (const auto& [key, quantity] : old_dispersion_keys) {
      if (physics_.scheme != TransportScheme::discontinuous_galerkin) break;
      if (const Node* value = hold(transport->find(key), Part::frame))
        model_.fields.push_back(deck_.make_field(quantity, {}, value->as_number()));
    }
    tree_.fingerprints.fill(0);
  }

  io::ReadJob& job_;
  Model& model_;
  Physics& physics_;
  DeckTree& tree_;
  Generation generation_;
  Node& problem_;
  Node& mesh_;
  Deck deck_;
  DeckUnits units_;
  Equations equations_;
};

}  // namespace

void read_con_deck(io::ReadJob& job, Model& model) {
  ConSources sources = parse_con(job);
  DeckTree tree;
  tree.root = std::move(sources.root);
  tree.generation = con_generation(tree.root.require("problem"));
  TreeReader(job, model, tree).read();
}

void read_yaml_deck(io::ReadJob& job, Model& model) {
  ConSources sources = parse_yaml(job);
  DeckTree tree;
  tree.root = std::move(sources.root);
  tree.generation = Generation::yaml;
  TreeReader(job, model, tree).read();
}

}  // namespace gwio::flow123d
