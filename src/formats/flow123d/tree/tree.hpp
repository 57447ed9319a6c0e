#pragma once

// The tree of a control file. A .con file is JSON with comments, bare keys, `=`, optional commas
// and references. In a YAML file a tag takes the place of the key `TYPE`, and is stored as that
// key.

#include "io/format_entry.hpp"

namespace gwio::flow123d {

/// The parts into which a deck's data fall. Each stays in the tree as it was read, and is written
/// again from the Model once an edit has changed it there.
enum class Part : std::uint8_t {
  none,   ///< What the Model does not hold.
  frame,  ///< The mesh, its regions, the kinds of equation and the substances.
  times,
  conductivity,
  cross_section,
  coupling,
  water_source,
  storage,
  initial_head,
  porosity,
  initial_concentration,
  solute_sources,
  dispersion,
  reactions,
  heat,
  conditions,
};
inline constexpr std::size_t part_count = static_cast<std::size_t>(Part::conditions) + 1;

/// A node takes about as much memory as this many numbers.
inline constexpr std::uint64_t values_per_node = 20;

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
  Part part = Part::none;   ///< Where the Model holds what this node says.
  bool is_untyped = false;  ///< A YAML scalar, which is a string wherever one is due.

  static Node of(double value);
  static Node of(std::string_view value);
  static Node of(std::span<const double> values);
  static Node flag(bool value);
  static Node whole(Id value);
  /// A record of a type, with no other keys yet.
  static Node typed(std::string_view type);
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
  /// A warning that `check` returns as a finding.
  void doubt(std::string message, std::string remedy = {}) const;
};

/// The items of a list that may be absent.
std::span<Node> items_of(Node* list);
std::span<const Node> items_of(const Node* list);

/// The value of `TYPE`; empty if there is none.
std::string_view type_of(const Node& record);
/// Puts `TYPE` first, where it reads best.
void set_type(Node& record, std::string_view type);

/// One key of a record that a lone value may stand for: the key's value, or else the node itself.
const Node& key_or_self(const Node& node, std::string_view key);

/// A file's tree, with its includes in place and its references resolved.
struct ConSources {
  Node root{};
  std::vector<io::SourcePointer> included{};
};
ConSources parse_con(io::ReadJob& job);

/// Replaces each reference by a copy of its target.
void resolve_references(Node& root);

/// In double quotes, with the escapes that both syntaxes share.
void print_string(text::Buffer& out, std::string_view value);
void print_con(text::Output& out, const Node& root);

io::Match detect_con(const text::Source& source);

/// The same for YAML, with aliases and includes in place. Comments go to the nodes after them.
ConSources parse_yaml(io::ReadJob& job);
void print_yaml(text::Output& out, const Node& root);
io::Match detect_yaml(const text::Source& source);

/// Where a file that a value names is: every path is relative to the main deck.
io::Reference file_named(const Node& value, const io::ReadJob& job);

}  // namespace gwio::flow123d
