#include "formats/feflow/read/binary/records.hpp"
#include "formats/feflow/smh/xml_form.hpp"

#include <cmath>

namespace gwio::feflow::records {
namespace {

// The ASCII form indents every line of a block. A block that is one long line gets one for each
// tag.
std::string as_block_text(std::string_view xml) {
  std::string lines = "\n";
  const bool is_one_line = text::trim(xml).find('\n') == std::string_view::npos;
  for (std::string_view line : text::split(xml, "\r\n")) {
    for (std::size_t end = 0; is_one_line && (end = line.find("><")) != std::string_view::npos;
         line.remove_prefix(end + 1)) {
      lines.append("  ").append(line.substr(0, end + 1)) += '\n';
    }
    if (!text::trim(line).empty())
      lines.append(line.starts_with("  ") ? "" : "  ").append(line) += '\n';
  }
  return lines;
}

Supermesh::Item read_old_item(Record& record, std::size_t nodes, bool& has_details) {
  Supermesh::Item item{record.integer("a polygon or a line", 1, 2) == 1
                           ? Supermesh::ItemKind::polygon
                           : Supermesh::ItemKind::line};
  item.nodes.resize(record.count("a number of nodes", 4));
  for (Index& node : item.nodes)
    node = static_cast<Index>(record.integer("a node", 0, static_cast<Id>(nodes) - 1));
  if (item.kind == Supermesh::ItemKind::polygon && item.nodes.size() > 1 &&
      item.nodes.front() == item.nodes.back())
    item.nodes.pop_back();
  const bool has_weight = record.next<float>() != 1;
  const bool has_number = record.integer() != 0;
  const bool has_properties = record.inflated().find("<property") != std::string::npos;
  has_details = has_details || has_weight || has_number || has_properties;
  record.take(4 * record.count("a number of values", 4));
  record.integer();
  return item;
}

}  // namespace

void supermesh(Record& record, Assembly& assembly) {
  const text::Source xml(assembly.source, "supermesh", record.inflated());
  try {
    read_supermesh_block(text::Scanner(xml), assembly);
  } catch (const ParseError& error) {
    assembly.source.warn(record.place(), "SUPERMESH is kept as text, without its meaning: " +
                                             error.diagnostic().message);
    assembly.all.settings.blocks.push_back(
        {std::string(spelling(Keyword::supermesh)), as_block_text(xml.text(xml.bytes()))});
  }
}

void old_supermesh(Record& record, Assembly& assembly) {
  Supermesh found;
  found.nodes.resize(record.count("a number of nodes", 20));
  Id id = 0;
  for (Supermesh::Node& node : found.nodes) {
    node = {++id, record.next<double>(), record.next<double>(),
            static_cast<Supermesh::NodeKind>(record.integer("a kind of node", 0, 1))};
  }
  bool has_details = false;
  for (std::size_t count = record.count("a number of polygons and lines", 32); count > 0; --count) {
    found.items.push_back(read_old_item(record, found.nodes.size(), has_details));
  }
  assembly.model.supermesh = std::move(found);
  assembly.layout.supermesh_tree = false;
  if (has_details)
    assembly.skip(record.place(), Topic::settings, "numbers of the supermesh",
                  "they probably guide the mesh generator");
}

void xml_block(Record& record, Assembly& assembly, Keyword keyword) {
  const std::string xml = assembly.source.text(record.inflated());
  assembly.all.settings.blocks.push_back({std::string(spelling(keyword)), as_block_text(xml)});
}

void expressions(Record& record, Assembly& assembly) {
  std::string xml = R"(<?xml version="1.0" encoding="utf-8" standalone="no" ?>)";
  for (const std::string_view tag : {"nodalExpression", "elementalExpression"}) {
    for (std::size_t count = record.count("a number of expressions", 8); count > 0; --count) {
      xml += text::concat("\n<", tag, " name=\"", text::escape_xml(record.string()), "\">\n");
      xml += text::concat(record.string(), "\n</", tag, '>');
    }
  }
  assembly.all.settings.blocks.push_back(
      {std::string(spelling(Keyword::expressions)), as_block_text(xml)});
}

void plugin(Record& record, Assembly& assembly, Keyword keyword) {
  Plugin found{record.string()};
  // The one version seen in both forms is 0x1000 here and 1.0 in text.
  constexpr int minor_versions = 0x1000;
  const int version = record.integer("a version", 0, 0xFFFF);
  record.require(version % minor_versions == 0, "the spelling of its version is not known");
  found.version = text::concat(version / minor_versions, ".0");
  found.stage = record.string();
  if (keyword == Keyword::plugin_info) {
    found.data = record.integer("a flag", 0, 1) != 0 ? "   Enabled=true\n" : "   Enabled=false\n";
  } else if (record.left() > 0) {
    assembly.skip(record.place(), Topic::physics, "the data of plug-in " + text::quoted(found.name),
                  "only the plug-in can read it");
  }
  Settings& settings = assembly.all.settings;
  (keyword == Keyword::plugin ? settings.plugins : settings.plugin_info)
      .push_back(std::move(found));
}

}  // namespace gwio::feflow::records
