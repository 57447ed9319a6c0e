// The operations of `mesh.regions` that change the regions of the mesh.

#include "formats/flow123d/records/read/reading.hpp"
#include "model/values.hpp"

#include <algorithm>

namespace gwio::flow123d {
namespace {

Id unused_number(const Model& model) {
  Id largest = 0;
  for (const Set& set : model.sets) largest = std::max(largest, set.number.value_or(0));
  return largest + 1;
}

void move_elements(Deck& deck, Node& record) {
  Model& model = deck.model;
  const Id number = record.find("id") != nullptr || type_of(record).empty()
                        ? record.require("id").as_whole()
                        : unused_number(model);
  const std::string& name = record.require("name").as_string();
  std::vector<Index> moved;
  for (const Node& id : items_of(record.find("element_list"))) {
    moved.push_back(deck.elements.find(id.as_whole()));
    if (moved.back() == no_index) id.expected("the id of an element of the mesh");
  }
  sort_unique(moved);
  deck.job.source()->expand(
      nullptr, model.sets.size() + (moved.empty() ? 0 : model.mesh.element_count() / 8));
  Set* target = nullptr;
  for (Set& set : model.sets) {
    if (set.role != SetRole::region) continue;
    if (set.number == number && !set.name.empty() && set.name != name) {
      record.require("name").expected("the name that the mesh gives the region, " +
                                      text::quoted(set.name) + ",");
    }
    if (set.number == number) (target = &set)->name = name;
    if (moved.empty()) continue;
    std::erase_if(set.items.indices,
                  [&](Index e) { return std::binary_search(moved.begin(), moved.end(), e); });
  }
  if (target == nullptr) target = &model.sets.emplace_back(Set{name, number, SetRole::region});
  std::vector<Index>& members = target->items.indices;
  members.insert(members.end(), moved.begin(), moved.end());
  if (!moved.empty()) std::sort(members.begin(), members.end());
}

void rename_region(Deck& deck, Node& record, bool by_number) {
  Model& model = deck.model;
  const Node& given = record.require(by_number ? "id" : "mesh_label");
  const Node* spanned = record.find("dim");
  const std::string& name = record.require("name").as_string();
  deck.job.source()->expand(nullptr, model.sets.size());
  Set* found = nullptr;
  std::vector<std::string> labels;
  for (Set& set : model.sets) {
    const std::vector<Index>& members = set.items.indices;
    const bool fits = by_number ? set.number == given.as_whole()
                                : labels.emplace_back(model.label(set)) == given.as_string();
    if (set.role != SetRole::region || !fits) continue;
    if (spanned != nullptr && !members.empty() &&
        dimension(model.mesh.types[members[0]]) != spanned->as_whole())
      continue;
    if (found != nullptr)
      given.expected("one region", "regions of several dimensions fit, so give the key dim");
    found = &set;
  }
  const Node* may_be_empty = record.find("allow_empty");
  if (found == nullptr && !by_number && (may_be_empty == nullptr || !may_be_empty->as_flag())) {
    given.expected("the name of a region of the mesh", text::suggest(given.text, labels));
  }
  if (found == nullptr)
    found = &model.sets.emplace_back(
        Set{"", by_number ? given.as_whole() : unused_number(model), SetRole::region});
  found->name = name;
}

}  // namespace

void read_regions(Deck& deck, Node& mesh, Generation generation) {
  Node* list = mesh.find("regions");
  for (Node& operation : items_of(list)) {
    const std::string_view type =
        generation == Generation::yaml ? type_of(operation) : "From_Elements";
    if (type == "Union" || type == "Difference" || type == "Intersection") continue;
    if (type == "From_Elements") {
      move_elements(deck, operation);
    } else if (type == "From_Id" || type == "From_Label") {
      rename_region(deck, operation, type == "From_Id");
    } else {
      operation.expected("a tag such as !From_Id, !From_Label, !From_Elements or !Union");
    }
    // The mesh that is written has the outcome.
    operation.kind = Node::Kind::removed;
  }
  const auto is_removed = [](const Node& operation) {
    return operation.kind == Node::Kind::removed;
  };
  if (list != nullptr && std::all_of(list->items().begin(), list->items().end(), is_removed))
    list->kind = Node::Kind::removed;
  deck.mark_boundary_regions();
}

}  // namespace gwio::flow123d
