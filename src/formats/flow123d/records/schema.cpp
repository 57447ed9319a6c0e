#include "formats/flow123d/records/schema.hpp"

#include "formats/flow123d/deck/deck.hpp"
#include "formats/flow123d/deck/parts.hpp"

namespace gwio::flow123d {
namespace {

void list_tree(const Node& node, const std::string& path, PropertySink& sink) {
  if (node.kind == Node::Kind::number) sink.number(path, node.number);
  if (node.kind == Node::Kind::string || node.kind == Node::Kind::boolean) {
    sink.text(path, squeezed(node.text));
  }
  for (std::size_t i = 0; i < node.children.size(); ++i) {
    const Node& child = node.children[i];
    list_tree(child, path + '/' + (node.kind == Node::Kind::array ? std::to_string(i) : child.key),
              sink);
  }
}

bool has_formula(const Node& node) {
  return node.key == "sources_formula" || (node.key == "TYPE" && node.text == "FieldFormula") ||
         std::any_of(node.children.begin(), node.children.end(), has_formula);
}

}  // namespace

std::unique_ptr<NativePart> ConFile::clone() const { return std::make_unique<ConFile>(*this); }

void ConFile::list(PropertySink& sink) const { list_tree(root, "", sink); }

void ConFile::report_physics(const Model& /*model*/, Process process, Report& report) const {
  for (const auto& [subject, affected] : unread) {
    if (affected == process) report.add(Effect::dropped, Topic::physics, subject, "gwio does not read it");
  }
}

void ConFile::report_dropped(Report& report) const {
  constexpr const char* reason = "only a .con deck has a place for it";
  for (const auto& entry : unread) report.add(Effect::dropped, Topic::physics, entry.first, reason);
  if (has_formula(root)) {
    report.add(Effect::noted, Topic::settings, "the formulas",
               "their values at the centres of elements and sides are written");
  }
  if (root.find("problem/mesh/sets") != nullptr) {
    report.add(Effect::dropped, Topic::naming, "the sets of regions", reason);
  }
  report.add(Effect::dropped, Topic::settings, "the other keys of the .con file", reason);
}

std::vector<FieldKey> flow_keys(const Physics& physics) {
  using Fill = FieldKey::Fill;
  const Fill if_transient = physics.transient_flow ? Fill::always : Fill::nowhere;
  return {
      {"conductivity", Quantity::conductivity, Shape::scalar, fallback::conductivity, Fill::always},
      {"anisotropy", Quantity::anisotropy_tensor, Shape::tensor, 1},
      {"cross_section", Quantity::cross_section, Shape::scalar, 1, Fill::nowhere},
      {"sigma", Quantity::coupling_factor, Shape::scalar, 1, Fill::nowhere},
      {"water_source_density", Quantity::water_source},
      {"storativity", Quantity::specific_storage, Shape::scalar, fallback::storativity,
       if_transient},
      {"init_pressure", Quantity::initial_pressure_head, Shape::scalar, 0, if_transient},
      {"init_piezo_head", Quantity::initial_head, Shape::scalar, 0, Fill::nowhere}};
}

std::vector<FieldKey> transport_keys(const Physics& physics, Generation generation) {
  constexpr auto always = FieldKey::Fill::always;
  const bool is_1_8 = generation == Generation::con_1_8;
  std::vector<FieldKey> keys{
      {"init_conc", Quantity::initial_concentration, Shape::per_species, 0, always},
      {is_1_8 ? "porosity" : "por_m", Quantity::porosity, Shape::scalar, fallback::porosity,
       always},
      {"sources_density", Quantity::concentration_source, Shape::per_species},
      {"sources_sigma", Quantity::source_exchange_rate, Shape::per_species},
      {"sources_conc", Quantity::source_concentration, Shape::per_species}};
  if (physics.scheme == TransportScheme::discontinuous_galerkin) {
    const Shape shape = is_1_8 ? Shape::per_species : Shape::scalar;
    keys.push_back({"disp_l", Quantity::longitudinal_dispersivity, shape});
    keys.push_back({"disp_t", Quantity::transverse_dispersivity, shape});
    keys.push_back({"diff_m", Quantity::diffusion, shape});
  }
  if (is_1_8) return keys;
  if (physics.sorption || physics.dual_porosity) {
    keys.push_back({"por_imm", Quantity::immobile_porosity, Shape::scalar, 0, always});
  }
  if (physics.dual_porosity)
    keys.push_back({"alpha", Quantity::exchange_rate, Shape::per_species, 0, always});
  if (physics.sorption) {
    keys.push_back({"phi", Quantity::sorption_fraction, Shape::scalar, 0.5, always});
    keys.push_back({"sorp_type", Quantity::sorption_isotherm, Shape::per_species, 0, always});
    keys.push_back({"sorp_coef0", Quantity::sorption_coefficient, Shape::per_species, 0, always});
    keys.push_back({"sorp_coef1", Quantity::sorption_parameter, Shape::per_species, 0, always});
  }
  return keys;
}

std::vector<FieldKey> dual_porosity_keys() {
  constexpr auto always = FieldKey::Fill::always;
  return {{"porosity_immobile", Quantity::immobile_porosity, Shape::scalar, 0, always},
          {"diffusion_rate_immobile", Quantity::exchange_rate, Shape::per_species, 0, always},
          {"init_conc_immobile", Quantity::initial_immobile_concentration, Shape::per_species}};
}

std::vector<FieldKey> old_dispersion_keys() {
  return {{"alpha_l", Quantity::longitudinal_dispersivity},
          {"alpha_t", Quantity::transverse_dispersivity},
          {"d_m", Quantity::diffusion}};
}

SavePaths save_paths(Generation generation, bool is_flow) {
  if (generation != Generation::con_1_8) return {"output/save_step", "output/output_times"};
  if (is_flow) return {"output/output_stream/time_step", "output/output_stream/time_list"};
  return {"output_stream/time_step", "output_stream/time_list"};
}

Node* find_decay_record(Node& transport) {
  for (const std::string_view key : {"reactions", "reaction_term"}) {
    Node* record = transport.find(key);
    if (record == nullptr) continue;
    if (type_of(*record) == "LinearReactions" || type_of(*record) == "PadeApproximant")
      return record;
  }
  return nullptr;
}

std::string_view type_of(const Node& record) {
  const Node* type = record.find("TYPE");
  return type != nullptr ? std::string_view(type->as_string()) : std::string_view();
}

}  // namespace gwio::flow123d
