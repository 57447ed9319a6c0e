#include "formats/flow123d/tree/tree.hpp"
#include "text/encoding.hpp"
#include "text/scanner.hpp"

#include <cmath>
#include <unordered_set>

namespace gwio::flow123d {
namespace {

bool is_key_character(char c) { return text::is_letter(c) || text::is_digit(c) || c == '_'; }

// Passes white space and the three kinds of comment. False if a comment has no end.
bool skip_con_space(text::Scanner& scanner, std::vector<std::string_view>* comments) {
  for (scanner.skip_space();; scanner.skip_space()) {
    std::string_view comment;
    if (scanner.accept("//") || scanner.accept('#')) {
      comment = scanner.line();
    } else if (scanner.rest().starts_with("/*")) {
      const std::size_t end = scanner.rest().find("*/", 2);
      if (end == std::string_view::npos) return false;
      comment = scanner.rest().substr(2, end - 2);
      scanner.seek(comment.data() + comment.size() + 2);
    } else {
      return true;
    }
    if (comments != nullptr) comments->push_back(comment);
  }
}

class ConParser {
 public:
  ConParser(io::ReadJob& job, const text::Source& source, ConSources& result,
            const ConParser* outer)
      : job_(job), source_(source), scanner_(source), result_(result), outer_(outer) {}

  Node file(std::size_t depth) {
    skip();
    if (scanner_.peek() != '{') scanner_.expected("'{'");
    Node root = value(depth);
    skip();
    if (!scanner_.at_end()) scanner_.expected("the end of the file");
    take_comments(root);
    return root;
  }

 private:
  void skip() {
    if (!skip_con_space(scanner_, &comments_))
      scanner_.fail("expected a comment that ends with */, found none");
  }

  void take_comments(Node& node) {
    for (const std::string_view comment : comments_) {
      for (const std::string_view line : text::split(comment, "\n")) {
        if (!text::trim(line).empty()) node.comments.push_back(source_.text(text::trim(line)));
      }
    }
    comments_.clear();
  }

  Node value(std::size_t depth) {
    skip();
    Node node{.source = &source_, .at = scanner_.position()};
    source_.check_limit(node.at, &Limits::nesting_depth, depth);
    source_.expand(node.at, values_per_node);
    take_comments(node);
    const char first = scanner_.peek();
    if (first == '{' || first == '[') {
      members(node, depth);
    } else if (first == '"') {
      node.kind = Node::Kind::string;
      node.text = string();
    } else if (text::is_letter(first)) {
      node.text = bare_word();
      if (node.text == "true" || node.text == "false") {
        node.kind = Node::Kind::boolean;
      } else if (node.text != "null") {
        scanner_.seek(node.at);
        scanner_.expected("a value", "a string needs double quotes");
      }
    } else {
      number(node);
    }
    return node;
  }

  void number(Node& node) {
    const char* stop = text::parse_real(node.at, scanner_.end(), node.number);
    if (stop == nullptr || !std::isfinite(node.number) || is_key_character(*stop) || *stop == '.' ||
        *stop == '-' || *stop == '+') {
      scanner_.expected("a value");
    }
    node.kind = Node::Kind::number;
    // Written again, it must be plain JSON: no `+1`, `.5` or `1D3`.
    const auto whole = text::to_integer({node.at, static_cast<std::size_t>(stop - node.at)});
    node.text = whole ? text::concat(*whole) : text::concat(node.number);
    scanner_.seek(stop);
  }

  std::string bare_word() {
    const char* start = scanner_.position();
    while (is_key_character(scanner_.peek())) scanner_.seek(scanner_.position() + 1);
    return {start, scanner_.position()};
  }

  char32_t code_unit() {
    const std::string_view digits = scanner_.rest().substr(0, 4);
    char32_t code = 0;
    for (std::size_t i = 0; i < 4; ++i) {
      const auto digit = text::hexadecimal_digit(i < digits.size() ? digits[i] : ' ');
      if (!digit) scanner_.expected("four hexadecimal digits");
      code = code * 16 + *digit;
    }
    scanner_.seek(digits.data() + 4);
    return code;
  }

