#include "formats/feflow/smh/xml_form.hpp"
#include "formats/feflow/syntax/xml.hpp"
#include "model/id_index.hpp"

#include <utility>

namespace gwio::feflow {
namespace {

using Details = SupermeshOptions::Details;

template <class Kind, std::size_t size>
std::optional<Kind> kind_with_tag(const std::array<std::string_view, size>& tags,
                                  std::string_view tag) {
  const auto* found = std::find(tags.begin(), tags.end(), tag);
  return found == tags.end() ? std::nullopt
                             : std::optional(static_cast<Kind>(found - tags.begin()));
}

class SupermeshReader {
 public:
  explicit SupermeshReader(const text::Scanner& body)
      : xml_(body, "supermesh"), source_(body.source()) {
    const pugi::xml_node root = xml_.root();
    xml_.integer(root, "is3D", 0, 0, 0);
    tree = !root.attribute("is3D").empty() || !root.child("element").empty();
    read_nodes(root.child("nodes"));
    for (const pugi::xml_node child : root.children()) {
      const std::string_view tag = child.name();
      if (child == root.child("nodes")) continue;
      if (tree && child == root.child("element") && is_composed(child)) {
        options.whole = details_of(child, "children", {});
        read_children(child);
      } else if (!tree && (tag == "polygons" || tag == "lines" || tag == "points")) {
        for (const pugi::xml_node item : child.children()) read_item(item, item.name());
      } else {
        xml_.fail(child, "expected a known part of a supermesh, found " + text::quoted(tag));
      }
    }
  }

  Supermesh supermesh;
  SupermeshOptions options;
  bool tree = false;
  bool has_subgroups = false;

 private:
  static bool is_composed(pugi::xml_node element) {
    return std::string_view(element.attribute("type").value()) == "composed";
  }

  void read_nodes(pugi::xml_node nodes) {
    xml_.integer(nodes, "dimension", 2, 2, 2);
    for (const pugi::xml_node group : nodes.children()) {
      const auto kind = kind_with_tag<Supermesh::NodeKind>(node_kind_tags, group.name());
      if (!kind)
        xml_.fail(group, "expected a kind of supermesh node, found " + text::quoted(group.name()));
      text::Scanner rows = xml_.content(group);
      for (rows.skip_space(); !rows.at_end(); rows.skip_space()) {
        supermesh.nodes.push_back({rows.integer("a node's id", 1, std::numeric_limits<int>::max()),
                                   rows.real("x"), rows.real("y"), *kind});
        rows.end_line();
      }
    }
    std::sort(supermesh.nodes.begin(), supermesh.nodes.end(),
              [](const Supermesh::Node& a, const Supermesh::Node& b) { return a.id < b.id; });
    Ids ids;
    for (const Supermesh::Node& node : supermesh.nodes) ids.listed.push_back(node.id);
    index_ = IdIndex(ids, supermesh.nodes.size());
    if (index_.first_duplicate()) xml_.fail(nodes, "expected each node's id once");
  }

  void read_children(pugi::xml_node composed) {
    for (const pugi::xml_node child : composed.child("children").children()) {
      if (is_composed(child)) {
        has_subgroups = true;
        read_children(child);
      } else {
        const std::string_view type = child.attribute("type").value();
        read_item(child, type == tree_points_type ? "point" : type);
      }
    }
  }

  void read_item(pugi::xml_node element, std::string_view type) {
    const auto kind = kind_with_tag<Supermesh::ItemKind>(item_kind_tags, type);
    if (!kind)
      xml_.fail(element, "expected a polygon, a line or a point, found " + text::quoted(type));
    Supermesh::Item item{*kind};
    text::Scanner ids = xml_.content(element.child("nodes"));
    for (ids.skip_space(); !ids.at_end(); ids.skip_space()) {
      const text::Scanner before = ids;
      item.nodes.push_back(index_.find(ids.integer("a node's id")));
      if (item.nodes.back() == no_index) before.expected("the id of a node of the supermesh");
    }
    constexpr int most = std::numeric_limits<int>::max();
    item.refinement = static_cast<int>(xml_.integer(element, refinement_attribute, 0, -most, most));
    pugi::xml_node properties = element.child("properties");
    const pugi::xml_node proposal =
        properties.find_child_by_attribute("property", "name", proposal_name);
    item.proposed_elements = text::to_integer(proposal.attribute("value").value()).value_or(0);
    const bool is_plain =
        proposal.first_child().empty() && proposal.attribute("value").next_attribute().empty();
    if (item.proposed_elements != 0 && is_plain) {
      properties.remove_child(proposal);
      if (properties.first_child().empty()) element.remove_child(properties);
    } else {
      item.proposed_elements = 0;
    }
    supermesh.items.push_back(std::move(item));
    options.items.push_back(details_of(element, "nodes", {"type", refinement_attribute}));
  }

  Details details_of(pugi::xml_node element, std::string_view own_child,
                     std::initializer_list<std::string_view> own_attributes) const {
    Details details;
    for (const pugi::xml_attribute attribute : element.attributes()) {
      if (std::find(own_attributes.begin(), own_attributes.end(), attribute.name()) !=
          own_attributes.end())
        continue;
      details.attributes.push_back({source_.text(attribute.name()), xml_.text(attribute)});
    }
    for (const pugi::xml_node child : element.children()) {
      if (child.type() != pugi::node_element) xml_.fail(child, "expected an element, found text");
      if (child.name() != own_child) details.children += source_.text(xml_lines(child, 0));
    }
    return details;
  }

  XmlBlock xml_;
  const text::Source& source_;
  IdIndex index_;
};

}  // namespace

void read_supermesh_block(const text::Scanner& body, Assembly& assembly) {
  SupermeshReader reader(body);
  if (reader.has_subgroups) {
    assembly.job.skip(body.source(), body.position(), Topic::view,
                      "the groups within the supermesh",
                      "their polygons, lines and points are kept in one list");
  }
  assembly.model.supermesh = std::move(reader.supermesh);
  assembly.model.native.get<SupermeshOptions>() = reader.options;
  assembly.layout.supermesh_tree = reader.tree;
}

}  // namespace gwio::feflow
