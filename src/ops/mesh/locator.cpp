#include "model/traits.hpp"
#include "model/vectors.hpp"
#include "ops/mesh/box.hpp"
#include "ops/mesh/shapes.hpp"
#include "text/strings.hpp"

#include <gwio/query.hpp>

#include <algorithm>

namespace gwio {

// Boxes within boxes. Each is split at its median, so that a graded mesh is as quick as an even
// one.
class Locator::Tree {
 public:
  Tree(const Mesh& mesh, const std::vector<bool>& use) : mesh_(mesh) {
    if (!use.empty() && use.size() != mesh.element_count()) {
      throw ModelError("the list of elements to search does not fit the mesh");
    }
    const ops::Box whole = ops::box_around(mesh.nodes);
    if (whole.size()[2] == 0) level_ = whole.least[2];
    std::vector<Item> items;
    for (Index e = 0; e < mesh.element_count(); ++e) {
      const ops::Box box = box_of(e);
      const Point size = box.size();
      if ((use.empty() || use[e]) && std::isfinite(size[0] + size[1] + size[2]))
        items.push_back({box, e});
    }
    if (!items.empty()) add_branch(items);
  }

  std::optional<Place> locate(Point point) const {
    if (level_) point[2] = *level_;
    std::optional<Place> best;
    const auto rank = [&](Index e) { return std::pair(3 - dimension(mesh_.types[e]), e); };
    for (std::size_t b = 0; b < branches_.size();) {
      const Branch& branch = branches_[b];
      const bool holds = contains(branch.box, point);
      b = holds ? b + 1 : branch.next;
      for (Index i = branch.first; holds && i < branch.last; ++i) {
        const Index e = elements_[i];
        if ((best && rank(best->element) < rank(e)) || !contains(box_of(e), point)) continue;
        if (const auto weights = ops::corner_weights(mesh_, e, point)) best = Place{e, *weights};
      }
    }
    return best;
  }

 private:
  struct Item {
    ops::Box box;
    Index element = 0;
  };
  // The branches within one come right after it. Only the smallest ones list elements.
  struct Branch {
    ops::Box box;
    Index next = 0;  // The first branch that is not within this one.
    Index first = 0;
    Index last = 0;
  };

  static bool contains(const ops::Box& box, const Point& point) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      if (!(point[axis] >= box.least[axis] && point[axis] <= box.most[axis])) return false;
    }
    return true;
  }

  ops::Box box_of(Index element) const {
    using namespace vectors;
    ops::Box box;
    for (const Index node : corners_of(mesh_, element)) box.add(mesh_.nodes[node]);
    const Point margin = ops::place_slack * length(box.size()) * Point{1, 1, 1};
    return {box.least - margin, box.most + margin};
  }

  void add_branch(std::span<Item> items) {
    constexpr std::size_t leaf_size = 8;
    const std::size_t own = branches_.size();
    Branch& branch = branches_.emplace_back();
    for (const Item& item : items) {
      branch.box.add(item.box.least);
      branch.box.add(item.box.most);
    }
    if (items.size() <= leaf_size) {
      branch.first = static_cast<Index>(elements_.size());
      for (const Item& item : items) elements_.push_back(item.element);
      branch.last = static_cast<Index>(elements_.size());
    } else {
      // The axis is the one along which the elements lie furthest apart, not that of the longest.
      ops::Box corners;
      for (const Item& item : items) corners.add(item.box.least);
      const Point size = corners.size();
      const auto axis =
          static_cast<std::size_t>(std::max_element(size.begin(), size.end()) - size.begin());
      const std::size_t half = items.size() / 2;
      std::nth_element(
          items.begin(), items.begin() + static_cast<std::ptrdiff_t>(half), items.end(),
          [axis](const Item& a, const Item& b) { return a.box.least[axis] < b.box.least[axis]; });
      add_branch(items.first(half));
      add_branch(items.subspan(half));
    }
    branches_[own].next = static_cast<Index>(branches_.size());
  }

  const Mesh& mesh_;
  std::optional<double> level_;  // The z of a mesh that has only one.
  std::vector<Branch> branches_;
  std::vector<Index> elements_;
};

Locator::Locator(const Mesh& mesh, const std::vector<bool>& use)
    : tree_(std::make_shared<Tree>(mesh, use)) {}

std::optional<Place> Locator::locate(const Point& point) const { return tree_->locate(point); }

std::vector<double> interpolate(const Mesh& mesh, const Field& field, const Place& place,
                                std::size_t level) {
  const auto refuse = [&](const char* fault) {
    throw ModelError("field " + text::quoted(field.name) + fault);
  };
  if (is_local(field.on)) refuse(" is on sides or edges, so it has no value inside an element");
  const std::size_t items = field.on == Location::nodes      ? mesh.nodes.size()
                            : field.on == Location::elements ? mesh.element_count()
                                                             : mesh.connectivity.size();
  if (field.components == 0 || field.item_count() != items) refuse(" does not fit the mesh");
  if (level >= field.level_count()) refuse(" has no such level");
  if (place.element >= mesh.element_count()) refuse(" has no such element");
  const auto of_item = [&](std::size_t item) {
    return field.values(level).subspan(item * field.components, field.components);
  };
  if (field.on == Location::elements)
    return {of_item(place.element).begin(), of_item(place.element).end()};
  std::vector<double> sums(field.components);
  const std::span<const Index> corners = corners_of(mesh, place.element);
  for (std::size_t k = 0; k < corners.size(); ++k) {
    // A corner without a share must not pass on a missing value.
    if (place.weights[k] == 0) continue;
    const auto values =
        of_item(field.on == Location::nodes ? corners[k] : mesh.offsets[place.element] + k);
    for (std::size_t c = 0; c < sums.size(); ++c) sums[c] += place.weights[k] * values[c];
  }
  return sums;
}

}  // namespace gwio