  // `is_path` keeps a backslash that may be a Windows separator.
  void escape(std::string& decoded, bool is_path) {
    const char c = scanner_.peek();
    const std::size_t known = std::string_view("\"\\/bfnrt").find(c);
    const bool is_separator = is_path && c != '"' && c != '\\' && c != '/' && c != 'u';
    const auto is_hexadecimal = [&] {
      return scanner_.rest().substr(1, 4).find_first_not_of("0123456789abcdefABCDEF") ==
             std::string_view::npos;
    };
    if (is_separator || (known == std::string_view::npos && (c != 'u' || !is_hexadecimal()))) {
      decoded += '\\';
      return;
    }
    scanner_.seek(scanner_.position() + 1);
    if (c != 'u') {
      decoded += "\"\\/\b\f\n\r\t"[known];
      return;
    }
    char32_t code = code_unit();
    if (code >= 0xD800 && code < 0xDC00 && scanner_.rest().starts_with("\\u")) {
      scanner_.seek(scanner_.position() + 2);
      code = 0x10000 + ((code - 0xD800) << 10U) + (code_unit() & 0x3FFU);
    }
    text::append_utf8(decoded, code >= 0xD800 && code < 0xE000 ? 0xFFFD : code);
  }

  std::string string() {
    const char* start = scanner_.position();
    scanner_.seek(start + 1);
    std::string decoded;
    for (;;) {
      const std::string_view rest = scanner_.rest();
      const std::size_t stop = rest.find_first_of("\"\\\r");
      if (stop == std::string_view::npos)
        source_.fail(start, "expected a string that ends, found no closing quote");
      decoded += source_.text(rest.substr(0, stop));
      scanner_.seek(rest.data() + stop + 1);
      if (rest[stop] == '"') return decoded;
      if (rest[stop] == '\\') escape(decoded, in_path_);
    }
  }

  std::string key() {
    const char first = scanner_.peek();
    if (first != '"' && !text::is_letter(first) && first != '_') {
      const bool after_comma = text::is_digit(first) && scanner_.position()[-1] == ',';
      scanner_.expected("a key or '}'", after_comma ? text::decimal_comma_remedy : "");
    }
    std::string name = first == '"' ? string() : bare_word();
    skip();
    if (!scanner_.accept('=') && !scanner_.accept(':'))
      scanner_.expected("'=' or ':' after the key");
    return name;
  }

  void members(Node& node, std::size_t depth) {
    const bool is_record = scanner_.peek() == '{';
    node.kind = is_record ? Node::Kind::record : Node::Kind::array;
    scanner_.seek(scanner_.position() + 1);
    for (bool after_comma = false;; after_comma = scanner_.accept(',')) {
      skip();
      if (scanner_.accept(is_record ? '}' : ']')) {
        if (after_comma)
          scanner_.warn("a comma stands before this bracket, which Flow123d refuses");
        break;
      }
      std::string name = is_record ? key() : "";
      in_path_ = name.ends_with("_file") || name == "material" || name == "neighbouring" ||
                 name.starts_with("INCLUDE_");
      node.children.push_back(value(depth + 1));
      in_path_ = false;
      node.children.back().key = std::move(name);
      skip();
    }
    take_comments(node);
    if (!is_record) return;
    keep_last_duplicates(node);
    if (node.find("INCLUDE_RECORD") != nullptr) include_record(node, depth);
    if (node.find("INCLUDE_ARRAY") != nullptr) include_array(node, depth);
  }

  static void keep_last_duplicates(Node& record) {
    std::unordered_set<std::string_view> seen;
    for (auto child = record.children.rbegin(); child != record.children.rend(); ++child) {
      if (!seen.insert(child->key).second) child->kind = Node::Kind::removed;
    }
    std::erase_if(record.children,
                  [](const Node& child) { return child.kind == Node::Kind::removed; });
  }

  const text::Source& open(const Node& name) {
    // Like every path in a deck, it is relative to the control file.
    const io::SourcePointer source =
        job_.open({&source_, name.at, name.as_string(), job_.source()->path().parent_path()});
    // Including a file again and again must not raise the allowance for expansion.
    if (!opened().insert(source->path().lexically_normal().string()).second) {
      source_.expand(name.at, source->bytes().size() + values_per_node * 50,
                     source_.limits().expansion_per_byte + 1);
    }
    result_.included.push_back(source);
    return *source;
  }

