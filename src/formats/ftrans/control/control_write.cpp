#include "formats/ftrans/control/control_keys.hpp"

#include <cmath>
#include <map>
#include <set>

namespace gwio::ftrans {
namespace {

class ControlWriter {
 public:
  explicit ControlWriter(Report& report) : report_(report) {
    for (const char* name :
         {"", "Global", "Input", "Run", "Solver", "Output", "Parameters", "Particular"})
      section(name);
  }

  void operator()(const ControlKey& key, const std::string& value) {
    const std::string line = one_line(value);
    const bool needs_quotes =
        line != text::trim(line) || bare_value(line, key.name == "Description") != line;
    put(key.section, key.name, needs_quotes ? '"' + line + '"' : line);
  }
  void operator()(const ControlKey& key, const io::Reference& file) { (*this)(key, file.name); }
  void operator()(const ControlKey& key, bool value) {
    put(key.section, key.name, value ? "Yes" : "No");
  }
  void operator()(const ControlKey& key, int value) { (*this)(key, static_cast<double>(value)); }
  void operator()(const ControlKey& key, double value) {
    if (!(value >= key.least && value <= key.most)) {
      throw ModelError(text::concat("FTRANS does not take the value ", value, " for ", key.name));
    }
    put(key.section, key.name,
        value == std::floor(value) && value <= largest_count ? text::concat(static_cast<int>(value))
                                                             : text::concat(value));
  }
  void operator()(const ControlKey& key, TransportScheme scheme) {
    (*this)(
        key,
        static_cast<int>(std::find(methods.begin(), methods.end(), scheme) - methods.begin()) + 1);
  }
  template <class T>
  void operator()(const ControlKey& key, const std::optional<T>& value) {
    if (value) (*this)(key, *value);
  }

  void add_other(const Settings::Line& line) {
    const std::string name = one_line(line.section, "]");
    if (line.key.empty()) {
      const bool is_comment = line.value.starts_with(';') || line.value.starts_with('#');
      section(name).append(is_comment ? "" : "; ").append(one_line(line.value)).append("\n");
    } else if (const std::string key = one_line(line.key, "=");
               key != line.key || name != line.section) {
      // Mended, a key that had no effect could become one that has.
      section(name).append("; " + key + " = " + one_line(line.value) + "\n");
    } else if (!written_.contains(folded(line.section, line.key))) {
      put(name, key, one_line(line.value));
    }
  }

  void write(text::Output& out) const {
    for (const auto& [name, body] : sections_) {
      if (!body.empty() && !name.empty()) out << (out.size() == 0 ? "[" : "\n[") << name << "]\n";
      out << body;
    }
  }

 private:
  std::string one_line(const std::string& value, std::string_view forbidden = "") {
    std::string line = text::replace_unsafe(value, forbidden, forbidden.empty() ? ' ' : '_');
    for (std::size_t i = 0; i < line.size(); ++i) line[i] = value[i] == '\t' ? '\t' : line[i];
    if (line != value) {
      report_.add(Effect::approximated, Topic::naming, text::quoted(value),
                  "a control file has one line of plain text for it");
    }
    return line;
  }

  std::string& section(std::string_view name) {
    const auto [known, added] = positions_.try_emplace(text::to_lower(name), sections_.size());
    if (added) sections_.emplace_back(name, "");
    return sections_[known->second].second;
  }

  void put(std::string_view in_section, std::string_view key, std::string_view value) {
    constexpr std::size_t key_width = 21;
    written_.insert(folded(in_section, key));
    section(in_section) +=
        text::concat(key, std::string(key_width - std::min(key_width, key.size()), ' '),
                     value.empty() ? " =" : " = ", value, '\n');
  }

  Report& report_;
  std::vector<std::pair<std::string, std::string>> sections_;
  std::map<std::string, std::size_t> positions_;
  std::set<std::string> written_;
};

}  // namespace

void write_control(io::WriteJob& job, const Control& control) {
  ControlWriter writer(job.report());
  visit_model_keys(writer, control);
  for (const Setting& setting : settings_table) {
    std::visit([&](auto member) { writer(setting.key, control.settings.*member); }, setting.member);
  }
  for (const Settings::Line& line : control.settings.other_lines) writer.add_other(line);
  writer.write(job.output());
}

Settings usual_settings(io::WriteJob& job) {
  job.report().add(Effect::noted, Topic::settings, "the keys of the solver and the output",
                   "they get usual values");
  Settings settings;
  settings.log_file = job.sibling_name(".log");
  settings.screen_verbosity = settings.log_verbosity = 3;
  // MATLAB's direct solver, with LU as the preconditioner.
  settings.solver = settings.solver_method = 0;
  settings.preconditioning = 1;
  settings.solver_accuracy = settings.prec_lin = 1e-8;
  settings.solver_max_iter = 1000;
  settings.running_results = settings.final_results = true;
  settings.output_digits = 16;
  settings.output_file = job.sibling_name("_results.txt");
  settings.max_iter_lin = 50;
  settings.lin_error_norm = 1;
  return settings;
}

}  // namespace gwio::ftrans
