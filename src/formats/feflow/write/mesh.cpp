#include "formats/feflow/schema/elements.hpp"
#include "formats/feflow/syntax/number_table.hpp"
#include "formats/feflow/syntax/value_list.hpp"
#include "formats/feflow/write/draft.hpp"

namespace gwio::feflow {
namespace {

bool is_layered(const Mesh& mesh, const Header& header) {
  if (!mesh.layering || header.dimension != 3) return false;
  const Layering& layering = *mesh.layering;
  return std::size_t{layering.layers} * layering.elements_per_layer == header.elements &&
         (std::size_t{layering.layers} + 1) * layering.nodes_per_slice == header.nodes;
}

bool is_slanted(const Mesh& mesh, const Header& header) {
  const Index per_slice = header.nodes_per_slice();
  for (Index n = per_slice; n < header.nodes; ++n) {
    if (mesh.nodes[n][0] != mesh.nodes[n - per_slice][0] ||
        mesh.nodes[n][1] != mesh.nodes[n - per_slice][1])
      return true;
  }
  return false;
}

// What numbers the nodes or elements of another mesh would be wrong in this one.
void drop_stale_settings(Draft& draft) {
  Settings& settings = draft.all.settings;
  const auto drop = [&](bool stale, std::string_view subject) {
    if (stale)
      draft.report(Effect::dropped, Topic::physics, std::string(subject),
                   "it no longer fits the mesh");
    return stale;
  };
  const bool renumbered = !draft.foreign && !draft.same_mesh;
  if (drop(renumbered && !settings.element_groups.empty(), spelling(Keyword::element_groups)))
    settings.element_groups.clear();
  if (drop(renumbered && !settings.heat_exchangers.empty(), spelling(Keyword::heat_exchangers)))
    settings.heat_exchangers.clear();
  const bool relayered = !draft.foreign && draft.header().layers != draft.layout.header.layers;
  if (drop(relayered && !settings.slice_status.empty(), spelling(Keyword::slice_status)))
    settings.slice_status.clear();
  const bool refinement_fits =
      settings.refinement && !renumbered &&
      settings.refinement->node_levels.size() == draft.header().nodes_per_slice() &&
      settings.refinement->element_flags.size() == draft.header().elements_per_layer();
  if (drop(settings.refinement && !refinement_fits, spelling(Keyword::refinement)))
    settings.refinement.reset();
  std::erase_if(settings.numbered_sets,
                [&](const NumberedSet& set) { return drop(renumbered, "set " + set.name); });
  std::erase_if(settings.blocks, [&](const TextBlock& block) {
    return drop(renumbered && may_number_items(block), block.keyword);
  });
}

void count_dual_nodes(Draft& draft) {
  std::vector<Index>& parents = draft.all.settings.dual_node_parents;
  const std::size_t nodes = draft.model.mesh.nodes.size();
  const bool fits = draft.same_mesh && draft.layout.header.nodes + parents.size() == nodes &&
                    std::all_of(parents.begin(), parents.end(),
                                [&](Index parent) { return parent < nodes - parents.size(); });
  if (!fits && !parents.empty()) {
    draft.report(Effect::dropped, Topic::physics, "dual-node connections",
                 "they no longer fit the mesh");
    parents.clear();
  }
  draft.all.header.dual_nodes = static_cast<Index>(parents.size());
  draft.all.header.nodes = static_cast<Index>(nodes - parents.size());
}

void draft_origin(Draft& draft) {
  const Mesh& mesh = draft.model.mesh;
  Settings& settings = draft.all.settings;
  if (draft.foreign && !settings.scale) {
    const Scale& scale = settings.scale.emplace(scale_for(mesh.nodes));
    const std::array window{-scale.shift[0], -scale.shift[1], scale.window_width - scale.shift[0],
                            scale.window_width - scale.shift[1]};
    settings.extents = Extents{window, window};
  }
  std::array<double, 2> corner{};
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const double shift = settings.scale ? settings.scale->shift[axis] : 0;
    const bool is_kept =
        draft.layout.corner && (*draft.layout.corner)[axis] + shift == mesh.origin[axis];
    corner[axis] = is_kept ? (*draft.layout.corner)[axis] : mesh.origin[axis] - shift;
    // The shift only places the window, and must not round the origin.
    if (corner[axis] + shift != mesh.origin[axis] && settings.scale) {
      settings.scale->shift[axis] = 0;
      corner[axis] = mesh.origin[axis];
    }
  }
  if (draft.foreign || draft.layout.corner || corner != std::array<double, 2>{})
    draft.all.corner = corner;
}

void write_elements(text::Output& out, const Mesh& mesh, const Header& header) {
  // FEFLOW's own widths, but with a blank between numbers of any length.
  const unsigned width = header.nodes < 10'000 ? 5 : std::max(7U, digit_count(header.nodes) + 1);
  const bool varied = header.nodes_per_element == 0;
  out << '\n';
  if (varied) {
    const auto [least, most] = std::minmax_element(
        mesh.types.begin(), mesh.types.begin() + header.elements,
        [](ElementType a, ElementType b) { return a != b && node_count(a) < node_count(b); });
    out << "  " << header.elements << ' ' << node_count(*least) << ' ' << node_count(*most) << '\n';
  }
  out.rows(header.elements, [&](text::Buffer& line, std::size_t e) {
    if (varied) line << text::Padded{code_of(mesh.types[e]), 4};
    const std::span<const Index> nodes = mesh.element(e);
    const unsigned turn = turn_of(mesh.types[e]);
    for (const Index node : nodes.subspan(turn))
      line << text::Padded{std::int64_t{node} + 1, width};
    for (const Index node : nodes.first(turn)) line << text::Padded{std::int64_t{node} + 1, width};
    line << '\n';
  });
}

void write_plan(text::Output& out, const Mesh& mesh, const Header& header) {
  static_assert(sizeof(Point) == 3 * sizeof(double));
  const Index per_slice = header.nodes_per_slice();
  out << '\n';
  for (std::size_t axis = 0; axis < 2; ++axis) {
    for (Index first = 0; first < (header.slanted ? header.nodes : per_slice); first += per_slice) {
      write_number_table(out, &mesh.nodes[first][axis], per_slice, 3,
                         decimals_for(header.options.coordinate_bytes));
    }
  }
}

void write_elevations(text::Output& out, const Draft& draft) {
  const Mesh& mesh = draft.model.mesh;
  std::vector<double> values(draft.header().nodes_per_slice());
  out << '\n';
  for (Index slice = 0; slice <= draft.header().layers; ++slice) {
    if (slice > 0) out << slice + 1 << '\n';
    for (std::size_t n = 0; n < values.size(); ++n) {
      const double z = mesh.nodes[slice * values.size() + n][2];
      values[n] = mesh.origin[2] == 0 ? z : z + mesh.origin[2];
    }
    write_value_list(out, values,
                     {decimals_for(draft.header().options.coordinate_bytes), draft.threads()});
  }
}

void write_points(text::Output& out, const Mesh& mesh, const Header& header) {
  const unsigned decimals = decimals_for(header.options.coordinate_bytes);
  out << '\n';
  out.rows(header.nodes, [&](text::Buffer& line, std::size_t n) {
    const Point& node = mesh.nodes[n];
    line << "  " << aligned(node[0], decimals) << ", " << aligned(node[1], decimals) << ", "
         << aligned(mesh.origin[2] == 0 ? node[2] : node[2] + mesh.origin[2], decimals) << '\n';
  });
}

}  // namespace

