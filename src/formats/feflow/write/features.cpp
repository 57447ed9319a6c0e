#include "formats/feflow/write/features.hpp"

#include "formats/feflow/schema/fracture_rows.hpp"
#include "formats/feflow/syntax/index_list.hpp"
#include "formats/feflow/write/conductivities.hpp"
#include "formats/feflow/write/sets.hpp"
#include "formats/feflow/write/solutes.hpp"

#include <cmath>
#include <set>

namespace gwio::feflow {
namespace {

class FeatureGatherer {
 public:
  explicit FeatureGatherer(const Draft& draft)
      : draft_(draft),
        first_(draft.header().elements),
        count_(draft.model.mesh.element_count() - first_) {
    gather_elements();
    gather_groups();
    for (const Process process : all_processes) {
      for (Index copy = 0; copy < draft.header().copies(process); ++copy)
        gather_properties(process, species_of(process, copy));
    }
    report_other_values();
  }

  Features features;

 private:
  std::vector<double> values_of(const Field* field, const Unit& unit) {
    Column column = field == nullptr ? Column() : draft_.column(*field, unit, first_, count_);
    if (!column.empty()) take(*field);
    std::vector<double> values = std::move(column.changeable());
    values.resize(count_, missing);
    return values;
  }

  // A field with values on regular elements too is for the materials to account for.
  void take(const Field& field) {
    taken_.insert(&field);
    if (!has_values(field.values().first(first_ * field.components))) draft_.job.carried(field);
  }

  const Field* native_field(std::string_view name, std::optional<Index> species = {}) const {
    return draft_.find(Quantity::native, name, Location::elements, species);
  }

  template <class Enum>
  static std::optional<Enum> choice(double value, Enum last, std::string_view field) {
    if (std::isnan(value)) return std::nullopt;
    if (value < 0 || value > static_cast<int>(last) || value != std::floor(value)) {
      throw ModelError(
          text::concat("field '", field, "' has the value ", value, ", which stands for nothing"));
    }
    return static_cast<Enum>(static_cast<int>(value));
  }

  void gather_elements() {
    const std::vector<double> laws = values_of(native_field(law_field), Unit());
    const std::vector<double> modes = values_of(native_field(mode_field), Unit());
    for (std::size_t f = 0; f < count_; ++f) {
      const std::span<const Index> nodes = draft_.model.mesh.element(first_ + f);
      Features::Element element{
          static_cast<unsigned>(nodes.size()),
          {},
          choice(laws[f], FeatureLaw::connector, law_field).value_or(FeatureLaw::darcy),
          choice(modes[f], FeatureMode::arbitrary, mode_field)};
      std::copy(nodes.begin(), nodes.end(), element.nodes.begin());
      if (std::isnan(laws[f]) && !element.mode) element.mode = FeatureMode::arbitrary;
      features.elements.push_back(element);
    }
  }

  void gather_groups() {
    std::vector<bool> grouped(count_);
    for (const Set& set : draft_.model.sets) {
      if (set.items.on != Location::elements) continue;
      Features::Group group;
      for (const Index e : set.items.indices) {
        if (e < first_) continue;
        group.members.push_back(static_cast<Index>(e - first_));
        grouped[e - first_] = true;
      }
      if (group.members.empty()) continue;
      group.name = draft_.safe_name(draft_.model.label(set), "\"", "set");
      sort_unique(group.members);
      features.groups.push_back(std::move(group));
    }
    Features::Group others{"Features"};
    for (Index f = 0; f < count_ && !draft_.same_mesh; ++f) {
      if (!grouped[f]) others.members.push_back(f);
    }
    if (!others.members.empty()) features.groups.push_back(std::move(others));
  }

  std::vector<double> porous_values(const FeatureProperty& known, std::optional<Index> species) {
    const SoluteElements elements{first_, count_,
                                  find_feature_property(Process::mass, "PORO")->standard,
                                  [this](const Field& field) { take(field); }};
    if (std::optional<Column> restated =
            solute_values(draft_, known.quantity, species.value_or(0), elements)) {
      std::vector<double> values = std::move(restated->changeable());
      values.resize(count_, missing);
      return values;
    }
    std::vector<double> values =
        values_of(draft_.find(known.quantity, "", Location::elements, species),
                  shared_unit(known, draft_.header()));
    if (known.quantity != Quantity::conductivity) return values;
    bool has_other_form = false;
    for (const Field& field : draft_.model.fields) {
      if (!is_conductivity_form(field) || field.quantity == Quantity::conductivity ||
          !has_feature_values(field))
        continue;
      has_other_form = true;
      take(field);
    }
    return has_other_form ? feature_conductivities(draft_) : values;
  }

