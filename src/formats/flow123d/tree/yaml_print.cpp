#include "formats/flow123d/tree/tree.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

#include <algorithm>
#include <utility>

namespace gwio::flow123d {
namespace {

bool is_word_character(char c) {
  return text::is_letter(c) || text::is_digit(c) || c == '_' || c == '.' || c == '/' || c == '-';
}

// Anything but a simple word gets quotes, so that no text can be taken for syntax, a number or a
// flag.
void print_word(text::Buffer& out, std::string_view word) {
  constexpr std::array reserved{"null", "true", "false", "yes", "no", "on", "off", "y", "n"};
  const bool is_simple = !word.empty() && text::is_letter(word[0]) &&
                         std::all_of(word.begin(), word.end(), is_word_character) &&
                         std::count(reserved.begin(), reserved.end(), text::to_lower(word)) == 0;
  if (is_simple) {
    out << word;
  } else {
    print_string(out, word);
  }
}

// YAML takes a key of more than 1024 characters only after a question mark. An escape has up to
// six for one.
bool is_long(std::string_view key) { return key.size() > 1000 / 6; }

bool is_tag(const Node& node) {
  return node.key == "TYPE" && node.kind == Node::Kind::string && !node.text.empty() &&
         !node.text.starts_with("include") &&
         std::all_of(node.text.begin(), node.text.end(), is_word_character);
}

bool is_container(const Node& node) {
  return node.kind == Node::Kind::record || node.kind == Node::Kind::array;
}

// Lists of plain values, and small records of them, read best on one line.
bool fits_a_line(const Node& node) {
  constexpr std::size_t most_keys = 3;
  const auto is_plain = [](const Node& child) {
    return !is_container(child) && child.comments.empty();
  };
  const bool is_record = node.kind == Node::Kind::record;
  const auto fits = [&](const Node& child) {
    return is_plain(child) || (!is_record && child.kind == Node::Kind::array &&
                               child.comments.empty() && fits_a_line(child));
  };
  const bool is_field =
      is_record && !node.children.empty() && node.children[0].text.starts_with("Field");
  const bool is_selection = node.find("region") != nullptr || node.find("rid") != nullptr;
  return (!is_record || is_field || (node.children.size() <= most_keys && !is_selection)) &&
         std::all_of(node.children.begin(), node.children.end(), fits);
}

// Returns whether there is one.
bool print_tag(text::Buffer& out, const Node& node) {
  const auto tag = std::find_if(node.children.begin(), node.children.end(), is_tag);
  if (tag != node.children.end()) out << '!' << tag->text;
  return tag != node.children.end();
}

void print_on_line(text::Buffer& out, const Node& node) {
  if (node.kind == Node::Kind::string) return print_word(out, node.text);
  if (!is_container(node)) {
    out << (node.kind == Node::Kind::null ? "null" : node.text);
    return;
  }
  const bool is_record = node.kind == Node::Kind::record;
  if (print_tag(out, node)) out << ' ';
  out << (is_record ? '{' : '[');
  bool is_first = true;
  for (const Node& child : node.children) {
    if (is_tag(child)) continue;
    if (!std::exchange(is_first, false)) out << ", ";
    if (is_record) print_word(out << (is_long(child.key) ? "? " : ""), child.key);
    if (is_record) out << ": ";
    print_on_line(out, child);
  }
  out << (is_record ? '}' : ']');
}

void print_remarks(text::Buffer& out, const Node& node, std::size_t indent) {
  for (const std::string& comment : node.comments) {
    out.repeat(' ', indent) << '#' << text::replace_unsafe(text::repair_utf8(comment), "", ' ')
                            << '\n';
  }
}

// With `after_dash`, the first key goes on the line that is open.
void print_block(text::Output& out, const Node& node, std::size_t indent, bool after_dash) {
  const bool is_record = node.kind == Node::Kind::record;
  for (const Node& child : node.children) {
    if (is_tag(child)) continue;
    if (!std::exchange(after_dash, false)) {
      print_remarks(out, child, indent);
      out.repeat(' ', indent);
    }
    if (is_record && is_long(child.key)) {
      print_word(out << "? ", child.key);
      (out << '\n').repeat(' ', indent);
    } else if (is_record) {
      print_word(out, child.key);
    }
    out << (is_record ? ':' : '-');
    const bool has_tag = std::any_of(child.children.begin(), child.children.end(), is_tag);
    if (!is_container(child) || fits_a_line(child)) {
      out << ' ';
      print_on_line(out, child);
      out << '\n';
    } else {
      const bool goes_on = !is_record && child.kind == Node::Kind::record && !has_tag &&
                           child.children[0].comments.empty();
      if (goes_on || has_tag) out << ' ';
      print_tag(out, child);
      if (!goes_on) out << '\n';
      print_block(out, child, indent + 2, goes_on);
    }
    out.drain_if_full();
  }
}

}  // namespace

void print_yaml(text::Output& out, const Node& root) {
  print_block(out, root, 0, false);
  print_remarks(out, root, 0);
}

}  // namespace gwio::flow123d
