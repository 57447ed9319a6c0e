#include "formats/flow123d/deck/parts.hpp"
#include "formats/flow123d/files/materials.hpp"
#include "model/traits.hpp"
#include "model/values.hpp"
#include "ops/data/conductivity_forms.hpp"
#include "ops/data/element_values.hpp"
#include "ops/data/tensors.hpp"
#include "text/hash.hpp"

#include <bit>

namespace gwio::flow123d {
namespace {

// The fewest numbers that give the tensor in an element of that dimension.
MaterialConductivity shortest_form(const std::array<double, 6>& values, unsigned spanned,
                                   int sign) {
  const auto is_zero = [](double value) { return value == 0; };
  const bool is_diagonal = std::all_of(values.begin() + spanned, values.end(), is_zero);
  const unsigned count = is_diagonal ? spanned : spanned * (spanned + 1) / 2;
  return {sign * static_cast<int>(10 * spanned + count), values};
}

// Flow123d inverts a tensor before it takes the part that lies in the element.
MaterialConductivity projected(const Tensor& global, const Mesh& mesh, Index e) {
  const unsigned spanned = dimension(mesh.types[e]);
  const int scalar = static_cast<int>(10 * spanned + 1);
  if (ops::is_isotropic(global)) return {scalar, {global[0]}};
  if (spanned == 3) return shortest_form(global, 3, 1);
  Tensor local = ops::in_axes(global, ops::axes_of(mesh, e));
  const auto eliminate = [](double kept, double a, double b, double pivot) {
    return pivot == 0 ? kept : kept - a * b / pivot;
  };
  double xx = eliminate(local[0], local[4], local[4], local[2]);
  const double yy = eliminate(local[1], local[5], local[5], local[2]);
  const double xy = eliminate(local[3], local[4], local[5], local[2]);
  const double noise = 1e-14 * std::abs(xx);
  if (spanned == 2 && (std::abs(xx - yy) > noise || std::abs(xy) > noise)) {
    return shortest_form({xx, yy, xy}, 2, 1);
  }
  if (spanned == 1) xx = eliminate(xx, xy, xy, yy);
  // Rounding must not give each element a material of its own.
  for (unsigned axis = 0; axis < 3; ++axis) {
    if (std::abs(xx - global[axis]) <= noise) return {scalar, {global[axis]}};
  }
  return {scalar, {xx}};
}

// A material's conductivity for each element, in the form that the model has if the file has it.
class MaterialForms {
 public:
  explicit MaterialForms(Cells& cells) : model_(cells.model) {
    bool needs_tensors = false;
    for (const Quantity form : cells.take_conductivities()) {
      is_shaped_ |= role_of(form) == QuantityRole::anisotropy;
      needs_tensors |= form != Quantity::conductivity && form != Quantity::resistivity;
    }
    if (needs_tensors) tensors_.emplace(model_);
  }

  MaterialConductivity of(Index e) const {
    const auto spanned = static_cast<int>(model_.mesh.element(e).size() - 1);
    if (!is_shaped_ && scalar_.has(e)) return {10 * spanned + 1, {scalar_(e)}};
    if (!is_shaped_ && inverse_.has(e)) return {-10 * spanned - 1, {inverse_(e)}};
    for (const int sign : {1, -1}) {
      const ops::ElementValues& given = spanned == 3 ? solid_[sign < 0] : flat_[sign < 0];
      if (spanned < 2 || scalar_.has(e) || !given.has(e)) continue;
      std::array<double, 6> values{};
      for (unsigned k = 0; k < (spanned == 3 ? 6U : 3U); ++k) values[k] = given(e, k);
      return shortest_form(values, static_cast<unsigned>(spanned), sign);
    }
    const Tensor tensor = tensors_ ? tensors_->of(e) : Tensor{missing};
    if (std::isnan(tensor[0])) return {10 * spanned + 1, {missing}};
    return projected(tensor, model_.mesh, e);
  }

 private:
  const Model& model_;
  ops::ElementValues scalar_{model_, Quantity::conductivity};
  ops::ElementValues inverse_{model_, Quantity::resistivity};
  std::array<ops::ElementValues, 2> solid_{
      {{model_, Quantity::conductivity_tensor}, {model_, Quantity::resistivity_tensor}}};
  std::array<ops::ElementValues, 2> flat_{{{model_, Quantity::local_conductivity_tensor},
                                           {model_, Quantity::local_resistivity_tensor}}};
  std::optional<ops::ConductivityForms> tensors_;
  bool is_shaped_ = false;
};

class MaterialWriter {
 public:
  MaterialWriter(Cells& cells, text::Output& out)
      : cells_(cells),
        physics_(cells.model.physics),
        out_(out),
        forms_(cells),
        leftovers_(cells.model.native.find<MaterialLeftovers>()) {
    if (leftovers_ != nullptr) cells.job.carried(*leftovers_);
    take_columns();
    split_regions();
  }

