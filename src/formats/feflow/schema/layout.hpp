#pragma once

#include "formats/feflow/schema/header.hpp"
#include "formats/feflow/syntax/keywords.hpp"
#include "formats/feflow/syntax/row.hpp"

#include <gwio/model.hpp>

#include <map>
#include <set>
#include <tuple>

namespace gwio::feflow {

/// How a FEFLOW file was laid out. It changes nothing that the model means, so `diff` does not see
/// it. A model that has one came from FEFLOW, and is written without additions.
struct Layout : NativePart {
  struct MaterialHeading {
    int code = 0;
    std::optional<Index> species{};
    double standard = 0;
    std::string label{};
    bool has_gaps = false;  ///< The file itself had `nan` among the values.
  };

  Header header{};
  bool binary = false;
  std::vector<std::string> order{};  ///< The keywords, as they came.
  std::map<Keyword, Spelling> spellings{};
  std::vector<MaterialHeading> materials{};
  std::optional<std::array<double, 2>> corner{};  ///< For where the origin gives it back rounded.
  std::optional<std::array<double, 3>> counted_steps{};  ///< What `header.step_count` was for.
  /// By process: how many values follow that of a constrained condition; 0 for the set ones alone.
  std::array<std::optional<std::size_t>, 3> constraint_values{};
  std::array<unsigned, 6> set_digits{};  ///< By kind of numbered set.
  std::array<std::string, 2> persistent_marks{};
  int observation_base = 0;            ///< The number of the first node in GOBS.
  std::optional<int> fracture_base{};  ///< The same for FRACTURES, if that was the statement.
  std::vector<int> fracture_numbers{};
  bool supermesh_tree = true;
  bool yield_code_is_density = false;    ///< Material 110 is the density ratio, as in old sections.
  std::string history_place = "inline";  ///< MMLIST's word for lists that stand in the file.
  std::set<std::string>
      integral_conditions{};  ///< The labels of those that are read as plain ones.
  std::uint64_t mesh_signature = 0;
  std::array<std::string, 2> results_heading{};  ///< The first two lines of a .dac.
  std::optional<Spelling> diagram_spelling{};

  bool lists(Keyword keyword) const;

  std::unique_ptr<NativePart> clone() const override { return std::make_unique<Layout>(*this); }
  void list(PropertySink& /*sink*/) const override {}
  void report_dropped(Report& report) const override;
};

/// Stands where a file has its date, so that the same model always gives the same bytes.
inline constexpr std::string_view undated = "Thu Jan  1 00:00:00 1970";

/// Changes when the nodes or the elements are renumbered, but not when nodes move.
std::uint64_t signature_of(const Mesh& mesh);

/// Whether a statement that is kept as text may refer to nodes or elements by number.
bool may_number_items(const TextBlock& block);

/// A window that shows the whole of the points, whose origin is its corner.
Scale scale_for(std::span<const Point> points);

}  // namespace gwio::feflow
