#include "formats/flow123d/deck/old_files.hpp"
#include "formats/flow123d/files/element_data.hpp"
#include "formats/flow123d/records/con_records.hpp"
#include "model/values.hpp"

#include <deque>

namespace gwio::flow123d {
namespace {

class ConReader {
 public:
  ConReader(io::ReadJob& job, Model& model, ConFile& file)
      : job_(job),
        model_(model),
        file_(file),
        problem_(file.root.require("problem")),
        flow_(problem_.require("primary_equation")),
        mesh_(problem_.require("mesh")),
        deck_(job, model, take_file(mesh_.require("mesh_file"))) {}

  void read() {
    file_.generation = generation();
    if (Node* title = problem_.find("description")) model_.title = take(*title).as_string();
    Equations equations{&flow_};
    read_flow_type();
    if (Node* second = problem_.find("secondary_equation")) read_transport_type(*second, equations);
    read_times(equations.transport);
    if (file_.generation == Generation::con_with_old_files) return read_old(equations.transport);

    if (Node* regions = mesh_.find("regions")) {
      for (Node& region : take(*regions).items()) define_region(region);
    }
    deck_.mark_boundary_regions();
    const bool is_1_8 = file_.generation == Generation::con_1_8;
    model_.physics.coupling = is_1_8 ? CouplingLaw::conductivity : CouplingLaw::cross_section;
    read_records(deck_, file_, equations);
    if (!is_1_8) separate_storage_coefficients(deck_);
    if (equations.transport == nullptr || !equations.transport->find("sources_file")) return;
    if (model_.find(Quantity::concentration_source, Location::elements, 0) ||
        model_.find(Quantity::source_exchange_rate, Location::elements, 0) ||
        model_.find(Quantity::source_concentration, Location::elements, 0)) {
      equations.transport->require("sources_file")
          .expected("sources in a file or in records, not both,");
    }
    read_element_data(deck_, *job_.open(take_file(equations.transport->require("sources_file"))),
                      section::substance_sources);
  }

 private:
  // Removes a key from the tree, and returns it as it was.
  Node& take(Node& value) {
    Node& taken = taken_.emplace_back(value);
    value.kind = Node::Kind::removed;
    return taken;
  }

  io::Reference take_file(Node& value) { return file_named(take(value), job_); }

  std::optional<io::Reference> take_file(Node& record, std::string_view key) {
    Node* value = record.find(key);
    return value != nullptr ? std::optional(take_file(*value)) : std::nullopt;
  }

  bool take_flag(Node& record, std::string_view key) {
    Node* value = record.find(key);
    return value != nullptr && take(*value).as_flag();
  }

  Generation generation() const {
    if (flow_.find("input_fields") != nullptr) return Generation::con_1_8;
    if (flow_.find("bulk_data") != nullptr || flow_.find("bc_data") != nullptr)
      return Generation::con_1_7;
    if (problem_.find("material") != nullptr) return Generation::con_with_old_files;
    flow_.expected(
        "an equation with bulk_data or input_fields, or a problem with a material file,");
  }

  void leave_unread(const Node& node, const std::string& subject, Process process = Process::mass) {
    node.warn(subject + " is kept for a .con deck, but is not part of the model");
    file_.unread.emplace_back(subject, process);
  }

  void read_flow_type() {
    const Node& type = take(flow_.require("TYPE"));
    Physics& physics = model_.physics;
    physics.lumped_storage = type.as_string() == "Unsteady_LMH";
    physics.transient_flow = physics.lumped_storage || type.text == "Unsteady_MH";
    if (!physics.transient_flow && type.text != "Steady_MH")
      type.expected("Steady_MH, Unsteady_MH or Unsteady_LMH");
    const Node* mortar = flow_.find("mortar_method");
    if (mortar != nullptr && mortar->text != "None") leave_unread(*mortar, "the mortar method", Process::flow);
    if (const Node* gravity = flow_.find("gravity")) leave_unread(*gravity, "the key gravity", Process::flow);
  }

