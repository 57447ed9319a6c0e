#include "formats/gmsh/write/data.hpp"

#include "formats/gmsh/mesh_file.hpp"
#include "formats/gmsh/write/emitter.hpp"
#include "model/values.hpp"

#include <cmath>

namespace gwio::gmsh {
namespace {

void write_data_header(text::Output& out, std::string_view section, const DataHeader& header,
                       unsigned components, std::size_t rows) {
  if (!std::isfinite(header.time))
    throw ModelError("field '" + header.name + "' has a time that is not finite");
  out << '$' << section << '\n'
      << 1 + header.more_strings.size() << "\n\"" << header.name << "\"\n";
  for (const std::string& tag : header.more_strings) out << '"' << tag << "\"\n";
  out << "1\n"
      << header.time << "\n3\n"
      << header.step << '\n'
      << components << '\n'
      << rows << '\n';
}

// Where each row's items start, for data on element nodes that has no mesh.
std::vector<Index> row_starts(const std::vector<Id>& ids) {
  std::vector<Index> starts;
  for (Index i = 0; i < ids.size(); ++i) {
    if (i == 0 || ids[i] != ids[i - 1]) starts.push_back(i);
  }
  starts.push_back(static_cast<Index>(ids.size()));
  return starts;
}

}  // namespace

void DataWriter::full_element_level(const Field& field, std::size_t level,
                                    const DataHeader& header) const {
  const std::span<const double> values = field.values(level);
  // The elements that mark sides come after the model's own.
  const std::vector<double> none(field.components, missing);
  write_data_header(out, "ElementData", header, field.components, full_rows->size());
  out.rows(full_rows->size(), [&](text::Buffer& text, std::size_t i) {
    const ElementRow row = (*full_rows)[i];
    const std::size_t first = std::size_t{row.element} * field.components;
    Emitter(text, binary)
        .integer(row.id)
        .reals(first < values.size() ? values.subspan(first, none.size()) : std::span(none))
        .end_row();
  });
  Emitter(out, binary).end_section("ElementData");
}

void DataWriter::level(const Field& field, std::size_t level, const DataHeader& header) const {
  if (full_rows != nullptr && field.on == Location::elements && field.ids.empty())
    return full_element_level(field, level, header);
  const bool per_node = field.on == Location::element_nodes;
  const std::vector<Index> own_starts = per_node ? row_starts(field.ids) : std::vector<Index>();
  const std::vector<Index>& starts = field.ids.empty() ? mesh.offsets : own_starts;
  const std::size_t row_count = per_node ? starts.size() - 1 : field.item_count();
  const std::span<const double> values = field.values(level);
  const auto values_of = [&](std::size_t row) {
    const std::size_t first = per_node ? starts[row] : row;
    const std::size_t size = per_node ? starts[row + 1] - first : 1;
    return values.subspan(first * field.components, size * field.components);
  };
  const auto has_value = [&](std::size_t row) {
    // Without a mesh, the rows are all that says which items there are.
    return !field.ids.empty() || full_rows != nullptr || has_values(values_of(row));
  };
  std::size_t present = 0;
  for (std::size_t row = 0; row < row_count; ++row) present += has_value(row) ? 1 : 0;

  const bool on_nodes = field.on == Location::nodes;
  const char* section = on_nodes ? "NodeData" : per_node ? "ElementNodeData" : "ElementData";
  write_data_header(out, section, header, field.components, present);
  out.rows(row_count, [&](text::Buffer& text, std::size_t row) {
    if (!has_value(row)) return;
    Emitter emit(text, binary);
    emit.integer(!field.ids.empty() ? field.ids[per_node ? starts[row] : row]
                 : on_nodes         ? nodes(row)
                                    : elements(row));
    if (per_node) emit.integer(starts[row + 1] - starts[row]);
    emit.reals(values_of(row)).end_row();
  });
  Emitter(out, binary).end_section(section);
}

void DataWriter::all_levels(const Field& field, const std::string& name,
                            const DataTags& tags) const {
  for (std::size_t i = 0; i < field.level_count(); ++i) {
    const Id step = tags.steps.size() == field.level_count() ? tags.steps[i] : static_cast<Id>(i);
    level(field, i, {name, tags.more_strings, field.times.empty() ? 0 : field.times[i], step});
  }
}

void DataWriter::node_set(const Set& set, const std::string& name) const {
  if (full_rows != nullptr) {
    Field flags{.on = Location::nodes, .data = std::vector(mesh.nodes.size(), missing)};
    for (const Index node : set.items.indices) flags.data[node] = 1;
    return level(flags, 0, {name});
  }
  write_data_header(out, "NodeData", {name}, 1, set.items.size());
  out.rows(set.items.size(), [&](text::Buffer& text, std::size_t i) {
    Emitter(text, binary).integer(nodes(set.items.indices[i])).real(1).end_row();
  });
  Emitter(out, binary).end_section("NodeData");
}

void write_deck_data(text::Output& out, const Mesh& mesh, const Field& field, std::string_view name,
                     Report& report) {
  const Numbering nodes(mesh.node_ids, mesh.nodes.size(), Numbering::Rule::keep, "node", report);
  const Numbering elements(mesh.element_ids, mesh.element_count(), Numbering::Rule::keep, "element",
                           report);
  DataWriter{out, mesh, nodes, elements}.all_levels(field, safe_name(name, report));
}

void write_deck_data(text::Output& out, const Mesh& mesh, const ElementRows& rows,
                     std::string_view name, Report& report) {
  const Numbering ids(mesh.element_ids, mesh.element_count(), Numbering::Rule::keep, "element",
                      report);
  const std::string written_name = safe_name(name, report);
  write_data_header(out, "ElementData", {written_name}, rows.components, rows.elements.size());
  out.rows(rows.elements.size(), [&](text::Buffer& text, std::size_t row) {
    Emitter emit(text, false);
    emit.integer(ids(rows.elements[row]));
    for (unsigned k = 0; k < rows.components; ++k) emit.real(rows.value(rows.elements[row], k));
    emit.end_row();
  });
  Emitter(out, false).end_section("ElementData");
}

}  // namespace gwio::gmsh
