#include "femconv/input.hpp"
#include "femconv/output.hpp"
#include "femconv/terminal.hpp"

#include <gwio/edit.hpp>

#include <algorithm>
#include <cctype>
#include <charconv>

namespace femconv {
namespace {

constexpr std::size_t nowhere = std::string::npos;

std::string trimmed(const std::string& text) {
  const std::size_t first = text.find_first_not_of(" \t");
  return first == nowhere ? "" : text.substr(first, text.find_last_not_of(" \t") + 1 - first);
}

// NAME=VALUE @SET, of which the last two may be missing.
struct Assignment {
  explicit Assignment(const std::string& text) {
    const std::size_t spaced = text.find(" @");
    const std::size_t at = spaced == nowhere ? text.find('@') : spaced + 1;
    if (at != nowhere) set = trimmed(text.substr(at + 1));
    if (at != nowhere && set.empty()) throw gwio::Error("expected the name of a set after '@'");
    const std::string head = text.substr(0, at);
    const std::size_t equals = head.find('=');
    name = trimmed(head.substr(0, equals));
    if (equals != nowhere) value = trimmed(head.substr(equals + 1));
  }

  std::string name;
  std::string value;
  std::string set;
};

// FILE.pow, or FILE.pow#ID where it has several series, and perhaps a unit.
gwio::EditValue series_value(const std::string& text, std::size_t suffix_end,
                             const Arguments& arguments, gwio::Model& model) {
  const std::string file = text.substr(0, suffix_end);
  const std::size_t blank = std::min(text.find(' ', suffix_end), text.size());
  const std::string wanted =
      blank > suffix_end ? text.substr(suffix_end + 1, blank - suffix_end - 1) : "";
  gwio::ReadOptions options = arguments.read;
  options.format = gwio::Format::pow;
  const gwio::Model read = gwio::read(to_path(file), options);
  gwio::EditValue value{.unit = gwio::Unit(trimmed(text.substr(blank))),
                        .series_time_unit = read.time_unit};
  if (value.unit == gwio::Unit() && !read.source.skipped.lossless())
    throw gwio::Error(file + " states a unit", "give the unit of its values after its name");
  for (const gwio::TimeSeries& series : read.time_series) {
    if (wanted.empty()
            ? read.time_series.size() == 1
            : std::to_string(series.id) == wanted || (!value.series && series.name == wanted))
      value.series = series;
  }
  if (!value.series) {
    throw gwio::Error(
        file + (wanted.empty() ? " has several series" : " has no series '" + wanted + "'"),
        "choose one by its id, as in " + file + "#" + std::to_string(read.time_series[0].id));
  }
  if (model.source.files.empty()) model.source.files.emplace_back();
  model.source.files.push_back(to_path(file));
  return value;
}

gwio::EditValue number_or_formula(const std::string& text) {
  gwio::EditValue value;
  const char* end = text.data() + text.size();
  const auto parsed = std::from_chars(text.data(), end, value.number);
  if (parsed.ec != std::errc() || parsed.ptr != end) value.formula = gwio::parse_formula(text);
  return value;
}

// Both a formula and a unit may have blanks, so the value is the longest start that makes sense.
gwio::EditValue value_of(const std::string& text, const Arguments& arguments, gwio::Model& model) {
  if (text.empty()) throw gwio::Error("expected '=' and a value");
  std::string lower = text;
  for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  for (const char* ending : {".pow#", ".pow "}) {
    if (const std::size_t at = (lower + " ").find(ending); at != nowhere)
      return series_value(text, at + 4, arguments, model);
  }
  for (std::size_t end = text.size(); end != nowhere && end > 0; end = text.rfind(' ', end - 1)) {
    const std::string unit = trimmed(text.substr(end));
    const bool could_be_unit = unit.empty() || unit == "1" || unit.starts_with("1/") ||
                               std::isalpha(static_cast<unsigned char>(unit[0])) != 0;
    if (!could_be_unit) continue;
    try {
      gwio::EditValue value = number_or_formula(trimmed(text.substr(0, end)));
      value.unit = gwio::Unit(unit);
      return value;
    } catch (const gwio::ParseError&) {
      continue;
    }
  }
  return number_or_formula(text);
}

bool names_condition(const std::string& name) {
  return name.starts_with("flow ") || name.starts_with("mass ") || name.starts_with("heat ");
}

void apply_edit(const EditRequest& request, const Arguments& arguments, gwio::Model& model,
                gwio::Report& report) {
  using Kind = EditRequest::Kind;
  if (request.kind == Kind::boundary) return gwio::mark_boundary(model, request.text);
  const Assignment asked(request.text);
  if (request.kind == Kind::remove) {
    if (!asked.value.empty()) throw gwio::Error("expected no value");
    return gwio::remove_condition(model, asked.name, asked.set);
  }
  const gwio::EditValue value = value_of(asked.value, arguments, model);
  if (request.kind == Kind::condition)
    return gwio::set_condition(model, asked.name, value, asked.set, report);
  if (request.kind == Kind::set)
    return gwio::set_field(model, asked.name, value, asked.set, report);
  (names_condition(asked.name) ? gwio::scale_condition : gwio::scale_field)(model, asked.name,
                                                                            value, asked.set);
}

gwio::Model on_new_mesh(const gwio::Model& meshed, const Arguments& arguments,
                        gwio::Report& report) {
  gwio::ReadOptions options = arguments.read;
  options.format.reset();
  gwio::Model model = gwio::move_to_mesh(read_input(arguments.old_model, options), meshed, report);
  std::vector<std::filesystem::path>& files = model.source.files;
  files.insert(files.end(), meshed.source.files.begin(), meshed.source.files.end());
  return model;
}

}  // namespace

Status edit(const Arguments& arguments) {
  if (arguments.edits.empty() && arguments.old_model.empty())
    throw gwio::Error("expected something to change", "see 'femconv edit --help'");
  gwio::Model model = read_input(arguments.first, arguments.read);
  gwio::Report report;
  if (!arguments.old_model.empty()) model = on_new_mesh(model, arguments, report);
  for (const EditRequest& request : arguments.edits) {
    try {
      apply_edit(request, arguments, model, report);
    } catch (const gwio::Error& error) {
      gwio::Diagnostic fault = error.diagnostic();
      fault.message = "in \"" + request.text + "\": " + fault.message;
      throw gwio::Error(std::move(fault));
    }
  }
  if (model.results) {
    report.add(gwio::Effect::noted, gwio::Topic::results, "the results",
               "they are those from before the edit");
  }
  return write_output(std::move(model), arguments, std::move(report));
}

}  // namespace femconv
