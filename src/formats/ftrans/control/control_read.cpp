#include "formats/ftrans/control/control_keys.hpp"
#include "text/key_lines.hpp"
#include "text/scanner.hpp"

#include <cmath>

namespace gwio::ftrans {
namespace {

struct ControlLine {
  std::string_view section;
  std::string_view key;
  std::string_view value;
  bool taken = false;
};

std::vector<ControlLine> split_control(const text::Source& source, std::string_view bytes) {
  std::vector<ControlLine> lines;
  std::string_view section;
  for (text::Scanner scanner(source, bytes); !scanner.at_end();) {
    const std::string_view line = text::trim(scanner.line());
    const std::size_t equals = line.find('=');
    if (line.starts_with('[') && line.find(']') != std::string_view::npos) {
      section = text::trim(line.substr(1, line.find(']') - 1));
    } else if (equals == std::string_view::npos || equals == 0 || line[0] == ';' ||
               line[0] == '#') {
      if (!line.empty()) lines.push_back({section, {}, line});
    } else {
      const std::string_view value = text::trim(line.substr(equals + 1));
      lines.push_back({section, text::trim(line.substr(0, equals)),
                       value.empty() ? line.substr(line.size()) : value});
    }
  }
  return lines;
}

text::KnownKeys known_control_keys() {
  std::vector<ControlKey> keys;
  Control every_key;
  every_key.physics.transient_transport = true;
  auto collect = [&](const ControlKey& key, const auto& /*value*/) { keys.push_back(key); };
  visit_model_keys(collect, every_key);
  for (const Setting& setting : settings_table) keys.push_back(setting.key);
  const auto keys_of = [keys](std::string_view section) {
    std::vector<std::string> names;
    for (const ControlKey& key : keys) {
      if (text::equal_ignoring_case(key.section, section)) names.emplace_back(key.name);
    }
    return names.empty() ? std::nullopt : std::optional(names);
  };
  const auto sections = [keys](std::string_view /*like*/) {
    std::vector<std::string> names;
    for (const ControlKey& key : keys) {
      if (std::find(names.begin(), names.end(), key.section) == names.end())
        names.emplace_back(key.section);
    }
    return names;
  };
  return {keys_of, sections, true};
}

class ControlReader {
 public:
  explicit ControlReader(const text::Source& source)
      : source_(source), lines_(split_control(source, source.bytes())) {
    text::doubt_idle_lines(source, known_control_keys());
    for (ControlLine& line : lines_) {
      source.expand(line.value.data(), 16 + line.section.size() / 4);

      if (line.key.empty() || first_.emplace(folded(line.section, line.key), &line).second)
        continue;
      source.warn(line.key.data(),
                  source.text(line.key) + " is given again; the first value holds");
      line = {line.section, {}, {line.key.data(), line.value.data() + line.value.size()}};
    }
  }

  template <class T>
  void operator()(const ControlKey& key, T& value) {
    if (const auto given = take(key)) {
      convert(key, *given, value);
    } else if (std::is_same_v<T, io::Reference> || std::is_same_v<T, TransportScheme> ||
               key.name == "Parabolic") {
      std::vector<std::string> others;
      for (const ControlLine& line : lines_) others.emplace_back(line.taken ? "" : line.key);
      source_.fail(
          nullptr,
          text::concat("expected a value for ", key.name, " in [", key.section, "], found none"),
          text::suggest_renaming(key.name, others));
    }
  }

  template <class T>
  void operator()(const ControlKey& key, std::optional<T>& value) {
    if (const auto given = take(key)) convert(key, *given, value.emplace());
  }

  std::vector<Settings::Line> other_lines() const {
    std::vector<Settings::Line> others;
    for (const ControlLine& line : lines_) {
      if (!line.taken)
        others.push_back(
            {source_.text(line.section), source_.text(line.key), source_.text(line.value)});
    }
    return others;
  }

 private:
  std::optional<std::string_view> take(const ControlKey& key) {
    const auto found = first_.find(folded(key.section, key.name));
    if (found == first_.end()) return std::nullopt;
    found->second->taken = true;
    const std::string_view value = bare_value(found->second->value, key.name == "Description");
    return value.empty() ? std::nullopt : std::optional(value);
  }

  void convert(const ControlKey&, std::string_view given, std::string& value) const {
    value = source_.text(given);
  }
  void convert(const ControlKey& key, std::string_view given, io::Reference& file) const {
    file = {&source_, given.data()};
    convert(key, given, file.name);
  }
  void convert(const ControlKey& key, std::string_view given, bool& value) const {
    const std::string word = text::to_lower(given.substr(0, given.find_first_of(" \t;")));
    value = word == "yes" || word == "1" || word == "true";
    if (value || word == "no" || word == "0" || word == "false") return;
    text::Scanner(source_, given).expected(text::concat("Yes or No for ", key.name));
  }
  void convert(const ControlKey& key, std::string_view given, double& value) const {
    const auto number = text::to_real(given.substr(0, given.find(';')));
    value = number.value_or(missing);
    if (value >= key.least && value <= key.most) return;
    text::Scanner(source_, given)
        .expected(
            key.most == no_bound
                ? text::concat("a number from ", key.least, " on for ", key.name)
                : text::concat("a number from ", key.least, " to ", key.most, " for ", key.name));
  }
  void convert(const ControlKey& key, std::string_view given, int& value) const {
    double number = 0;
    convert(key, given, number);
    value = static_cast<int>(number);
    if (value != number)
      text::Scanner(source_, given).expected(text::concat("a whole number for ", key.name));
  }
  void convert(const ControlKey& key, std::string_view given, TransportScheme& scheme) const {
    int method = 0;
    convert(key, given, method);
    scheme = methods.at(static_cast<std::size_t>(method - 1));
  }

  const text::Source& source_;
  std::vector<ControlLine> lines_;
  std::map<std::string, ControlLine*> first_;
};

}  // namespace

std::string_view bare_value(std::string_view value, bool is_free_text) {
  const std::size_t close = is_free_text ? value.size() - 1 : value.find('"', 1);
  if (value.size() > 1 && value[0] == '"' && close < value.size() && value[close] == '"')
    return value.substr(1, close - 1);
  for (std::size_t i = 1; !is_free_text && i < value.size(); ++i) {
    if ((value[i] == ';' || value[i] == '#') && text::is_blank(value[i - 1]))
      return text::trim_end(value.substr(0, i));
  }
  return value;
}

bool is_control_file(const text::Source& source) {
  constexpr std::size_t head_size = 1 << 16;
  const std::vector<ControlLine> lines = split_control(source, source.bytes().substr(0, head_size));
  return std::any_of(lines.begin(), lines.end(), [](const ControlLine& line) {
    const auto is = [&](std::string_view section, std::string_view key) {
      return text::equal_ignoring_case(line.section, section) &&
             text::equal_ignoring_case(line.key, key);
    };
    return is("Input", "Space_mesh") || is("Global", "Solution_method");
  });
}

Control read_control(const text::Source& source) {
  ControlReader reader(source);
  Control control;
  visit_model_keys(reader, control);
  for (const Setting& setting : settings_table) {
    std::visit([&](auto member) { reader(setting.key, control.settings.*member); }, setting.member);
  }
  control.settings.other_lines = reader.other_lines();
  return control;
}

}  // namespace gwio::ftrans
