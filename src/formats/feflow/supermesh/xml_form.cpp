#include "formats/feflow/supermesh/xml_form.hpp"

#include "formats/feflow/common/xml.hpp"
#include "model/id_index.hpp"

#include <numeric>
#include <utility>

namespace gwio::feflow {
namespace {

using Details = SupermeshOptions::Details;

// In the order of the enumerations.
constexpr std::array<std::string_view, 4> node_kind_tags{"fixed", "linear", "parabolic",
                                                         "circular"};
constexpr std::array<std::string_view, 3> item_kind_tags{"polygon", "line", "point"};
constexpr std::string_view tree_points_type = "points";
constexpr const char* proposal_name = "Proposed elements";
constexpr const char* refinement_attribute = "refinement_level";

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

class SupermeshWriter {
 public:
  SupermeshWriter(text::Buffer& out, const Supermesh& supermesh, const SupermeshOptions& options)
      : out_(out),
        supermesh_(supermesh),
        options_(options),
        ids_(usable_ids(supermesh)),
        digits_(digit_count(
            ids_.empty() ? 0
                         : static_cast<std::size_t>(*std::max_element(ids_.begin(), ids_.end())))) {
  }

  void write_lists() {
    line(1) << R"(<?xml version="1.0" encoding="utf-8" standalone="no" ?>)" << '\n';
    line(1) << "<supermesh>\n";
    write_nodes("");
    for (std::size_t i = 0; i < supermesh_.items.size(); ++i) {
      const std::string_view tag = tag_of(i);
      if (i == 0 || tag_of(i - 1) != tag) line(2) << '<' << tag << "s>\n";
      write_item(i, tag, "", 3);
      if (i + 1 == supermesh_.items.size() || tag_of(i + 1) != tag)
        line(2) << "</" << tag << "s>\n";
    }
    line(1) << "</supermesh>\n";
  }

  void write_tree() {
    line(1) << "<supermesh is3D=\"0\">\n";
    write_nodes(" dimension=\"2\"");
    Details whole = options_.whole;
    if (whole.attributes.empty()) whole.attributes = {{"name", "Supermesh"}, {"type", "composed"}};
    line(2) << "<element";
    write_attributes(whole);
    out_ << ">\n";
    write_children(whole, 0, 3);
    line(3) << "<children>\n";
    for (std::size_t i = 0; i < supermesh_.items.size(); ++i) {
      const bool is_point = supermesh_.items[i].kind == Supermesh::ItemKind::point;
      write_item(i, "element", is_point ? tree_points_type : tag_of(i), 4);
    }
    line(3) << "</children>\n";
    line(2) << "</element>\n";
    line(1) << "</supermesh>\n";
  }

 private:
  text::Buffer& line(unsigned depth) { return out_.repeat(' ', 2 * depth); }

  std::string_view tag_of(std::size_t item) const {
    return item_kind_tags.at(static_cast<std::size_t>(supermesh_.items[item].kind));
  }

  void write_nodes(std::string_view attributes) {
    line(2) << "<nodes count=\"" << ids_.size() << '"' << attributes << ">\n";
    for (std::size_t kind = 0; kind < node_kind_tags.size(); ++kind) {
      bool is_open = false;
      for (std::size_t n = 0; n < ids_.size(); ++n) {
        const Supermesh::Node& node = supermesh_.nodes[n];
        if (static_cast<std::size_t>(node.kind) != kind) continue;
        if (!std::exchange(is_open, true)) line(3) << '<' << node_kind_tags[kind] << ">\n";
        line(4) << text::Padded{ids_[n], digits_};
        for (const double coordinate : {node.x, node.y}) {
          constexpr std::size_t width = 18;
          const std::string token = general_real(coordinate);
          out_.repeat(' ', 1 + width - std::min(width, token.size())) << token;
        }
        out_ << '\n';
      }
      if (is_open) line(3) << "</" << node_kind_tags[kind] << ">\n";
    }
    line(2) << "</nodes>\n";
  }

