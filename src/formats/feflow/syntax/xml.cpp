#include "formats/feflow/syntax/xml.hpp"

#include "text/buffer.hpp"

namespace gwio::feflow {
namespace {

struct DeepestNode : pugi::xml_tree_walker {
  bool for_each(pugi::xml_node& /*node*/) override {
    deepest = std::max(deepest, depth() + 1);
    return true;
  }
  int deepest = 0;
};

struct XmlString : pugi::xml_writer {
  void write(const void* data, std::size_t size) override {
    text.append(static_cast<const char*>(data), size);
  }
  std::string text;
};

}  // namespace

XmlBlock::XmlBlock(const text::Scanner& block, std::string_view root_name)
    : source_(&block.source()), bytes_(text::trim(block.rest())) {
  // Line ends stay as they are, so that offsets in the copy are offsets in the file.
  const pugi::xml_parse_result result = document_.load_buffer(
      bytes_.data(), bytes_.size(), pugi::parse_default & ~pugi::parse_eol, pugi::encoding_utf8);
  if (!result) {
    source_->fail(bytes_.data() + std::min(static_cast<std::size_t>(result.offset), bytes_.size()),
                  "expected well-formed XML: " + text::to_lower(result.description()));
  }
  if (root().name() != root_name || !root().next_sibling().empty()) {
    fail(root(), text::concat("expected one <", root_name, "> element"));
  }
  DeepestNode walker;
  document_.traverse(walker);
  source_->check_limit(bytes_.data(), &Limits::nesting_depth,
                       static_cast<std::uint64_t>(walker.deepest));
}

const char* XmlBlock::place(pugi::xml_node node) const {
  const std::ptrdiff_t offset = std::max<std::ptrdiff_t>(node.offset_debug(), 0);
  return bytes_.data() + std::min(static_cast<std::size_t>(offset), bytes_.size());
}

text::Scanner XmlBlock::content(pugi::xml_node element) const {
  const pugi::xml_node data = element.first_child();
  if (data.empty())
    return {*source_, bytes_.substr(static_cast<std::size_t>(place(element) - bytes_.data()), 0)};
  if (data.type() == pugi::node_element || !data.next_sibling().empty()) {
    fail(element, text::concat("expected nothing but one piece of text in <", element.name(), '>'));
  }
  const std::string_view rest =
      bytes_.substr(static_cast<std::size_t>(place(data) - bytes_.data()));
  return {*source_, rest.substr(0, rest.find(data.type() == pugi::node_cdata ? "]]>" : "<"))};
}

std::int64_t XmlBlock::integer(pugi::xml_node element, const char* attribute, std::int64_t standard,
                               std::int64_t least, std::int64_t most) const {
  const pugi::xml_attribute found = element.attribute(attribute);
  if (found.empty()) return standard;
  const std::optional<std::int64_t> value = text::to_integer(found.value());
  if (!value || *value < least || *value > most) {
    fail(element, text::concat("expected a number from ", least, " to ", most, " for '", attribute,
                               "', found ", text::quoted(found.value())));
  }
  return *value;
}

void XmlBlock::fail(pugi::xml_node node, std::string message) const {
  source_->fail(place(node), std::move(message));
}

std::string xml_lines(pugi::xml_node node, unsigned depth) {
  XmlString writer;
  node.print(writer, "  ", pugi::format_default, pugi::encoding_utf8, depth);
  return std::move(writer.text);
}

}  // namespace gwio::feflow
