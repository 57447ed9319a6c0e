#include "formats/feflow/read/ascii/statements.hpp"
#include "formats/feflow/syntax/value_list.hpp"

#include <utility>

namespace gwio::feflow {
namespace {

// A name may be a number too, but then its line has a tab after it.
bool continues_set(text::Scanner line) {
  const bool tabbed = line.peek() == '\t';
  line.skip_blanks();
  if (!starts_with_item(line.rest())) return false;
  return tabbed || text::trim_end(line.line()).find('\t') == std::string_view::npos;
}

std::string read_set_name(text::Scanner& line) {
  if (line.accept('"')) {
    const std::string_view rest = text::Scanner(line).line();
    const std::size_t close = rest.rfind('"');
    if (close == std::string_view::npos) line.fail("expected the closing quote of a name");
    line.seek(rest.data() + close + 1);
    return line.source().text(rest.substr(0, close));
  }
  // A tab ends a name that has blanks but no quotes.
  const std::string_view rest = text::Scanner(line).line();
  const std::string_view before_tab = rest.substr(0, rest.find('\t'));
  const bool ends_at_tab =
      before_tab.size() < rest.size() && !text::trim(rest.substr(before_tab.size())).empty();
  const std::string_view name =
      ends_at_tab ? text::trim_end(before_tab) : text::Scanner(line).word();
  line.seek(name.data() + name.size());
  return line.source().text(name);
}

}  // namespace

std::vector<NamedList> read_named_lists(text::Scanner body, const Items& items) {
  std::vector<NamedList> lists;
  std::vector<Run> runs;
  const char* start = body.position();
  const auto close_list = [&] {
    if (!lists.empty())
      lists.back().members = expand_runs(std::exchange(runs, {}), body.source(), start);
  };
  while (!body.at_end()) {
    if (!text::Scanner(body).at_line_end() && (lists.empty() || !continues_set(body))) {
      close_list();
      body.skip_blanks();
      start = body.position();
      lists.push_back({read_set_name(body)});
    }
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