  void read_transport_type(Node& equation, Equations& equations) {
    const std::string type = equation.require("TYPE").as_string();
    const bool is_galerkin = type == "AdvectionDiffusion_DG" || type == "SoluteTransport_DG";
    if (!is_galerkin && type != "TransportOperatorSplitting") {
      return leave_unread(equation, "the equation " + text::quoted(type));
    }
    equation.remove("TYPE");
    equations.transport = &equation;
    Physics& physics = model_.physics;
    physics.mass = physics.transient_transport = true;
    physics.scheme =
        is_galerkin ? TransportScheme::discontinuous_galerkin : TransportScheme::explicit_upwind;
    // The discontinuous Galerkin method takes these two keys, but has no use for them.
    if (!is_galerkin && file_.generation != Generation::con_1_8) {
      physics.sorption = take_flag(equation, "sorption_enable");
      physics.dual_porosity = take_flag(equation, "dual_porosity");
    }
    const Node& substances = take(equation.require("substances"));
    for (const Node& substance : substances.items()) {
      const Node* name = substance.find("name");
      model_.species.push_back({(name != nullptr ? *name : substance).as_string()});
      if (name != nullptr && substance.children.size() > 1) {
        job_.skip(*name->source, name->at, Topic::physics, "the properties of substances",
                  "the model holds their names alone");
      }
    }
    if (model_.species.empty()) substances.expected("at least one substance");
    if (is_galerkin) check_galerkin_conditions(equation);
    if (Node* decays = find_decay_record(equation)) {
      for (Node& decay : take(decays->require("decays")).items()) read_decay(decay);
    } else {
      read_reaction_term(equation, equations);
    }
  }

  void check_galerkin_conditions(const Node& equation) {
    const Node* records = equation.find("input_fields");
    for (const Node& record : records != nullptr ? records->items() : std::span<const Node>()) {
      if (const Node* type = record.find("bc_type"))
        return leave_unread(*type, "the bc_type of transport");
    }
  }

  void read_reaction_term(Node& equation, Equations& equations) {
    if (const Node* other = equation.find("reactions"))
      leave_unread(*other, "the record reactions");
    Node* term = equation.find("reaction_term");
    if (term == nullptr) return;
    if (type_of(*term) != "DualPorosity" || file_.generation != Generation::con_1_8) {
      return leave_unread(*term, "the reaction " + text::quoted(type_of(*term)));
    }
    model_.physics.dual_porosity = true;
    equations.dual_porosity = term;
    for (const std::string_view key : {"reaction_mobile", "reaction_immobile"}) {
      const Node* inner = term->find(key);
      if (inner != nullptr) leave_unread(*inner, "the reaction " + text::quoted(type_of(*inner)));
    }
  }

  Index species_named(const Node& name) const {
    for (Index s = 0; s < model_.species.size(); ++s) {
      if (model_.species[s].name == name.as_string()) return s;
    }
    name.expected("the name of a substance");
  }

  void read_decay(Node& record) {
    job_.source()->expand(nullptr, model_.species.size(),
                          record.require("products").items().size());
    Decay decay{species_named(record.require("parent"))};
    const Node* half_life = record.find("half_life");
    decay.given = half_life != nullptr ? Decay::Given::half_life : Decay::Given::rate;
    decay.value = (half_life != nullptr ? *half_life : record.require("kinetic")).as_number();
    if (half_life != nullptr && decay.value <= 0) half_life->expected("a positive number");
    for (const Node& product : record.require("products").items())
      decay.products.push_back({species_named(product)});
    if (record.find("branch_ratios") != nullptr || decay.products.size() > 1) {
      const Node& ratios = record.require("branch_ratios");
      if (ratios.items().size() != decay.products.size())
        ratios.expected("one ratio for each product");
      for (std::size_t i = 0; i < decay.products.size(); ++i)
        decay.products[i].share = ratios.items()[i].as_number();
    }
    for (const Node& key : record.children) {
      if (key.key == "parent" || key.key == "products" || key.key == "branch_ratios" ||
          key.key == (half_life != nullptr ? "half_life" : "kinetic"))
        continue;
      job_.skip(*key.source, key.at, Topic::settings,
                "the key " + text::quoted(key.key) + " of a decay", "Flow123d does not use it");
    }
    model_.decays.push_back(std::move(decay));
  }

  // The model has one value where each equation has its own. One that differs stays in the tree.
  std::optional<double> take_setting(std::initializer_list<Node*> places) {
    std::optional<double> value;
    for (Node* place : places) {
      if (place == nullptr) continue;
      if (!value) value = place->as_number();
      if (*value == place->as_number()) place->kind = Node::Kind::removed;
    }
    return value;
  }

