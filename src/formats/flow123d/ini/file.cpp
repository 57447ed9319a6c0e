#include "formats/flow123d/ini/file.hpp"

#include "formats/flow123d/deck/parts.hpp"
#include "text/scanner.hpp"
#include "text/strings.hpp"

#include <cmath>
#include <set>

namespace gwio::flow123d {
namespace {

void report_chemistry(const std::vector<IniFile::Line>& lines, Report& report) {
  const std::string wanted = ini_path("Semchem_module", "Compute_reactions");
  for (const IniFile::Line& line : lines) {
    if (line.key.empty() || ini_path(line.section, line.key) != wanted) continue;
    const std::string word = text::to_lower(text::trim(line.value));
    if (word == "no" || word == "false" || word == "0" || word.empty()) return;
    return report.add(Effect::dropped, Topic::physics, "the chemistry of [Semchem_module]",
                      "only an .ini deck has a place for it");
  }
}

}  // namespace

std::unique_ptr<NativePart> IniFile::clone() const { return std::make_unique<IniFile>(*this); }

void IniFile::list(PropertySink& sink) const {
  std::set<std::string> seen;
  for (const Line& line : lines) {
    if (line.key.empty() || line.key.starts_with('/')) continue;
    const std::string path = ini_path(line.section, line.key);
    if (!seen.insert(path).second || line.is_place) continue;
    if (const auto number = text::to_real(line.value)) {
      sink.number(path, *number);
    } else {
      sink.text(path, squeezed(line.value));
    }
  }
}

void IniFile::report_physics(const Model& /*model*/, Process process, Report& report) const {
  if (process == Process::mass) report_chemistry(lines, report);
}

void IniFile::report_dropped(Report& report) const {
  report_chemistry(lines, report);
  for (const Line& line : lines) {
    if (line.key.empty() || line.is_place || line.key.starts_with('/')) continue;
    if (line.key == "sources_formula") {
      report.add(Effect::noted, Topic::settings, "the formula of the sources",
                 "its values at the elements' centres are written");
    } else {
      report.add(Effect::dropped, Topic::settings, "the other keys of [" + line.section + "]",
                 "only an .ini deck has a place for them");
    }
  }
}

}  // namespace gwio::flow123d
