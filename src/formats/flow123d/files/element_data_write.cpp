#include "formats/flow123d/deck/parts.hpp"
#include "formats/flow123d/files/element_data.hpp"

#include <cmath>

namespace gwio::flow123d {

bool has_element_data(const Cells& cells, const SectionKind& kind) {
  const Model& model = cells.model;
  const auto has = [&](Quantity quantity) {
    return std::any_of(model.fields.begin(), model.fields.end(), [&](const Field& field) {
      return field.quantity == quantity && field.on == Location::elements;
    });
  };
  if (&kind == &section::sources) return has(Quantity::water_source) || has(Quantity::recharge);
  if (&kind == &section::pressure) {
    return has(Quantity::initial_pressure_head) || has(Quantity::initial_head);
  }
  if (!cells.has_transport()) return false;
  if (&kind == &section::concentrations) return has(Quantity::initial_concentration);
  return has(Quantity::concentration_source) || has(Quantity::source_exchange_rate) ||
         (has(Quantity::mass_source) && !model.physics.split_sources);
}

void write_element_data(Cells& cells, text::Output& out, const SectionKind& kind) {
  const bool is_initial = &kind == &section::pressure || &kind == &section::concentrations;
  std::vector<Column> columns;
  for (const auto& [quantity, species] : data_columns(kind, cells.species_count())) {
    columns.push_back(cells.column(quantity, species));
    if (is_initial) cells.fill(columns.back(), quantity, 0);
  }
  const RowEnds ends(cells.model, kind.name);
  const std::vector<bool>& computed = cells.computed;
  begin_section(out, kind,
                static_cast<std::size_t>(std::count(computed.begin(), computed.end(), true)));
  out.rows(computed.size(), [&](text::Buffer& line, std::size_t e) {
    if (!computed[e]) return;
    const Id id = cells.model.mesh.element_ids[e];
    const bool has_more = ends.has(id);
    line << id;
    for (const Column& column : columns) {
      const double value = column.empty() || std::isnan(column[e]) ? 0 : column[e];
      // Before surplus values, a whole number could pass for the second id of the older layout.
      if (has_more) {
        line << ' ' << text::Scientific{value};
      } else {
        line << ' ' << value;
      }
    }
    ends.write(line, id);
  });
  end_section(out, kind.name);
}

void write_element_data_file(io::WriteJob& job) {
  if (write_table_file(job)) return;
  Cells cells(job, Generation::ini);
  bool any = false;
  for (const SectionKind* kind : {&section::sources, &section::pressure, &section::concentrations,
                                  &section::substance_sources}) {
    if (!has_element_data(cells, *kind)) continue;
    write_element_data(cells, job.output(), *kind);
    any = true;
  }
  if (!any) throw UnsupportedError("the model has no sources or initial values on its elements");
}

}  // namespace gwio::flow123d
