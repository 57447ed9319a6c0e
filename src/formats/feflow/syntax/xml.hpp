#pragma once

#include "text/scanner.hpp"

#include <pugixml.hpp>

#include <string>

namespace gwio::feflow {

/// A parsed block of XML whose text can be scanned in place, so that errors are located.
class XmlBlock {
 public:
  /// Throws ParseError unless the block is well formed and has the root element.
  XmlBlock(const text::Scanner& block, std::string_view root_name);

  pugi::xml_node root() const { return document_.document_element(); }

  /// The element's text or CDATA; empty if it has none.
  text::Scanner content(pugi::xml_node element) const;

  /// An attribute's value, as UTF-8.
  std::string text(pugi::xml_attribute attribute) const { return source_->text(attribute.value()); }
  /// Fails unless the attribute is missing, or a whole number in the range.
  std::int64_t integer(pugi::xml_node element, const char* attribute, std::int64_t standard,
                       std::int64_t least, std::int64_t most) const;

  [[noreturn]] void fail(pugi::xml_node node, std::string message) const;
  const char* place(pugi::xml_node node) const;

 private:
  const text::Source* source_;
  std::string_view bytes_;
  pugi::xml_document document_;
};

/// The node and all below it, in lines that are indented by two blanks a level.
std::string xml_lines(pugi::xml_node node, unsigned depth);

}  // namespace gwio::feflow
