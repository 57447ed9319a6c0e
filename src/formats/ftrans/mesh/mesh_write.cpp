#include "formats/ftrans/mesh/layout.hpp"
#include "model/vectors.hpp"
#include "ops/data/tensors.hpp"
#include "ops/mesh/box.hpp"

#include <cmath>

namespace gwio::ftrans {
namespace {

using namespace vectors;
using ops::Box;

// The axes need not be quite at right angles.
Local local_point(const Plane& plane, const Point& point) {
  const Point way = point - plane.origin;
  const double cosine = dot(plane.x_axis, plane.y_axis);
  const double x = dot(way, plane.x_axis);
  const double y = dot(way, plane.y_axis);
  return {(x - cosine * y) / (1 - cosine * cosine), (y - cosine * x) / (1 - cosine * cosine)};
}

// A level mesh keeps its x and y.
Plane plane_of_triangles(const Mesh& mesh, const Layout::Part& part) {
  const Index largest =
      *std::max_element(part.elements.begin(), part.elements.end(),
                        [&](Index a, Index b) { return measure(mesh, a) < measure(mesh, b); });
  const ops::Axes axes = ops::axes_of(mesh, largest);
  const Point& corner = mesh.nodes[mesh.element(largest)[0]];
  if (axes[2][0] == 0 && axes[2][1] == 0) return {{0, 0, corner[2]}};
  return {corner, axes[0], axes[1]};
}

Box box_of(const Mesh& mesh, const Layout::Part& part, const Plane& plane) {
  Box box;
  if (part.nodes.empty()) box.add(plane.origin);
  for (const Index node : part.nodes) box.add(mesh.nodes[node]);
  return box;
}

FractureHeader header_for(const Mesh& mesh, const Layout::Part& part, const Plane& plane) {
  FractureHeader header;
  if (part.kept != nullptr) {
    header = part.kept->header;
    const Plane old = header.plane();
    if (old.origin == plane.origin + mesh.origin && old.x_axis == plane.x_axis &&
        old.y_axis == plane.y_axis)
      return header;
  }
  const Box box = box_of(mesh, part, plane);
  header.centre =
      mesh.origin + global_point(plane, local_point(plane, 0.5 * (box.least + box.most)));
  header.radius = length(box.size()) / 2;
  header.normal = cross(plane.x_axis, plane.y_axis);
  header.origin = mesh.origin + plane.origin;
  header.local_origin = {};
  header.other = header.origin + plane.x_axis;
  header.local_other = {1, 0};
  header.x_axis = plane.x_axis;
  header.y_axis = plane.y_axis;
  return header;
}

// For each fracture, its sides and those that they are joined to without sharing their nodes.
std::vector<std::vector<std::array<Side, 2>>> neighbour_records(const Model& model,
                                                                const Layout& layout) {
  const Mesh& mesh = model.mesh;
  std::vector<std::vector<std::array<Side, 2>>> records(layout.parts.size());
  const auto add_joint = [&](std::span<const Side> sides) {
    // All pairs of very many would be quadratic, and those with the first say the same.
    constexpr std::size_t most_paired = 32;
    for (std::size_t i = 0; i < sides.size(); ++i) {
      for (std::size_t j = 0; j < (i == 0 || sides.size() <= most_paired ? sides.size() : 1); ++j) {
        if (!layout.computed[sides[i].element] || !layout.computed[sides[j].element]) continue;
        const Corners a = side_nodes(mesh, sides[i]);
        const Corners b = side_nodes(mesh, sides[j]);
        const Index part = layout.part_of(sides[i].element);
        if (part == layout.part_of(sides[j].element) &&
            std::is_permutation(a.begin(), a.end(), b.begin()))
          continue;
        records[part].push_back({sides[i], sides[j]});
      }
    }
  };
  const bool shares_no_nodes =
      layout.parts.size() == 1 ||
      std::all_of(layout.parts.begin(), layout.parts.end(),
                  [](const Layout::Part& part) { return part.kept != nullptr; });
  if (shares_no_nodes) {
    for (std::size_t j = 0; j < mesh.links.joints.size(); ++j) add_joint(mesh.links.joints[j]);
    return records;
  }
  const Topology topology(model);
  for (Index facet = 0; facet < topology.facet_count(); ++facet) add_joint(topology.sides(facet));
  return records;
}

void write_header(text::Buffer& out, Id number, const FractureHeader& header) {
  out << "Fracture{\n"
      << number << ' ' << header.type_and_set[0] << ' ' << header.type_and_set[1] << '\n';
  FractureHeader::for_each_line(header, [&](const char*, auto first, auto second) {
    for (const double& value : first) out << (&value == first.data() ? "" : " ") << value;
    for (const double value : second) out << ' ' << value;
    out << '\n';
  });
}

void report_layout(io::WriteJob& job, const Layout& layout) {
  const Model& model = job.model();
  if (layout.network != nullptr) job.carried(*layout.network);
  for (const Layout::Part& part : layout.parts) {
    if (layout.network != nullptr && part.kept == nullptr) {
      job.report().add(Effect::dropped, Topic::mesh, "the ids, centres and radii of some fractures",
                       "their mesh has changed");
    }
  }
  layout.carry_sets(job);
  for (Index node = 0; node < model.mesh.nodes.size(); ++node) {
    if (layout.has_node(node)) continue;
    job.report().add(Effect::dropped, Topic::mesh, "the nodes of no triangle",
                     "each node belongs to a fracture");
    break;
  }
  if (layout.network == nullptr) {
    job.report().add(Effect::noted, Topic::naming, "the ids of nodes and elements",
                     "they count from 0 in each fracture");
  }
  const Links& links = model.mesh.links;
  if (!links.couplings.empty() || !links.overlaps.empty()) {
    job.report().add(Effect::dropped, Topic::mesh, "the links between dimensions",
                     "FTRANS has only triangles");
  }
}

}  // namespace

std::vector<Plane> fracture_planes(const Mesh& mesh, const Layout& layout) {
  std::vector<Plane> planes;
  for (const Layout::Part& part : layout.parts) {
    const Plane plane =
        part.set != nullptr && part.set->plane ? *part.set->plane : plane_of_triangles(mesh, part);
    const Box box = box_of(mesh, part, plane);
    const double tolerance = 1e-5 * length(box.size()) + 1e-12 * length(box.most);
    const Point normal = normalised(cross(plane.x_axis, plane.y_axis));
    for (const Index node : part.nodes) {
      if (std::abs(dot(mesh.nodes[node] - plane.origin, normal)) <= tolerance) continue;
      throw UnsupportedError(text::concat("a fracture is flat, and node ", mesh.node_ids[node],
                                          " is not in the plane of fracture ", part.number));
    }
    planes.push_back(plane);
  }
  return planes;
}

void write_mesh(io::WriteJob& job, text::Output& out, const Layout& layout,
                const std::vector<Plane>& planes) {
  const Model& model = job.model();
  const Mesh& mesh = model.mesh;
  report_layout(job, layout);
  const Field* conductivity = nullptr;
  for (const Field& field : model.fields) {
    if (field.name == conductivity_name && field.on == Location::elements &&
        field.components == 3 && field.times.empty()) {
      job.carried(*(conductivity = &field));
    }
  }
  const Point extent =
      layout.network != nullptr ? layout.network->extent : ops::box_around(mesh.nodes).size();
  out << heading::mesh << '\n'
      << (layout.network != nullptr ? layout.network->mesh_id : 1) << '\n'
      << extent[0] << ' ' << extent[1] << ' ' << extent[2] << '\n';

  const auto records = neighbour_records(model, layout);
  std::vector<Index> position(mesh.nodes.size());
  for (std::size_t p = 0; p < layout.parts.size(); ++p) {
    const Layout::Part& part = layout.parts[p];
    write_header(out, part.number, header_for(mesh, part, planes[p]));
    out << "Nodes{\n";
    out.rows(part.nodes.size(), [&](text::Buffer& line, std::size_t i) {
      const Index node = part.nodes[i];
      position[node] = static_cast<Index>(i);
      const bool is_kept =
          part.kept != nullptr &&
          global_point(planes[p], layout.network->local_nodes[node]) == mesh.nodes[node];
      const Local local =
          is_kept ? layout.network->local_nodes[node] : local_point(planes[p], mesh.nodes[node]);
      line << layout.node_id(part, position[node]) << ' ' << local[0] << ' ' << local[1] << '\n';
    });
    out << "}Nodes\nElements{\n";
    out.rows(part.elements.size(), [&](text::Buffer& line, std::size_t i) {
      const Index e = part.elements[i];
      line << layout.element_id(e);
      for (const Index node : mesh.element(e)) line << ' ' << layout.node_id(part, position[node]);
      const double* values =
          conductivity != nullptr ? &conductivity->data[3 * std::size_t{e}] : nullptr;
      if (values != nullptr && std::isfinite(values[0] + values[1] + values[2])) {
        line << ' ' << values[0] << ' ' << values[1] << ' ' << values[2];
      }
      line << '\n';
    });
    out << "}Elements\nNeighbours{\n";
    for (const auto& pair : records[p]) {
      layout.put_side(out, pair[0]);
      layout.put_side(out << ' ', pair[1]);
      out << '\n';
    }
    out << "}Neighbours\n}Fracture\n";
    out.drain_if_full();
  }
}

}  // namespace gwio::ftrans
