#include "formats/feflow/schema/materials.hpp"
#include "formats/feflow/syntax/value_list.hpp"
#include "formats/feflow/write/conductivities.hpp"
#include "formats/feflow/write/solutes.hpp"

#include <gwio/hydraulics.hpp>

#include <cmath>
#include <set>

namespace gwio::feflow {
namespace {

constexpr unsigned material_decimals = 6;

class MaterialWriter {
 public:
  explicit MaterialWriter(Draft& draft) : draft_(draft), header_(draft.header()) {
    for (const Layout::MaterialHeading& heading : draft.layout.materials) {
      headings_[{heading.code, heading.species}] = &heading;
      listed_codes_.insert(heading.code);
    }
    has_transmissivity_ =
        listed_codes_.contains(transmissivity_code) || !listed_codes_.contains(conductivity_code);
  }

  bool has_any(Process process) const {
    for (Index copy = 0; copy < header_.copies(process); ++copy) {
      for (const Material& material : materials_of(process)) {
        if (own_field(material, species_of(process, copy)) != nullptr) return true;
      }
    }
    return process == Process::flow && has_other_conductivity();
  }

  void write(text::Output& out, Process process, Index copy) const {
    const std::optional<Index> species = species_of(process, copy);
    std::array<std::vector<double>, 3> principal;
    if (process == Process::flow && has_other_conductivity()) {
      principal = principal_conductivities(draft_);
      for (const Field& field : draft_.model.fields) {
        if (is_conductivity_form(field)) draft_.job.carried(field);
      }
    }
    out << '\n';
    for (const Material& material : materials_of(process)) {
      const std::optional<std::size_t> axis = principal_axis(material);
      Column column = axis && !principal[*axis].empty() ? Column(std::move(principal[*axis]))
                                                        : values_of(material, species);
      const Layout::MaterialHeading* heading = heading_of(material, species);
      if (column.empty() && !is_needed(material, process, copy)) continue;
      const bool keeps_gaps = heading != nullptr && heading->has_gaps;
      if (column.empty() || (!keeps_gaps && has_gaps(column.values()))) fill_gaps(column, material);
      if (material.quantity == Quantity::specific_yield && draft_.layout.yield_code_is_density)
        heading = nullptr;
      out << material.code << ' '
          << aligned(heading != nullptr ? heading->standard : material.standard, material_decimals)
          << " \"" << (heading != nullptr ? heading->label : material.label) << "\"\n";
      write_value_list(out, column.values(), {material_decimals, draft_.threads()});
    }
  }

 private:
  const std::vector<Material>& materials_of(Process process) const {
    std::vector<Material>& materials = materials_.at(static_cast<std::size_t>(process));
    if (!materials.empty()) return materials;
    for (int code = first_code(process); has_code(process, code); ++code) {
      const bool is_idle = code == conductivity_code
                               ? has_transmissivity_ && !listed_codes_.contains(code)
                               : code == transmissivity_code && !has_transmissivity_;
      // The density ratio goes back to where its file had it, unless a specific yield needs the
      // place.
      if ((code == density_code || code == yield_code) && draft_.layout.yield_code_is_density &&
          draft_.model.find(Quantity::specific_yield) == nullptr && !header_.unconfined) {
        if (code == yield_code)
          materials.emplace_back(material_with_code(density_code, header_, false)).code = code;
      } else if (!is_idle || !header_.confined_plane()) {
        materials.push_back(material_with_code(code, header_, has_transmissivity_));
      }
    }
    return materials;
  }

  // A file may leave a material to FEFLOW's default. It is added only once an edit has made it
  // matter.
  bool is_needed(const Material& material, Process process, Index copy) const {
    if (material.need == Need::optional) return false;
    if (draft_.is_new(process, copy) || heading_of(material, species_of(process, copy)) != nullptr)
      return true;
    const Header& before = draft_.layout.header;
    return (before.time_mode != header_.time_mode || before.unconfined != header_.unconfined) &&
           default_matters(material);
  }

  const Layout::MaterialHeading* heading_of(const Material& material,
                                            std::optional<Index> species) const {
    const auto found = headings_.find({material.code, species});
    return found == headings_.end() ? nullptr : found->second;
  }

  bool has_regular_values(const Field& field) const {
    return has_values(field.values().first(std::size_t{header_.elements} * field.components));
  }

  // A field that only discrete features have values in is no material.
  const Field* own_field(const Material& material, std::optional<Index> species) const {
    const Field* field = draft_.find(material.quantity, material.name, Location::elements, species);
    if (field == nullptr || heading_of(material, species) != nullptr) return field;
    const bool is_another_species = field->species != species &&
                                    listed_codes_.contains(material.code) &&
                                    !draft_.is_new(Process::mass, species.value_or(0));
    return is_another_species || !has_regular_values(*field) ? nullptr : field;
  }

  std::optional<std::size_t> principal_axis(const Material& material) const {
    constexpr std::array solid{Quantity::conductivity_x, Quantity::conductivity_y,
                               Quantity::conductivity_z};
    const std::array plane{
        header_.confined_plane() ? Quantity::transmissivity : Quantity::conductivity,
        Quantity::anisotropy_ratio, Quantity::anisotropy_angle};
    const auto& axes = header_.dimension == 3 ? solid : plane;
    const auto axis = static_cast<std::size_t>(
        std::find(axes.begin(), axes.end(), material.quantity) - axes.begin());
    return axis < axes.size() ? std::optional(axis) : std::nullopt;
  }

