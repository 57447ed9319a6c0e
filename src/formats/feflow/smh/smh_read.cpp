#include "formats/feflow/schema/layout.hpp"
#include "formats/feflow/smh/files.hpp"
#include "formats/feflow/syntax/number_table.hpp"

#include <gwio/feflow/parts.hpp>

#include <cmath>
#include <utility>

namespace gwio::feflow {
namespace {

using ItemKind = Supermesh::ItemKind;
using NodeKind = Supermesh::NodeKind;

class SmhReader {
 public:
  SmhReader(const text::Source& source, Model& model)
      : scanner_(source),
        model_(model),
        supermesh_(model.supermesh.emplace()),
        options_(model.native.get<SupermeshOptions>()) {
    scanner_.allow_commas();
  }

  void read() {
    const std::size_t count = read_heading();
    for (std::size_t i = 0; i < count; ++i) read_geometry();
    expect_word("END");
    for (std::size_t i = 0; i < count; ++i) read_type(i);
    scanner_.skip_space();
    if (scanner_.accept("EDGE_FLAG")) read_edge_flags();
    scanner_.skip_space();
    if (!scanner_.at_end()) scanner_.expected("EDGE_FLAG or the end of the file");
    sort_nodes();
  }

 private:
  void expect_word(std::string_view word) {
    scanner_.skip_space();
    if (!text::equal_ignoring_case(scanner_.rest().substr(0, word.size()), word))
      scanner_.expected(word);
    scanner_.seek(scanner_.position() + word.size());
  }

  std::int64_t next_integer(std::string_view what, std::int64_t least, std::int64_t most) {
    scanner_.skip_space();
    const std::int64_t value = scanner_.integer(what, least, most);
    scanner_.accept(',');
    return value;
  }

  double finite_real(std::string_view what) {
    const text::Scanner before = scanner_;
    const double value = read_listed_real(scanner_, what);
    if (!std::isfinite(value)) before.expected(what);
    return value;
  }

  std::size_t read_heading() {
    expect_word(smh_opening);
    scanner_.line();
    scanner_.skip_space();
    Scale& scale = options_.scale.emplace();
    for (double* value : {&scale.window_width, &scale.pixel_size, &scale.exaggeration,
                          scale.shift.data(), &scale.shift[1]}) {
      *value = finite_real("a number for the window");
    }
    scanner_.end_line();
    scanner_.skip_space();
    if (!scanner_.rest().starts_with("GK_COOR")) scanner_.line();
    expect_word("GK_COOR");
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const text::Scanner before = scanner_;
      model_.mesh.origin[axis] = finite_real("a coordinate") + scale.shift[axis];
      if (!std::isfinite(model_.mesh.origin[axis]))
        before.expected("a coordinate that stays finite with the window's shift");
    }
    scanner_.end_line();
    scanner_.skip_space();
    const std::size_t count = scanner_.count("a number of superelements", 16);
    scanner_.accept(',');
    options_.quadrangles = next_integer("a type of mesh", 0, 1) != 0;
    return count;
  }

  void read_geometry() {
    scanner_.skip_space();
    const std::size_t count = scanner_.count("a number of nodes", 6);
    Supermesh::Item& item = supermesh_.items.emplace_back();
    for (std::size_t k = 0; k < count; ++k) {
      scanner_.skip_space();
      const char* place = scanner_.position();
      const Supermesh::Node node{next_integer("a node's id", 0, std::numeric_limits<int>::max()),
                                 finite_real("x"), finite_real("y")};
      scanner_.end_line();
      const auto [known, is_new] =
          indices_.try_emplace(node.id, static_cast<Index>(supermesh_.nodes.size()));
      if (is_new) supermesh_.nodes.push_back(node);
      if (supermesh_.nodes[known->second].x != node.x ||
          supermesh_.nodes[known->second].y != node.y) {
        scanner_.source().fail(place, text::concat("expected node ", node.id,
                                                   " where it was before, found it elsewhere"));
      }
      item.nodes.push_back(known->second);
    }
    for (int bound = 0; bound < 4; ++bound) {
      scanner_.skip_space();
      read_listed_real(scanner_, "a bound of the superelement");
    }
    std::vector<bool>& circular = circular_sides_.emplace_back();
    for (std::size_t side = 0; side < count / 2; ++side)
      circular.push_back(next_integer("a type of side", 0, 1) != 0);
  }

