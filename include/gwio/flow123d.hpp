#pragma once

// Flow123d's data files, each on its own. `read` gives such a file as a Model without a mesh that
// holds one of these parts, and `write` takes it back. A whole deck needs none of them: its data
// are in the Model.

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

}  // namespace gwio::flow123d
