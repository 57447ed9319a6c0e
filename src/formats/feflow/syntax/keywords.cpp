#include "formats/feflow/syntax/keywords.hpp"

#include <array>

namespace gwio::feflow {
namespace {

constexpr auto keyword_spellings = std::to_array<std::string_view>({
    "SCALE",
    "NODE",
    "VARNODE",
    "COOR",
    "XCOOR",
    "XYZCOOR",
    "ELEV_I",
    "GK_COOR",
    "EXTENTS",
    "EGROUPS",
    "FLOW_I_BC",
    "FLOW_X_BC",
    "INIT_I_FLOW",
    "MAT_I_FLOW",
    "TRAN_I_BC",
    "TRAN_X_BC",
    "INIT_I_TRANS",
    "MAT_I_TRAN",
    "HTRAN_I_BC",
    "HTRAN_X_BC",
    "INIT_I_HTRANS",
    "MAT_I_HTRAN",
    "TINI",
    "STEPS2",
    "PCS_OPTS",
    "GOBS",
    "REF_DIS_I",
    "REF_DISE_I",
    "SPECIES",
    "POWER",
    "MMLIST",
    "FENCE_SEG",
    "STATELEV",
    "PHREA_FLAG",
    "GRAVITY",
    "PROJGRAVITY",
    "DIVERGENCE",
    "ERROR_NORM",
    "ANISOTROPIC",
    "ANISOTROPIC2",
    "DANISOTROPIC",
    "ADAPTIVE",
    "AMR_METHOD",
    "REFERENCE_TRAN",
    "PHYSICS",
    "VISCOSITY",
    "UNSAT_OPS",
    "TVFDE",
    "TSTAGES",
    "FRACTURES",
    "DFE",
    "BOREHOLEHEATEXCHANGER",
    "SPLINEDATA",
    "OPTIONS",
    "SYMSOLV",
    "NONSYMSOLV",
    "SOLVERDUMP",
    "NODALSETS",
    "ELEMENTALSETS",
    "FACESETS",
    "EDGESETS",
    "HORIZONTALFACESETS",
    "VERTICALFACESETS",
    "HORIZONTALEDGESETS",
    "VERTICALEDGESETS",
    "",
    "METADATA",
    "SUPERMESH",
    "EXPRDISTR",
    "CLIENT",
    "MODULE",
    "MOD_INFO",
    "END",
});
static_assert(keyword_spellings.size() == static_cast<std::size_t>(Keyword::end) + 1);

constexpr int aspects_per_process = 4;

int keyword_distance(Keyword from, Keyword to) {
  return static_cast<int>(to) - static_cast<int>(from);
}

Keyword keyword_after(Keyword from, int distance) {
  return static_cast<Keyword>(static_cast<int>(from) + distance);
}

}  // namespace

std::string_view spelling(Keyword keyword) {
  return keyword_spellings.at(static_cast<std::size_t>(keyword));
}

Keyword find_keyword(std::string_view word) {
  const auto* found = std::find(keyword_spellings.begin(), keyword_spellings.end(), word);
  if (found == keyword_spellings.end()) return Keyword::unknown;
  return static_cast<Keyword>(found - keyword_spellings.begin());
}

std::vector<std::string> all_spellings() {
  std::vector<std::string> words(keyword_spellings.begin(), keyword_spellings.end());
  std::erase(words, "");
  return words;
}

Keyword keyword_of(ProcessStatement statement) {
  const int first = aspects_per_process * static_cast<int>(statement.process);
  return keyword_after(Keyword::flow_conditions, first + static_cast<int>(statement.aspect));
}

std::optional<ProcessStatement> process_statement(Keyword keyword) {
  if (keyword < Keyword::flow_conditions || keyword > Keyword::heat_materials) return std::nullopt;
  const int distance = keyword_distance(Keyword::flow_conditions, keyword);
  return ProcessStatement{static_cast<Process>(distance / aspects_per_process),
                          static_cast<Aspect>(distance % aspects_per_process)};
}

Keyword keyword_of(NumberedSet::Kind kind) {
  return keyword_after(Keyword::face_sets, static_cast<int>(kind));
}

std::optional<NumberedSet::Kind> numbered_set_kind(Keyword keyword) {
  if (keyword < Keyword::face_sets || keyword > Keyword::vertical_edge_sets) return std::nullopt;
  return static_cast<NumberedSet::Kind>(keyword_distance(Keyword::face_sets, keyword));
}

bool may_repeat(Keyword keyword) {
  return keyword >= Keyword::node_sets && keyword != Keyword::supermesh;
}

bool ends_plugin(std::string_view text) {
  return find_keyword(keyword_at(text)) >= Keyword::plugin;
}

std::string_view keyword_at(std::string_view text) {
  if (text.empty() || !text::is_upper(text.front())) return {};
  std::size_t length = 1;
  while (length < text.size() &&
         (text::is_upper(text[length]) || text::is_digit(text[length]) || text[length] == '_')) {
    ++length;
  }
  const std::string_view word = text.substr(0, length);
  const bool ends = length == text.size() || text::is_space(text[length]) || text[length] == ':' ||
                    text[length] == ';';
  // These stand in column 1 inside other statements.
  const bool is_data = word == "MM_ENTRY_DATA" || word == "GAP" || word == "NAN" || word == "INF";
  return ends && length >= 3 && !is_data ? word : std::string_view();
}

const char* next_unindented_line(const char* from, const char* end) {
  const auto starts_line = [](const char* at) {
    return static_cast<unsigned>(at[0] == '\n') &
           static_cast<unsigned>(static_cast<unsigned char>(at[1]) > ' ');
  };
  // A test of a whole block without a branch is what compilers turn into vector code.
  constexpr std::ptrdiff_t block = 64;
  for (; end - from > block; from += block) {
    std::uint8_t found = 0;
    for (std::ptrdiff_t i = 0; i < block; ++i) found |= starts_line(from + i);
    if (found != 0) break;
  }
  for (; end - from > 1; ++from) {
    if (starts_line(from) != 0) return from + 1;
  }
  return end;
}

text::Scanner take_statement(text::Scanner& scanner) {
  const char* start = scanner.position();
  const char* end = scanner.end();
  // One step back, in case the scanner is at the start of the next statement already.
  const char* stop = start - 1;
  do {
    stop = next_unindented_line(stop, end);
  } while (stop != end && keyword_at({stop, static_cast<std::size_t>(end - stop)}).empty());
  scanner.seek(stop);
  return {scanner.source(), {start, static_cast<std::size_t>(stop - start)}};
}

std::string indented_lines(std::string_view lines) {
  std::string safe;
  while (!lines.empty()) {
    const std::string_view line = lines.substr(0, lines.find('\n'));
    if (!keyword_at(line).empty()) safe += "  ";
    safe.append(line) += '\n';
    lines.remove_prefix(std::min(lines.size(), line.size() + 1));
  }
  return safe;
}

std::string without_returns(std::string lines) {
  for (std::size_t i = lines.size(); i-- > 0;) {
    if (lines[i] == '\r' && lines[i + 1] != '\n' && lines[i + 1] != '\r') lines[i] = ' ';
  }
  std::erase(lines, '\r');
  return lines;
}

std::string plain_lines(const text::Source& source, std::string_view raw) {
  std::string lines = source.text(raw);
  if (!lines.ends_with('\n')) lines += '\n';
  return without_returns(std::move(lines));
}

}  // namespace gwio::feflow
