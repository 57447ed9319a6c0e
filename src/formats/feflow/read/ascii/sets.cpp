#include "formats/feflow/read/ascii/statements.hpp"
#include "formats/feflow/syntax/value_list.hpp"

#include <map>
#include <set>
#include <utility>

namespace gwio::feflow {
namespace {

using Words = std::vector<std::string_view>;

std::string_view from_to(std::string_view first, std::string_view last) {
  return {first.data(), last.data() + last.size()};
}

bool is_lone_number(std::string_view word) {
  return std::all_of(word.begin(), word.end(), text::is_digit);
}

// Whether the words, which are items and ranges, list the number.
bool lists_number(std::span<const std::string_view> words, std::string_view number) {
  const auto wanted = text::to_integer(number);
  return std::any_of(words.begin(), words.end(), [&](std::string_view word) {
    const std::size_t dash = word.find('-');
    const auto first = text::to_integer(word.substr(0, dash));
    const auto last =
        dash == std::string_view::npos ? first : text::to_integer(word.substr(dash + 1));
    return wanted && first && last && *first <= *wanted && *wanted <= *last;
  });
}

// FEFLOW quotes a name with blanks, and puts a tab after a short one. Other programs do neither, so
// in `Layer 2 21-40` only the context shows where the name ends.
class SetNames {
 public:
  SetNames(text::Scanner body, const Items& items) : source_(body.source()), items_(items) {
    while (!body.at_end()) {
      const std::string_view line = text::trim(body.line());
      if (line.empty() || text::is_digit(line[0]) || line[0] == '"' ||
          line.find('\t') != std::string_view::npos)
        continue;
      const Words words = text::split(line);
      if (const std::size_t count = name_words(words);
          count < words.size() && is_lone_number(words[count]))
        numbers_after_[from_to(words[0], words[count - 1])].insert(words[count]);
    }
  }

  // A name may be a number too.
  bool continues_set(text::Scanner line, std::string_view before) const {
    const char* start = line.position();
    const bool tabbed = line.peek() == '\t';
    line.skip_blanks();
    if (!starts_with_item(line.rest())) return false;
    const std::string_view rest = text::trim_end(line.line());
    if (tabbed) return true;
    if (rest.find('\t') != std::string_view::npos) return false;
    const auto indent = static_cast<std::size_t>(rest.data() - start);
    if (before.size() >= shortest_full_line || indent != before.find_first_not_of(' ')) return true;
    const Words words = text::split(rest);
    if (words.size() < 2 || !is_lone_number(words[0])) return true;
    if (lists_number(std::span(words).subspan(1), words[0])) return false;
    source_.doubt(rest.data(),
                  "this line is taken to continue the set before it, but could be a set named " +
                      text::quoted(words[0]),
                  "start a continuation with a tab, or put a name in quotes");
    return true;
  }

  std::string read(text::Scanner& line) const {
    if (line.accept('"')) {
      const std::string_view rest = text::Scanner(line).line();
      const std::size_t close = rest.rfind('"');
      if (close == std::string_view::npos) line.fail("expected the closing quote of a name");
      line.seek(rest.data() + close + 1);
      return source_.text(rest.substr(0, close));
    }
    text::Scanner next = line;
    const std::string_view rest = next.line();
    const std::string_view before_tab = rest.substr(0, rest.find('\t'));
    const bool ends_at_tab =
        before_tab.size() < rest.size() && !text::trim(rest.substr(before_tab.size())).empty();
    const std::string_view name = ends_at_tab
                                      ? text::trim_end(before_tab)
                                      : untabbed_name(text::split(rest), next.peek() == '\t');
    line.seek(name.data() + name.size());
    return source_.text(name);
  }

 private:
  static std::size_t name_words(const Words& words) {
    std::size_t count = 1;
    while (count < words.size() && !text::is_digit(words[count][0])) ++count;
    return count;
  }

  std::string_view untabbed_name(const Words& words, bool is_continued) const {
    const std::size_t count = name_words(words);
    const std::string_view name = from_to(words[0], words[count - 1]);
    // Items are padded, so a number that belongs to the name is just one blank away.
    if (count == words.size() || !is_lone_number(words[count]) ||
        words[count].data() != name.data() + name.size() + 1)
      return name;
    const std::string_view number = words[count];
    const std::string_view longer = from_to(name, number);
    const auto items = std::span(words).subspan(count + 1);
    // No writer goes on to the next line after one item.
    if (items.empty()) return is_continued ? longer : name;
    const auto others = numbers_after_.find(name);
    if (lists_number(items, number) ||
        (others != numbers_after_.end() && others->second.size() > 1))
      return longer;
    const Id value = text::to_integer(number).value_or(0);
    const bool is_item = value >= 1 && value <= static_cast<Id>(items_.count);
    constexpr std::size_t longest_tabbed = 11;
    const bool has_other_writer = count > 1 || name.size() <= longest_tabbed;
    if (!is_item || (has_other_writer && items.size() == 1 && !is_lone_number(items[0]))) {
      source_.doubt(
          number.data(),
          text::quoted(number) +
              (is_item ? " is taken for a member of the set, but could end its name"
                       : " is taken for the end of the set's name, as there is no such item"),
          "put the name in quotes");
    }
    return is_item ? name : longer;
  }

  const text::Source& source_;
  Items items_;
  std::map<std::string_view, std::set<std::string_view>> numbers_after_;
};

}  // namespace

std::vector<NamedList> read_named_lists(text::Scanner body, const Items& items) {
  const SetNames names(body, items);
  std::vector<NamedList> lists;
  std::vector<Run> runs;
  const char* start = body.position();
  const auto close_list = [&] {
    if (!lists.empty())
      lists.back().members = expand_runs(std::exchange(runs, {}), body.source(), start);
  };
  for (std::string_view before; !body.at_end();) {
    const std::string_view line = text::Scanner(body).line();
    if (!text::trim(line).empty() && (lists.empty() || !names.continues_set(body, before))) {
      close_list();
      body.skip_blanks();
      start = body.position();
      lists.push_back({names.read(body)});
    }
    if (!text::trim(line).empty()) before = line;
    // The distance between the ends of two numbers shows the width that they are padded to.
    const char* last_end = nullptr;
    read_runs(body, items, [&](Run run) {
      if (last_end != nullptr && run.size() == 1)
        lists.back().digits = static_cast<unsigned>(body.position() - last_end - 1);
      last_end = body.position();
      runs.push_back(run);
    });
  }
  close_list();
  return lists;
}

}  // namespace gwio::feflow
