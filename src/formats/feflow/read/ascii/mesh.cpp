#include "formats/feflow/read/ascii/statements.hpp"
#include "formats/feflow/schema/elements.hpp"
#include "formats/feflow/syntax/number_table.hpp"
#include "formats/feflow/syntax/value_list.hpp"
#include "text/rows.hpp"

namespace gwio::feflow {
namespace {

// From a million nodes on, numbers fill FEFLOW's seven columns and touch each other.
bool read_touching_nodes(text::Scanner& line, Index* nodes, unsigned count, Index node_count) {
  constexpr std::size_t width = 7;
  constexpr Index fewest_nodes = 1'000'000;
  const std::string_view text = text::trim_end(text::Scanner(line).line());
  if (node_count < fewest_nodes || text.size() <= (count - 1) * width ||
      text.size() > count * width) {
    return false;
  }
  std::string_view rest = text;
  for (unsigned k = count; k-- > 0;) {
    const std::size_t start = rest.size() - std::min(width, rest.size());
    Index number = 0;
    for (const char digit : text::trim(rest.substr(start))) {
      if (!text::is_digit(digit)) return false;
      number = 10 * number + static_cast<Index>(digit - '0');
    }
    if (number < 1 || number > node_count) return false;
    nodes[k] = number - 1;
    rest = rest.substr(0, start);
  }
  line.line();
  return true;
}

void read_node_numbers(text::Scanner& line, Index* nodes, unsigned count, Index node_count,
                       std::string_view what) {
  const char* start = line.position();
  for (unsigned k = 0; k < count; ++k) {
    const char* before = line.position();
    std::int64_t number = 0;
    if (!line.try_integer(number) || number < 1 || number > node_count) [[unlikely]] {
      line.seek(start);
      if (read_touching_nodes(line, nodes, count, node_count)) return;
      line.seek(before);
      line.integer(what, 1, node_count);
    }
    nodes[k] = static_cast<Index>(number - 1);
  }
  line.end_line();
}

void require_first_elements(const text::Scanner& scanner, const Mesh& mesh) {
  if (mesh.element_count() > 0) scanner.fail("expected one list of elements, found a second");
}

void require_statement_end(text::Scanner scanner, std::size_t count, std::string_view noun) {
  scanner.skip_space();
  if (scanner.at_end() || !keyword_at(scanner.rest()).empty()) return;
  scanner.expected(text::concat("the next keyword after the ", text::counted(count, noun),
                                " that DIMENS counts"));
}

void require_indexable(const text::Scanner& scanner, std::size_t entries) {
  if (entries > std::numeric_limits<Index>::max()) {
    throw UnsupportedError(
        scanner.source().diagnose(scanner.position(), "the mesh is too large for 32-bit indices"));
  }
}

struct VariedElements {
  std::vector<ElementType> types;
  std::vector<Index> nodes;

