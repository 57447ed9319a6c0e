#include "text/buffer.hpp"
#include "text/strings.hpp"

#include <gwio/error.hpp>

namespace gwio {

std::string to_string(const Diagnostic& diagnostic, Severity severity) {
  text::Buffer out;
  const Position& where = diagnostic.where;
  if (!where.file.empty()) {
    out << where.file;
    if (where.line != 0) out << ':' << where.line;
    if (where.line != 0 && where.column != 0) out << ':' << where.column;
    if (where.offset) out << ": byte " << *where.offset;
    out << ": ";
  }
  out << (severity == Severity::error ? "error: " : "warning: ") << diagnostic.message;
  for (const std::string_view line : text::split(diagnostic.excerpt, "\n")) out << "\n  " << line;
  if (!diagnostic.remedy.empty()) out << "\n  " << diagnostic.remedy;
  return std::string(out.view());
}

Error::Error(Diagnostic diagnostic)
    : std::runtime_error(to_string(diagnostic, Severity::error)),
      diagnostic_(std::move(diagnostic)) {}

std::string did_you_mean(std::string_view typed, const std::vector<std::string>& candidates) {
  return text::suggest(typed, candidates);
}

}  // namespace gwio
