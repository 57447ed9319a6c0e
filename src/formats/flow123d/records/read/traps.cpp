// What running Flow123d has shown to stop it, or to give wrong numbers without a word.

#include "formats/flow123d/records/read/reading.hpp"
#include "model/values.hpp"

#include <algorithm>
#include <cmath>

namespace gwio::flow123d {
namespace {

class TrapFinder {
 public:
  explicit TrapFinder(DeckReading& reading)
      : reading_(reading), model_(reading.model), equations_(reading.equations) {}

  void find() {
    for (Node* equation : {equations_.flow, equations_.transport, equations_.heat}) {
      for (const std::string_view list : record_lists) {
        for (const Node& record : items_of(equation != nullptr ? equation->find(list) : nullptr))
          in_record(record, equation);
      }
    }
    in_mesh();
    if (reading_.generation == Generation::con_1_7) in_1_7();
    if (reading_.is_yaml()) in_yaml_mesh();
    if (reading_.is_yaml()) in_yaml_flow();
    if (reading_.is_yaml() && equations_.solute != nullptr) in_yaml_solute();
  }

 private:
  void note(bool holds, const Node& node, const std::string& message) {
    if (holds) reading_.deck.trap(*node.source, node.at, message);
  }
  void note_in_mesh(bool holds, const std::string& message) {
    if (holds) reading_.deck.trap(*reading_.deck.mesh_source, nullptr, message);
  }

  void in_record(const Node& record, const Node* equation) {
    Zones& zones = reading_.zones;
    const std::vector<Index> chosen = zones.select(record);
    const auto boundaries = static_cast<std::size_t>(std::count_if(
        chosen.begin(), chosen.end(), [&](Index zone) { return zones.is_boundary(zone); }));
    for (const Node& value : record.children) {
      if (value.part == Part::none) continue;
      note(value.part == Part::conditions && boundaries == 0 && !chosen.empty(), value,
           "a condition has no effect on a region that is no boundary; a boundary's name starts "
           "with a dot");
      if (reading_.generation == Generation::con_1_7) in_value_of_1_7(value, record, equation);
      if (!reading_.is_yaml()) continue;
      note(equation == equations_.heat && value.key == keys::fluid_heat_capacity.name &&
               boundaries == 0 && is_at_least(4),
           value, "Flow123d 4 needs the fluid's values on the boundary too, so give them for ALL");
      for (const Node& field : value.items()) {
        if (field.kind == Node::Kind::record && type_of(field) == "FieldFE")
          in_data_field(field, value, chosen, equation);
      }
    }
  }

  void in_value_of_1_7(const Node& value, const Node& record, const Node* equation) {
    const Node* time = record.find("time");
    note(value.kind == Node::Kind::record && type_of(value) == "FieldElementwise", value,
         "Flow123d 1.7.0 reads every FieldElementwise as zero");
    note(value.key == keys::anisotropy.name && value.kind == Node::Kind::array &&
             !value.children.empty() && value.children[0].kind == Node::Kind::array,
         value,
         "Flow123d 1.7.0 skips a tensor that is given as rows, and stops; give 1, 3 or 6 numbers");
    note(value.key == keys::bc_times.name, value,
         "Flow123d 1.7.0 cannot open the files of bc_times; give a record for each time");
    note(equation == equations_.flow && time != nullptr && time->number > model_.time.start, record,
         "Flow123d 1.7.0 assembles the flow once, so a later record of flow has no effect there");
  }

  // The version that a deck declares lags behind the program's, so it is only a lower bound.
  bool is_at_least(double version) const { return declared_version(reading_.tree.root) >= version; }

