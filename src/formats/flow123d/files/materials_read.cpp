#include "formats/flow123d/deck/parts.hpp"
#include "formats/flow123d/files/materials.hpp"
#include "model/values.hpp"

#include <cmath>
#include <deque>
#include <utility>

namespace gwio::flow123d {
namespace {

class MaterialReader {
 public:
  MaterialReader(Deck& deck, const text::Source& source, bool reactions)
      : deck_(deck),
        model_(deck.model),
        source_(source),
        reactions_(reactions),
        species_(static_cast<Index>(model_.species.size())) {
    text::reserve_large(regions_, model_.sets.size());
    for (const Set& set : model_.sets) {
      if (set.role != SetRole::region || set.items.indices.empty()) continue;
      append_id(numbers_, regions_.size(), set.number.value_or(0));
      regions_.emplace_back(set.items.indices);
    }
    by_number_ = IdIndex(numbers_, regions_.size());
    next_region_.assign(regions_.size(), no_index);
    for (Index r = 0; by_number_.first_duplicate() && r < regions_.size(); ++r) {
      const Index first = by_number_.find(numbers_[r]);
      if (first != r) next_region_[r] = std::exchange(next_region_[first], r);
    }
  }

  void read() {
    std::vector<const SectionKind*> seen;
    for (const SectionPlace& place : find_sections(source_)) {
      const SectionKind* kind = find_section_kind(place.name);
      if (kind == nullptr || kind->format != Format::mtr) {
        leftovers_.sections.push_back(read_section(deck_.job, place));
      } else if (std::find(seen.begin(), seen.end(), kind) != seen.end()) {
        deck_.job.skip(source_, place.name.data(), Topic::settings,
                       text::concat("a second section $", kind->name), "Flow123d reads the first");
      } else {
        seen.push_back(kind);
        take_section(read_table(deck_.job, place, *kind), *kind);
      }
    }
    if (std::find(seen.begin(), seen.end(), &section::materials) == seen.end()) {
      require_section(deck_.job, source_, section::materials);
    }
    const auto materials =
        static_cast<std::size_t>(std::count(next_region_.begin(), next_region_.end(), no_index));
    if (model_.physics.sorption && sorption_rows_ < materials * species_) {
      deck_.trap(source_, nullptr,
                 "Flow123d 1.6.7 crashes unless $Sorption has a row for each material and "
                 "substance; give 'MATERIAL SUBSTANCE 1 0' where nothing sorbs");
    }
    fill_defaults();
    for (Field& made : fields_) model_.fields.push_back(std::move(made));
    model_.native.get<MaterialLeftovers>() = std::move(leftovers_);
    separate_storage_coefficients(deck_);
  }

 private:
  // Of the rows for one material, and one substance, the last holds.
  std::vector<bool> overruled_rows(const ReadTable& table, const SectionKind& kind) const {
    std::vector<bool> overruled(table.rows.size());
    const bool by_substance = &kind == &section::sorption;
    if (&kind == &section::materials || &kind == &section::reactions) return overruled;
    if (by_substance && !model_.physics.sorption) return overruled;
    const std::size_t rows_each = by_substance ? species_ : 1;
    std::vector<bool> given(regions_.size() * rows_each);
    std::optional<std::size_t> first;
    for (std::size_t row = overruled.size(); row-- > 0;) {
      const Index region = by_number_.find(table.rows.ids[row]);
      if (region == no_index || (by_substance && table.rows[row].size() < 2)) continue;
      const Id substance = by_substance ? table.whole(row, 1, "a substance number") : 0;
      if (substance < 0 || std::cmp_greater_equal(substance, rows_each)) continue;
      const std::size_t slot = region * rows_each + static_cast<std::size_t>(substance);
      if (given[slot]) first = row;
      overruled[row] = given[slot];
      given[slot] = true;
    }
    if (first)
      table.at(*first).warn("the material is given again later; only the last row is read");
    return overruled;
  }

  void take_section(const ReadTable& table, const SectionKind& kind) {
    table_ = &table;
    Section rest{std::string(kind.name), source_.text(table.place.remark)};
    std::vector<bool> given(regions_.size());
    const std::vector<bool> overruled = overruled_rows(table, kind);
    std::vector<double> values;
    for (row_ = 0; row_ < table.rows.size(); ++row_) {
      if (overruled[row_]) continue;
      region_ = by_number_.find(table.rows.ids[row_]);
      std::size_t taken = 0;
      row_is_in_force_ = false;
      if (&kind == &section::reactions) {
        taken = take_reaction();
      } else if (region_ != no_index) {
        if (given[region_] && &kind == &section::materials) {
          table.at(row_).expected("each material once");
        }
        given[region_] = true;
        taken = take_row(kind);
      } else if (&kind == &section::materials) {
        read_conductivity(table, row_);
      }
      const std::span<const double> row = table.rows[row_];
      const std::string_view remark = table.rows.text(row_);
      if ((taken > 0 || row_is_in_force_) && taken == row.size() && remark.empty()) continue;
      values.assign(row.begin(), row.end());
      // The substance says which row of the Model's the rest belongs to.
      const bool by_substance = &kind == &section::sorption || &kind == &section::reactions;
      for (std::size_t k = by_substance ? 1 : 0; k < taken; ++k) values[k] = missing;
      rest.rows.add(table.rows.ids[row_], values, remark);
    }
    for (Index r = 0; &kind == &section::materials && r < regions_.size(); ++r) {
      const Id number = numbers_[r];
      if (given[by_number_.find(number)]) continue;
      source_.fail(
          table.place.name.data() - 1,
          text::concat("expected material ", number, ", which element ",
                       model_.mesh.element_ids[regions_[r][0]], " has, found no row for it"));
    }
    leftovers_.sections.push_back(std::move(rest));
  }

