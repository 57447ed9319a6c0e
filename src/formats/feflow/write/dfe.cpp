#include "formats/feflow/syntax/value_list.hpp"
#include "formats/feflow/write/features.hpp"

#include <cmath>
#include <utility>

namespace gwio::feflow {
namespace {

template <class Line>
void write_counted_lines(text::Output& out, std::string_view tag, std::size_t count, Line line) {
  out << "    <" << tag << " count=\"" << count << "\">\n      <![CDATA[";
  out.rows(count, [&](text::Buffer& lines, std::size_t i) { line(lines << "\n        ", i); });
  out << "]]>\n    </" << tag << ">\n";
}

void write_feature_groups(text::Output& out, const Draft& draft, const Features& features) {
  std::vector<std::optional<FeatureMode>> modes(features.elements.size());
  out << "    <groups count=\"" << features.groups.size() << "\">\n";
  for (const Features::Group& group : features.groups) {
    const Features::Element& first = features.elements[group.members.front()];
    out << "      <group";
    if (first.mode)
      out << " mode=\"" << mode_words.at(static_cast<std::size_t>(*first.mode)) << '"';
    out << " law=\"" << law_words.at(static_cast<std::size_t>(first.law)) << "\" name=\""
        << text::escape_xml(group.name) << "\">\n        <elements count=\"" << group.members.size()
        << "\">\n          <![CDATA[ ";
    ListWriter(out, digit_count(features.elements.size())).add(group.members);
    out << "]]>\n        </elements>\n      </group>\n";
    for (const Index member : group.members)
      modes[member] = first.mode ? first.mode : modes[member];
  }
  out << "    </groups>\n";
  for (std::size_t f = 0; f < modes.size(); ++f) {
    if (modes[f] == features.elements[f].mode) continue;
    return draft.report(Effect::approximated, Topic::settings, text::concat("field ", mode_field),
                        "DFE has one mode for each group");
  }
}

// The manual's example lists the connectors' properties in runs, and for the connectors alone.
void write_exchange_values(text::Output& out, const Features& features,
                           const std::vector<double>& all) {
  std::vector<double> values;
  bool on_others = false;
  for (std::size_t f = 0; f < all.size(); ++f) {
    if (is_connector(features.elements[f].law)) {
      values.push_back(all[f]);
    } else {
      on_others = on_others || !std::isnan(all[f]);
    }
  }
  if (on_others) values = all;
  for (std::size_t first = 0, end = 0; first < values.size(); first = end) {
    for (end = first + 1; end < values.size() && values[end] == values[first];) ++end;
    out << "  " << end - first << "f " << values[first] << '\n';
  }
}

void write_feature_properties(text::Output& out, const Draft& draft, const Features& features,
                              Process process, bool exchange) {
  bool is_open = false;
  for (Index copy = 0; copy < draft.header().copies(process); ++copy) {
    bool has_materials = false;
    for (const Features::Property& property : features.properties) {
      if (property.process != process || property.species != species_of(process, copy) ||
          is_exchange_property(property.id) != exchange)
        continue;
      if (!std::exchange(is_open, true)) out << "      <" << name(process) << ">\n";
      if (!std::exchange(has_materials, true)) {
        out << "        <materials"
            << (property.species ? text::concat(" species=\"", copy + 1, '"') : "") << ">\n";
      }
      out << "          <material id=\"" << text::escape_xml(property.id)
          << (exchange ? "\" compression=\"rle" : "") << "\">\n            <![CDATA[\n";
      if (exchange) {
        write_exchange_values(out, features, property.values);
      } else {
        write_value_list(out, property.values, {6, draft.threads(), true});
      }
      out << "            ]]>\n          </material>\n";
    }
    if (has_materials) out << "        </materials>\n";
  }
  if (is_open) out << "      </" << name(process) << ">\n";
}

}  // namespace

void write_dfe(text::Output& out, const Draft& draft, const Features& features) {
  const std::vector<Features::Element>& elements = features.elements;
  out << "\n  "
      << R"(<?xml version="1.0" encoding="utf-8" standalone="no" ?>)"
      << "\n  <fractures>\n";
  write_counted_lines(out, "fep", elements.size(), [&](text::Buffer& line, std::size_t f) {
    line << shape_words.at(elements[f].node_count - 2) << ", "
         << law_words.at(static_cast<std::size_t>(elements[f].law));
  });
  write_counted_lines(out, "nop", elements.size(), [&](text::Buffer& line, std::size_t f) {
    line << elements[f].node_count;
    for (unsigned k = 0; k < elements[f].node_count; ++k) line << ", " << elements[f].nodes[k] + 1;
  });
  if (const std::vector<Index>& parents = draft.all.settings.dual_node_parents; !parents.empty()) {
    write_counted_lines(out, "dual", parents.size(), [&](text::Buffer& line, std::size_t d) {
      line << draft.header().nodes + d + 1 << " -> " << parents[d] + 1;
    });
  }
  write_feature_groups(out, draft, features);
  out << "    <properties>\n";
  for (const bool exchange : {false, true}) {
    for (const Process process : all_processes)
      write_feature_properties(out, draft, features, process, exchange);
  }
  out << "    </properties>\n  </fractures>\n";
}

}  // namespace gwio::feflow
