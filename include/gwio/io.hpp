#pragma once

#include <gwio/model.hpp>
#include <gwio/options.hpp>
#include <gwio/report.hpp>

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace gwio {

struct ReadOptions {
  std::optional<Format> format{};  ///< Found from the content if not given.
  RunOptions run{};
  Limits limits{};
  CodePage code_page = CodePage::guess;
  const Files* files = nullptr;  ///< Null: the file system.
  /// Flow123d and FTRANS decks do not state their unit of time.
  TimeUnit deck_time_unit = TimeUnit::second;
  /// What `${INPUT}` stands for; by default `input` beside the control file.
  std::optional<std::filesystem::path> input_dir{};
  /// Refuse files outside the named file's folder and `input_dir`.
  bool confine_to_folder = false;
  /// The control file of the deck that an FTRANS results file belongs to; by default the deck
  /// beside it that names it.
  std::optional<std::filesystem::path> deck{};
};

enum class Encoding {
  standard,  ///< Binary for VTK, else text.
  text,
  binary,
  compressed,  ///< VTK only.
};

/// A release of VTK, which ParaView is built on.
struct VtkVersion {
  unsigned major_number = 9;
  unsigned minor_number = 1;
};

struct WriteOptions {
  std::optional<Format> format{};  ///< Follows the suffix if not given.
  RunOptions run{};
  Files* files = nullptr;  ///< Null: the file system.
  Encoding encoding = Encoding::standard;
  bool strict = false;  ///< Throw LossError, and write nothing, if anything would be lost.
  bool si = false;      ///< Convert to SI units, in the formats that would keep them as they are.
  std::string map_field{};  ///< The field that an SVG map shows.
  Index map_slice = 0;      ///< The slice, or layer, of a layered model that it shows.
  /// Replace files that are otherwise spared: a file that only shares its name with one of a
  /// deck's, another file of the input, and a model whose suffix is not the output format's.
  bool force = false;
  /// Called with each file that was written, the named one first, once all are in place.
  std::function<void(const std::filesystem::path&)> on_written{};
  /// The VTK that will read a .vtu. From 9.7 on, it takes the nodes of a wedge in the other order.
  VtkVersion vtk_version{};
  /// In place of the mesh, a .vtu gets a cell for each well, each observation point, and each node
  /// and side with a condition.
  bool condition_cells = false;
  /// Give each item a row in the data of a .msh, with NaN where it has no value, as meshio needs.
  bool full_rows = false;
  /// The coordinate system that a GeoPackage claims, like "EPSG:25833". Nothing is transformed.
  std::string crs{};
  /// Between the contour lines of `map_field` in a map or a GeoPackage; 0 for none. By default a
  /// field on nodes gets about ten levels.
  std::optional<double> contour_interval{};
  double exaggeration = 1;  ///< How many times a map stretches its upward axis.
  /// In place of a map, an .svg gets `map_field` against time at the observation points.
  bool chart = false;
};

/// Reads a model of any format; for a deck, name its control file. Throws FileError, ParseError,
/// LimitError, or UnsupportedError for a kind of file that gwio does not read.
GWIO_API Model read(const std::filesystem::path& path, const ReadOptions& options = {});

/// Reads one file's bytes. A deck's other files come from `options.files`, never from disk.
GWIO_API Model read_memory(std::string_view bytes, const ReadOptions& options = {},
                           const std::filesystem::path& name = "memory");

/// Writes all of the output or none of it, and says what the format could not carry.
/// To write to memory, set `options.files`. Throws ModelError if `validate` does or if a unit does
/// not convert, UnsupportedError if the format cannot hold the model at all, and FileError.
GWIO_API Report write(const Model& model, const std::filesystem::path& path,
                      const WriteOptions& options = {});

/// As `write`, for a model that is not needed afterwards. A format that takes the model in another
/// form converts it without a copy, and so in less memory.
GWIO_API Report write_and_release(Model model, const std::filesystem::path& path,
                                  const WriteOptions& options = {});

/// Like "0.1.0".
GWIO_API std::string_view version();

/// Each family has a `read` and a `write` of its own, such as `gwio::gmsh::read`. They are
/// templates only so that the two above win where a program uses both namespaces. Call them like
/// any function.
struct YieldsToGeneral;

}  // namespace gwio
