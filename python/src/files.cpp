// Reading and writing.

#include "bindings.hpp"

namespace gwio::python {
namespace {

using Path = std::filesystem::path;
using FormatName = std::optional<std::string>;
using LimitTable = std::optional<std::map<std::string, std::uint64_t>>;

Limits limits_of(const LimitTable& given) {
  const std::map<std::string, std::uint64_t Limits::*> known{
      {"entities", &Limits::entities},
      {"expansion", &Limits::expansion},
      {"expansion_per_byte", &Limits::expansion_per_byte},
      {"inflated_size", &Limits::inflated_size},
      {"nesting_depth", &Limits::nesting_depth},
      {"include_depth", &Limits::include_depth}};
  Limits limits;
  if (!given) return limits;
  for (const auto& [key, value] : *given) {
    if (!known.contains(key)) throw nb::value_error(("there is no limit '" + key + "'").c_str());
    limits.*known.at(key) = value;
  }
  return limits;
}

HeldModel read_file(const Path& path, const FormatName& format, TimeUnit deck_time_unit,
                    CodePage code_page, const std::optional<Path>& input_dir,
                    const std::optional<Path>& deck, bool confine_to_folder,
                    const LimitTable& limits,
                    const std::optional<std::map<std::string, nb::bytes>>& files,
                    const ProgressCallback& progress, unsigned threads) {
  MemoryFiles memory;
  if (files) {
    for (const auto& [name, bytes] : *files)
      memory.store(std::u8string(name.begin(), name.end()), {bytes.c_str(), bytes.size()});
  }
  ReadOptions options{
      format_named(format), {},        limits_of(limits), code_page, files ? &memory : nullptr,
      deck_time_unit,       input_dir, confine_to_folder, deck};
  Model model;
  run_released(progress, threads, [&](const RunOptions& run) {
    options.run = run;
    model = read(path, options);
  });
  return hold(std::move(model));
}

using FileTable = Typed<"collections.abc.MutableMapping[str, bytes] | None">;

ReportRecord write_file(const HeldModel& model, const Path& path, const FormatName& format,
                        Encoding encoding, bool strict, bool si, bool force,
                        const std::string& map_field, Index map_slice,
                        std::pair<unsigned, unsigned> vtk_version, bool condition_cells,
                        bool full_rows, const std::string& crs,
                        std::optional<double> contour_interval, double exaggeration, bool chart,
                        bool warn, const FileTable& files, const ProgressCallback& progress,
                        unsigned threads) {
  MemoryFiles memory;
  WriteOptions options{.format = format_named(format),
                       .files = files.is_none() ? nullptr : &memory,
                       .encoding = encoding,
                       .strict = strict,
                       .si = si,
                       .map_field = map_field,
                       .map_slice = map_slice,
                       .force = force,
                       .vtk_version = {vtk_version.first, vtk_version.second},
                       .condition_cells = condition_cells,
                       .full_rows = full_rows,
                       .crs = crs,
                       .contour_interval = contour_interval,
                       .exaggeration = exaggeration,
                       .chart = chart};
  const Model copy = model.get();
  Report report;
  run_released(progress, threads, [&](const RunOptions& run) {
    options.run = run;
    report = write(copy, path, options);
  });
  for (const auto& [name, bytes] : memory.contents)
    files[name.c_str()] = nb::bytes(bytes.data(), bytes.size());
  return warn ? warn_of_losses(report) : record_of(report);
}

nb::typed<nb::list, Typed<"gwio.records.FormatInfo">> list_formats() {
  nb::list records;
  for (const FormatInfo& format : formats()) {
    nb::list carries;
    for (const Feature feature : format.carries) carries.append(name(feature));
    records.append(from_package("records", "FormatInfo")(format.name, format.suffix,
                                                         format.description, format.readable,
                                                         format.writable, nb::tuple(carries)));
  }
  return records;
}

}  // namespace

void bind_files(nb::module_& module) {
  module.def("read", read_file, "path"_a, nb::kw_only(), "format"_a = nb::none(),
             "deck_time_unit"_a = TimeUnit::second, "code_page"_a = CodePage::guess,
             "input_dir"_a = nb::none(), "deck"_a = nb::none(), "confine_to_folder"_a = false,
             "limits"_a = nb::none(), "files"_a = nb::none(), "progress"_a = nb::none(),
             "threads"_a = 0,
             R"(Read a model of any format. For a deck, name its control file.

Args:
    format: One of `formats()`. By default the content tells it.
    deck_time_unit: For decks that do not state their unit of time.
    code_page: For names that are not UTF-8.
    input_dir: What ${INPUT} stands for in a Flow123d deck.
    deck: The control file that an FTRANS results file belongs to.
    confine_to_folder: Refuse files outside the named one's folder and `input_dir`.
    limits: Bounds on what the input may ask for, such as {'entities': 10**6}.
    files: Bytes by path, to read in place of the disk.
    progress: Called with a task and the share that is done. Return False to stop.
    threads: 0 for one on each core.

Raises:
    FileError, ParseError, LimitError, UnsupportedError, Cancelled.)");
  module.def("write", write_file, "model"_a, "path"_a, nb::kw_only(), "format"_a = nb::none(),
             "encoding"_a = Encoding::standard, "strict"_a = false, "si"_a = false,
             "force"_a = false, "map_field"_a = "", "map_slice"_a = 0,
             "vtk_version"_a = std::pair(VtkVersion().major_number, VtkVersion().minor_number),
             "condition_cells"_a = false, "full_rows"_a = false, "crs"_a = "",
             "contour_interval"_a = nb::none(), "exaggeration"_a = 1.0, "chart"_a = false,
             "warn"_a = true, "files"_a = nb::none(), "progress"_a = nb::none(), "threads"_a = 0,
             R"(Write all of the output or none of it, and return what the format could not carry.

Args:
    format: One of `formats()`. By default the suffix tells it.
    encoding: 'standard' is binary for VTK, and text for the others.
    strict: Raise LossError, and write nothing, if anything would be lost.
    si: Convert to SI units, in the formats that would keep the model's.
    force: Replace files that are otherwise spared, such as another file of the input.
    map_field: The field that an .svg shows.
    map_slice: The slice that it shows, from 0 at the top.
    vtk_version: The VTK that will read a .vtu. From (9, 7) on, wedges wind the other way.
    condition_cells: Give a .vtu cells for wells, conditions and observation points.
    full_rows: Give each item a row in the data of a .msh, as meshio needs.
    crs: The coordinate system that a .gpkg claims, like 'EPSG:25833'.
    contour_interval: Between the contour lines of `map_field`; 0 for none.
    exaggeration: How many times a map stretches its upward axis.
    chart: Give an .svg `map_field` against time at the observation points, in place of a map.
    warn: Issue a LossWarning if anything is lost.
    files: A dictionary that gets the bytes by path, in place of the disk.
    progress: Called with a task and the share that is done. Return False to stop.
    threads: 0 for one on each core.

Raises:
    FileError, ModelError, UnsupportedError, LossError, Cancelled.)");
  module.def("formats", list_formats, "Every format that gwio reads or writes.");
  module.def("version", version, "The library's version, like '0.1.0'.");
}

}  // namespace gwio::python
