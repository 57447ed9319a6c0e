#include "text/key_lines.hpp"

#include "text/encoding.hpp"
#include "text/scanner.hpp"

#include <algorithm>

namespace gwio::text {
namespace {

class IdleLines {
 public:
  IdleLines(const Source& source, const KnownKeys& known) : source_(source), known_(known) {}

  void look_at(std::string_view line) {
    line = trim(line.substr(0, line.find('#')));
    if (line.empty() || line[0] == ';' || line[0] == '/' || line[0] == '=') return;
    if (line[0] == '[') return enter_section(line);
    // The section has been doubted as a whole.
    if (!keys_) return;
    const std::size_t equals = line.find('=');
    const std::string_view key = trim(line.substr(0, equals));
    if (equals != std::string_view::npos && has(*keys_, key)) return;
    const std::string_view first = line.substr(0, line.find_first_of(" \t:="));
    const std::string_view after = trim(line.substr(first.size()));
    const bool has_colon = after.starts_with(':') && after.size() > 1;
    if (!after.starts_with('=') &&
        (has(*keys_, first) || (has_colon && !suggest(first, *keys_).empty()))) {
      doubt(line, "this line has no effect, since no '=' follows its key",
            has(*keys_, first) ? "did you mean " + text::quoted(std::string(first) + " =") + "?"
                               : suggest(first, *keys_));
    } else if (equals != std::string_view::npos) {
      doubt_key(key);
    }
  }

  bool has_had_enough() const { return doubts_ > 100; }

 private:
  bool has(const std::vector<std::string>& words, std::string_view word) const {
    return std::any_of(words.begin(), words.end(), [&](const std::string& one) {
      return known_.any_case ? equal_ignoring_case(one, word) : one == word;
    });
  }

  void doubt(std::string_view place, std::string message, std::string remedy) {
    ++doubts_;
    source_.doubt(place.data(), std::move(message), std::move(remedy));
  }

  void enter_section(std::string_view line) {
    const std::size_t close = line.find(']');
    if (close == std::string_view::npos)
      return doubt(line, "this line starts no section, since it has no ']'", "");
    const std::string_view name = trim(line.substr(1, close - 1));
    keys_ = known_.keys_of(name);
    if (keys_) return;
    const std::string lookalike = lookalike_remedy(name);
    doubt(line, "unknown section " + text::quoted(name) + " has no effect",
          lookalike.empty() ? suggest(name, known_.sections(name)) : lookalike);
  }

  void doubt_key(std::string_view key) {
    std::string remedy = lookalike_remedy(key);
    std::string reason;
    for (const std::string& section : known_.sections("")) {
      if (remedy.empty() && has(known_.keys_of(section).value_or(std::vector<std::string>()), key))
        remedy = "did you mean to put it in [" + section + "]?";
    }
    for (const std::string& other : *keys_) {
      if (equal_ignoring_case(other, key)) reason = ", since letter case matters";
    }
    doubt(key, "unknown key " + text::quoted(key) + " has no effect" + reason,
          remedy.empty() ? suggest(key, *keys_) : remedy);
  }

  const Source& source_;
  const KnownKeys& known_;
  std::optional<std::vector<std::string>> keys_{std::in_place};
  unsigned doubts_ = 0;
};

}  // namespace

void doubt_idle_lines(const Source& source, const KnownKeys& known) {
  IdleLines lines(source, known);
  for (Scanner scanner(source); !scanner.at_end() && !lines.has_had_enough();)
    lines.look_at(scanner.line());
}

}  // namespace gwio::text
