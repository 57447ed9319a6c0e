#pragma once

// The tree of a .con file: JSON with comments, bare keys, `=`, optional commas and references.

#include "io/format_entry.hpp"

namespace gwio::flow123d {

struct Node {
  /// A removed node is skipped everywhere until `sweep` clears it away, so pointers stay valid.
  enum class Kind { removed, null, boolean, number, string, array, record };

  Kind kind = Kind::null;
  std::string key{};   ///< In a record.
  std::string text{};  ///< A string, or a number or boolean as it is spelt.
  double number = 0;
  std::vector<Node> children{};
  std::vector<std::string> comments{};  ///< The lines that stand before it.
  /// Set only while the deck is being read.
  const text::Source* source = nullptr;
  const char* at = nullptr;

  static Node of(double value);
  static Node of(std::string_view value);
  static Node of(std::span<const double> values);
  static Node flag(bool value);
  static Node array() { return {Kind::array}; }
  static Node record() { return {Kind::record}; }

  /// By keys between slashes. Null if there is none, or if it is `null`.
  const Node* find(std::string_view path) const;
  Node* find(std::string_view path);
  /// The same, with a located error if there is none.
  Node& require(std::string_view path);
  /// Makes the records on the way. Replaces what is there, but keeps its comments.
  Node& set(std::string_view path, Node value);
  /// Keeps what is there.
  Node& suggest(std::string_view path, Node value);
  void remove(std::string_view path);
  /// Clears away removed nodes, whose comments pass to what follows them, and all places.
  void sweep();

  /// The members of an array; a lone value stands for an array of one.
  std::span<Node> items();
  std::span<const Node> items() const;

  /// Each throws a located error if the node is something else.
  double as_number() const;
  Id as_whole() const;
  bool as_flag() const;
  const std::string& as_string() const;
  [[noreturn]] void expected(std::string_view what, std::string remedy = {}) const;
  void warn(std::string message) const;
};

/// A file's tree, with its includes in place and its references resolved.
struct ConSources {
  Node root{};
  std::vector<io::SourcePointer> included{};
};
ConSources parse_con(io::ReadJob& job);

/// Replaces each reference by a copy of its target.
void resolve_references(Node& root);

void print_con(text::Output& out, const Node& root);

io::Match detect_con(const text::Source& source);

}  // namespace gwio::flow123d