  void read_times(Node* transport) {
    Node* flow = model_.physics.transient_flow ? &flow_ : nullptr;
    if (flow == nullptr && transport == nullptr) return;
    const auto in = [](Node* record, std::string_view path) {
      return record != nullptr ? record->find(path) : nullptr;
    };
    const auto setting = [&](std::string_view path) {
      const auto own = take_setting({in(transport, path), in(flow, path)});
      return own ? own : take_setting({problem_.find(path)});
    };
    TimeSettings& time = model_.time;
    time.start = setting("time/start_time").value_or(0);
    time.end = setting("time/end_time");
    if (!time.end) (transport != nullptr ? *transport : flow_).require("time/end_time");
    const bool is_implicit = model_.physics.scheme == TransportScheme::discontinuous_galerkin;
    time.step = take_setting(
        {in(flow, "time/init_dt"), in(is_implicit ? transport : nullptr, "time/init_dt")});
    const SavePaths of_flow = save_paths(file_.generation, true);
    const SavePaths of_transport = save_paths(file_.generation, false);
    time.save_step = take_setting({in(transport, of_transport.step), in(flow, of_flow.step)});
    if (Node* list = transport != nullptr ? transport->find(of_transport.times)
                                          : flow_.find(of_flow.times)) {
      for (const Node& item : take(*list).items()) time.save_times.push_back(item.as_number());
    }
  }

  void define_region(Node& record) {
    const Id number = record.require("id").as_whole();
    const std::string& name = record.require("name").as_string();
    std::vector<Index> moved;
    const Node* list = record.find("element_list");
    for (const Node& id : list != nullptr ? list->items() : std::span<const Node>()) {
      moved.push_back(deck_.elements.find(id.as_whole()));
      if (moved.back() == no_index) id.expected("the id of an element of the mesh");
    }
    sort_unique(moved);
    job_.source()->expand(
        nullptr, model_.sets.size() + (moved.empty() ? 0 : model_.mesh.element_count() / 8));
    Set* target = nullptr;
    for (Set& set : model_.sets) {
      if (set.role != SetRole::region) continue;
      if (set.number == number && !set.name.empty() && set.name != name) {
        record.require("name").expected("the name that the mesh gives the region, " +
                                        text::quoted(set.name) + ",");
      }
      if (set.number == number) (target = &set)->name = name;
      if (moved.empty()) continue;
      std::erase_if(set.items.indices,
                    [&](Index e) { return std::binary_search(moved.begin(), moved.end(), e); });
    }
    if (target == nullptr) target = &model_.sets.emplace_back(Set{name, number, SetRole::region});
    std::vector<Index>& members = target->items.indices;
    members.insert(members.end(), moved.begin(), moved.end());
    if (!moved.empty()) std::sort(members.begin(), members.end());
  }

  void read_old(Node* transport) {
    OldFiles files{take_file(problem_.require("material")),
                   take_file(mesh_.require("neighbouring")),
                   take_file(flow_.require("boundary_file")), take_file(flow_, "sources_file")};
    if (const Node* formula = flow_.find("sources_formula"))
      files.source_formula = file_named(*formula, job_);
    if (model_.physics.transient_flow) files.pressure = take_file(flow_, "initial_file");
    if (transport != nullptr) {
      files.concentrations = take_file(*transport, "initial_file");
      files.transport_boundary = take_file(*transport, "boundary_file");
      files.substance_sources = take_file(*transport, "sources_file");
      if (Node* series = transport->find("bc_times"))
        files.transport_times = series_times(take(*series));
    }
    read_old_files(deck_, files);
    if (model_.physics.scheme != TransportScheme::discontinuous_galerkin) return;
    for (const FieldKey& key : old_dispersion_keys()) {
      Node* value = transport->find(key.name);
      if (value != nullptr)
        model_.fields.push_back(deck_.make_field(key.quantity, {}, take(*value).as_number()));
    }
  }

  io::ReadJob& job_;
  Model& model_;
  ConFile& file_;
  std::deque<Node> taken_;
  Node& problem_;
  Node& flow_;
  Node& mesh_;
  Deck deck_;
};

}  // namespace

void read_con_deck(io::ReadJob& job, Model& model) {
  ConSources sources = parse_con(job);
  ConFile file;
  file.root = std::move(sources.root);
  ConReader(job, model, file).read();
  file.root.sweep();
  model.native.get<ConFile>() = std::move(file);
}

}  // namespace gwio::flow123d