  void read_type(std::size_t index) {
    Supermesh::Item& item = supermesh_.items[index];
    scanner_.skip_space();
    const text::Scanner place = scanner_;
    const auto* type = std::find(smh_item_types.begin(), smh_item_types.end(),
                                 next_integer("a type of superelement", 1, 4));
    if (type == smh_item_types.end()) place.expected("a type of superelement of 1, 3 or 4");
    item.kind = static_cast<ItemKind>(type - smh_item_types.begin());
    item.refinement =
        static_cast<int>(next_integer("a level of refinement", 0, std::numeric_limits<int>::max()));
    item.proposed_elements =
        next_integer("a number of elements", 0, std::numeric_limits<int>::max());
    if (item.kind != ItemKind::polygon) return;
    if (item.nodes.size() % 2 != 0 || item.nodes.size() < 4) {
      place.fail(text::concat(
          "expected a polygon with a midside node for each of two or more corners, found ",
          text::counted(item.nodes.size(), "node")));
    }
    for (std::size_t k = 1; k < item.nodes.size(); k += 2) {
      const Supermesh::Node& from = supermesh_.nodes[item.nodes[k - 1]];
      const Supermesh::Node& to = supermesh_.nodes[item.nodes[(k + 1) % item.nodes.size()]];
      Supermesh::Node& middle = supermesh_.nodes[item.nodes[k]];
      const double bulge =
          std::hypot(middle.x - (from.x + to.x) / 2, middle.y - (from.y + to.y) / 2);
      // Older files have seven digits.
      const bool is_straight = bulge <= 1e-6 * (std::hypot(to.x - from.x, to.y - from.y) +
                                                std::hypot(middle.x, middle.y));
      middle.kind = is_straight                     ? NodeKind::linear
                    : circular_sides_[index][k / 2] ? NodeKind::circular
                                                    : NodeKind::parabolic;
    }
  }

  // The manual leaves open whether items count from 0, and whether lines and points have flags.
  void read_edge_flags() {
    std::vector<std::vector<std::int64_t>> lists;
    for (scanner_.skip_space(); text::is_digit(scanner_.peek()); scanner_.skip_space()) {
      next_integer("the number of a superelement", 0, static_cast<Id>(supermesh_.items.size()));
      const std::int64_t count =
          next_integer("a number of sides", 0, static_cast<Id>(scanner_.rest().size()));
      std::vector<std::int64_t>& flags = lists.emplace_back();
      for (std::int64_t side = 0; side < count; ++side)
        flags.push_back(next_integer("a type of curve", 0, 2));
    }
    std::size_t next = 0;
    for (const Supermesh::Item& item : supermesh_.items) {
      if (item.kind != ItemKind::polygon) {
        next += lists.size() == supermesh_.items.size() ? 1 : 0;
        continue;
      }
      if (next >= lists.size() || 2 * lists[next].size() != item.nodes.size())
        scanner_.fail("expected EDGE_FLAG to have a flag for each side of each polygon");
      for (std::size_t side = 0; side < lists[next].size(); ++side) {
        supermesh_.nodes[item.nodes[2 * side + 1]].kind =
            static_cast<NodeKind>(1 + lists[next][side]);
      }
      ++next;
    }
    expect_word("END");
  }

  void sort_nodes() {
    std::vector<Supermesh::Node> sorted;
    std::vector<Index> places(supermesh_.nodes.size());
    for (const auto& entry : indices_) {
      places[entry.second] = static_cast<Index>(sorted.size());
      sorted.push_back(supermesh_.nodes[entry.second]);
    }
    supermesh_.nodes = std::move(sorted);
    for (Supermesh::Item& item : supermesh_.items) {
      for (Index& node : item.nodes) node = places[node];
    }
  }

  text::Scanner scanner_;
  Model& model_;
  Supermesh& supermesh_;
  SupermeshOptions& options_;
  std::map<Id, Index> indices_;
  std::vector<std::vector<bool>> circular_sides_;
};

}  // namespace

void read_smh(io::ReadJob& job, Model& model) {
  const text::Source& source = *job.source();
  SmhReader(source, model).read();
  const std::string companion = text::to_utf8(source.path().stem()) + ".smx";
  if (const io::SourcePointer maps = job.try_open({&source, nullptr, companion})) {
    model.native.get<SupermeshOptions>().background_maps = plain_lines(*maps, maps->bytes());
  }
}

}  // namespace gwio::feflow