  bool write() {
    write_heading(out_, section::materials);
    write_rows(section::materials, 1, [&](Index e, Index, std::vector<double>& row) {
      const MaterialConductivity form = forms_.of(e);
      row.push_back(form.type);
      row.insert(row.end(), form.values.begin(), form.values.begin() + form.count());
      if (std::isnan(row[1])) row[1] = fallback::conductivity;
    });
    write_single(section::storativity, storativity_);
    write_rows(section::geometry, sizes_.empty() ? 0 : 1,
               [&](Index e, Index, std::vector<double>& row) {
                 const unsigned spanned = dimension(cells_.model.mesh.types[e]);
                 if (spanned < 3 && !std::isnan(sizes_[e]))
                   row = {static_cast<double>(spanned), sizes_[e]};
               });
    write_rows(
        section::sorption, sorption_.size() / 3, [&](Index e, Index s, std::vector<double>& row) {
          const double type = sorption_[3 * s][e];
          row = {static_cast<double>(s), type, sorption_[3 * s + 1][e], sorption_[3 * s + 2][e]};
          // Flow123d 1.6.7 crashes unless each material has a row for each substance.
          if (type == static_cast<double>(Isotherm::none))
            row = {row[0], static_cast<double>(Isotherm::linear), 0, 0};
          if (row[1] == static_cast<double>(Isotherm::linear)) row.pop_back();
        });
    write_single(section::fraction, fraction_);
    write_rows(section::porosity, porosities_[0].empty() ? 0 : 1,
               [&](Index e, Index, std::vector<double>& row) {
                 if (std::isnan(porosities_[0][e])) return;
                 for (const Column& column : porosities_) row.push_back(column[e]);
               });
    write_reactions();
    for (std::size_t i = 0; leftovers_ != nullptr && i < leftovers_->sections.size(); ++i) {
      const Section& other = leftovers_->sections[i];
      const SectionKind* kind = find_section_kind(other.name);
      if (kind == nullptr || kind->format != Format::mtr) write_section(cells_.job, out_, other);
    }
    return has_split_;
  }

 private:
  struct Material {
    Id number = 0;
    Index element = 0;  // Any that has it.
  };

  Column filled(Quantity quantity, std::optional<Index> species, double otherwise,
                bool needed = true) {
    Column values = cells_.column(quantity, species);
    if (needed) cells_.fill(values, quantity, otherwise);
    return values;
  }

  void take_columns() {
    storativity_ =
        filled(Quantity::specific_storage, {}, fallback::storativity, physics_.transient_flow);
    sizes_ = cells_.column(Quantity::cross_section);
    const bool transport = cells_.has_transport();
    porosities_.push_back(filled(Quantity::porosity, 0, fallback::porosity, transport));
    if (transport && physics_.dual_porosity) {
      porosities_.push_back(filled(Quantity::immobile_porosity, 0, 0));
      if (physics_.sorption) fraction_ = filled(Quantity::sorption_fraction, 0, 1);
    }
    for (Index s = 0; s < cells_.species_count(); ++s) {
      if (physics_.dual_porosity) porosities_.push_back(filled(Quantity::exchange_rate, s, 0));
      for (const Quantity quantity : {Quantity::sorption_isotherm, Quantity::sorption_coefficient,
                                      Quantity::sorption_parameter}) {
        if (physics_.sorption) sorption_.push_back(cells_.column(quantity, s));
      }
    }
    for (const Column* column : {&storativity_, &sizes_, &fraction_}) columns_.push_back(column);
    for (const Column& column : porosities_) columns_.push_back(&column);
    for (const Column& column : sorption_) columns_.push_back(&column);
    std::erase_if(columns_, [](const Column* column) { return column->empty(); });
  }

  void describe(Index e, std::vector<std::uint64_t>& bits) {
    const MaterialConductivity form = forms_.of(e);
    lacks_conductivity_ |= std::isnan(form.values[0]);
    bits.assign(1, static_cast<std::uint64_t>(form.type));
    const auto add = [&](double value) {
      bits.push_back(std::bit_cast<std::uint64_t>(std::isnan(value) ? missing : value));
    };
    for (unsigned k = 0; k < form.count(); ++k) add(form.values[k]);
    for (const Column* column : columns_) add((*column)[e]);
  }

