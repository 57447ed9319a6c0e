#include "bindings.hpp"

namespace gwio::python {
namespace {

using HeldMesh = Part<Mesh>;

Floats node_array(const HeldMesh& self) {
  return view<double>(self.store, self.get().nodes, {self.get().nodes.size(), 3});
}

Indices connectivity_array(const HeldMesh& self) {
  return view<Index>(self.store, self.get().connectivity, {self.get().connectivity.size()});
}

Indices element_array(const HeldMesh& self) {
  Mesh& mesh = self.get();
  if (std::adjacent_find(mesh.types.begin(), mesh.types.end(), std::not_equal_to<>()) !=
      mesh.types.end())
    throw ModelError("the mesh has elements of several types", "use connectivity and offsets");
  return view<Index>(
      self.store, mesh.connectivity,
      {mesh.element_count(), mesh.types.empty() ? 0 : node_count(mesh.types.front())});
}

void bind_ids(nb::class_<HeldMesh>& type, const char* name, Location on) {
  const auto count = [on](const Mesh& mesh) {
    return on == Location::nodes ? mesh.nodes.size() : mesh.element_count();
  };
  Ids Mesh::*const ids = on == Location::nodes ? &Mesh::node_ids : &Mesh::element_ids;
  const auto get = [=](const HeldMesh& self) -> Integers {
    const Mesh& mesh = self.get();
    std::vector<Id> all(count(mesh));
    for (std::size_t i = 0; i < all.size(); ++i) all[i] = (mesh.*ids)[i];
    return array_of(std::move(all), Access::read_only);
  };
  const auto set = [=](const HeldMesh& self, const ArrayLike& given) {
    std::vector<Id> all = integers_of(given).values;
    if (all.size() != count(self.get())) throw nb::value_error("expected one id for each item");
    self.get().*ids = {1, std::move(all)};
  };
  type.def_prop_rw(
      name, get, set,
      nb::for_getter(
          "The file's own numbers, as a read-only copy. Assign a whole array to change them."));
}

Indices counted_from(std::size_t first, std::size_t end) {
  std::vector<Index> indices(end - first);
  for (std::size_t i = 0; i < indices.size(); ++i) indices[i] = static_cast<Index>(first + i);
  return array_of(std::move(indices));
}

Indices add_nodes(const HeldMesh& self, const ArrayLike& given) {
  const std::vector<Point> points = points_of(given);
  EndedLeases ended;
  Mesh& mesh = self.get();
  self.store->reclaim(mesh.nodes, ended);
  for (const Point& point : points) mesh.add_node(point);
  return counted_from(mesh.nodes.size() - points.size(), mesh.nodes.size());
}

ElementType element_type(const std::string& shape_name, std::size_t nodes) {
  for (unsigned number = 1; number <= std::numeric_limits<std::uint8_t>::max(); ++number) {
    const auto type = static_cast<ElementType>(number);
    if (nodes > 0 && node_count(type) == nodes && name(type) == shape_name) return type;
  }
  throw nb::value_error(
      ("there is no element '" + shape_name + "' of " + std::to_string(nodes) + " nodes").c_str());
}

Indices add_elements(const HeldMesh& self, const std::string& shape_name, const ArrayLike& given) {
  const Given<Index> nodes = indices_of(given);
  const std::size_t width = nodes.shape.back();
  const ElementType type = element_type(shape_name, width);
  EndedLeases ended;
  Mesh& mesh = self.get();
  for (const Index node : nodes.values) {
    if (node >= mesh.nodes.size())
      throw ModelError("the mesh has no node at index " + std::to_string(node));
  }
  self.store->reclaim(mesh.types, ended);
  self.store->reclaim(mesh.offsets, ended);
  self.store->reclaim(mesh.connectivity, ended);
  const std::size_t first = mesh.element_count();
  for (std::size_t at = 0; at < nodes.values.size(); at += width)
    mesh.add_element(type, std::span(nodes.values).subspan(at, width));
  return counted_from(first, mesh.element_count());
}

template <class Value>
std::vector<Value> for_each_element(const HeldMesh& self, Value (*of)(const Mesh&, Index)) {
  const Mesh& mesh = valid_model(self.store).mesh;
  std::vector<Value> values(mesh.element_count());
  for (Index e = 0; e < values.size(); ++e) values[e] = of(mesh, e);
  return values;
}

std::map<std::string_view, std::size_t> count_shapes(const HeldMesh& self) {
  std::array<std::size_t, 256> by_type{};
  for (const ElementType type : self.get().types) ++by_type.at(static_cast<std::size_t>(type));
  std::map<std::string_view, std::size_t> counts;
  for (std::size_t type = 0; type < by_type.size(); ++type) {
    if (by_type[type] > 0) counts[name(static_cast<ElementType>(type))] += by_type[type];
  }
  return counts;
}

}  // namespace

void bind_mesh(nb::module_& module) {
  nb::class_<HeldMesh> type(module, "Mesh",
                            "Elements of mixed type, in Gmsh's node order. Indices count from 0.");
  show(type, "mesh_text");
  array_member(type, "nodes", node_array,
               "A row of x, y and z for each node, in metres from `origin`.");
  array_member(type, "connectivity", connectivity_array,
               "Element e's nodes are `connectivity[offsets[e]:offsets[e + 1]]`.");
  array_member(
      type, "elements", element_array,
      "The connectivity with a row for each element. Raises ModelError if their types differ.");
  type.def_prop_ro(
      "offsets",
      [](const HeldMesh& self) -> Indices {
        return view<Index>(self.store, self.get().offsets, {self.get().offsets.size()},
                           Access::read_only);
      },
      "Where each element's nodes start in `connectivity`, and where the last end. Read-only.");
  type.def_prop_ro(
      "types", [](const HeldMesh& self) -> Typed<"numpy.typing.NDArray[numpy.uint8]"> {
        return view<std::uint8_t>(self.store, self.get().types, {self.get().types.size()},
                                  Access::read_only);
      },
      "Gmsh's type number of each element. Read-only.");
  bind_ids(type, "node_ids", Location::nodes);
  bind_ids(type, "element_ids", Location::elements);
  point_member(type, "origin", &Mesh::origin, "The world coordinates that the nodes count from.");
  member(type, "projection", &Mesh::projection, "How a mesh in the x-y plane lies in the world.");
  type.def_prop_ro(
      "node_count", [](const HeldMesh& self) { return self.get().nodes.size(); },
      "The number of nodes.");
  type.def_prop_ro(
      "element_count", [](const HeldMesh& self) { return self.get().element_count(); },
      "The number of elements.");
  type.def_prop_ro(
      "dimension", [](const HeldMesh& self) { return self.get().dimension(); },
      "The highest dimension of any element.");
  type.def_prop_ro("shapes", count_shapes,
                   "How many elements have each shape, such as 'triangle'.");
  type.def_prop_ro(
      "layering", [](const HeldMesh& self) -> Typed<"gwio.records.Layering | None"> {
        const std::optional<Layering> stack = self.get().layering;
        if (!stack) return nb::none();
        return from_package("records", "Layering")(stack->layers, stack->nodes_per_slice,
                                                   stack->elements_per_layer);
      },
      "The layers and slices of a layered mesh.");
  type.def(
      "centroids",
      [](const HeldMesh& self) -> Floats {
        const Shape shape{self.get().element_count(), 3};
        return array_of<double>(for_each_element<Point>(self, centroid), shape);
      },
      "The mean of each element's corners.");
  type.def(
      "measures",
      [](const HeldMesh& self) -> Floats {
        return array_of(for_each_element<double>(self, measure));
      },
      "Each element's length, area or volume. Negative for an inverted solid.");
  type.def("add_nodes", add_nodes, "points"_a,
           "Add rows of two or three coordinates, and return the new nodes' indices.\n\nFields on "
           "nodes do not grow: add the nodes first, or remove those fields.");
  type.def("add_elements", add_elements, "shape"_a, "nodes"_a,
           "Add elements of one shape, such as 'triangle', from rows of node indices.\n\nReturns "
           "their indices. The length of a row tells a quadratic element from a linear one.");
}

}  // namespace gwio::python
