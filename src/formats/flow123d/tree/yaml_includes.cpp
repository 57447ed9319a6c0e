#include "formats/flow123d/tree/yaml_includes.hpp"

#include "text/numbers.hpp"
#include "text/scanner.hpp"

#include <map>

namespace gwio::flow123d {
namespace {

// A quoted column may hold separators.
std::vector<std::string_view> csv_columns(std::string_view line, const std::string& separators) {
  std::vector<std::string_view> columns;
  for (std::size_t at = line.find_first_not_of(separators); at < line.size();
       at = line.find_first_not_of(separators, at)) {
    const bool is_quoted = line[at] == '"';
    const std::size_t start = is_quoted ? at + 1 : at;
    const std::size_t end = std::min(
        is_quoted ? line.find('"', start) : line.find_first_of(separators, start), line.size());
    columns.push_back(line.substr(start, end - start));
    at = end + 1;
  }
  return columns;
}

void fill_columns(Node& node, const text::Source& source, std::string_view line,
                  const std::vector<std::string_view>& columns) {
  for (Node& child : node.children) fill_columns(child, source, line, columns);
  const auto number = node.is_untyped && node.text.starts_with('$')
                          ? text::to_integer(node.text.substr(1))
                          : std::nullopt;
  if (!number) return;
  if (*number < 0 || static_cast<std::size_t>(*number) >= columns.size()) {
    source.fail(line.data() + line.size(),
                "expected the column " + node.text + ", found the end of the line");
  }
  const std::string_view column = columns[static_cast<std::size_t>(*number)];
  Node value = yaml_scalar(source.text(column));
  value.key = std::move(node.key);
  value.source = &source;
  value.at = column.data();
  node = std::move(value);
}

void forget_comments(Node& node) {
  node.comments.clear();
  for (Node& child : node.children) forget_comments(child);
}

class IncludeResolver {
 public:
  IncludeResolver(io::ReadJob& job, std::vector<io::SourcePointer>& included)
      : job_(job), included_(included) {}

  void resolve(Node& node, std::size_t depth, std::size_t files) {
    const Node* tag = node.find("TYPE");
    const std::string type = tag != nullptr ? tag->text : "";
    const std::string_view verb = std::string_view(type).substr(0, type.find(':'));
    if (verb != "include" && verb != "include_csv") {
      for (Node& child : node.children) resolve(child, depth + 1, files);
      return;
    }
    node.source->check_limit(node.at, &Limits::include_depth, files + 1);
    const text::Source& source = open(node.require("file"));
    const std::string_view own_type =
        std::string_view(type).substr(std::min(verb.size() + 1, type.size()));
    Node content =
        verb == "include" ? parse_yaml_file(source, depth) : rows_of(node, source, depth);
    for (Node& typed : verb == "include" ? std::span(&content, 1) : content.items()) {
      if (own_type.empty()) break;
      if (typed.kind != Node::Kind::record) typed.expected("a record");
      set_type(typed, own_type);
      typed.children[0].source = node.source;
      typed.children[0].at = node.at;
    }
    content.key = std::move(node.key);
    content.comments.insert(content.comments.begin(), node.comments.begin(), node.comments.end());
    node = std::move(content);
    resolve(node, depth, files + 1);
  }

 private:
  // A file that is included again must not earn the allowance of its bytes again.
  const text::Source& open(const Node& name) {
    const auto [known, added] = opened_.try_emplace(name.as_string());
    if (added) known->second = included_.emplace_back(job_.open(file_named(name, job_))).get();
    name.source->expand(name.at, values_per_node + known->second->bytes().size());
    return *known->second;
  }

  static Node rows_of(Node& include, const text::Source& source, std::size_t depth) {
    Node format = include.require("format");
    format.key.clear();
    forget_comments(format);
    const Node* separator = include.find("separator");
    const std::string separators = (separator != nullptr ? separator->as_string() : ",") + " \t\r";
    const Node* heading = include.find("n_head_lines");
    text::Scanner lines(source);
    for (Id skipped = heading != nullptr ? heading->as_whole() : 0; skipped > 0 && !lines.at_end();
         --skipped)
      lines.line();
    Node rows{.kind = Node::Kind::array, .source = include.source, .at = include.at};
    while (!lines.at_end()) {
      const std::string_view line = text::trim(lines.line());
      if (line.empty()) continue;
      charge_copy(format, source, line.data(), depth + 1);
      fill_columns(rows.children.emplace_back(format), source, line, csv_columns(line, separators));
    }
    return rows;
  }

  io::ReadJob& job_;
  std::vector<io::SourcePointer>& included_;
  std::map<std::string, const text::Source*> opened_;
};

}  // namespace

void resolve_includes(Node& root, io::ReadJob& job, std::vector<io::SourcePointer>& included) {
  IncludeResolver(job, included).resolve(root, 0, 0);
}

}  // namespace gwio::flow123d