  // For each member, the position of the first member with the same values.
  std::vector<Index> first_alike(std::span<const Index> members) {
    std::vector<Index> first(members.size());
    std::vector<std::pair<std::uint32_t, Index>> slots;
    describe(members[0], previous_);
    for (Index i = 1; i < members.size(); ++i) {
      describe(members[i], current_);
      if (current_ == previous_) {
        first[i] = first[i - 1];
        continue;
      }
      if (slots.empty()) {
        text::resize_large(slots, std::bit_ceil(2 * members.size()), {0, no_index});
        find_or_add(slots, members, 0, previous_);
      }
      first[i] = find_or_add(slots, members, i, current_);
      std::swap(previous_, current_);
    }
    return first;
  }

  Index find_or_add(std::vector<std::pair<std::uint32_t, Index>>& slots,
                    std::span<const Index> members, Index position,
                    const std::vector<std::uint64_t>& bits) {
    text::Hash mixed;
    for (const std::uint64_t word : bits) mixed.add(word);
    const std::uint64_t hash = mixed.value();
    const auto check = static_cast<std::uint32_t>(hash >> 32U);
    for (std::size_t at = hash;; ++at) {
      auto& slot = slots[at & (slots.size() - 1)];
      if (slot.second == no_index) return (slot = {check, position}).second;
      if (slot.first != check) continue;
      describe(members[slot.second], other_);
      if (other_ == bits) return slot.second;
    }
  }

  void split_regions() {
    Id least_free = 1;
    for (std::size_t i = 0; leftovers_ != nullptr && i < leftovers_->sections.size(); ++i) {
      for (const Id id : leftovers_->sections[i].rows.ids)
        least_free = std::max(least_free, id + 1);
    }
    text::reserve_large(materials_, cells_.regions.size());
    for (const Region& region : cells_.regions) {
      const std::span<const Index> members = region.elements;
      if (members.empty()) continue;
      materials_.push_back({region.number, members[0]});
      lacks_conductivity_ |= std::isnan(forms_.of(members[0]).values[0]);
      if (members.size() == 1) continue;
      const std::vector<Index> first = first_alike(members);
      const std::size_t before = materials_.size();
      for (Index i = 1; i < members.size(); ++i) {
        if (first[i] == i) materials_.push_back({cells_.fresh_number(least_free), members[i]});
        cells_.tags[members[i]] = first[i] == i ? static_cast<int>(materials_.back().number)
                                                : cells_.tags[members[first[i]]];
      }
      if (materials_.size() == before) continue;
      has_split_ = true;
      cells_.report(Effect::approximated, "set " + region.label(),
                    "a material has one value of each kind, so it is split into several",
                    Topic::mesh);
    }
    if (lacks_conductivity_) {
      cells_.report(Effect::defaulted, "conductivity", "it is 1 where the model gives none");
    }
  }

  const Section* leftovers_of(const SectionKind& kind) const {
    for (std::size_t i = 0; leftovers_ != nullptr && i < leftovers_->sections.size(); ++i) {
      if (leftovers_->sections[i].name == kind.name) return &leftovers_->sections[i];
    }
    return nullptr;
  }

  static void put_row(text::Buffer& line, Id id, std::span<const double> own, const Table& kept,
                      std::optional<std::size_t> row) {
    line << id;
    for (const double value : own) line << ' ' << value;
    for (std::size_t k = own.size(); row && k < kept[*row].size(); ++k) {
      if (!std::isnan(kept[*row][k])) line << ' ' << kept[*row][k];
    }
    end_row(line, row ? kept.text(*row) : "");
  }

