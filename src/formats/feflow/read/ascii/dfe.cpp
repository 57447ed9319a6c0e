#include "formats/feflow/read/ascii/statements.hpp"
#include "formats/feflow/syntax/value_list.hpp"
#include "formats/feflow/syntax/xml.hpp"

#include <cmath>
#include <set>

namespace gwio::feflow {
namespace {

template <std::size_t size>
std::optional<std::size_t> place_of_word(const std::array<std::string_view, size>& words,
                                         std::string_view word) {
  for (std::size_t i = 0; i < size; ++i) {
    if (text::equal_ignoring_case(words[i], word)) return i;
  }
  return std::nullopt;
}

class DfeReader {
 public:
  DfeReader(const text::Scanner& body, const Assembly& assembly)
      : xml_(body, "fractures"), assembly_(assembly), header_(assembly.header()) {
    for (const pugi::xml_node child : xml_.root().children()) {
      constexpr std::array<std::string_view, 5> known{"fep", "nop", "dual", "groups", "properties"};
      if (!place_of_word(known, child.name()) || !child.next_sibling(child.name()).empty())
        unexpected(child);
    }
    read_dual_nodes(xml_.root().child("dual"));
    read_incidences(xml_.root().child("nop"));
    for (const pugi::xml_node group : xml_.root().child("groups").children()) read_group(group);
    read_signatures(xml_.root().child("fep"));
    for (const pugi::xml_node process : xml_.root().child("properties").children())
      read_process(process);
  }

  Features features;
  std::vector<Index> parents;

 private:
  [[noreturn]] void unexpected(pugi::xml_node node) const {
    xml_.fail(node, "expected an element that the manual gives for DFE, found " +
                        text::quoted(node.name()));
  }

  // Calls `row(Scanner&)` for each line of the element's text, and checks their number.
  template <class Row>
  void for_each_line(pugi::xml_node element, Row row) const {
    text::Scanner lines = xml_.content(element);
    lines.allow_commas();
    std::int64_t count = 0;
    for (lines.skip_space(); !lines.at_end(); lines.skip_space(), ++count) {
      row(lines);
      lines.end_line();
    }
    xml_.integer(element, "count", count, count, count);
  }

  void read_dual_nodes(pugi::xml_node element) {
    for_each_line(element, [&](text::Scanner& line) {
      const auto next = static_cast<std::int64_t>(header_.nodes + parents.size() + 1);
      line.integer("the next dual node,", next, next);
      if (!line.accept("->") && !line.accept("-&gt;")) line.expected("'->'");
      parents.push_back(static_cast<Index>(line.integer("a node number", 1, header_.nodes) - 1));
    });
  }

  void read_incidences(pugi::xml_node element) {
    for_each_line(element, [&](text::Scanner& line) {
      const auto number = [&](std::string_view what, std::int64_t least, std::size_t most) {
        const std::int64_t value = line.integer(what, least, static_cast<std::int64_t>(most));
        line.accept(',');
        return static_cast<Index>(value);
      };
      // Some programs put a 0 before the number of nodes.
      line.accept("0,");
      Features::Element& feature = features.elements.emplace_back();
      feature.node_count = number("a number of nodes", 2, header_.dimension == 2 ? 2 : 4);
      for (unsigned k = 0; k < feature.node_count; ++k) {
        feature.nodes[k] = number("a node number", 1, header_.nodes + parents.size()) - 1;
      }
    });
  }

  void read_signatures(pugi::xml_node element) {
    std::size_t next = 0;
    for_each_line(element, [&](text::Scanner& line) {
      const std::vector<std::string_view> words = text::split(text::Scanner(line).line(), " \t,");
      const auto shape = words.size() == 2 ? place_of_word(shape_words, words[0]) : std::nullopt;
      const auto law = words.size() == 2 ? place_of_word(law_words, words[1]) : std::nullopt;
      if (!shape || !law || next >= features.elements.size() ||
          *shape + 2 != features.elements[next].node_count) {
        line.expected("the type and the law of a feature in <nop>");
      }
      features.elements[next++].law = static_cast<FeatureLaw>(*law);
      line.seek(words[1].data() + words[1].size());
    });
    if (!element.empty() && next != features.elements.size())
      xml_.fail(element, "expected a line for each feature");
  }