  void in_data_field(const Node& field, const Node& value, const std::vector<Index>& chosen,
                     const Node* equation) {
    const ElementData* data =
        field.find("field_name") != nullptr && field.find("field_name")->kind != Node::Kind::array
            ? reading_.files.data_of(field)
            : nullptr;
    const bool on_boundary = value.part == Part::conditions;
    note(on_boundary && field.find("is_boundary") == nullptr && is_at_least(3.9), field,
         "without is_boundary: true, Flow123d 4 gives this condition wrong values");
    for (const Index zone : chosen) {
      const std::span<const Index> markers = on_boundary && reading_.zones.is_boundary(zone)
                                                 ? reading_.zones[zone].elements()
                                                 : std::span<const Index>();
      note(!markers.empty() && model_.mesh.types[markers[0]] == ElementType::point &&
               (equation != equations_.flow || model_.physics.lumped_sources),
           field, "a FieldFE on boundary points crashes Flow123d 3.9; use a constant there");
    }
    if (data == nullptr) return;
    const std::vector<Id>& ids = data->field.ids;
    note(!std::is_sorted(ids.begin(), ids.end()), field,
         "the rows of these data do not ascend by element id, so Flow123d loses some");
    note(value.key == keys::anisotropy.name && data->field.components != 9, field,
         "a tensor from a file must have 9 components");
    note(data->field.level_count() > 1 && equation == equations_.flow &&
             model_.physics.transient_flow && is_at_least(3.9),
         field,
         "blocks of several times under one name act a step too early; give a record and a name "
         "for each time");
    const auto [first, added] = uses_.try_emplace(data, on_boundary);
    note(first->second != on_boundary, field,
         "one block of data serves both the bulk and the boundary, which gives wrong values in "
         "Flow123d 3.9");
  }

  void in_mesh() {
    Zones& zones = reading_.zones;
    const bool has_markers = std::any_of(reading_.regions.begin(), reading_.regions.end(),
                                         [](const Region& region) { return region.is_boundary; });
    if (has_markers && zones.stray_markers() > 0) {
      const std::string message = text::counted(zones.stray_markers(), "boundary element") +
                                  " found on no outer side, where a condition has no effect";
      if (!model_.conditions.empty()) reading_.deck.mesh_source->warn(nullptr, message);
      note_in_mesh(true, message);
    }
    note_in_mesh(!has_markers && model_.conditions.empty() && !zones.has_implicit_sides(),
                 "the mesh has no outer side, since a group that covers its surface counts as a "
                 "fracture; start its name with a dot");
    for (const Region& region : reading_.regions) {
      const std::string name = text::quoted(region.name);
      note_in_mesh(region.name.find('\\') != std::string::npos && !reading_.is_yaml(),
                   "the backslash in the name " + name + " stops Flow123d");
      note_in_mesh(reading_.is_yaml() && (region.name == "ALL" || region.name == "BULK" ||
                                          region.name == ".BOUNDARY"),
                   "the name " + name + " means Flow123d's own set, not the region");
    }
  }

  void in_1_7() {
    if (equations_.solute == nullptr) return;
    if (const Node* times = equations_.solute->find("output/output_times"))
      note(true, *times, "Flow123d 1.7.0 never reads output_times");
    note(model_.physics.scheme == TransportScheme::discontinuous_galerkin &&
             model_.species.size() > 1,
         *equations_.solute,
         "the discontinuous Galerkin method of Flow123d 1.7.0 computes only the first substance");
    const std::span<const Node> records = items_of(equations_.solute->find("bulk_data"));
    const auto gives = [&](const FieldKey& key) {
      return std::any_of(records.begin(), records.end(),
                         [&](const Node& record) { return record.find(key.name) != nullptr; });
    };
    note(gives(keys::disp_l) && !gives(keys::dg_penalty) &&
             model_.find(Quantity::cross_section) != nullptr,
         *equations_.solute,
         "with dispersion, Flow123d 1.7.0 can diverge unless dg_penalty is about 100 × por_m × "
         "cross_section");
  }

  void in_yaml_mesh() {
    const Mesh& mesh = model_.mesh;
    std::vector<bool> used(mesh.nodes.size());
    for (const Index node : mesh.connectivity) used[node] = true;
    note_in_mesh(std::find(used.begin(), used.end(), false) != used.end(),
                 "a node that no element uses crashes Flow123d 3.9, and gives NaN in 4");
    const std::vector<Id>& ids = mesh.element_ids.listed;
    note_in_mesh(!uses_.empty() && !std::is_sorted(ids.begin(), ids.end()),
                 "the element ids do not ascend, so Flow123d mixes up the values of a FieldFE");
    note_in_mesh(
        reading_.zones.size() > most_yaml_regions && is_at_least(3.9) && !is_at_least(4),
        text::concat(
            "more than ", most_yaml_regions,
            " regions near each other can crash Flow123d 3.9; put the differences in fields"));
    if (mesh.dimension() < 3 ||
        std::find(mesh.types.begin(), mesh.types.end(), ElementType::line) == mesh.types.end())
      return;
    const Node* mortar = equations_.flow->find("mortar_method");
    if (mortar != nullptr && mortar->text != "None") return;
    const std::vector<bool> computed = computed_elements(model_);
    bool has_lines = false;
    for (Index e = 0; e < computed.size(); ++e)
      has_lines |= computed[e] && mesh.types[e] == ElementType::line;
    if (!has_lines) return;
    const std::vector<Coupling> links = derive_links(mesh, computed).couplings;
    note_in_mesh(
        std::none_of(
            links.begin(), links.end(),
            [&](const Coupling& link) { return mesh.types[link.lower] == ElementType::line; }),
        "the lines lie on no triangle, and so exchange no water with the solids around them");
  }