  // `make(element, k, row)` gives the numbers of a material's k-th row, or none.
  template <class Make>
  void write_rows(const SectionKind& kind, std::size_t rows_each, Make make) {
    const Section* found = leftovers_of(kind);
    if (found == nullptr && rows_each == 0) return;
    static const Section nothing;
    const Section& kept = found != nullptr ? *found : nothing;
    std::map<std::pair<Id, double>, std::size_t> kept_rows;
    for (std::size_t row = 0; row < kept.rows.size(); ++row) {
      const bool by_substance = &kind == &section::sorption;
      if (by_substance && (kept.rows[row].size() < 2 || std::isnan(kept.rows[row][0]))) continue;
      kept_rows[{kept.rows.ids[row], by_substance ? kept.rows[row][0] : 0}] = row;
    }
    std::vector<std::optional<std::size_t>> partner(
        kept_rows.empty() ? 0 : materials_.size() * rows_each);
    std::vector<bool> alone(kept.rows.size(), true);
    std::vector<double> numbers;
    for (std::size_t i = 0; i < partner.size(); ++i) {
      const Material& material = materials_[i / rows_each];
      const auto known = kept_rows.find({material.number, static_cast<double>(i % rows_each)});
      numbers.clear();
      if (known != kept_rows.end())
        make(material.element, static_cast<Index>(i % rows_each), numbers);
      if (!numbers.empty()) alone[*(partner[i] = known->second)] = false;
    }
    drop_stale(kept, alone);
    out_ << '$' << kind.name << (kept.remark.empty() ? "" : " ") << kept.remark << '\n';
    if (kind.counted)
      out_ << materials_.size() + std::count(alone.begin(), alone.end(), true) << '\n';
    out_.pieces(materials_.size() * rows_each, [&](text::Buffer& line, std::size_t begin,
                                                   std::size_t end) {
      std::vector<double> own;
      for (std::size_t i = begin; i < end; ++i) {
        const Material& material = materials_[i / rows_each];
        own.clear();
        make(material.element, static_cast<Index>(i % rows_each), own);
        if (own.empty()) continue;
        put_row(line, material.number, own, kept.rows, partner.empty() ? std::nullopt : partner[i]);
      }
    });
    for (std::size_t row = 0; row < alone.size(); ++row) {
      if (alone[row]) put_row(out_, kept.rows.ids[row], {}, kept.rows, row);
    }
    end_section(out_, kind.name);
  }

  // The rest of a row is of no use once the Model has lost its start.
  void drop_stale(const Section& kept, std::vector<bool>& alone) {
    for (std::size_t row = 0; row < alone.size(); ++row) {
      const std::span<const double> values = kept.rows[row];
      if (!alone[row] || !has_gaps(values)) continue;
      alone[row] = false;
      cells_.report(Effect::dropped, "text and unused columns in $" + kept.name,
                    "the model no longer has the rest of their rows", Topic::settings);
    }
  }

  void write_single(const SectionKind& kind, const Column& column) {
    write_rows(kind, column.empty() ? 0 : 1, [&](Index e, Index, std::vector<double>& row) {
      if (!std::isnan(column[e])) row.push_back(column[e]);
    });
  }

  void write_reactions() {
    const Section* kept = leftovers_of(section::reactions);
    const bool in_force = cells_.has_transport() && has_production(cells_.model);
    if (kept == nullptr && !in_force) return;
    begin_section(out_, section::reactions, 0);
    const std::vector<Species>& species = cells_.model.species;
    std::vector<bool> written(species.size());
    const std::size_t count = kept == nullptr ? 0 : kept->rows.size();
    for (std::size_t row = 0; row < count; ++row) {
      const std::span<const double> values = kept->rows[row];
      const bool was_taken = values.size() > 1 && std::isnan(values[1]);
      const bool has_species =
          was_taken && values[0] >= 0 && values[0] < static_cast<double>(species.size());
      if (in_force && has_species) {
        const auto s = static_cast<std::size_t>(values[0]);
        put_row(out_, 0, std::array{values[0], written[s] ? 0 : species[s].production}, kept->rows,
                row);
        written[s] = true;
      } else if (!in_force && !was_taken) {
        put_row(out_, kept->rows.ids[row], {}, kept->rows, row);
      } else {
        cells_.report(Effect::dropped, "rows of $Reactions", "they do not fit the model's species",
                      Topic::settings);
      }
    }
    for (std::size_t s = 0; in_force && s < species.size(); ++s) {
      if (!written[s] && species[s].production != 0)
        out_ << "0 " << s << ' ' << species[s].production << '\n';
    }
    end_section(out_, section::reactions.name);
  }

  Cells& cells_;
  const Physics& physics_;
  text::Output& out_;
  MaterialForms forms_;
  const MaterialLeftovers* leftovers_;
  Column storativity_;
  Column sizes_;
  Column fraction_;
  std::vector<Column> porosities_;  // The columns of $DualPorosity.
  std::vector<Column> sorption_;    // The type and two coefficients of each species.
  std::vector<const Column*> columns_;
  std::vector<Material> materials_;
  std::vector<std::uint64_t> previous_;
  std::vector<std::uint64_t> current_;
  std::vector<std::uint64_t> other_;
  bool lacks_conductivity_ = false;
  bool has_split_ = false;
};

}  // namespace

bool write_materials(Cells& cells, text::Output& out) { return MaterialWriter(cells, out).write(); }

}  // namespace gwio::flow123d
