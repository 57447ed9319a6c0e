#include "formats/flow123d/tree/tree.hpp"
#include "text/numbers.hpp"
#include "text/strings.hpp"

#include <unordered_set>

namespace gwio::flow123d {
namespace {

// A node with all that holds it, from the root down.
using Trail = std::vector<Node*>;

bool is_reference(const Node& node) {
  return node.kind == Node::Kind::record && node.children.size() == 1 &&
         node.children[0].key == "REF";
}

class ReferenceResolver {
 public:
  explicit ReferenceResolver(const text::Source& source) : source_(source) {}

  // Resolves the last node of the trail and everything in it.
  void resolve(Trail& trail, std::size_t depth) {
    Node& node = *trail.back();
    if (is_reference(node)) return follow(trail, depth);
    for (Node& child : node.children) {
      trail.push_back(&child);
      resolve(trail, depth + 1);
      trail.pop_back();
    }
  }

 private:
  void follow(const Trail& trail, std::size_t depth) {
    Node& node = *trail.back();
    const Node& address = node.children[0];
    if (!open_.insert(&node).second)
      address.expected("a reference that does not lead back to itself");
    check_depth(address, depth);
    Trail target = walk(trail, address, depth + 1);
    resolve(target, depth + 1);
    charge(*target.back(), address, trail.size());
    Node copy = *target.back();
    forget_comments(copy);
    copy.key = std::move(node.key);
    copy.comments = std::move(node.comments);
    open_.erase(&node);
    node = std::move(copy);
  }

  // A string is relative to the referring node itself, and an array to the record that holds it.
  Trail walk(const Trail& from, const Node& address, std::size_t depth) {
    std::vector<std::string> steps;
    Trail start = from;
    bool absolute = false;
    if (address.kind == Node::Kind::array) {
      for (const Node& step : address.children) {
        steps.push_back(step.kind == Node::Kind::number ? step.text : step.as_string());
      }
      absolute = !steps.empty() && steps[0] == "//";
      if (absolute) steps.erase(steps.begin());
      if (start.size() > 1) start.pop_back();
    } else {
      for (const std::string_view step : text::split(address.as_string(), "/"))
        steps.emplace_back(step);
      absolute = address.text.starts_with('/');
    }
    if (absolute) {
      // The root of an included file comes before that of the deck.
      start = from;
      while (start.size() > 1 && start[start.size() - 2]->source == address.source)
        start.pop_back();
      if (start.size() > 1 && start.back() != from.back()) {
        if (Trail inside = start; take_steps(inside, steps, depth)) return inside;
      }
      start.resize(1);
    }
    if (!take_steps(start, steps, depth)) address.expected("the address of something in the file");
    return start;
  }

  bool take_steps(Trail& trail, const std::vector<std::string>& steps, std::size_t depth) {
    for (const std::string& step : steps) {
      if (step == ".") continue;
      if (step == "..") {
        if (trail.size() == 1) return false;
        trail.pop_back();
        continue;
      }
      Node& node = *trail.back();
      if (is_reference(node)) follow(trail, depth);
      Node* next = nullptr;
      if (node.kind == Node::Kind::array) {
        const auto index = static_cast<std::size_t>(text::to_integer(step).value_or(-1));
        if (index < node.children.size()) next = &node.children[index];
      } else {
        source_.expand(nullptr, node.children.size());
        for (Node& child : node.children) next = child.key == step ? &child : next;
      }
      if (next == nullptr) return false;
      trail.push_back(next);
    }
    return true;
  }

  void check_depth(const Node& address, std::size_t depth) const {
    const text::Source& source = address.source != nullptr ? *address.source : source_;
    source.check_limit(address.at, &Limits::nesting_depth, depth);
  }

  // Copies of copies grow exponentially.
  void charge(const Node& node, const Node& address, std::size_t depth) const {
    check_depth(address, depth);
    source_.expand(nullptr, (sizeof(Node) + node.key.size() + node.text.size()) / sizeof(double));
    for (const std::string& comment : node.comments)
      source_.expand(nullptr, 1 + comment.size() / 8);
    for (const Node& child : node.children) charge(child, address, depth + 1);
  }

  static void forget_comments(Node& node) {
    node.comments = {};
    for (Node& child : node.children) forget_comments(child);
  }

  const text::Source& source_;
  std::unordered_set<const Node*> open_;
};

}  // namespace

void resolve_references(Node& root) {
  Trail trail{&root};
  ReferenceResolver(*root.source).resolve(trail, 0);
}

}  // namespace gwio::flow123d
