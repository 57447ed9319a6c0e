#include "io/sparing.hpp"

#include "text/strings.hpp"

#include <algorithm>

namespace gwio::io {
namespace {

namespace fs = std::filesystem;

SourcePointer earlier_file(const fs::path& path) {
  try {
    return std::make_shared<text::Source>(path, std::make_shared<text::ReadState>());
  } catch (const Error&) {
    return nullptr;
  }
}

void add_name(std::set<std::string>& names, std::string_view value) {
  value = text::trim(value);
  while (value.starts_with("./") || value.starts_with(".\\")) value.remove_prefix(2);
  constexpr std::size_t longest_name = 1024;
  if (value.size() <= longest_name) names.emplace(value);
}

// Returns whether the line ends inside a /* comment.
bool add_names_of_line(std::set<std::string>& names, std::string_view line, bool in_comment) {
  const std::string key = text::to_lower(text::trim(line.substr(0, line.find_first_of("=:"))));
  if (!in_comment && (key.starts_with(';') || key.ends_with("description"))) return false;
  while (!line.empty()) {
    std::size_t passed = 1;
    if (in_comment || line.starts_with("/*")) {
      passed = line.find("*/");
      in_comment = passed == std::string_view::npos;
      if (in_comment) return true;
      passed += 2;
    } else if (line[0] == '#' || line.starts_with("//") || line.starts_with(" ;")) {
      break;
    } else if (line[0] == '"') {
      passed = std::min(line.find('"', 1), line.size() - 1) + 1;
      if (passed > 2) add_name(names, line.substr(1, passed - 2));
    } else if (line[0] == '=' || line[0] == ':') {
      constexpr std::size_t reach = 2048;
      const std::string_view value = text::trim(line.substr(1, reach));
      for (const std::string_view ends : {"", "#;", ",}"})
        add_name(names, value.substr(0, value.find_first_of(ends)));
    }
    line.remove_prefix(passed);
  }
  return in_comment;
}

bool has_format(const text::Source& file, const FormatEntry& row) {
  try {
    if (row.detect != nullptr) return row.detect(file) != Match::no;
  } catch (const Error&) {
    return false;
  }
  constexpr std::size_t head_size = 1024;
  return !row.signature.empty() &&
         file.bytes().substr(0, head_size).find(row.signature) != std::string_view::npos;
}

// A wildcard that matches two models makes the second one the output.
bool is_model_of_another_format(const FormatTable& table, const WriteJob& job) {
  const std::string suffix = text::to_lower(text::to_utf8(job.path().extension()));
  const std::string_view own_suffix = job.entry().info.suffix;
  std::error_code error;
  if ((!suffix.empty() && suffix == own_suffix) || !fs::is_regular_file(job.path(), error))
    return false;
  const SourcePointer file = earlier_file(job.path());
  if (file && text::trim(file->bytes()).empty()) return false;
  bool is_model = false;
  for (const FormatEntry& row : table.rows()) {
    const bool fits = file && has_format(*file, row);
    // The two versions of .msh are known by the same marks.
    const bool is_written =
        &row == &job.entry() || (row.info.suffix == own_suffix && job.entry().detect == nullptr);
    if (fits && is_written) return false;
    // The suffix alone counts too, since a damaged model is not recognised.
    is_model = is_model || fits || (!suffix.empty() && suffix == row.info.suffix);
  }
  return is_model;
}

}  // namespace

std::set<std::string> names_in(const fs::path& control_file) {
  std::set<std::string> names;
  const SourcePointer file = earlier_file(control_file);
  if (!file) return names;
  bool in_comment = false;
  for (const std::string_view line : text::split(file->bytes(), "\r\n"))
    in_comment = add_names_of_line(names, line, in_comment);
  return names;
}

void require_replaceable(const FormatTable& table, const WriteJob& job) {
  if (job.options().force || job.options().files != nullptr) return;
  const auto refuse = [&](const std::string& reason) {
    throw FileError(
        {{text::to_utf8(job.path())},
         "cannot write: " + reason,
         "",
         "choose another name for the output, or replace the file with WriteOptions::force"});
  };
  const std::vector<fs::path>& inputs = job.model().source.files;
  const auto is_output = [&](const fs::path& input) {
    std::error_code error;
    return fs::equivalent(input, job.path(), error);
  };
  const auto input = std::find_if(inputs.begin(), inputs.end(), is_output);
  if (input != inputs.end() && input != inputs.begin())
    refuse("it is one of the files that the model was read from");
  if (is_model_of_another_format(table, job)) {
    refuse("it exists, and neither its suffix nor its content is that of " +
           std::string(job.entry().info.name));
  }
}

}  // namespace gwio::io
