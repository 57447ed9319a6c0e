#include "formats/flow123d/tree/tree.hpp"
#include "text/encoding.hpp"
#include "text/numbers.hpp"
#include "text/strings.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gwio::flow123d {
namespace {

bool is_bare_key(std::string_view key) {
  return !key.empty() && text::is_letter(key[0]) && std::all_of(key.begin(), key.end(), [](char c) {
    return text::is_letter(c) || text::is_digit(c) || c == '_';
  });
}

void print_comments(text::Buffer& out, const Node& node, std::size_t depth) {
  for (const std::string& comment : node.comments) {
    out.repeat(' ', 2 * depth) << "// " << text::replace_unsafe(comment, "", ' ') << '\n';
  }
}

void print_node(text::Output& out, const Node& node, std::size_t depth) {
  const bool is_record = node.kind == Node::Kind::record;
  if (node.kind == Node::Kind::string) return print_string(out, node.text);
  if (!is_record && node.kind != Node::Kind::array) {
    out << (node.kind == Node::Kind::null ? "null" : node.text);
    return;
  }
  constexpr std::size_t most_on_a_line = 4;
  const bool one_line =
      (!is_record || node.children.size() <= most_on_a_line) &&
      std::all_of(node.children.begin(), node.children.end(), [](const Node& child) {
        return child.children.empty() && child.comments.empty();
      });
  out << (is_record ? '{' : '[');
  for (const Node& child : node.children) {
    if (&child != node.children.data()) out << ',';
    out << (one_line ? ' ' : '\n');
    print_comments(out, child, depth + 1);
    if (!one_line) out.repeat(' ', 2 * (depth + 1));
    if (is_record && is_bare_key(child.key)) {
      out << child.key;
    } else if (is_record) {
      print_string(out, child.key);
    }
    if (is_record) out << " = ";
    print_node(out, child, depth + 1);
  }
  out << (one_line ? ' ' : '\n');
  out.repeat(' ', one_line ? 0 : 2 * depth) << (is_record ? '}' : ']');
  out.drain_if_full();
}

}  // namespace

void print_string(text::Buffer& out, std::string_view value) {
  out << '"';
  for (const char c : text::repair_utf8(value)) {
    const auto code = static_cast<unsigned char>(c);
    if (c == '"' || c == '\\') {
      out << '\\' << c;
    } else if (c == '\n' || c == '\t') {
      out << (c == '\n' ? "\\n" : "\\t");
    } else if (code < ' ' || code == 0x7F) {
      constexpr std::string_view digits = "0123456789abcdef";
      out << "\\u00" << digits[code / 16] << digits[code % 16];
    } else {
      out << c;
    }
  }
  out << '"';
}

void print_con(text::Output& out, const Node& root) {
  print_comments(out, root, 0);
  print_node(out, root, 0);
  out << '\n';
}

}  // namespace gwio::flow123d
