#include "formats/flow123d/records/schema.hpp"

#include "formats/flow123d/deck/parts.hpp"
#include "text/numbers.hpp"

#include <algorithm>

namespace gwio::flow123d {
namespace {

template <class Test>
bool any_node(const Node& node, Test test) {
  return test(node) || std::any_of(node.children.begin(), node.children.end(),
                                   [&](const Node& child) { return any_node(child, test); });
}

bool is_record_list(const Node& node) {
  return std::count(record_lists.begin(), record_lists.end(), node.key) > 0;
}

// What the Model holds is compared there, however the file spells it.
bool is_listed(const Node& node) {
  return node.part == Part::none || (node.part > Part::times && is_computed_field(node));
}

void list_tree(const Node& node, const std::string& path, PropertySink& sink) {
  if (node.kind == Node::Kind::number) sink.number(path, node.number);
  if (node.kind == Node::Kind::string || node.kind == Node::Kind::boolean)
    sink.text(path, squeezed(node.text));
  const auto says_more = [](const Node& key) { return !is_selector(key.key) && is_listed(key); };
  std::size_t position = 0;
  for (const Node& child : node.children) {
    const bool names_data = child.key == "mesh_data_file" || child.key == "gmsh_file";
    if (!is_listed(child) || names_data ||
        (is_record_list(node) &&
         std::none_of(child.children.begin(), child.children.end(), says_more)))
      continue;
    list_tree(
        child,
        path + '/' + (node.kind == Node::Kind::array ? std::to_string(position++) : child.key),
        sink);
  }
}

}  // namespace

std::unique_ptr<NativePart> DeckTree::clone() const { return std::make_unique<DeckTree>(*this); }

void DeckTree::list(PropertySink& sink) const { list_tree(root, "", sink); }

void DeckTree::report_physics(const Model& /*model*/, Process process, Report& report) const {
  for (const auto& [subject, affected] : unread) {
    if (affected == process)
      report.add(Effect::dropped, Topic::physics, subject, "gwio does not read it");
  }
}

void DeckTree::report_dropped(Report& report) const {
  const std::string syntax = generation == Generation::yaml ? "YAML" : ".con";
  const std::string reason = "gwio keeps it only from one " + syntax + " deck to another";
  for (const auto& entry : unread) report.add(Effect::dropped, Topic::physics, entry.first, reason);
  if (any_node(root, [](const Node& node) {
        return node.key == "sources_formula" || node.text == "FieldFormula";
      })) {
    report.add(Effect::noted, Topic::settings, "the formulas",
               "their values at the centres of elements and sides are written");
  }
  if (root.find("problem/mesh/sets") != nullptr || root.find("problem/mesh/regions") != nullptr) {
    report.add(Effect::dropped, Topic::naming, "the sets of regions", reason);
  }
  if (any_node(root, [](const Node& node) { return !node.comments.empty(); })) {
    report.add(Effect::dropped, Topic::settings, "the comments of the control file", reason);
  }
  report.add(Effect::dropped, Topic::settings, "the other keys of the " + syntax + " file", reason);
}

double declared_version(const Node& root) {
  const Node* given = root.find("flow123d_version");
  const std::string_view version = given != nullptr ? std::string_view(given->text) : "";
  return text::to_real(version.substr(0, version.find('.', version.find('.') + 1))).value_or(0);
}

DeckUnits bare_units(const Node& root) {
  constexpr double mean_year = 365.2425;
  return declared_version(root) >= 3.1 ? DeckUnits{mean_year} : DeckUnits{};
}

bool is_selector(std::string_view key) {
  return key == "region" || key == "rid" || key == "r_set" || key == "time";
}

bool is_computed_field(const Node& value) {
  return any_node(value, [](const Node& node) {
    return node.key == "TYPE" && (node.text == "FieldFormula" || node.text == "FieldPython" ||
                                  node.text == "FieldTimeFunction");
  });
}

void remove_part(Node& node, Part part) {
  if (node.part == part) {
    node.kind = Node::Kind::removed;
    return;
  }
  for (Node& child : node.children) remove_part(child, part);
  if (!is_record_list(node)) return;
  for (Node& record : node.children) {
    const auto says_nothing = [](const Node& key) {
      return key.kind == Node::Kind::removed || is_selector(key.key);
    };
    if (std::all_of(record.children.begin(), record.children.end(), says_nothing))
      record.kind = Node::Kind::removed;
  }
}

SavePaths save_paths(Generation generation, bool is_flow) {
  if (generation != Generation::con_1_8) return {"output/save_step", "output/output_times"};
  if (is_flow) return {"output/output_stream/time_step", "output/output_stream/time_list"};
  return {"output_stream/time_step", "output_stream/time_list"};
}

}  // namespace gwio::flow123d