void draft_mesh(Draft& draft) {
  const Mesh& mesh = draft.model.mesh;
  Header& header = draft.all.header;
  count_dual_nodes(draft);
  header.dimension = mesh.dimension();
  header.layers = header.dimension == 2 ? 1 : is_layered(mesh, header) ? mesh.layering->layers : 0;
  header.slanted = header.layered() && is_slanted(mesh, header);
  if (header.dimension == 2) {
    header.orientation = mesh.projection == Projection::vertical       ? Orientation::vertical
                         : mesh.projection == Projection::axisymmetric ? Orientation::axisymmetric
                                                                       : Orientation::horizontal;
  } else if (mesh.projection > Projection::horizontal) {
    draft.report(Effect::dropped, Topic::physics, "the vertical projection",
                 "only a model in two dimensions has one");
  }
  const bool uniform = std::all_of(mesh.types.begin(), mesh.types.begin() + header.elements,
                                   [&](ElementType type) { return type == mesh.types.front(); });
  const bool unstructured = header.dimension == 3 && !header.layered();
  header.nodes_per_element = uniform && !unstructured ? node_count(mesh.types.front()) : 0;
  drop_stale_settings(draft);
  draft_origin(draft);
  if (draft.same_mesh && (mesh.node_ids[0] != 1 || mesh.element_ids[0] != 1 ||
                          !mesh.node_ids.listed.empty() || !mesh.element_ids.listed.empty())) {
    draft.report(Effect::approximated, Topic::naming, "the numbers of nodes and elements",
                 "FEFLOW counts from 1, in its own order");
  }

  draft.add(header.nodes_per_element == 0 ? Keyword::varnode : Keyword::node,
            [&](text::Output& out) { write_elements(out, mesh, header); });
  const bool off_plane =
      header.dimension == 2 &&
      (mesh.origin[2] != 0 || std::any_of(mesh.nodes.begin(), mesh.nodes.end(),
                                          [](const Point& node) { return node[2] != 0; }));
  if (unstructured || (off_plane && draft.layout.lists(Keyword::xyzcoor))) {
    return draft.add(Keyword::xyzcoor, [&](text::Output& out) { write_points(out, mesh, header); });
  }
  if (off_plane)
    draft.report(Effect::dropped, Topic::mesh, "the height of the mesh's plane",
                 "a 2D model has only x and y");
  draft.add(header.slanted ? Keyword::xcoor : Keyword::coor,
            [&](text::Output& out) { write_plan(out, mesh, header); });
  if (header.layered())
    draft.add(Keyword::elevations, [&](text::Output& out) { write_elevations(out, draft); });
}

}  // namespace gwio::feflow
