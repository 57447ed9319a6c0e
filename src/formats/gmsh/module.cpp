#include "formats/gmsh/module.hpp"

#include "formats/gmsh/mesh_file.hpp"
#include "text/scanner.hpp"

#include <gwio/gmsh.hpp>

#include <algorithm>

namespace gwio::gmsh {
namespace {

io::Match detect_msh(const text::Source& source) {
  const std::string_view head = source.bytes().substr(0, 1 << 16);
  text::Scanner in(source, head);
  in.skip_space();
  // Fluent's meshes are lists in parentheses that open with a comment, a header or a dimension.
  for (const std::string_view start : {"(0 ", "(1 ", "(2 2)", "(2 3)", "(10 ("}) {
    if (!in.rest().starts_with(start)) continue;
    throw UnsupportedError(source.diagnose(in.position(),
                                           "expected a Gmsh mesh, found an ANSYS Fluent mesh",
                                           "the two share only the suffix .msh"));
  }
  if (in.rest().starts_with("MESH ") && head.find("ElemType") != std::string_view::npos) {
    throw UnsupportedError(source.diagnose(in.position(), "expected a Gmsh mesh, found a GiD mesh",
                                           "the two share only the suffix .msh"));
  }
  io::Match match = io::Match::no;
  for (; !in.at_end(); in.line()) {
    const std::string_view word = in.word();
    if (word == "$MeshFormat" || word == "$NOD") return io::Match::certain;
    if (word == "$Nodes" || word == "$ElementData" || word == "$NodeData")
      match = io::Match::possible;
  }
  return match;
}

// Gmsh has no roles, so its users mark a boundary as Flow123d does: by a dot before the group's
// name.
void mark_boundaries(Model& model) {
  const unsigned highest = model.mesh.dimension();
  const auto is_lower = [&](Index e) { return dimension(model.mesh.types[e]) < highest; };
  for (Set& set : model.sets) {
    const std::vector<Index>& members = set.items.indices;
    if (set.items.on == Location::elements && set.name.starts_with('.') &&
        std::all_of(members.begin(), members.end(), is_lower)) {
      set.role = SetRole::boundary;
    }
  }
}

void read_msh(io::ReadJob& job, Model& model) {
  read_file(*job.source(), model, Repeats::same_element);
  model.time_unit_stated = false;
  mark_boundaries(model);
  job.provenance().format = model.source.format;
  job.provenance().binary = model.source.binary;
}

std::vector<io::FormatEntry> rows() {
  const std::vector carries{Feature::mesh, Feature::sets, Feature::fields, Feature::species,
                            Feature::results};
  return {
      {io::describe(Format::msh41, ".msh", "Gmsh mesh 4.1; reads 4.0 too", carries), detect_msh,
       read_msh, write_file},
      {io::describe(Format::msh22, ".msh", "Gmsh mesh 2.2; reads 1, 2.x and 3 too", carries),
       nullptr, read_msh, write_file},
      {io::describe(Format::geo, ".geo", "Gmsh geometry, from a supermesh", {Feature::supermesh}),
       nullptr, nullptr, write_geo, nullptr, nullptr, true, "// A FEFLOW supermesh"},
  };
}

}  // namespace

const io::FormatTable& table() {
  static const io::FormatTable formats("Gmsh", rows());
  return formats;
}

template <class>
Model read(const std::filesystem::path& path, const ReadOptions& options) {
  return table().read({path, options});
}

template <class>
Report write(const Model& model, const std::filesystem::path& path, const WriteOptions& options) {
  return table().write(model, path, options);
}

template Model read<>(const std::filesystem::path&, const ReadOptions&);
template Report write<>(const Model&, const std::filesystem::path&, const WriteOptions&);

}  // namespace gwio::gmsh
