#include "formats/module.hpp"
#include "formats/gmsh/mesh_file.hpp"
#include "text/scanner.hpp"

namespace gwio::io {
namespace {

Match detect_msh(const text::Source& source) {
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
  Match match = Match::no;
  for (; !in.at_end(); in.line()) {
    const std::string_view word = in.word();
    if (word == "$MeshFormat" || word == "$NOD") return Match::certain;
    if (word == "$Nodes" || word == "$ElementData" || word == "$NodeData") match = Match::possible;
  }
  return match;
}

void read_msh(ReadJob& job, Model& model) {
  gmsh::read_file(*job.source(), model, gmsh::Repeats::same_element);
  job.provenance().format = model.source.format;
  job.provenance().binary = model.source.binary;
}

}  // namespace

std::vector<FormatEntry> gmsh_formats() {
  const std::vector carries{Feature::mesh, Feature::sets, Feature::fields, Feature::species,
                            Feature::results};
  return {
      {{Format::msh41, "msh41", ".msh", "Gmsh mesh 4.1; reads 4.0 too", true, carries},
       detect_msh,
       read_msh,
       gmsh::write_file},
      {{Format::msh22, "msh22", ".msh", "Gmsh mesh 2.2; reads 1 and 2.x too", true, carries},
       nullptr,
       read_msh,
       gmsh::write_file},
  };
}

}  // namespace gwio::io
