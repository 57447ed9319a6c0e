#include "formats/flow123d/tree/python_syntax.hpp"

#include "text/strings.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <span>

namespace gwio::flow123d {
namespace {

using Tokens = std::span<const std::string>;
constexpr std::size_t most_tokens = 5000;
constexpr int deepest_formula = 100;

bool is_name_character(char c) {
  return text::is_letter(c) || text::is_digit(c) || c == '_' || c == '.';
}

std::vector<std::string> tokens_of(std::string_view formula) {
  std::vector<std::string> tokens;
  for (std::size_t at = 0; at < formula.size();) {
    std::size_t end = at + 1;
    if (is_name_character(formula[at])) {
      const bool is_number = !text::is_letter(formula[at]) && formula[at] != '_';
      const auto is_exponent_sign = [&] {
        return is_number && (formula[end] == '-' || formula[end] == '+') &&
               text::to_lower(formula[end - 1]) == 'e';
      };
      while (end < formula.size() && (is_name_character(formula[end]) || is_exponent_sign())) ++end;
    } else {
      for (const std::string_view pair : {"**", "==", "<=", ">=", "!=", "&&", "||"}) {
        if (formula.substr(at).starts_with(pair)) end = at + 2;
      }
    }
    if (!text::is_space(formula[at])) tokens.emplace_back(formula.substr(at, end - at));
    at = end;
    // X[0] is x.
    const std::size_t count = tokens.size();
    if (count >= 4 && tokens[count - 4] == "X" && tokens[count - 3] == "[" &&
        tokens.back() == "]" && tokens[count - 2].size() == 1 && tokens[count - 2] >= "0" &&
        tokens[count - 2] <= "2") {
      tokens[count - 4] = std::string(1, static_cast<char>('x' + (tokens[count - 2][0] - '0')));
      tokens.resize(count - 3);
    }
  }
  return tokens;
}

// The first such token outside brackets, or the end.
std::size_t find_outer(Tokens tokens, std::string_view wanted) {
  int depth = 0;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (tokens[i] == ")" || tokens[i] == "]") --depth;
    if (depth <= 0 && tokens[i] == wanted) return i;
    if (tokens[i] == "(" || tokens[i] == "[") ++depth;
  }
  return tokens.size();
}

std::string_view old_word(std::string_view word) {
  constexpr auto words =
      std::to_array<std::pair<std::string_view, std::string_view>>({{"**", "^"},
                                                                    {"and", "&"},
                                                                    {"or", "|"},
                                                                    {"minimum", "min"},
                                                                    {"maximum", "max"},
                                                                    {"pi", "Pi"},
                                                                    {"e", "E"},
                                                                    {"power", "pow"},
                                                                    {"True", "1"},
                                                                    {"False", "0"},
                                                                    {"sgn", "sign"}});
  const auto* found = std::find_if(words.begin(), words.end(),
                                   [&](const auto& pair) { return pair.first == word; });
  return found != words.end() ? found->second : word;
}

class Translator {
 public:
  std::vector<std::string> results;
  bool is_too_deep = false;

  void add_leaves(Tokens tokens, int depth) {
    is_too_deep |= depth > deepest_formula;
    if (is_too_deep) return;
    if (tokens.size() < 2 || tokens.front() != "[" ||
        find_outer(tokens, "]") != tokens.size() - 1) {
      return results.push_back(spelt(tokens, depth));
    }
    for (Tokens rest = tokens.subspan(1, tokens.size() - 2); !rest.empty();) {
      const std::size_t comma = find_outer(rest, ",");
      add_leaves(rest.first(comma), depth + 1);
      rest = rest.subspan(std::min(comma + 1, rest.size()));
    }
  }

 private:
  // Splits at what binds most loosely.
  std::string spelt(Tokens tokens, int depth) {
    is_too_deep |= depth > deepest_formula;
    if (is_too_deep) return {};
    const auto part = [&](std::size_t from, std::size_t to) {
      return spelt(tokens.subspan(from, to - from), depth + 1);
    };
    const std::size_t size = tokens.size();
    if (const std::size_t comma = find_outer(tokens, ","); comma < size)
      return part(0, comma) + "," + part(comma + 1, size);
    const std::size_t otherwise = find_outer(tokens, "else");
    if (const std::size_t test = find_outer(tokens, "if"); test < otherwise && otherwise < size) {
      return "if(" + part(test + 1, otherwise) + "," + part(0, test) + "," +
             part(otherwise + 1, size) + ")";
    }
    for (const std::string_view word : {"or", "and"}) {
      const std::size_t at = find_outer(tokens, word);
      if (at < size)
        return "(" + part(0, at) + ")" + std::string(old_word(word)) + "(" + part(at + 1, size) +
               ")";
    }
    if (size > 0 && tokens[0] == "not") return "!(" + part(1, size) + ")";
    std::string text;
    for (std::size_t i = 0; i < size; ++i) {
      const std::size_t close = tokens[i] == "(" ? i + find_outer(tokens.subspan(i), ")") : size;
      if (i > 0 && is_name_character(tokens[i - 1][0]) && is_name_character(tokens[i][0]))
        text += ' ';
      text += close < size ? "(" + part(i + 1, close) + ")" : std::string(old_word(tokens[i]));
      if (close < size) i = close;
    }
    return text;
  }
};

}  // namespace

std::vector<std::string> in_old_dialect(std::string_view formula) {
  const std::vector<std::string> all = tokens_of(formula);
  std::map<std::string, std::vector<std::string>> definitions;
  std::vector<std::string> result;
  for (Tokens rest = all; !rest.empty();) {
    const std::size_t end = find_outer(rest, ";");
    const bool defines = end + 1 < rest.size() && end > 2 && rest[1] == "=";
    result.clear();
    for (const std::string& token : rest.first(end).subspan(defines ? 2 : 0)) {
      const auto known = definitions.find(token);
      const Tokens meaning = known != definitions.end() ? Tokens(known->second) : Tokens(&token, 1);
      result.insert(result.end(), meaning.begin(), meaning.end());
      if (result.size() > most_tokens) return {};
    }
    if (defines) {
      std::vector<std::string>& meaning = definitions[rest[0]] = {"("};
      meaning.insert(meaning.end(), result.begin(), result.end());
      meaning.emplace_back(")");
    } else if (end + 1 < rest.size()) {
      return {};
    }
    rest = rest.subspan(std::min(end + 1, rest.size()));
  }
  Translator translator;
  translator.add_leaves(result, 0);
  return translator.is_too_deep ? std::vector<std::string>() : translator.results;
}

}  // namespace gwio::flow123d