  void gather_properties(Process process, std::optional<Index> species) {
    for (const FeatureProperty& known : feature_properties()) {
      if (known.process != process) continue;
      std::vector<double> values =
          values_of(native_field(feature_field_name(process, known.id), species),
                    Unit(std::string(known.unit)));
      const std::vector<double> porous = known.quantity == Quantity::native
                                             ? std::vector<double>()
                                             : porous_values(known, species);
      bool is_defaulted = false;
      for (std::size_t f = 0; f < count_; ++f) {
        if (!porous.empty() && std::isnan(values[f])) {
          values[f] = porous[f];
        } else if (known.quantity == Quantity::reaction_rate && !std::isnan(porous[f])) {
          // A decay of the species acts in a pipe too, beside the pipe's own rate.
          values[f] += porous[f];
        }
        if ((draft_.same_mesh && !draft_.is_new(process, species.value_or(0))) ||
            !std::isnan(values[f]) || features.elements[f].law != FeatureLaw::darcy)
          continue;
        values[f] = known.standard;
        is_defaulted = true;
      }
      if (is_defaulted && known.standard > 0 && matters(known)) {
        const std::string_view subject =
            known.quantity == Quantity::native ? known.name : name(known.quantity);
        draft_.report(Effect::defaulted, Topic::physics,
                      text::concat(subject, " of discrete features"),
                      text::rounded(known.standard) + ", in metres and days");
      }
      if (has_values(values))
        features.properties.push_back({process, std::string(known.id), species, std::move(values)});
    }
    const std::string prefix = feature_field_name(process, "");
    for (const Field& field : draft_.model.fields) {
      if (field.quantity != Quantity::native || field.on != Location::elements ||
          field.species != species || !field.name.starts_with(prefix))
        continue;
      features.properties.push_back(
          {process, draft_.safe_name(field.name.substr(prefix.size()), "", "field"), species,
           values_of(&field, Unit())});
    }
  }

  bool matters(const FeatureProperty& known) const {
    if (known.quantity == Quantity::specific_yield) return draft_.header().unconfined;
    return known.quantity != Quantity::specific_storage ||
           draft_.header().time_mode == TimeMode::transient;
  }

  bool has_feature_values(const Field& field) const {
    return field.on == Location::elements &&
           has_values(field.values().subspan(first_ * field.components));
  }

  void report_other_values() const {
    for (const Field& field : draft_.model.fields) {
      if (taken_.contains(&field) || !has_feature_values(field)) continue;
      draft_.report(Effect::dropped,
                    field.quantity == Quantity::user ? Topic::results : Topic::physics,
                    "field " + draft_.model.label(field) + " on discrete features",
                    "they have no such property");
    }
  }

  const Draft& draft_;
  std::size_t first_;
  std::size_t count_;
  std::set<const Field*> taken_;
};

void write_fractures(text::Output& out, const Draft& draft, FractureRows rows,
                     const Features& features) {
  const std::vector<int>& numbers = draft.layout.fracture_numbers;
  for (std::size_t f = 0; f < std::min(numbers.size(), rows.elements.size()); ++f)
    rows.elements[f].number = numbers[f];
  write_row(out, [&](Row& row) { describe_fractures(row, rows); });
  out << features.groups.size() << '\n';
  for (const Features::Group& group : features.groups) {
    write_named_list(out, group.name, group.members, digit_count(features.elements.size()));
  }
}

}  // namespace

void draft_features(Draft& draft) {
  if (draft.model.mesh.element_count() == draft.header().elements && draft.header().dual_nodes == 0)
    return;
  const auto features =
      std::make_shared<const Features>(std::move(FeatureGatherer(draft).features));
  // The manual shows DFE by example, and leaves parts of FRACTURES open. So that statement is
  // written only in the way in which it was read.
  if (draft.same_mesh && draft.layout.fracture_base) {
    if (std::optional<FractureRows> rows =
            fractures_from(*features, draft.header(), *draft.layout.fracture_base)) {
      return draft.add(Keyword::fractures, [&draft, features, rows](text::Output& out) {
        write_fractures(out, draft, *rows, *features);
      });
    }
  }
  draft.add(Keyword::dfe,
            [&draft, features](text::Output& out) { write_dfe(out, draft, *features); });
}

}  // namespace gwio::feflow