  // Each of these returns how many numbers of the row the Model now holds.
  std::size_t take_row(const SectionKind& kind) {
    const Physics& physics = model_.physics;
    if (&kind == &section::materials) return take_conductivity();
    if (&kind == &section::geometry) return take_geometry();
    if (&kind == &section::storativity) {
      return take(Quantity::specific_storage, {}, 1, physics.transient_flow);
    }
    if (&kind == &section::sorption) return physics.sorption ? take_sorption() : 0;
    if (&kind == &section::fraction) {
      return physics.sorption && physics.dual_porosity ? take(Quantity::sorption_fraction, {}, 1)
                                                       : 0;
    }
    std::size_t taken = take(Quantity::porosity, {}, 1, physics.mass);
    if (!physics.dual_porosity) return taken;
    taken += take(Quantity::immobile_porosity, {}, 2);
    for (Index s = 0; s < species_; ++s) taken += take(Quantity::exchange_rate, s, 3 + s);
    return taken;
  }

  // Templates leave words such as `s` in place of numbers, which Flow123d reads as 0.
  std::size_t take(Quantity quantity, std::optional<Index> species, std::size_t column,
                   bool in_force = true) {
    const bool present = column <= table_->rows[row_].size();
    if (!present && !in_force) return 0;
    if (!present) warn_of_placeholder(name(quantity), column);
    const double value = present ? table_->number(row_, column, "a number") : 0;
    assign(quantity, species, {&value, 1});
    row_is_in_force_ = true;
    return present ? 1 : 0;
  }

  void warn_of_placeholder(std::string_view what, std::size_t column) {
    if (std::exchange(warned_in_, table_->first_row) == table_->first_row) return;
    table_->at(row_, std::min(column, table_->rows[row_].size() + 1))
        .warn(text::concat("no number is given for the ", what, ", so it is 0, as in Flow123d"));
  }

  std::size_t take_conductivity() {
    MaterialConductivity given = read_conductivity(*table_, row_);
    for (Index r = region_; r != no_index; r = next_region_[r]) {
      const unsigned actual = dimension_of(r);
      if (actual == given.dimension() || actual == 0) continue;
      const std::string fault =
          text::concat("a material for dimension ", actual, ", found type ", given.type);
      if (given.count() > 1) table_->at(row_, 1).fail("expected " + fault);
      if (!std::exchange(warned_of_dimension_, true)) table_->at(row_, 1).warn("expected " + fault);
    }
    const Quantity quantity = given.quantity();
    assign(quantity, {}, std::span(given.values).first(component_count(quantity)));
    return 1 + given.count();
  }

  std::size_t take_geometry() {
    const unsigned actual = dimension_of(region_);
    if (actual == 3 && next_region_[region_] == no_index) return 0;
    const Id stated = table_->whole(row_, 1, "a dimension");
    const double size = table_->number(row_, 2, "a thickness or a cross-section");
    bool fits = false;
    for (Index r = region_; r != no_index; r = next_region_[r]) fits |= dimension_of(r) == stated;
    if (!fits) table_->at(row_, 1).expected(text::concat("the material's dimension, ", actual));
    assign(Quantity::cross_section, {}, {&size, 1});
    return 2;
  }

  std::size_t take_sorption() {
    if (table_->rows[row_].size() < 2) {
      warn_of_placeholder("sorption", 2);
      return 0;
    }
    const Id substance = table_->whole(row_, 1, "a substance number");
    if (substance < 0 || substance >= species_) return 0;
    const Id type = table_->whole(row_, 2, "a type of sorption");
    if (type < 0 || type > static_cast<Id>(Isotherm::langmuir)) {
      table_->at(row_, 2).expected("a type of sorption: 1, 2 or 3");
    }
    const auto isotherm = static_cast<Isotherm>(type);
    ++sorption_rows_;
    const std::span<const double> row = table_->rows[row_];
    if (isotherm == Isotherm::none) return row.size();
    // That is how a row says that nothing sorbs.
    if (isotherm == Isotherm::linear && row.size() > 2 && row[2] == 0) return 3;
    if (isotherm == Isotherm::linear && row.size() == 2) {
      warn_of_placeholder(name(Quantity::sorption_coefficient), 3);
      return 2;
    }
    const auto s = static_cast<Index>(substance);
    std::size_t taken = 1 + take(Quantity::sorption_isotherm, s, 2);
    taken += take(Quantity::sorption_coefficient, s, 3);
    return isotherm == Isotherm::linear ? taken : taken + take(Quantity::sorption_parameter, s, 4);
  }