  bool has_other_conductivity() const {
    const std::vector<Material>& materials = materials_of(Process::flow);
    for (const Field& field : draft_.model.fields) {
      const auto holds_it = [&](const Material& material) {
        return material.quantity == field.quantity;
      };
      if (!is_conductivity_form(field) || !has_regular_values(field)) continue;
      if (std::none_of(materials.begin(), materials.end(), holds_it)) return true;
      // Where the transmissivity has a gap, another form may fill it.
      if (field.quantity == Quantity::transmissivity &&
          draft_.model.find(Quantity::conductivity) != nullptr &&
          has_gaps(field.values().first(header_.elements))) {
        return true;
      }
    }
    // Where only the first axis is given, it holds for all three.
    const auto has = [&](Quantity quantity) {
      return draft_.find(quantity, "", Location::elements) != nullptr;
    };
    const bool lists_axes =
        listed_codes_.contains(conductivity_y_code) && listed_codes_.contains(conductivity_z_code);
    return (draft_.foreign || lists_axes) && has(Quantity::conductivity_x) &&
           !(has(Quantity::conductivity_y) && has(Quantity::conductivity_z));
  }

  Column values_of(const Material& material, std::optional<Index> species) const {
    if (species) {
      if (std::optional<Column> converted =
              solute_values(draft_, material.quantity, *species, regular_elements(draft_)))
        return std::move(*converted);
    }
    const Field* field = own_field(material, species);
    Column column =
        field == nullptr ? Column() : draft_.column(*field, material.unit, 0, header_.elements);
    if (!column.empty()) {
      draft_.job.carried(*field);
      return column;
    }
    column = summed_over_depth(material, species);
    if (column.empty() && field != nullptr)
      draft_.job.dropped(*field, "its unit does not convert to " + material.unit.symbol());
    return column;
  }

  // A horizontal model has per area what others have per volume.
  Column summed_over_depth(const Material& material, std::optional<Index> species) const {
    const Material bulk = material_with_code(
        material.code, Header{.dimension = 3, .sorption = header_.sorption}, true);
    const bool is_summed =
        header_.horizontal_plane() && !bulk.unit.symbol().empty() && bulk.unit != material.unit;
    const Field* field =
        is_summed ? draft_.find(bulk.quantity, bulk.name, Location::elements, species) : nullptr;
    if (field == nullptr || !has_regular_values(*field)) return {};
    Column column = draft_.column(*field, bulk.unit, 0, header_.elements);
    if (column.empty()) return column;
    draft_.job.carried(*field);
    const std::vector<double> sections = cross_sections(draft_.model);
    std::vector<double>& values = column.changeable();
    for (std::size_t e = 0; e < values.size(); ++e) values[e] *= sections[e];
    return column;
  }

  bool default_matters(const Material& material) const {
    const auto is_transfer = [](const Condition& one) {
      return one.process == Process::flow && one.kind == ConditionKind::cauchy;
    };
    switch (material.quantity) {
      case Quantity::specific_yield: return header_.unconfined;
      case Quantity::specific_storage:
      case Quantity::storage_coefficient: return header_.time_mode == TimeMode::transient;
      case Quantity::transfer_rate_in:
      case Quantity::transfer_rate_out:
        return std::any_of(draft_.model.conditions.begin(), draft_.model.conditions.end(),
                           is_transfer);
      default: return material.need == Need::assumed;
    }
  }

  void fill_gaps(Column& column, const Material& material) const {
    if (default_matters(material)) {
      const std::string unit = material.unit == Unit("1") ? "" : " " + material.unit.symbol();
      draft_.report(Effect::defaulted, Topic::physics,
                    material.name + (column.empty() ? "" : " where it is missing"),
                    text::rounded(material.standard) + unit);
    }
    std::vector<double>& values = column.changeable();
    values.resize(header_.elements, material.standard);
    replace_missing(values, material.standard);
  }

  Draft& draft_;
  const Header& header_;
  std::map<std::pair<int, std::optional<Index>>, const Layout::MaterialHeading*> headings_;
  std::set<int> listed_codes_;
  bool has_transmissivity_;
  mutable std::array<std::vector<Material>, 3> materials_;  // Of each process, once asked for.
};

// The thickness is in a confined aquifer's transmissivity. Other models have none.
void account_for_thickness(const Draft& draft) {
  const Field* field = draft.find(Quantity::cross_section, "", Location::elements);
  if (field == nullptr) return;
  const std::span<const double> values = field->values().first(draft.header().elements);
  const bool is_idle = std::all_of(values.begin(), values.end(),
                                   [](double value) { return value == 1 || std::isnan(value); });
  if (is_idle || draft.header().dimension == 3 || draft.header().confined_plane())
    draft.job.carried(*field);
}

}  // namespace

void draft_materials(Draft& draft) {
  const auto writer = std::make_shared<const MaterialWriter>(draft);
  for (const Process process : all_processes) {
    const Keyword keyword = keyword_of({process, Aspect::materials});
    if (!draft.is_new(process) && !draft.wants(keyword) && !writer->has_any(process)) continue;
    for (Index copy = 0; copy < draft.header().copies(process); ++copy) {
      draft.add(keyword,
                [writer, process, copy](text::Output& out) { writer->write(out, process, copy); });
    }
  }
  account_for_thickness(draft);
  report_decay_chains(draft);
}

}  // namespace gwio::feflow
