#include "formats/flow123d/tree/tree.hpp"

#include "text/numbers.hpp"
#include "text/strings.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gwio::flow123d {
namespace {

const Node* find_member(const Node& record, std::string_view key) {
  if (record.kind != Node::Kind::record) return nullptr;
  for (const Node& child : record.children) {
    if (child.key == key && child.kind != Node::Kind::removed) return &child;
  }
  return nullptr;
}

std::string describe_node(const Node& node) {
  switch (node.kind) {
    case Node::Kind::array: return "an array of " + text::counted(node.children.size(), "item");
    case Node::Kind::record: return "a record";
    case Node::Kind::string: return "the string " + text::quoted(node.text);
    case Node::Kind::boolean:
    case Node::Kind::number: return node.text;
    default: return "null";
  }
}

}  // namespace

Node Node::of(double value) {
  if (!std::isfinite(value))
    throw ModelError("a control file cannot hold the number " + text::concat(value));
  return {Kind::number, "", text::concat(value), value};
}

Node Node::of(std::string_view value) { return {Kind::string, "", std::string(value)}; }
Node Node::flag(bool value) { return {Kind::boolean, "", value ? "true" : "false"}; }

Node Node::whole(Id value) {
  return {Kind::number, "", text::concat(value), static_cast<double>(value)};
}

Node Node::typed(std::string_view type) {
  Node made = record();
  made.set("TYPE", of(type));
  return made;
}

Node Node::of(std::span<const double> values) {
  Node list = array();
  for (const double value : values) list.children.push_back(of(value));
  return list;
}

const Node* Node::find(std::string_view path) const {
  const std::size_t slash = path.find('/');
  const Node* child = find_member(*this, path.substr(0, slash));
  if (child == nullptr || child->kind == Kind::null) return nullptr;
  return slash == std::string_view::npos ? child : child->find(path.substr(slash + 1));
}

Node* Node::find(std::string_view path) {
  return const_cast<Node*>(std::as_const(*this).find(path));
}

Node& Node::require(std::string_view path) {
  if (Node* found = find(path)) return *found;
  std::vector<std::string> keys;
  for (const Node& child : children) keys.push_back(child.key);
  expected("a record with the key " + text::quoted(path), text::suggest_renaming(path, keys));
}

Node& Node::set(std::string_view path, Node value) {
  const std::size_t slash = path.find('/');
  if (kind != Kind::record) children.clear();
  kind = Kind::record;
  auto* child = const_cast<Node*>(find_member(*this, path.substr(0, slash)));
  if (child == nullptr) {
    child = &children.emplace_back(Node{Kind::null, std::string(path.substr(0, slash))});
  }
  if (slash != std::string_view::npos) return child->set(path.substr(slash + 1), std::move(value));
  value.key = std::move(child->key);
  value.comments = std::move(child->comments);
  return *child = std::move(value);
}

Node& Node::suggest(std::string_view path, Node value) {
  Node* found = find(path);
  return found != nullptr ? *found : set(path, std::move(value));
}

void Node::remove(std::string_view path) {
  if (Node* found = find(path)) found->kind = Kind::removed;
}

void Node::sweep() {
  source = nullptr;
  at = nullptr;
  std::vector<std::string> orphans;
  const auto adopt = [&](std::vector<std::string>& lines) {
    orphans.insert(orphans.end(), lines.begin(), lines.end());
    lines.clear();
  };
  for (Node& child : children) {
    for (Node& member : child.children) {
      if (child.kind == Kind::removed) member.kind = Kind::removed;
    }
    child.sweep();
    adopt(child.comments);
    if (child.kind != Kind::removed) std::swap(orphans, child.comments);
  }
  comments.insert(comments.end(), orphans.begin(), orphans.end());
  std::erase_if(children, [](const Node& child) { return child.kind == Kind::removed; });
}

std::span<Node> Node::items() {
  return kind == Kind::array ? std::span(children) : std::span(this, 1);
}

std::span<const Node> Node::items() const {
  return kind == Kind::array ? std::span(children) : std::span(this, 1);
}

double Node::as_number() const {
  if (kind == Kind::string && text.starts_with('<') && text.ends_with('>')) {
    expected("a number", "this file is a template: fill in its markers first");
  }
  if (kind != Kind::number) expected("a number");
  return number;
}

Id Node::as_whole() const {
  const auto value = kind == Kind::number ? text::to_integer(text) : std::nullopt;
  if (!value) expected("a whole number");
  return *value;
}

bool Node::as_flag() const {
  if (kind != Kind::boolean) expected("true or false");
  return text::equal_ignoring_case(text, "true");
}

const std::string& Node::as_string() const {
  if (kind != Kind::string && !is_untyped) expected("a string");
  return text;
}

void Node::expected(std::string_view what, std::string remedy) const {
  std::string message =
      text::concat("expected ", what, key.empty() ? "" : " for ",
                   text::replace_unsafe(key, "", '?'), ", found ", describe_node(*this));
  if (source == nullptr) throw ModelError(message, remedy);
  source->fail(at, std::move(message), std::move(remedy));
}

void Node::warn(std::string message) const {
  if (source != nullptr) source->warn(at, std::move(message));
}

void Node::doubt(std::string message, std::string remedy) const {
  if (source != nullptr) source->doubt(at, std::move(message), std::move(remedy));
}

std::span<Node> items_of(Node* list) { return list != nullptr ? list->items() : std::span<Node>(); }
std::span<const Node> items_of(const Node* list) {
  return list != nullptr ? list->items() : std::span<const Node>();
}

std::string_view type_of(const Node& record) {
  const Node* type = record.find("TYPE");
  return type != nullptr ? std::string_view(type->as_string()) : std::string_view();
}

void set_type(Node& record, std::string_view type) {
  const bool is_new = record.find("TYPE") == nullptr;
  const auto at = &record.set("TYPE", Node::of(type)) - record.children.data();
  if (is_new)
    std::rotate(record.children.begin(), record.children.begin() + at,
                record.children.begin() + at + 1);
}

const Node& key_or_self(const Node& node, std::string_view key) {
  if (node.kind != Node::Kind::record) return node;
  const Node* found = node.find(key);
  if (found == nullptr) node.expected(text::concat("a record with the key ", key));
  return *found;
}

io::Reference file_named(const Node& value, const io::ReadJob& job) {
  std::string name = value.as_string();
  constexpr std::string_view since_3_0 = "$INPUT_DIR$";
  if (const std::size_t at = name.find(since_3_0); at != std::string::npos)
    name.replace(at, since_3_0.size(), "${INPUT}");
  return {value.source, value.at, std::move(name), job.source()->path().parent_path()};
}

}  // namespace gwio::flow123d