  void write_attributes(const Details& details) {
    for (const Option& attribute : details.attributes) {
      const auto fits_name = [](char c) {
        return text::is_letter(c) || text::is_digit(c) || static_cast<unsigned char>(c) >= 0x80 ||
               std::string_view("_-.:").find(c) != std::string_view::npos;
      };
      if (attribute.key.empty() ||
          !std::all_of(attribute.key.begin(), attribute.key.end(), fits_name)) {
        throw ModelError("the supermesh has an attribute that XML cannot name: " +
                         text::quoted(attribute.key));
      }
      out_ << ' ' << attribute.key << "=\"" << text::escape_xml(attribute.value) << '"';
    }
  }

  void write_children(const Details& details, Id proposed_elements, unsigned depth) {
    pugi::xml_document children;
    if (!children.load_string(details.children.c_str(),
                              pugi::parse_default | pugi::parse_fragment)) {
      throw ModelError("the supermesh has details that are not well-formed XML");
    }
    if (proposed_elements != 0) {
      pugi::xml_node properties = children.child("properties");
      if (properties.empty()) properties = children.prepend_child("properties");
      pugi::xml_node proposal = properties.prepend_child("property");
      proposal.append_attribute("name") = proposal_name;
      proposal.append_attribute("value") = std::to_string(proposed_elements).c_str();
    }
    for (const pugi::xml_node child : children.children())
      out_ << indented_lines(xml_lines(child, depth));
  }

  void write_item(std::size_t index, std::string_view tag, std::string_view type, unsigned depth) {
    const Supermesh::Item& item = supermesh_.items[index];
    const Details details =
        options_.items.size() == supermesh_.items.size() ? options_.items[index] : Details{};
    line(depth) << '<' << tag;
    write_attributes(details);
    if (!type.empty()) out_ << " type=\"" << type << '"';
    if (item.refinement != 0)
      out_ << ' ' << refinement_attribute << "=\"" << item.refinement << '"';
    out_ << ">\n";
    const bool is_lone_point = item.kind == Supermesh::ItemKind::point && item.nodes.size() == 1;
    line(depth + 1) << (is_lone_point ? "<nodes>"
                                      : text::concat("<nodes count=\"", item.nodes.size(), "\">"));
    constexpr std::size_t per_line = 12;
    const bool wraps = item.nodes.size() > per_line;
    for (std::size_t k = 0; k < item.nodes.size(); ++k) {
      if (wraps && k % per_line == 0) (out_ << '\n').repeat(' ', 2 * (depth + 2));
      out_ << text::Padded{ids_[item.nodes[k]], digits_} << ' ';
    }
    if (wraps) (out_ << '\n').repeat(' ', 2 * (depth + 1));
    out_ << "</nodes>\n";
    write_children(details, item.proposed_elements, depth + 1);
    line(depth) << "</" << tag << ">\n";
  }

  text::Buffer& out_;
  const Supermesh& supermesh_;
  const SupermeshOptions& options_;
  std::vector<Id> ids_;
  unsigned digits_;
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

void write_supermesh_block(text::Buffer& out, const Supermesh& supermesh,
                           const SupermeshOptions& options, bool tree) {
  SupermeshWriter writer(out, supermesh, options);
  if (tree) {
    writer.write_tree();
  } else {
    writer.write_lists();
  }
}

std::vector<Id> usable_ids(const Supermesh& supermesh) {
  std::vector<Id> ids;
  for (const Supermesh::Node& node : supermesh.nodes) ids.push_back(node.id);
  std::vector<Id> sorted = ids;
  std::sort(sorted.begin(), sorted.end());
  if (!ids.empty() && (sorted.front() < 1 || sorted.back() > std::numeric_limits<int>::max() ||
                       std::adjacent_find(sorted.begin(), sorted.end()) != sorted.end())) {
    std::iota(ids.begin(), ids.end(), 1);
  }
  return ids;
}

}  // namespace gwio::feflow
