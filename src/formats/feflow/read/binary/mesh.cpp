#include "formats/feflow/read/binary/records.hpp"
#include "formats/feflow/schema/elements.hpp"

namespace gwio::feflow::records {
namespace {

// `base` is the number of the first node.
void read_connectivity(Record& record, Assembly& assembly, std::vector<ElementType> types,
                       int base) {
  Mesh& mesh = assembly.model.mesh;
  record.require(mesh.element_count() == 0, "expected one list of elements, found a second");
  record.require(record.left() / 4 < std::numeric_limits<Index>::max(),
                 "the mesh is too large for 32-bit indices");
  text::reserve_large(mesh.connectivity, record.left() / 4);
  text::reserve_large(mesh.offsets, types.size() + 1);
  for (const ElementType type : types) {
    for (unsigned k = node_count(type); k > 0; --k) {
      mesh.connectivity.push_back(static_cast<Index>(
          record.integer("a node number", base, Id{assembly.header().nodes} - 1 + base) - base));
    }
    swap_ends(type, mesh.connectivity.data() + mesh.offsets.back());
    mesh.offsets.push_back(static_cast<Index>(mesh.connectivity.size()));
  }
  mesh.types = std::move(types);
}

std::size_t read_element_count(Record& record, const Header& header) {
  record.expect("a number of elements", header.elements);
  record.require(header.elements <= record.left() / 4, "expected data for each element");
  return header.elements;
}

void read_plan(Record& record, Assembly& assembly, Index count) {
  record.require(!assembly.has_plan, "expected one list of coordinates, found a second");
  record.expect("a number of nodes", count);
  for (std::size_t axis = 0; axis < 2; ++axis)
    assembly.set_coordinates(record.place(), axis, record.values<double>(count));
  assembly.has_plan = true;
}

}  // namespace

void elements(Record& record, Assembly& assembly) {
  const std::optional<ElementType> type =
      uniform_type(assembly.header().dimension, record.integer());
  record.require(type.has_value(), "expected the number of nodes of a known element");
  read_connectivity(record, assembly,
                    std::vector(read_element_count(record, assembly.header()), *type), 1);
}

void varied_elements(Record& record, Assembly& assembly) {
  std::vector<ElementType> types(read_element_count(record, assembly.header()));
  for (ElementType& type : types) {
    const std::optional<ElementType> known = type_with_code(record.integer());
    record.require(known && dimension(*known) <= assembly.header().dimension,
                   "expected a known type of element");
    type = *known;
  }
  read_element_count(record, assembly.header());
  for (const ElementType type : types) record.expect("a number of nodes", node_count(type));
  read_connectivity(record, assembly, std::move(types), 0);
}

void plan(Record& record, Assembly& assembly) {
  const Header& header = assembly.header();
  const bool for_all_slices = record.peek() == static_cast<int>(header.nodes);
  record.require(for_all_slices || !header.slanted,
                 "expected x and y for each slice, since CLASS says that they differ");
  read_plan(record, assembly, for_all_slices ? header.nodes : header.nodes_per_slice());
}

void elevations(Record& record, Assembly& assembly) {
  const Header& header = assembly.header();
  record.require(header.layered(), "expected a layered 3D mesh in CLASS, since there are slices");
  record.expect("a number of slices", header.layers + 1);
  record.expect("a number of nodes", header.nodes_per_slice());
  for (Index slice = 0; slice <= header.layers; ++slice) {
    assembly.set_elevations(record.place(), slice, record.array<double>(header.nodes_per_slice()));
  }
  assembly.has_elevations = true;
}

void points(Record& record, Assembly& assembly) {
  const Index count = assembly.header().nodes;
  record.expect("a number of axes", 2);
  read_plan(record, assembly, count);
  record.expect("a number of nodes", count);
  assembly.set_coordinates(record.place(), 2, record.values<double>(count));
  assembly.has_elevations = true;
}

}  // namespace gwio::feflow::records