  std::size_t take_reaction() {
    if (!reactions_) return 0;
    if (table_->rows.ids[row_] != 0) table_->at(row_).expected("the type of reaction 0");
    const Id substance = table_->whole(row_, 1, "a substance number");
    if (substance < 0 || substance >= species_) {
      table_->at(row_, 1).expected(text::concat("a substance number from 0 to ", species_ - 1));
    }
    const double rate = table_->number(row_, 2, "a rate");
    if (rate == -1) {
      source_.warn(table_->place.name.data(),
                   "the rate -1 is taken as it stands; Flow123d of 2010 gave it another meaning");
    }
    model_.species[static_cast<Index>(substance)].production += rate;
    return 2;
  }

  unsigned dimension_of(Index region) const {
    return dimension(model_.mesh.types[regions_[region][0]]);
  }

  Field& field(Quantity quantity, std::optional<Index> species) {
    const std::pair key{quantity, species};
    if (last_ != nullptr && std::pair{last_->quantity, last_->species} == key) return *last_;
    Field*& known = by_quantity_[key];
    if (known == nullptr) known = &fields_.emplace_back(deck_.make_field(quantity, species));
    return *(last_ = known);
  }

  void assign(Quantity quantity, std::optional<Index> species, std::span<const double> values) {
    double* data = field(quantity, species).data.data();
    for (Index r = region_; r != no_index; r = next_region_[r]) {
      if (quantity == Quantity::cross_section && dimension_of(r) == 3) continue;
      for (const Index e : regions_[r]) {
        for (std::size_t k = 0; k < values.size(); ++k) data[e * values.size() + k] = values[k];
      }
    }
  }

  void fill_defaults() {
    const auto fill = [&](Quantity quantity, std::optional<Index> species, double value) {
      replace_missing(field(quantity, species).data, value);
    };
    const Physics& physics = model_.physics;
    if (physics.transient_flow) fill(Quantity::specific_storage, {}, fallback::storativity);
    if (physics.mass) fill(Quantity::porosity, {}, fallback::porosity);
    if (physics.dual_porosity) fill(Quantity::immobile_porosity, {}, 0);
    if (physics.dual_porosity && physics.sorption) fill(Quantity::sorption_fraction, {}, 1);
    for (Index s = 0; s < species_; ++s) {
      if (physics.dual_porosity) fill(Quantity::exchange_rate, s, 0);
      if (!physics.sorption) continue;
      for (const Quantity quantity : {Quantity::sorption_isotherm, Quantity::sorption_coefficient,
                                      Quantity::sorption_parameter}) {
        fill(quantity, s, 0);
      }
    }
  }

  Deck& deck_;
  Model& model_;
  const text::Source& source_;
  bool reactions_;
  Index species_;
  // These spare each section a pass over the sets, which are large and may be a million.
  std::vector<std::span<const Index>> regions_;
  Ids numbers_;
  IdIndex by_number_;
  std::vector<Index> next_region_;  // With the same number, in another dimension.
  std::deque<Field> fields_;
  std::map<std::pair<Quantity, std::optional<Index>>, Field*> by_quantity_;
  Field* last_ = nullptr;
  MaterialLeftovers leftovers_;
  const ReadTable* table_ = nullptr;
  std::size_t row_ = 0;
  std::size_t sorption_rows_ = 0;
  Index region_ = no_index;
  const char* warned_in_ = nullptr;
  bool warned_of_dimension_ = false;
  bool row_is_in_force_ = false;  // Even one without numbers: they count as 0.
};

}  // namespace

Quantity MaterialConductivity::quantity() const {
  if (count() == 1) return type > 0 ? Quantity::conductivity : Quantity::resistivity;
  if (dimension() == 3) {
    return type > 0 ? Quantity::conductivity_tensor : Quantity::resistivity_tensor;
  }
  return type > 0 ? Quantity::local_conductivity_tensor : Quantity::local_resistivity_tensor;
}

MaterialConductivity read_conductivity(const ReadTable& table, std::size_t row) {
  constexpr std::array<Id, 7> types{11, 21, 22, 23, 31, 33, 36};
  const Id type = table.whole(row, 1, "a type of material");
  if (std::find(types.begin(), types.end(), std::abs(type)) == types.end()) {
    table.at(row, 1).expected("a type of material: 11, 21, 22, 23, 31, 33, 36 or their negatives");
  }
  MaterialConductivity conductivity{static_cast<int>(type)};
  for (unsigned k = 0; k < conductivity.count(); ++k) {
    conductivity.values.at(k) = table.number(row, 2 + k, "a conductivity");
  }
  return conductivity;
}

void read_materials(Deck& deck, const text::Source& source, bool reactions) {
  MaterialReader(deck, source, reactions).read();
}

}  // namespace gwio::flow123d