  std::unordered_set<std::string>& opened() const { return outer_ ? outer_->opened() : opened_; }

  void include_record(Node& node, std::size_t depth) {
    const Node& name = *node.find("INCLUDE_RECORD");
    const text::Source& source = open(name);
    std::size_t includes = 0;
    for (const ConParser* parser = this; parser != nullptr; parser = parser->outer_, ++includes) {
      if (parser->source_.bytes() == source.bytes())
        name.expected("a file that does not include itself");
    }
    source_.check_limit(name.at, &Limits::include_depth, includes);
    Node included = ConParser(job_, source, result_, this).file(depth);
    node.remove("INCLUDE_RECORD");
    for (Node& own : node.children) {
      if (own.kind == Node::Kind::removed) continue;
      if (included.kind != Node::Kind::record) included.expected("a record to add keys to");
      included.children.push_back(std::move(own));
    }
    if (included.kind == Node::Kind::record) keep_last_duplicates(included);
    included.comments.insert(included.comments.begin(), node.comments.begin(), node.comments.end());
    node = std::move(included);
  }

  // Each line of the file becomes a record; FORMAT gives the key of each column.
  void include_array(Node& node, std::size_t depth) {
    std::vector<std::string> columns;
    for (const Node& item : node.require("FORMAT").items()) {
      for (const std::string_view column : text::split(item.as_string(), " \t\r\n,")) {
        source_.check_limit(item.at, &Limits::nesting_depth,
                            depth + 1 + text::split(column, "/").size());
        columns.emplace_back(column);
      }
    }
    if (columns.empty()) node.require("FORMAT").expected("the key of each column");
    const text::Source& source = open(*node.find("INCLUDE_ARRAY"));
    ConParser rows(job_, source, result_, this);
    node.kind = Node::Kind::array;
    node.children.clear();
    for (rows.skip(); !rows.scanner_.at_end(); rows.skip()) {
      Node record{.kind = Node::Kind::record, .source = &source, .at = rows.scanner_.position()};
      for (const std::string& column : columns) {
        source.expand(record.at, values_per_node * column.size() + columns.size());
        record.set(column, rows.field(column));
      }
      rows.scanner_.set_comment_mark('#');
      if (!rows.scanner_.at_line_end() && rows.scanner_.peek() != '#') rows.scanner_.end_line();
      node.children.push_back(std::move(record));
    }
  }

  Node field(std::string_view column) {
    if (scanner_.at_line_end()) scanner_.expected("a value for " + text::quoted(column));
    Node node{.kind = Node::Kind::string, .source = &source_, .at = scanner_.position()};
    if (scanner_.peek() == '"') {
      node.text = string();
    } else if (const std::string_view word = scanner_.word(); !text::to_real(word)) {
      node.text = source_.text(word);
    } else {
      scanner_.seek(node.at);
      number(node);
    }
    return node;
  }

  io::ReadJob& job_;
  const text::Source& source_;
  text::Scanner scanner_;
  ConSources& result_;
  const ConParser* outer_;
  std::vector<std::string_view> comments_;
  mutable std::unordered_set<std::string> opened_;
  bool in_path_ = false;
};

}  // namespace

ConSources parse_con(io::ReadJob& job) {
  const text::Source& source = *job.source();
  ConSources result;
  result.root = ConParser(job, source, result, nullptr).file(0);
  resolve_references(result.root);
  return result;
}

io::Match detect_con(const text::Source& source) {
  constexpr std::size_t head_size = 1 << 16;
  const std::string_view head = source.bytes().substr(0, head_size);
  text::Scanner scanner(source, head);
  if (!skip_con_space(scanner, nullptr)) return io::Match::possible;
  if (scanner.peek() != '{') return io::Match::no;
  const bool is_deck = head.find("problem") != std::string_view::npos ||
                       head.find("INCLUDE_RECORD") != std::string_view::npos;
  return is_deck ? io::Match::certain : io::Match::possible;
}

}  // namespace gwio::flow123d
