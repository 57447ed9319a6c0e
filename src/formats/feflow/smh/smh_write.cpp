#include "formats/feflow/schema/layout.hpp"
#include "formats/feflow/smh/files.hpp"
#include "ops/mesh/supermesh.hpp"

#include <gwio/feflow/parts.hpp>

#include <cmath>
#include <utility>

namespace gwio::feflow {
namespace {

using ItemKind = Supermesh::ItemKind;
using NodeKind = Supermesh::NodeKind;

constexpr unsigned smh_coordinate_decimals = 16;

Scale smh_window(io::WriteJob& job) {
  const Model& model = job.model();
  const auto* options = model.native.find<SupermeshOptions>();
  const auto* settings = model.native.find<Settings>();
  std::optional<Scale> given = options != nullptr ? options->scale : std::nullopt;
  if (!given && settings != nullptr) given = settings->scale;
  if (given) {
    const std::array numbers{given->window_width, given->pixel_size, given->exaggeration,
                             given->shift[0], given->shift[1]};
    if (std::all_of(numbers.begin(), numbers.end(), [](double x) { return std::isfinite(x); }))
      return *given;
    job.report().add(Effect::approximated, Topic::view, "the window",
                     "it has a number that is not finite");
  }
  std::vector<Point> points;
  for (const Supermesh::Node& node : model.supermesh->nodes) points.push_back({node.x, node.y, 0});
  return scale_for(points);
}

void write_smh_heading(io::WriteJob& job, const SupermeshOptions& options) {
  const Model& model = job.model();
  Scale scale = smh_window(job);
  for (std::size_t axis = 0; axis < 2; ++axis) {
    if ((model.mesh.origin[axis] - scale.shift[axis]) + scale.shift[axis] ==
        model.mesh.origin[axis])
      continue;
    scale.shift[axis] = 0;
    job.report().add(Effect::approximated, Topic::view, "the window",
                     "its shift would round the origin");
  }
  job.output() << smh_opening << ":\n"
               << text::Scientific{scale.window_width} << ", " << text::Scientific{scale.pixel_size}
               << ", " << text::Scientific{scale.exaggeration} << ','
               << text::Scientific{scale.shift[0]} << ',' << text::Scientific{scale.shift[1]}
               << '\n'
               << undated << "\nGK_COOR " << general_real(model.mesh.origin[0] - scale.shift[0])
               << ", " << general_real(model.mesh.origin[1] - scale.shift[1]) << '\n'
               << model.supermesh->items.size() << ',' << int{options.quadrangles} << '\n';
}

void write_smh_geometry(text::Output& out, const Supermesh& supermesh, const Supermesh::Item& item,
                        const std::vector<Id>& ids) {
  const auto real = [](double value) { return text::Scientific{value, smh_coordinate_decimals}; };
  const Supermesh::Node first =
      item.nodes.empty() ? Supermesh::Node{} : supermesh.nodes[item.nodes.front()];
  std::array bounds{first.x, first.x, first.y, first.y};
  out << item.nodes.size() << '\n';
  for (const Index index : item.nodes) {
    const Supermesh::Node& node = supermesh.nodes[index];
    out << ids[index] << ',' << real(node.x) << ',' << real(node.y) << '\n';
    bounds = {std::min(bounds[0], node.x), std::max(bounds[1], node.x), std::min(bounds[2], node.y),
              std::max(bounds[3], node.y)};
  }
  out << real(bounds[0]) << ',' << real(bounds[1]) << '\n'
      << real(bounds[2]) << ',' << real(bounds[3]) << '\n';
  for (std::size_t k = 1; k < item.nodes.size(); k += 2) {
    out << int{item.kind == ItemKind::polygon &&
               supermesh.nodes[item.nodes[k]].kind == NodeKind::circular}
        << '\n';
  }
  out.drain_if_full();
}

// Polygons first, and lines without midside nodes.
std::vector<Supermesh::Item> smh_items(io::WriteJob& job, const Supermesh& supermesh) {
  std::vector<Supermesh::Item> items = supermesh.items;
  const auto is_polygon = [](const Supermesh::Item& item) {
    return item.kind == ItemKind::polygon;
  };
  if (!std::is_partitioned(items.begin(), items.end(), is_polygon)) {
    std::stable_partition(items.begin(), items.end(), is_polygon);
    job.report().add(Effect::approximated, Topic::naming, "the order of superelements",
                     "polygons come first");
  }
  std::vector<bool> used(supermesh.nodes.size());
  for (Supermesh::Item& item : items) {
    for (const Index node : item.nodes) used[node] = true;
    if (item.refinement < 0 || item.proposed_elements < 0 ||
        item.proposed_elements > std::numeric_limits<int>::max()) {
      throw ModelError(
          "the supermesh has a refinement or a number of elements that is out of range");
    }
    if (item.kind != ItemKind::line ||
        ops::line_vertices(supermesh, item).size() == item.nodes.size())
      continue;
    item.nodes = ops::line_vertices(supermesh, item);
    job.report().add(Effect::approximated, Topic::mesh, "the midside nodes of lines",
                     "a line in a .smh has none");
  }
  if (std::find(used.begin(), used.end(), false) != used.end()) {
    job.report().add(Effect::dropped, Topic::mesh, "nodes of the supermesh",
                     "they are in no polygon, line or point");
  }
  return items;
}

}  // namespace

void write_smh(io::WriteJob& job) {
  const Supermesh& supermesh = ops::checked_supermesh(job.model());
  const auto* given = job.model().native.find<SupermeshOptions>();
  SupermeshOptions options = given != nullptr ? *given : SupermeshOptions();
  const std::vector<Supermesh::Item> items = smh_items(job, supermesh);
  const std::vector<Id> ids = ops::usable_ids(supermesh);
  if (!ids.empty() &&
      !std::equal(ids.begin(), ids.end(), supermesh.nodes.begin(),
                  [](Id id, const Supermesh::Node& node) { return id == node.id; })) {
    job.report().add(Effect::approximated, Topic::naming, "the ids of the supermesh's nodes",
                     "they must be positive and distinct");
  }
  text::Output& out = job.output();
  write_smh_heading(job, options);
  for (const Supermesh::Item& item : items) write_smh_geometry(out, supermesh, item, ids);
  out << "END\n";
  for (const Supermesh::Item& item : items) {
    out << smh_item_types.at(static_cast<std::size_t>(item.kind)) << ',' << item.refinement << ','
        << item.proposed_elements << '\n';
  }
  out << "EDGE_FLAG\n";
  for (std::size_t i = 0; i < items.size() && items[i].kind == ItemKind::polygon; ++i) {
    out << i << ' ' << items[i].nodes.size() / 2 << '\n';
    for (std::size_t k = 1; k < items[i].nodes.size(); k += 2) {
      out << std::max(static_cast<int>(supermesh.nodes[items[i].nodes[k]].kind) - 1, 0) << '\n';
    }
  }
  out << "END\n";
  if (!options.background_maps.empty())
    job.open_companion(".smx") << std::exchange(options.background_maps, {});
  if (given != nullptr) job.carried(*given);
  options.report_dropped(job.report());
}

}  // namespace gwio::feflow
