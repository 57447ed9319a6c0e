#include "formats/feflow/smh/files.hpp"
#include "formats/feflow/smh/xml_form.hpp"
#include "formats/feflow/syntax/xml.hpp"
#include "ops/mesh/supermesh.hpp"

#include <utility>

namespace gwio::feflow {
namespace {

using Details = SupermeshOptions::Details;

class SupermeshWriter {
 public:
  SupermeshWriter(text::Buffer& out, const Supermesh& supermesh, const SupermeshOptions& options,
                  Report& report)
      : out_(out),
        report_(report),
        supermesh_(supermesh),
        options_(options),
        ids_(ops::usable_ids(supermesh)),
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
      if (!text::fits_xml(attribute.value)) {
        report_.add(Effect::approximated, Topic::naming,
                    "the supermesh's " + text::quoted(attribute.value),
                    "XML cannot hold some of its characters");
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
  Report& report_;
  const Supermesh& supermesh_;
  const SupermeshOptions& options_;
  std::vector<Id> ids_;
  unsigned digits_;
};

}  // namespace

void write_supermesh_block(text::Buffer& out, const Supermesh& supermesh,
                           const SupermeshOptions& options, bool tree, Report& report) {
  SupermeshWriter writer(out, supermesh, options, report);
  if (tree) {
    writer.write_tree();
  } else {
    writer.write_lists();
  }
}

}  // namespace gwio::feflow
