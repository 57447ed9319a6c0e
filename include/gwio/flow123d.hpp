#pragma once

// Flow123d's decks, and its data files each on its own. A whole deck's data are in the Model.
// A single .ngh, .bcd or .mtr file has a typed reader and writer at the end of this header, as
// docs/examples/materials.cpp shows. `read` gives such a file as a Model without a mesh that
// holds a native part, and `write` takes that back.

#include <gwio/io.hpp>
#include <gwio/mesh.hpp>
#include <gwio/native.hpp>

#include <map>
#include <string>
#include <vector>

namespace gwio::flow123d {

/// `gwio::read` for Flow123d's decks and their files alone. It needs only the target
/// `gwio::flow123d`. Throws UnsupportedError for a file of another family, and otherwise what
/// `gwio::read` throws.
template <class = YieldsToGeneral>
GWIO_API Model read(const std::filesystem::path& path, const ReadOptions& options = {});

/// `gwio::write` for the same formats. The model may have come from any family.
template <class = YieldsToGeneral>
GWIO_API Report write(const Model& model, const std::filesystem::path& path,
                      const WriteOptions& options = {});

/// The values are the file's type numbers.
enum class NeighbourType { common_nodes = 10, sides = 11, compatible = 20, overlap = 30 };

struct Neighbour {
  Id id = 0;
  NeighbourType type = NeighbourType::sides;
  std::vector<Id> elements{};  ///< In the last two types, the lower and then the higher one.
  std::vector<Index> sides{};  ///< One for each element, or for `compatible` the higher one's.
  double share = 1;            ///< For `overlap`.
  double coefficient = 1;      ///< For the last two types.
  std::string text{};
};

/// An .ngh file.
struct GWIO_API NeighbourFile : NativePart {
  std::vector<Neighbour> neighbours{};

  std::unique_ptr<NativePart> clone() const override;
  void list(PropertySink& sink) const override;
  void report_dropped(Report& report) const override;
  void check(std::vector<Finding>& findings) const override;
};

/// The values of these two are the file's numbers.
enum class BoundaryType { dirichlet = 1, neumann = 2, newton = 3 };
enum class BoundaryPlace { node = 1, side = 2, only_outer_side = 3 };

struct BoundaryCondition {
  Id id = 0;
  BoundaryType type = BoundaryType::dirichlet;
  double value = 0;        ///< A pressure head, or an outward flux density.
  double coefficient = 0;  ///< For `newton`.
  BoundaryPlace place = BoundaryPlace::side;
  Id item = 0;  ///< The node or the element.
  Index side = 0;
  std::vector<Id> tags{};
  std::string text{};
};

/// A .bcd file.
struct GWIO_API BoundaryFile : NativePart {
  std::vector<BoundaryCondition> conditions{};

  std::unique_ptr<NativePart> clone() const override;
  void list(PropertySink& sink) const override;
  void report_dropped(Report& report) const override;
  void check(std::vector<Finding>& findings) const override;
};

/// Rows of an id, numbers, and text from the first word that is not a number.
struct GWIO_API Table {
  std::vector<Id> ids{};
  std::vector<std::size_t> offsets{0};
  std::vector<double> values{};
  std::map<std::size_t, std::string> texts{};  ///< By row.

  std::size_t size() const noexcept { return ids.size(); }
  std::span<const double> operator[](std::size_t row) const {
    return std::span(values).subspan(offsets[row], offsets[row + 1] - offsets[row]);
  }
  std::string_view text(std::size_t row) const;
  void add(Id id, std::span<const double> numbers, std::string_view remark = {});
};

struct Section {
  std::string name{};    ///< Without the `$`.
  std::string remark{};  ///< What follows the name on its line.
  Table rows{};
  std::vector<std::string> lines{};  ///< In place of rows, where the name is not a known one.
};

/// A file of materials, transport conditions or element data, with the columns that it has.
struct GWIO_API TableFile : NativePart {
  std::vector<Section> sections{};

  /// Null if there is none.
  const Section* find(std::string_view name) const;

  std::unique_ptr<NativePart> clone() const override;
  void list(PropertySink& sink) const override;
  void report_dropped(Report& report) const override;
  void check(std::vector<Finding>& findings) const override;
};

/// What an .mtr file says about the elements with one material number. A value is absent where
/// the file has no row for it, or only a template's placeholder.
struct Material {
  struct Sorption {
    Index substance = 0;  ///< From 0.
    Isotherm isotherm = Isotherm::linear;
    double coefficient = 0;
    double parameter = 0;  ///< For Freundlich and Langmuir.
    std::string text{};
  };
  /// What follows the numbers in the material's row of each section.
  struct Texts {
    std::string conductivity{};
    std::string storativity{};
    std::string cross_section{};
    std::string porosity{};
    std::string sorption_fraction{};
  };

  Id id = 0;
  unsigned dimension = 3;
  /// One value, the diagonal, or the whole tensor: xx yy xy in a triangle's frame, or xx yy zz xy
  /// xz yz.
  std::vector<double> conductivity{};
  bool is_inverse = false;  ///< The values are those of the resistivity.
  std::optional<double> storativity{};
  std::optional<double> cross_section{};
  std::optional<double> porosity{};
  std::optional<double> immobile_porosity{};
  std::vector<double> exchange_rates{};  ///< For each substance.
  std::optional<double> sorption_fraction{};
  std::vector<Sorption> sorption{};
  Texts texts{};
};

/// An .mtr file.
struct MaterialFile {
  std::vector<Material> materials{};
  /// Other sections, and the rows that give no material a value. They are written back as they are.
  std::vector<Section> rest{};
};

/// These read one file, which needs no mesh. They throw what `gwio::read` throws.
GWIO_API NeighbourFile read_ngh(const std::filesystem::path& path, ReadOptions options = {});
GWIO_API BoundaryFile read_bcd(const std::filesystem::path& path, ReadOptions options = {});
GWIO_API MaterialFile read_mtr(const std::filesystem::path& path, ReadOptions options = {});

/// These write one file, whatever its suffix. They throw what `gwio::write` throws, and ModelError
/// for a row that Flow123d could not read, such as a tensor that does not fit its dimension.
GWIO_API Report write_ngh(const NeighbourFile& file, const std::filesystem::path& path,
                          WriteOptions options = {});
GWIO_API Report write_bcd(const BoundaryFile& file, const std::filesystem::path& path,
                          WriteOptions options = {});
GWIO_API Report write_mtr(const MaterialFile& file, const std::filesystem::path& path,
                          WriteOptions options = {});

}  // namespace gwio::flow123d
