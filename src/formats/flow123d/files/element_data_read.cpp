#include "formats/flow123d/deck/parts.hpp"
#include "formats/flow123d/files/element_data.hpp"

namespace gwio::flow123d {
namespace {

// Until 2011 a row of concentrations began with an id of its own. Nothing in the file says so,
// and rows may have more values than substances.
bool has_two_ids(const Deck& deck, const ReadTable& table, std::size_t values) {
  const Table& rows = table.rows;
  if (!table.second_column_is_whole) return false;
  std::vector<bool> seen(deck.model.mesh.element_count());
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (rows[row].size() <= values) return false;
    const Index element = deck.elements.find(static_cast<Id>(rows[row][0]));
    if (element == no_index || seen[element]) {
      // Taking a column of ids for concentrations would be far worse than a refusal.
      constexpr std::size_t surely_ids = 8;
      if (row < surely_ids) return false;
      table.at(row, 1).expected("the id of a further element of the mesh",
                                "the rows before this one have the older layout with two ids");
    }
    seen[element] = true;
  }
  return true;
}

}  // namespace

std::vector<std::pair<Quantity, std::optional<Index>>> data_columns(const SectionKind& kind,
                                                                    std::size_t species) {
  if (&kind == &section::sources) return {{Quantity::water_source, {}}};
  if (&kind == &section::pressure) return {{Quantity::initial_pressure_head, {}}};
  std::vector<std::pair<Quantity, std::optional<Index>>> columns;
  for (Index s = 0; s < species; ++s) {
    if (&kind == &section::concentrations) {
      columns.emplace_back(Quantity::initial_concentration, s);
      continue;
    }
    columns.emplace_back(Quantity::concentration_source, s);
    columns.emplace_back(Quantity::source_exchange_rate, s);
    columns.emplace_back(Quantity::source_concentration, s);
  }
  return columns;
}

void read_element_data(Deck& deck, const text::Source& source, const SectionKind& kind) {
  Model& model = deck.model;
  const ReadTable table = read_table(deck.job, require_section(deck.job, source, kind), kind);
  const Table& rows = table.rows;
  std::vector<Field> fields;
  for (const auto& [quantity, species] : data_columns(kind, model.species.size())) {
    fields.push_back(deck.make_field(quantity, species, 0));
  }
  const std::size_t skipped =
      &kind == &section::concentrations && has_two_ids(deck, table, fields.size()) ? 1 : 0;
  std::vector<bool> given(model.mesh.element_count());
  Section surplus{std::string(kind.name)};
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const Id id = skipped == 0 ? rows.ids[row] : static_cast<Id>(rows[row][0]);
    const Index element = deck.elements.find(id);
    if (element == no_index) table.at(row).expected("the id of an element of the mesh");
    if (given[element]) table.at(row).expected("each element once");
    given[element] = true;
    for (std::size_t k = 0; k < fields.size(); ++k) {
      fields[k].data[element] = table.number(row, skipped + 1 + k, fields[k].name);
    }
    const std::span<const double> rest = rows[row].subspan(skipped + fields.size());
    if (!rest.empty() || !rows.text(row).empty()) surplus.rows.add(id, rest, rows.text(row));
  }
  const bool is_initial = &kind == &section::pressure || &kind == &section::concentrations;
  if (is_initial && rows.size() < given.size()) {
    const std::vector<bool> computed = computed_elements(model);
    std::size_t left_out = 0;
    for (std::size_t e = 0; e < given.size(); ++e) left_out += computed[e] && !given[e] ? 1 : 0;
    if (left_out > 0) {
      source.warn(table.place.name.data(),
                  "there is no row for " + text::counted(left_out, "element") + "; the value is 0");
    }
  }
  for (Field& field : fields) model.fields.push_back(std::move(field));
  if (surplus.rows.size() > 0)
    model.native.get<RowLeftovers>().surplus.push_back(std::move(surplus));
}

}  // namespace gwio::flow123d