  void clear() {
    types.clear();
    nodes.clear();
  }
};

// The type has four columns, and the first node number may touch it.
ElementType read_element_type(text::Scanner& line, unsigned most_dimension) {
  line.skip_blanks();
  const std::optional<ElementType> type = type_with_code(line.peek() - '0');
  const std::size_t length = text::Scanner(line).word().size();
  constexpr std::size_t touching = 8;
  if (!type || dimension(*type) > most_dimension || (length > 1 && length < touching)) {
    line.expected(
        text::concat("the type of an element of a ", most_dimension, "D mesh in VARNODE"));
  }
  line.seek(line.position() + 1);
  return *type;
}

void read_points(text::Scanner& scanner, Assembly& assembly) {
  scanner.backed(assembly.header().nodes, 6, "a number of nodes for XYZCOOR", scanner.position());
  std::vector<Point>& nodes = assembly.nodes(scanner.position());
  scanner.allow_commas();
  text::read_rows(scanner, nodes.size(), [&](text::Scanner& line, std::size_t n) {
    for (double& coordinate : nodes[n])
      coordinate = read_listed_real(line, "a coordinate in XYZCOOR");
    line.end_line();
  });
  scanner.allow_commas(false);
  assembly.has_elevations = true;
}

bool is_slice_label(text::Scanner line) {
  std::int64_t number = 0;
  return line.try_integer(number) && line.at_line_end();
}

}  // namespace

void read_elements(text::Scanner& scanner, Assembly& assembly) {
  const Header& header = assembly.header();
  Mesh& mesh = assembly.model.mesh;
  require_first_elements(scanner, mesh);
  const unsigned count = header.nodes_per_element;
  const std::optional<ElementType> type = uniform_type(header.dimension, count);
  if (!type) {
    scanner.fail(text::concat("expected VARNODE, since no ", header.dimension, "D element has the ",
                              text::counted(count, "node"), " that DIMENS gives; found NODE"));
  }
  pass_to_data(scanner);
  const std::size_t elements = scanner.backed(header.elements, 2 * count,
                                              "a number of elements for NODE", scanner.position());
  require_indexable(scanner, elements * count);
  text::resize_large(mesh.connectivity, elements * count);
  const std::string what =
      text::concat("a node number for one of the ", elements, " elements in NODE");
  text::read_rows(scanner, elements, [&](text::Scanner& line, std::size_t e) {
    Index* nodes = mesh.connectivity.data() + e * count;
    read_node_numbers(line, nodes, count, header.nodes, what);
    swap_ends(*type, nodes);
  });
  require_statement_end(scanner, elements, "element");
  mesh.types.assign(elements, *type);
  text::resize_large(mesh.offsets, elements + 1);
  for (std::size_t e = 0; e <= elements; ++e) mesh.offsets[e] = static_cast<Index>(e * count);
}

void read_varied_elements(text::Scanner& scanner, Assembly& assembly) {
  const Header& header = assembly.header();
  Mesh& mesh = assembly.model.mesh;
  require_first_elements(scanner, mesh);
  scanner.skip_space();
  const char* place = scanner.position();
  scanner.integer("the number of elements, as in DIMENS,", header.elements, header.elements);
  scanner.integer("the least number of nodes");
  const std::int64_t most_nodes =
      std::clamp<std::int64_t>(scanner.integer("the greatest number of nodes"), 0, 8);
  scanner.end_line();
  const std::size_t elements =
      scanner.backed(header.elements, 6, "a number of elements for VARNODE", place);
  mesh.types.reserve(elements);
  text::reserve_large(mesh.offsets, elements + 1);
  text::reserve_large(mesh.connectivity, elements * static_cast<std::size_t>(most_nodes));
  const auto row = [&](text::Scanner& line, VariedElements& batch, std::size_t /*index*/) {
    const ElementType type = read_element_type(line, header.dimension);
    const unsigned count = node_count(type);
    std::array<Index, 8> nodes{};
    read_node_numbers(line, nodes.data(), count, header.nodes,
                      "a node number of an element in VARNODE");
    swap_ends(type, nodes.data());
    batch.types.push_back(type);
    batch.nodes.insert(batch.nodes.end(), nodes.begin(), nodes.begin() + count);
  };
  text::read_batches<VariedElements>(scanner, elements, row, [&](const VariedElements& batch) {
    mesh.types.insert(mesh.types.end(), batch.types.begin(), batch.types.end());
    mesh.connectivity.insert(mesh.connectivity.end(), batch.nodes.begin(), batch.nodes.end());
    for (const ElementType type : batch.types)
      mesh.offsets.push_back(mesh.offsets.back() + node_count(type));
  });
  require_indexable(scanner, mesh.connectivity.size());
  require_statement_end(scanner, elements, "element");
}

void read_coordinates(text::Scanner& scanner, Assembly& assembly, Keyword keyword) {
  const Header& header = assembly.header();
  if (assembly.has_plan) scanner.fail("expected one list of coordinates, found a second");
  assembly.has_plan = true;
  pass_to_data(scanner);
  if (keyword == Keyword::xyzcoor) {
    read_points(scanner, assembly);
    return require_statement_end(scanner, header.nodes, "node");
  }
  const char* place = scanner.position();
  const std::size_t per_slice = header.nodes_per_slice();
  const std::size_t count = keyword == Keyword::xcoor ? header.nodes : per_slice;
  std::vector<double> values;
  text::resize_large(
      values,
      scanner.backed(count, 4, text::concat("a number of nodes for ", spelling(keyword)), place));
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const std::string what =
        text::concat(axis == 0 ? "an x" : "a y", " coordinate in ", spelling(keyword));
    for (std::size_t first = 0; first < count; first += per_slice) {
      read_number_table(scanner, std::span(values).subspan(first, per_slice), what);
    }
    assembly.set_coordinates(place, axis, values);
  }
  require_statement_end(scanner, count, "node");
}

void read_elevations(text::Scanner body, Assembly& assembly) {
  const Header& header = assembly.header();
  if (!header.layered()) body.fail("expected a layered 3D mesh in CLASS, since there is ELEV_I");
  pass_to_data(body);
  for (Index slice = 0; slice <= header.layers; ++slice) {
    text::Scanner label = body;
    label.skip_space();
    if (slice > 0 || is_slice_label(label)) {
      label.integer("the number of the next slice in ELEV_I,", slice + 1, slice + 1);
      label.end_line();
      body = label;
    }
    const char* place = body.position();
    std::vector<double> values = assembly.new_values(place, header.nodes_per_slice());
    read_value_list(take_lines_until(body, is_slice_label), node_items(values.size()), values);
    assembly.set_elevations(place, slice, values);
  }
  body.skip_space();
  if (!body.at_end())
    body.expected(text::concat("the end of ELEV_I after ", header.layers + 1, " slices"));
  assembly.has_elevations = true;
}

}  // namespace gwio::feflow
