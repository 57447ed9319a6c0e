#include "formats/ftrans/control.hpp"

#include "text/scanner.hpp"

#include <cmath>
#include <set>
#include <variant>

namespace gwio::ftrans {
namespace {

constexpr double no_bound = std::numeric_limits<double>::max();
constexpr double largest_count = std::numeric_limits<int>::max();

struct ControlKey {
  std::string_view section;
  std::string_view name;
  double least = 0;
  double most = no_bound;
};

template <class T>
using Member = std::optional<T> Settings::*;

struct Setting {
  ControlKey key;
  std::variant<Member<bool>, Member<int>, Member<double>, Member<std::string>> member;
};

// Where the manual's range is narrower than its own list of values, the list holds.
constexpr std::array<Setting, 39> settings_table{{
    {{"Run", "Log_file"}, &Settings::log_file},
    {{"Run", "Screen_verbosity", 0, 7}, &Settings::screen_verbosity},
    {{"Run", "Log_verbosity", 0, 7}, &Settings::log_verbosity},
    {{"Solver", "Solver", 0, 1}, &Settings::solver},
    {{"Solver", "Solver_method", 0, 8}, &Settings::solver_method},
    {{"Solver", "Solver_accuracy"}, &Settings::solver_accuracy},
    {{"Solver", "Solver_max_iter", 0, largest_count}, &Settings::solver_max_iter},
    {{"Solver", "Preconditioning", 0, 5}, &Settings::preconditioning},
    {{"Solver", "Precond_accur"}, &Settings::precond_accur},
    {{"Solver", "Save_matrix"}, &Settings::save_matrix},
    {{"Output", "Running_results"}, &Settings::running_results},
    {{"Output", "Final_results"}, &Settings::final_results},
    {{"Output", "Output_digits", 1, 16}, &Settings::output_digits},
    {{"Output", "Output_file"}, &Settings::output_file},
    {{"Output", "Output_file_a_post"}, &Settings::output_file_a_post},
    {{"Output", "Output_file_immob"}, &Settings::output_file_immob},
    {{"Output", "POS_file"}, &Settings::pos_file},
    {{"Parameters", "Nonlinear"}, &Settings::nonlinear},
    {{"Parameters", "Prec_lin"}, &Settings::prec_lin},
    {{"Parameters", "Max_iter_lin", 0, largest_count}, &Settings::max_iter_lin},
    {{"Parameters", "Lin_error_norm", 1, 2}, &Settings::lin_error_norm},
    {{"Parameters", "MIM_coupled"}, &Settings::mim_coupled},
    {{"Particular", "Type_of_linearization", 0, 1}, &Settings::type_of_linearization},
    {{"Particular", "LU_fact_only_first"}, &Settings::lu_fact_only_first},
    {{"Particular", "GMRES_restart_iter", 0, largest_count}, &Settings::gmres_restart_iter},
    {{"Particular", "FV_mixed_form", 0, 2}, &Settings::fv_mixed_form},
    {{"Particular", "Mixed_type", 0, 1}, &Settings::mixed_type},
    {{"Particular", "Mixed_conv_type", 1, 3}, &Settings::mixed_conv_type},
    {{"Particular", "Mixed_upstr_weigh_par", -1, 0.5}, &Settings::mixed_upstr_weigh_par},
    {{"Particular", "Mixed_column_ordering"}, &Settings::mixed_column_ordering},
    {{"Particular", "Mixed_alg_cond", 1, 5}, &Settings::mixed_alg_cond},
    {{"Particular", "Mixed_alg_cond_cnd_nb"}, &Settings::mixed_alg_cond_cnd_nb},
    {{"Particular", "Mixed_min_term"}, &Settings::mixed_min_term},
    {{"Particular", "FV_FE_sources", 0, 1}, &Settings::fv_fe_sources},
    {{"Particular", "NC_alg_cond", 1, 2}, &Settings::nc_alg_cond},
    {{"Particular", "P_Lap_Newton"}, &Settings::p_lap_newton},
    {{"Particular", "Inexact_Newton"}, &Settings::inexact_newton},
    {{"Particular", "Postprocessing", 0, 1}, &Settings::postprocessing},
    {{"Particular", "A_posteriori_err_est", 0, 1}, &Settings::a_posteriori_err_est},
}};

// By `Solution_method`, from 1.
constexpr std::array methods{TransportScheme::fv, TransportScheme::mixed,
                             TransportScheme::condensed_mixed, TransportScheme::fv_fe,
                             TransportScheme::fv_ncfe};

// The keys that the Model holds, for reading and for writing. `Part` is a Control, const or not.
template <class Visitor, class Part>
void visit_model_keys(Visitor& visit, Part& control) {
  auto& physics = control.physics;
  visit({"Global", "Solution_method", 1, methods.size()}, physics.scheme);
  visit({"Global", "Description"}, control.title);
  visit({"Parameters", "Parabolic"}, physics.transient_transport);
  visit({"Input", "Space_mesh"}, control.mesh);
  if (physics.transient_transport) visit({"Input", "Time_mesh"}, control.times);
  visit({"Input", "Coefficients"}, control.coefficients);
  if (physics.transient_transport) visit({"Input", "Initial_conditions"}, control.initial);
  visit({"Input", "Boundary_conditions"}, control.conditions);
  if (physics.transient_transport) {
    visit({"Parameters", "Evolving_BC"}, control.evolving.conditions);
    visit({"Parameters", "Evolving_sour"}, control.evolving.sources);
    visit({"Parameters", "Evolving_coef"}, control.evolving.coefficients);
    visit({"Parameters", "Time_discr_par", 0, 1}, physics.explicit_weight);
  }
  visit({"Parameters", "Dif_disp_by_cfs"}, physics.prefer_dispersivities);
  visit({"Parameters", "Sour_inj_pump_div"}, physics.split_sources);
  visit({"Parameters", "Immobile"}, physics.dual_porosity);
  visit({"Particular", "P_Laplacian"}, physics.p_laplacian);
}

// Windows matches sections and keys in any letter case.
std::string folded(std::string_view section, std::string_view key) {
  return text::to_lower(text::concat(section, '\n', key));
}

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

// Without its quotes or, unless it is free text, a comment after it.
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

class ControlReader {
 public:
  explicit ControlReader(const text::Source& source)
      : source_(source), lines_(split_control(source, source.bytes())) {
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
          text::suggest(key.name, others));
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
    } else if (!written_.contains(folded(line.section, line.key))) {
      put(name, one_line(line.key, "="), one_line(line.value));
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

std::unique_ptr<NativePart> Settings::clone() const { return std::make_unique<Settings>(*this); }

void Settings::list(PropertySink& sink) const {
  for (const Setting& setting : settings_table) {
    const auto list_one = [&](auto member) {
      const auto& value = this->*member;
      if constexpr (std::is_same_v<decltype(member), Member<std::string>>) {
        if (value) sink.text(setting.key.name, *value);
      } else if (value) {
        sink.number(setting.key.name, static_cast<double>(*value));
      }
    };
    std::visit(list_one, setting.member);
  }
  for (const Line& line : other_lines) {
    if (line.key.empty()) continue;
    sink.text(text::to_lower(text::concat('[', line.section, "] ", line.key)),
              text::replace_unsafe(line.value, "", ' '));
  }
}

void Settings::report_dropped(Report& report) const {
  report.add(Effect::dropped, Topic::settings, "the keys of FTRANS's solver and output",
             "only an FTRANS deck has a place for them");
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