  void read_group(pugi::xml_node group) {
    if (std::string_view(group.name()) != "group") unexpected(group);
    text::Scanner list = xml_.content(group.child("elements"));
    std::vector<Index> members =
        read_index_list(list, {features.elements.size(), "a feature's number"});
    const auto law = place_of_word(law_words, group.attribute("law").as_string("darcy"));
    const auto mode = place_of_word(mode_words, group.attribute("mode").value());
    if (!law || (!mode && !group.attribute("mode").empty()))
      xml_.fail(group, "expected a known law and mode");
    for (const Index member : members) {
      features.elements[member].law = static_cast<FeatureLaw>(*law);
      if (mode) features.elements[member].mode = static_cast<FeatureMode>(*mode);
    }
    features.groups.push_back({xml_.text(group.attribute("name")), std::move(members)});
  }

  void read_process(pugi::xml_node element) {
    const auto index =
        place_of_word(std::array<std::string_view, 3>{"flow", "mass", "heat"}, element.name());
    if (!index || !header_.has(all_processes[*index])) unexpected(element);
    const Process process = all_processes[*index];
    for (const pugi::xml_node materials : element.children()) {
      if (std::string_view(materials.name()) != "materials") unexpected(materials);
      const auto copy =
          static_cast<Index>(xml_.integer(materials, "species", 1, 1, header_.copies(process)) - 1);
      for (const pugi::xml_node material : materials.children()) {
        Features::Property property{process, xml_.text(material.attribute("id")),
                                    species_of(process, copy)};
        if (property.id.empty() || !seen_.insert({process, copy, property.id}).second) {
          xml_.fail(material, "expected a material with an id of its own");
        }
        doubt_misspelt_id(material, property);
        property.values = read_values(material, is_exchange_property(property.id));
        features.properties.push_back(std::move(property));
      }
    }
  }

  // Later versions of FEFLOW may have more properties, so only a near miss is doubted.
  void doubt_misspelt_id(pugi::xml_node material, const Features::Property& property) const {
    if (find_feature_property(property.process, property.id) != nullptr) return;
    std::vector<std::string> near;
    for (const FeatureProperty& known : feature_properties()) {
      if (known.process == property.process && text::edit_distance(known.id, property.id) <= 1)
        near.emplace_back(known.id);
    }
    if (!near.empty())
      assembly_.source.unknown(xml_.place(material), "material", property.id, near);
  }

  // `3c 1 2 3` copies three values, and `3f 1` repeats one.
  std::vector<double> read_run_lengths(text::Scanner text) const {
    std::vector<double> values;
    for (text.skip_space(); !text.at_end(); text.skip_space()) {
      const std::string_view word = text::Scanner(text).word();
      const std::int64_t count = text::to_integer(word.substr(0, word.size() - 1)).value_or(-1);
      const bool fills = word.ends_with('f');
      if (count < 0 || (!fills && !word.ends_with('c')) ||
          values.size() + static_cast<std::uint64_t>(count) > features.elements.size()) {
        text.expected("a run like '4f' or '2c' within the number of features");
      }
      text.word();
      if (fills)
        values.insert(values.end(), static_cast<std::size_t>(count), text.next_real("a value"));
      for (std::int64_t i = 0; !fills && i < count; ++i)
        values.push_back(text.next_real("a value"));
    }
    return values;
  }

  // Values are given for all features, or only for the connectors, or only for the others.
  std::vector<double> read_values(pugi::xml_node material, bool exchange) const {
    const std::size_t count = features.elements.size();
    std::vector<double> values = assembly_.new_values(xml_.place(material), count);
    std::vector<Index> subset;
    for (Index e = 0; e < count; ++e) {
      if (is_connector(features.elements[e].law) == exchange) subset.push_back(e);
    }
    const std::string_view compression = material.attribute("compression").value();
    if (!compression.empty() && compression != "rle")
      xml_.fail(material, "expected no compression, or 'rle'");
    std::vector<double> given = values;
    if (compression.empty()) {
      read_value_list(xml_.content(material), {count, "a feature's number"}, given);
      const auto is_given = [](double value) { return !std::isnan(value); };
      const auto beyond = given.begin() + static_cast<std::ptrdiff_t>(subset.size());
      if (!exchange || std::any_of(beyond, given.end(), is_given)) return given;
      given.resize(subset.size());
    } else {
      given = read_run_lengths(xml_.content(material));
    }
    if (given.size() == count) return given;
    if (given.size() != subset.size()) xml_.fail(material, "expected a value for each feature");
    for (std::size_t i = 0; i < subset.size(); ++i) values[subset[i]] = given[i];
    return values;
  }

  XmlBlock xml_;
  const Assembly& assembly_;
  const Header& header_;
  std::set<std::tuple<Process, Index, std::string>> seen_;
};

}  // namespace

void read_dfe(const text::Scanner& body, Assembly& assembly) {
  DfeReader reader(body, assembly);
  assembly.add_features(std::move(reader.features), body.position());
  assembly.all.settings.dual_node_parents = std::move(reader.parents);
}

}  // namespace gwio::feflow
