#include "ops/mesh/markers.hpp"
#include "ops/mesh/places.hpp"
#include "ops/mesh/remap.hpp"
#include "ops/mesh/selections.hpp"
#include "text/strings.hpp"

#include <gwio/operations.hpp>

#include <algorithm>

namespace gwio {
namespace {

void mark_set(const Model& model, const std::string& wanted, std::vector<bool>& marks) {
  std::vector<std::string> labels;
  bool found = false;
  for (const Set& set : model.sets) {
    if (set.items.on != Location::elements) continue;
    labels.push_back(model.label(set));
    if (labels.back() != wanted && !(set.number && std::to_string(*set.number) == wanted)) continue;
    found = true;
    for (const Index element : set.items.indices) marks[element] = true;
  }
  if (found) return;
  throw ModelError("the model has no set of elements " + text::quoted(wanted),
                   text::suggest(wanted, labels));
}

}  // namespace

Model extract(const Model& model, const ElementFilter& filter, Report& report) {
  validate(model);
  std::vector<bool> keep(model.mesh.element_count(), filter.sets.empty());
  for (const std::string& set : filter.sets) mark_set(model, set, keep);
  const std::vector<unsigned>& dimensions = filter.dimensions;
  for (std::size_t e = 0; e < keep.size() && !dimensions.empty(); ++e) {
    const unsigned spanned = dimension(model.mesh.types[e]);
    keep[e] =
        keep[e] && std::find(dimensions.begin(), dimensions.end(), spanned) != dimensions.end();
  }
  const auto left_out = static_cast<std::size_t>(std::count(keep.begin(), keep.end(), false));
  if (left_out == keep.size()) throw ModelError("no element is of the chosen dimensions and sets");
  if (left_out == 0) return model;
  report.add(Effect::noted, Topic::mesh, text::counted(left_out, "element"),
             "left out as asked, with their data");
  return ops::keeping(model.mesh, keep).apply(model, report);
}

void remove_markers(Model& model, Report& report) {
  validate(model);
  ops::keep_unmarking(model, computed_elements(model), report);
}

void ops::keep_unmarking(Model& model, const std::vector<bool>& keep, Report& report) {
  if (std::find(keep.begin(), keep.end(), false) == keep.end()) return;
  const auto marked = ops::find_marked_sides(model.mesh, keep);
  for (Set& set : model.sets) {
    if (set.role != SetRole::boundary || set.items.on != Location::elements) continue;
    Selection sides{Location::sides};
    for (const Index marker : set.items.indices) {
      if (marked[marker]) sides.sides.push_back(*marked[marker]);
    }
    // Points, and lines among solids, are no sides.
    if (sides.size() == 0 && set.items.size() > 0)
      sides = edges_or_nodes(model.mesh, set.items, keep);
    set.items = std::move(sides);
    set.role = SetRole::selection;
  }
  model = ops::keeping(model.mesh, keep).apply(model, report);
}

}  // namespace gwio
