#include "formats/flow123d/tree/tree.hpp"
#include "formats/flow123d/tree/yaml_includes.hpp"
#include "text/encoding.hpp"
#include "text/numbers.hpp"
#include "text/scanner.hpp"

#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/mark.h>
#include <yaml-cpp/node/node.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <cmath>
#include <sstream>
#include <unordered_map>
#include <unordered_set>
#include <utility>

namespace gwio::flow123d {
namespace {

// Builds the tree from the parser's events, so that an alias is paid for before it is copied.
class TreeBuilder : public YAML::EventHandler {
 public:
  TreeBuilder(const text::Source& source, std::size_t depth) : source_(source), depth_(depth) {}

  Node root;

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    add(node_at(mark, Node::Kind::null), anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto known = anchors_.find(anchor);
    if (known == anchors_.end())
      source_.fail(place(mark),
                   "expected an alias of a finished value, found one inside its own anchor");
    charge_copy(known->second, source_, place(mark), depth_ + open_.size());
    add(known->second, YAML::NullAnchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    Node node = yaml_scalar(source_.text(value));
    node.source = &source_;
    node.at = place(mark);
    if (value.find('#') != std::string::npos) with_hashes_ += value + '\n';
    if (!is_type(tag)) return add(std::move(node), anchor);
    // A tag may stand alone, or before the one value that its record shrinks to.
    Node record = typed(mark, tag);
    node.key = tag.starts_with("!include") ? "file" : "value";
    if (!value.empty()) record.children.push_back(std::move(node));
    add(std::move(record), anchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    if (is_type(tag))
      source_.fail(place(mark),
                   "expected a record after the tag " + text::quoted(tag) + ", found a list");
    open(node_at(mark, Node::Kind::array), anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(is_type(tag) ? typed(mark, tag) : node_at(mark, Node::Kind::record), anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

  const char* place(const YAML::Mark& mark) const {
    const std::string_view bytes = source_.bytes();
    return bytes.data() + std::min(static_cast<std::size_t>(std::max(mark.pos, 0)), bytes.size());
  }

  /// The parser passes over comments, so they are found in the text, and go to the next key or
  /// item.
  void attach_comments() {
    for (text::Scanner lines(source_); !lines.at_end();) {
      const std::string_view line = lines.line();
      for (std::size_t at = line.find('#'); at != std::string_view::npos;
           at = line.find('#', at + 1)) {
        const std::string_view comment = text::trim_end(line.substr(at));
        const std::string_view start = comment.substr(0, comment.find_first_of("\"'\\"));
        const bool may_be_text = !text::trim(line.substr(0, at)).empty() || start.size() > 1;
        if ((at > 0 && !text::is_blank(line[at - 1])) ||
            (may_be_text && with_hashes_.find(start) != std::string::npos))
          continue;
        comments_.emplace_back(line.data(), source_.text(comment.substr(1)));
        break;
      }
    }
    attach_within(root);
    for (; next_comment_ < comments_.size(); ++next_comment_)
      root.comments.push_back(comments_[next_comment_].second);
  }

 private:
  struct Open {
    Node node;
    YAML::anchor_t anchor = YAML::NullAnchor;
    std::optional<Node> key{};
    std::unordered_set<std::string> keys{};
  };

  static bool is_type(const std::string& tag) { return tag.size() > 1 && tag.starts_with('!'); }

  Node node_at(const YAML::Mark& mark, Node::Kind kind) const {
    return {.kind = kind, .source = &source_, .at = place(mark)};
  }

  Node typed(const YAML::Mark& mark, const std::string& tag) const {
    Node record = node_at(mark, Node::Kind::record);
    Node& type = record.children.emplace_back(node_at(mark, Node::Kind::string));
    type.key = "TYPE";
    type.text = source_.text(tag.substr(1));
    return record;
  }

  void open(Node node, YAML::anchor_t anchor) {
    source_.check_limit(node.at, &Limits::nesting_depth, depth_ + open_.size() + 1);
    open_.push_back({std::move(node), anchor});
  }

  void close() {
    Open finished = std::move(open_.back());
    open_.pop_back();
    add(std::move(finished.node), finished.anchor);
  }

  void add(Node node, YAML::anchor_t anchor) {
    source_.expand(node.at, values_per_node);
    if (anchor != YAML::NullAnchor) {
      charge_copy(node, source_, node.at, 0);
      anchors_[anchor] = node;
    }
    if (open_.empty()) {
      root = std::move(node);
    } else if (open_.back().node.kind == Node::Kind::array) {
      open_.back().node.children.push_back(std::move(node));
    } else {
      add_to_record(open_.back(), std::move(node));
    }
  }

  static void add_to_record(Open& record, Node node) {
    if (!record.key) {
      if (!node.is_untyped) node.expected("a key");
      record.key = std::move(node);
      return;
    }
    const Node key = *std::exchange(record.key, std::nullopt);
    node.key = key.text;
    // A record or a list starts on a later line than its key, and an alias in another place.
    if (!node.is_untyped || node.at < key.at) node.at = key.at;
    std::vector<Node>& members = record.node.children;
    if (!record.keys.insert(key.text).second ||
        (key.text == "TYPE" && !members.empty() && members[0].key == "TYPE")) {
      key.doubt("the key " + text::quoted(key.text) + " is given twice; the last one holds",
                "from version 3 on, Flow123d refuses this");
      std::erase_if(members, [&](const Node& other) { return other.key == key.text; });
    }
    members.push_back(std::move(node));
  }

  void attach_within(Node& node) {
    for (Node& child : node.children) {
      if (child.key == "TYPE") continue;
      for (; next_comment_ < comments_.size() && comments_[next_comment_].first <= child.at;
           ++next_comment_) {
        child.comments.push_back(comments_[next_comment_].second);
      }
      attach_within(child);
    }
  }

  const text::Source& source_;
  std::size_t depth_;
  std::vector<Open> open_;
  std::unordered_map<YAML::anchor_t, Node> anchors_;
  std::string with_hashes_;  // The scalars in which a `#` starts no comment.
  std::vector<std::pair<const char*, std::string>> comments_;
  std::size_t next_comment_ = 0;
};

}  // namespace

Node yaml_scalar(std::string text) {
  Node node{.kind = Node::Kind::string, .text = std::move(text), .is_untyped = true};
  const bool is_plain_number = node.text.find_first_not_of("0123456789+-.eE") == std::string::npos;
  if (const auto number = is_plain_number ? text::to_real(node.text) : std::nullopt;
      number && std::isfinite(*number)) {
    node.kind = Node::Kind::number;
    node.number = *number;
  } else if (text::equal_ignoring_case(node.text, "true") ||
             text::equal_ignoring_case(node.text, "false")) {
    node.kind = Node::Kind::boolean;
  }
  return node;
}

void charge_copy(const Node& node, const text::Source& source, const char* at, std::size_t depth) {
  source.check_limit(at, &Limits::nesting_depth, depth);
  source.expand(at, values_per_node + node.text.size() / 8);
  for (const Node& child : node.children) charge_copy(child, source, at, depth + 1);
}

Node parse_yaml_file(const text::Source& source, std::size_t depth) {
  const std::string_view bytes = source.bytes();
  if (const std::size_t zero = bytes.find('\0'); zero != std::string_view::npos) {
    source.fail(bytes.data() + zero, "expected text, found a zero byte");
  }
  TreeBuilder builder(source, depth);
  try {
    std::istringstream stream{std::string(bytes)};
    YAML::Parser parser(stream);
    if (!parser.HandleNextDocument(builder))
      source.fail(bytes.data(), "expected YAML, found nothing");
    TreeBuilder rest(source, depth);
    if (parser.HandleNextDocument(rest) && rest.root.kind != Node::Kind::null) {
      rest.root.doubt("this text is after the end of the first YAML document, and has no effect");
    }
  } catch (const YAML::Exception& error) {
    source.fail(builder.place(error.mark),
                "expected YAML, found a fault: " +
                    text::replace_unsafe(text::repair_utf8(error.msg), "", ' '));
  }
  builder.attach_comments();
  return std::move(builder.root);
}

ConSources parse_yaml(io::ReadJob& job) {
  ConSources result{parse_yaml_file(*job.source(), 0)};
  resolve_includes(result.root, job, result.included);
  return result;
}

io::Match detect_yaml(const text::Source& source) {
  constexpr std::size_t head_size = 1 << 18;
  for (text::Scanner scanner(source, source.bytes().substr(0, head_size)); !scanner.at_end();) {
    const std::string_view line = text::trim(scanner.line());
    if (line.starts_with("flow123d_version") ||
        (line.starts_with("problem:") && line.find('!') != std::string_view::npos)) {
      return io::Match::certain;
    }
  }
  return io::Match::no;
}

}  // namespace gwio::flow123d