  void in_yaml_flow() {
    const Node& flow = *equations_.flow;
    if (reading_.tree.root.find("flow123d_version") == nullptr)
      note(true, reading_.tree.root, "Flow123d needs the key flow123d_version");
    const bool is_coupled = reading_.tree.root.find("problem/flow_equation") != &flow;
    note(model_.find(Quantity::specific_storage) != nullptr && flow.find("time") == nullptr &&
             !is_coupled && is_at_least(3.9),
         flow, "with the key storativity, even if it is 0, the flow needs a time of its own");
    const bool has_switches =
        std::any_of(model_.conditions.begin(), model_.conditions.end(),
                    [](const Condition& one) { return one.constraints.any(); });
    const Field* conductivity = model_.find(Quantity::conductivity);
    constexpr double usual_tolerance = 1e-6;
    const auto is_large = [](double k) { return k > 10 * usual_tolerance; };
    note(has_switches && flow.find("nonlinear_solver/tolerance") == nullptr &&
             conductivity != nullptr &&
             std::none_of(conductivity->data.begin(), conductivity->data.end(), is_large),
         flow,
         "nonlinear_solver.tolerance is a flow rate, and its default of 1e-6 ends the iteration "
         "before any side has switched");
    const TimeSettings& time = model_.time;
    note(time.end && time.step == *time.end - time.start && !time.first_step && !time.save_step &&
             time.save_times.empty() && flow.find("time/max_dt") == nullptr &&
             model_.physics.transient_flow,
         flow, "without max_dt, one step spans the whole run");
  }

  void in_yaml_solute() {
    const Node& solute = *equations_.solute;
    const auto any_field = [&](Quantity quantity, auto test) {
      return std::any_of(model_.fields.begin(), model_.fields.end(), [&](const Field& field) {
        return field.quantity == quantity &&
               std::any_of(field.data.begin(), field.data.end(), test);
      });
    };
    const auto is_positive = [](double value) { return value > 0; };
    note(any_field(Quantity::water_source, [](double value) { return value < 0; }) &&
             !any_field(Quantity::source_exchange_rate, is_positive),
         solute,
         "a sink leaves its solute behind; give sources_sigma the size of water_source_density "
         "there");
    note(is_at_least(3.9) && !model_.physics.starts_in_equilibrium &&
             any_field(Quantity::initial_concentration, is_positive) &&
             any_field(Quantity::sorption_coefficient, is_positive) &&
             !any_field(Quantity::initial_sorbed_concentration, is_positive),
         solute,
         "the solid starts clean, so the concentration falls in the first step; give "
         "init_conc_solid");
    for (const Species& species : model_.species) {
      note(species.name.find_first_of("<&\"") != std::string::npos, solute,
           "the name " + text::quoted(species.name) + " makes Flow123d's .vtu files unreadable");
    }
    const TimeSettings& time = model_.time;
    const std::optional<double> limit =
        model_.physics.scheme == TransportScheme::explicit_upwind ? time.transport_step : time.step;
    const double first = std::min({time.save_step.value_or(HUGE_VAL), limit.value_or(HUGE_VAL),
                                   time.end.value_or(HUGE_VAL) - time.start});
    note(!model_.decays.empty() && first == 1 && solute.find("time/init_dt") == nullptr &&
             is_at_least(3.9),
         solute, "if the first step is exactly 1 s, nothing decays until the step changes");
    for (const Decay& decay : model_.decays) {
      note(std::any_of(
               decay.products.begin(), decay.products.end(),
               [&](const Decay::Product& product) { return product.species == decay.parent; }),
           solute,
           "a substance that is its own product grows; add a substance for what has decayed");
    }
  }

  DeckReading& reading_;
  const Model& model_;
  const Equations& equations_;
  std::map<const ElementData*, bool> uses_;  // Whether the first use is on the boundary.
};

}  // namespace

void find_traps(DeckReading& reading) { TrapFinder(reading).find(); }

}  // namespace gwio::flow123d
