// The only code that names every family.

#include "formats/feflow/module.hpp"
#include "formats/flow123d/module.hpp"
#include "formats/ftrans/module.hpp"
#include "formats/gis/module.hpp"
#include "formats/gmsh/module.hpp"
#include "formats/vtk/module.hpp"

namespace gwio {
namespace {

const io::FormatTable& all_formats() {
  static const io::FormatTable table("FEFLOW, Gmsh, Flow123d, FTRANS or VTK", [] {
    std::vector<io::FormatEntry> rows;
    for (const auto family :
         {feflow::table, gmsh::table, flow123d::table, ftrans::table, vtk::table, gis::table}) {
      rows.insert(rows.end(), family().rows().begin(), family().rows().end());
    }
    return rows;
  }());
  return table;
}

}  // namespace

std::vector<FormatInfo> formats() {
  std::vector<FormatInfo> list;
  for (const io::FormatEntry& row : all_formats().rows()) list.push_back(row.info);
  return list;
}

Model read(const std::filesystem::path& path, const ReadOptions& options) {
  return all_formats().read({path, options});
}

Model read_memory(std::string_view bytes, const ReadOptions& options,
                  const std::filesystem::path& name) {
  return all_formats().read({name, std::string(bytes), options});
}

Report write(const Model& model, const std::filesystem::path& path, const WriteOptions& options) {
  return all_formats().write(model, path, options);
}

Report write_and_release(Model model, const std::filesystem::path& path,
                         const WriteOptions& options) {
  return all_formats().write_and_release(std::move(model), path, options);
}

}  // namespace gwio
