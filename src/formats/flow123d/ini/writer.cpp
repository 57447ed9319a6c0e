#include "formats/flow123d/ini/file.hpp"

namespace gwio::flow123d {

IniWriter::IniWriter(IniFile file)
    : file_(std::move(file)), added_after_(file_.lines.size()), is_added_(file_.lines.size()) {
  for (std::size_t i = 0; i < file_.lines.size(); ++i) {
    const IniFile::Line& line = file_.lines[i];
    if (!line.key.empty()) first_.emplace(ini_path(line.section, line.key), i);
    if (line.is_header || line.is_place) section_end_[line.section] = i;
  }
}

std::string IniWriter::kept(const IniKey& key) const {
  const auto found = first_.find(ini_path(key.section, key.name));
  return found == first_.end() ? "" : file_.lines[found->second].value;
}

void IniWriter::set(const IniKey& key, std::string value) {
  const auto append = [&](IniFile::Line line, bool added) {
    file_.lines.push_back(std::move(line));
    added_after_.emplace_back();
    is_added_.push_back(added);
    return file_.lines.size() - 1;
  };
  const std::string path = ini_path(key.section, key.name);
  if (!first_.contains(path)) {
    if (value.empty()) return;
    if (!section_end_.contains(key.section)) {
      const char* gap = file_.lines.empty() ? "" : "\n";
      section_end_[key.section] = append({.lead = text::concat(gap, '[', key.section, ']')}, false);
    }
    first_[path] = append({.lead = text::concat(key.name, " = ")}, true);
    added_after_[section_end_[key.section]].push_back(first_[path]);
  }
  IniFile::Line& line = file_.lines[first_[path]];
  if (line.lead.ends_with('"')) {
    line.lead.pop_back();
    line.rest.erase(line.rest.rfind('"', line.rest.find_first_of("#=")), 1);
  }
  line.is_place = value.empty();
  line.value = std::move(value);
}

void IniWriter::set_if(bool needed, const IniKey& key, std::string value) {
  if (needed || first_.contains(ini_path(key.section, key.name))) set(key, std::move(value));
}

void IniWriter::suggest(const IniKey& key, std::string value) {
  if (kept(key).empty()) set(key, std::move(value));
}

void IniWriter::write(text::Output& out) const {
  const auto put = [&](const IniFile::Line& line) {
    if (!line.is_place) out << line.lead << line.value << line.rest << '\n';
  };
  for (std::size_t i = 0; i < file_.lines.size(); ++i) {
    if (is_added_[i]) continue;
    put(file_.lines[i]);
    for (const std::size_t added : added_after_[i]) put(file_.lines[added]);
  }
}

}  // namespace gwio::flow123d
