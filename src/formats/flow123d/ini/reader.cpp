#include "formats/flow123d/ini/file.hpp"
#include "formats/flow123d/ini/keys.hpp"
#include "text/key_lines.hpp"
#include "text/scanner.hpp"

#include <cmath>
#include <utility>

namespace gwio::flow123d {
namespace {

// Flow123d does not recognise a header with a blank in it.
std::optional<std::string_view> ini_header(std::string_view line) {
  line = text::trim(line);
  const std::size_t close = line.find(']');
  if (!line.starts_with('[') || close == std::string_view::npos) return std::nullopt;
  const std::string_view name = text::trim(line.substr(1, close - 1));
  return name.find_first_of(" \t") == std::string_view::npos ? std::optional(name) : std::nullopt;
}

std::string_view unquoted(std::string_view value) {
  const bool is_quoted = value.size() > 1 && value.front() == '"' && value.back() == '"';
  return is_quoted ? value.substr(1, value.size() - 2) : value;
}

}  // namespace

IniReader::IniReader(const text::Source& source) : source_(source) {
  std::string section;
  for (text::Scanner scanner(source); !scanner.at_end();) {
    const std::string_view raw = text::trim_end(scanner.line());
    source.expand(raw.data(), 32 + section.size() / 4);
    const std::string_view code = raw.substr(0, raw.find('#'));
    const auto header = ini_header(code);
    if (header) section = source.text(*header);
    IniFile::Line line{.section = section, .is_header = header.has_value()};
    const std::size_t equals = code.find('=');
    std::string_view value = raw.substr(raw.size());
    if (!header && equals != std::string_view::npos &&
        !text::trim(code.substr(0, equals)).empty()) {
      line.key = source.text(text::trim(code.substr(0, equals)));
      // A second `=` ends the value.
      value = code.substr(equals + 1, code.find('=', equals + 1) - equals - 1);
      value = text::trim(value).empty() ? value.substr(0, 0) : unquoted(text::trim(value));
      first_.emplace(ini_path(section, line.key), file_.lines.size());
    }
    const auto start = static_cast<std::size_t>(value.data() - raw.data());
    line.lead = source.text(raw.substr(0, start));
    line.value = source.text(value);
    line.rest = source.text(raw.substr(start + value.size()));
    file_.lines.push_back(std::move(line));
    values_.push_back(value);
  }
  text::doubt_idle_lines(source, {ini_keys_of, ini_sections});
}

std::optional<std::size_t> IniReader::find(const IniKey& key) const {
  const auto found = first_.find(ini_path(key.section, key.name));
  return found == first_.end() ? std::nullopt : std::optional(found->second);
}

void IniReader::take(std::size_t line, std::size_t length) {
  IniFile::Line& taken = file_.lines[line];
  if (std::exchange(taken.is_place, true)) return;
  taken.rest.insert(0, source_.text(values_[line].substr(length)));
  taken.value.clear();
}

void IniReader::expected(const IniKey& key, std::string_view what) const {
  const std::string wanted = text::concat(what, " for ", key.name);
  if (const auto line = find(key)) text::Scanner(source_, values_[*line]).expected(wanted);
  std::vector<std::string> others;
  for (const IniFile::Line& line : file_.lines) {
    if (line.section == key.section) others.push_back(line.key);
  }
  source_.fail(nullptr,
               text::concat("expected ", wanted, " in [", key.section, "], found no such key"),
               text::suggest_renaming(key.name, others));
}

std::optional<io::Reference> IniReader::peek(const IniKey& key) const {
  const auto line = find(key);
  if (!line || values_[*line].empty()) return std::nullopt;
  return io::Reference{&source_, values_[*line].data(), source_.text(values_[*line])};
}

std::optional<io::Reference> IniReader::words(const IniKey& key) {
  if (const auto line = find(key)) take(*line, values_[*line].size());
  return peek(key);
}

std::vector<std::string> IniReader::names(const IniKey& key, std::size_t count) {
  const auto line = find(key);
  const std::string_view value = line ? values_[*line] : "";
  const std::vector<std::string_view> given = text::split(value, " \t,;");
  if (!line || given.size() < count) expected(key, text::counted(count, "name"));
  std::vector<std::string> found;
  for (std::size_t i = 0; i < count; ++i) found.push_back(source_.text(given[i]));
  take(*line,
       static_cast<std::size_t>(given[count - 1].data() - value.data()) + given[count - 1].size());
  return found;
}

std::optional<io::Reference> IniReader::file(const IniKey& key) {
  const auto reference = words(key);
  return reference && reference->name == "NULL" ? std::nullopt : reference;
}

io::Reference IniReader::required_file(const IniKey& key) {
  const auto reference = file(key);
  if (!reference) expected(key, "the name of a file");
  return *reference;
}

bool IniReader::flag(const IniKey& key, bool take_it) {
  const auto line = find(key);
  if (!line) return false;
  const std::string_view first = values_[*line].substr(0, values_[*line].find_first_of(" \t/"));
  const std::string word = text::to_lower(first);
  if (take_it) take(*line, first.size());
  if (word == "yes" || word == "true" || word == "1") return true;
  if (word != "no" && word != "false" && word != "0" && !word.empty()) expected(key, "Yes or No");
  return false;
}

std::vector<double> IniReader::numbers(const IniKey& key, std::size_t most, bool is_list) {
  const auto line = find(key);
  if (!line) return {};
  const std::string_view value = values_[*line];
  const char* end = value.data() + value.size();
  const char* at = value.data();
  const char* taken = at;
  std::vector<double> found;
  while (found.size() < most && at < end) {
    double number = 0;
    const char* stop = text::parse_real(at, end, number);
    if (stop == nullptr && !found.empty() && *at == '/') break;
    // `1,5` may be one number or two, and `1x` would pass for 1.
    const bool ambiguous = stop != nullptr && stop < end &&
                           (*stop == ',' ? text::is_digit(stop[1])
                                         : !text::is_blank(*stop) && *stop != ';' && *stop != '/');
    if (stop == nullptr || ambiguous || !std::isfinite(number)) {
      text::Scanner(source_, {at, static_cast<std::size_t>(end - at)})
          .expected(text::concat("a number for ", key.name));
    }
    found.push_back(number);
    for (at = taken = stop; at < end && (text::is_blank(*at) || *at == ',' || *at == ';');) ++at;
  }
  // A list may be longer than is needed. After a single number, digits may be its thousands.
  const std::string_view rest = text::trim({taken, end});
  const bool is_comment = rest.starts_with("//") || rest.starts_with("/*") || rest.starts_with(';');
  const bool is_surplus = is_list && at < end && (text::is_digit(*at) || *at == '-' || *at == '.');
  if (!found.empty() && at < end && !is_comment && !is_surplus && !file_.lines[*line].is_place) {
    source_.doubt(rest.data(),
                  text::concat(text::quoted(rest), " has no effect: ", key.name,
                               found.size() == 1 ? " is " : " ends with ", found.back()),
                  "a number has no blanks, fractions or unit; start a comment with '#'");
  }
  take(*line, static_cast<std::size_t>(taken - value.data()));
  return found;
}

std::vector<double> IniReader::exactly(const IniKey& key, std::size_t count) {
  std::vector<double> found = numbers(key, count);
  if (found.size() < count) expected(key, text::counted(count, "number"));
  return found;
}

std::optional<double> IniReader::number(const IniKey& key) {
  const std::vector<double> found = numbers(key, 1, false);
  return found.empty() ? std::nullopt : std::optional(found[0]);
}

std::optional<Id> IniReader::whole(const IniKey& key, Id least, Id most) {
  const auto value = number(key);
  if (!value) return std::nullopt;
  if (*value != std::floor(*value) || *value < static_cast<double>(least) ||
      *value > static_cast<double>(most)) {
    expected(key, text::concat("a whole number from ", least, " to ", most));
  }
  return static_cast<Id>(*value);
}

IniFile IniReader::finish() {
  // A repeated key is dead, and must stay so if the first is not written again.
  for (std::size_t i = 0; i < file_.lines.size(); ++i) {
    IniFile::Line& line = file_.lines[i];
    const auto first = line.key.empty() ? std::nullopt : find({line.section, line.key});
    if (!first || *first == i || !file_.lines[*first].is_place) continue;
    source_.warn(values_[i].data(), line.key + " is given again; the first value holds");
    line = {.section = line.section, .lead = "# " + line.lead + line.value + line.rest};
  }
  while (!file_.lines.empty() && file_.lines.back().lead.empty()) file_.lines.pop_back();
  return std::move(file_);
}

io::Match detect_ini(const text::Source& source) {
  constexpr std::size_t head_size = 1 << 16;
  constexpr std::size_t longest_name = 16;
  std::string_view section;
  for (text::Scanner scanner(source, source.bytes().substr(0, head_size)); !scanner.at_end();) {
    const std::string_view line = scanner.line();
    section = ini_header(line).value_or(section).substr(0, longest_name);
    const std::string_view key = text::trim(line.substr(0, line.find('=')));
    const std::string path = text::to_lower(ini_path(section, key));
    if (path == "[global] problem_type" || path == "[input] mesh" || path == "[input] material" ||
        path == "[input] neighbouring") {
      // FTRANS uses some of the same names.
      const bool is_ftrans =
          source.bytes().substr(0, head_size).find("Space_mesh") != std::string_view::npos;
      return is_ftrans ? io::Match::possible : io::Match::certain;
    }
  }
  return io::Match::no;
}

}  // namespace gwio::flow123d
