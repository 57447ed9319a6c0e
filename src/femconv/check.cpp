#include "femconv/console.hpp"
#include "femconv/input.hpp"
#include "femconv/terminal.hpp"

#include <fmt/core.h>

namespace femconv {
namespace {

void print_findings(const std::string& file, const std::vector<gwio::Finding>& findings) {
  constexpr std::size_t most_of_a_kind = 10;
  std::size_t of_kind = 0;
  for (std::size_t i = 0; i < findings.size(); ++i) {
    const gwio::Finding& finding = findings[i];
    if (++of_kind <= most_of_a_kind)
      print_line(file + ": " + finding.place + " " + finding.message);
    if (i + 1 < findings.size() && findings[i + 1].fault == finding.fault) continue;
    if (of_kind > most_of_a_kind) {
      print_line(fmt::format("{}: and {} more of this kind; --json lists all", file,
                             of_kind - most_of_a_kind));
    }
    of_kind = 0;
  }
  print_line(file + ": " +
             (findings.empty() ? "no findings" : counted(findings.size(), "finding")));
}

}  // namespace

Status check(const Arguments& arguments) {
  std::vector<gwio::Finding> findings;
  try {
    findings = gwio::check(read_input(arguments.first, arguments.read));
    if (!arguments.json && !arguments.quiet) print_findings(to_text(arguments.first), findings);
  } catch (const gwio::ParseError& error) {
    // A reference to something that is not there stops the reader, as it would a simulation.
    const gwio::Position& at = error.where();
    findings.push_back({gwio::Fault::unreadable,
                        at.offset ? fmt::format("{}, byte {}", at.file, *at.offset)
                                  : fmt::format("{}:{}:{}", at.file, at.line, at.column),
                        error.diagnostic().message});
    print_diagnostic(error.diagnostic(), gwio::Severity::error);
  }
  if (arguments.json) {
    Json list = Json::array();
    for (const gwio::Finding& finding : findings) {
      list.push_back(
          {{"kind", name(finding.fault)}, {"place", finding.place}, {"message", finding.message}});
    }
    print_json({{"findings", std::move(list)}});
  }
  return findings.empty() ? Status::success : Status::negative;
}

}  // namespace femconv
