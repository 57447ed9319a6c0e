#include "formats/feflow/module.hpp"

#include "formats/feflow/dac/results.hpp"
#include "formats/feflow/pow/series_file.hpp"
#include "formats/feflow/read/ascii/statements.hpp"
#include "formats/feflow/read/binary/records.hpp"
#include "formats/feflow/smh/files.hpp"
#include "formats/feflow/write/draft.hpp"

#include <gwio/feflow.hpp>

namespace gwio::feflow {
namespace {

// Long enough for the first lines of any file.
text::Scanner opening_of(const text::Source& source) {
  constexpr std::size_t length = 1 << 14;
  text::Scanner scanner(source, source.bytes().substr(0, length));
  scanner.skip_space();
  return scanner;
}

bool starts_model(text::Scanner scanner) {
  scanner.skip_space();
  return keyword_at(scanner.rest()) == "PROBLEM" || scanner.accept("PROBLEM:");
}

// A .dac has a title, a date and a marker before its model.
std::optional<std::array<std::string_view, 2>> pass_results_heading(text::Scanner& scanner) {
  std::array<std::string_view, 2> heading;
  text::Scanner ahead = scanner;
  for (std::size_t line = 0; ahead.skip_space(), !ahead.accept('$'); ++line) {
    if (line == heading.size() || starts_model(ahead)) return std::nullopt;
    heading[line] = text::trim(ahead.line());
  }
  if (!ahead.accept("-1")) return std::nullopt;
  ahead.line();
  scanner.seek(ahead.position());
  return heading;
}

// People put notes above the model. Returns where they end, or null if no model follows.
const char* end_of_notes(text::Scanner scanner) {
  for (; !scanner.at_end() && scanner.peek() != '$'; scanner.line()) {
    text::Scanner next = scanner;
    if (!next.accept("PROBLEM:")) continue;
    next.line();
    if (next.next_word().starts_with("CLASS")) return scanner.position();
  }
  return nullptr;
}

void refuse_other_programs(const text::Source& source) {
  if (text::to_lower(text::to_utf8(source.path().extension())) != ".fem") return;
  const std::string_view opening = opening_of(source).rest();
  const auto has = [&](std::string_view mark) {
    return opening.find(mark) != std::string_view::npos;
  };
  const char* program =
      opening.starts_with("[Format]") ? "FEMM"
      : has("BEGIN BULK") || has("\nGRID") || has("HyperMesh") || has("OptiStruct")
          ? "Nastran or OptiStruct"
      : opening.starts_with("IDENT ") ? "Sesam"
                                      : nullptr;
  if (program == nullptr) return;
  throw UnsupportedError(source.diagnose(
      opening.data(), text::concat("expected a FEFLOW model, found a .fem file of ", program)));
}

io::Match detect_fem(const text::Source& source) {
  if (starts_model(opening_of(source))) return io::Match::certain;
  if (end_of_notes(opening_of(source)) != nullptr) return io::Match::possible;
  refuse_other_programs(source);
  return io::Match::no;
}

io::Match detect_dac(const text::Source& source) {
  text::Scanner scanner = opening_of(source);
  return pass_results_heading(scanner) && starts_model(scanner) ? io::Match::certain
                                                                : io::Match::no;
}

io::Match detect_smh(const text::Source& source) {
  const std::string_view start = opening_of(source).rest().substr(0, smh_opening.size());
  return text::equal_ignoring_case(start, smh_opening) ? io::Match::certain : io::Match::no;
}

[[noreturn]] void refuse_encrypted(const text::Scanner& marker, const Header& header) {
  throw UnsupportedError(marker.source().diagnose(
      marker.position(),
      text::concat("the model is encrypted (FEFLOW ", header.version, ", ", header.dimension, "D, ",
                   text::counted(header.nodes, "node"), ", ",
                   text::counted(header.elements, "element"), ')'),
      "open it in FEFLOW and save it without encryption"));
}

// Either kind of file, whichever was asked for.
void read_feflow(io::ReadJob& job, Model& model) {
  text::Scanner scanner(*job.source());
  const auto heading = pass_results_heading(scanner);
  job.provenance().format = heading ? Format::dac : Format::fem;
  const text::Scanner opening = opening_of(*job.source());
  if (const char* end = heading || starts_model(opening) ? nullptr : end_of_notes(opening)) {
    job.skip(*job.source(), opening.position(), Topic::naming, "the text before PROBLEM",
             "FEFLOW's files start with that line");
    scanner.seek(end);
  }
  Assembly assembly(job, model, read_header(scanner));
  for (std::size_t line = 0; heading && line < heading->size(); ++line) {
    // A blank in place of a control character could lay a keyword or a marker bare.
    assembly.layout.results_heading[line] =
        text::replace_unsafe(assembly.source.text((*heading)[line]), "", '_');
  }
  scanner.skip_space();
  if (scanner.rest().starts_with("CRYPTED ")) refuse_encrypted(scanner, assembly.header());
  if (scanner.accept("BINARY ")) {
    if (!scanner.accept(heading ? "DAC 1.0" : "FEM 1.0"))
      scanner.expected(heading ? "'DAC 1.0'" : "'FEM 1.0'");
    if (scanner.peek() == '\r')
      scanner.fail("expected binary data, found a line end of Windows",
                   "the file was copied as text, which damaged it");
    scanner.end_line();
    return read_binary(scanner, assembly, heading.has_value());
  }
  read_statements(scanner, assembly);
  assembly.finish(scanner.position());
  if (heading) return read_results(scanner, assembly);
  scanner.skip_space();
  if (!scanner.at_end())
    assembly.skip(scanner.position(), Topic::physics, "the text after END",
                  "it is no part of the model");
}

TimeUnit in_days(const Model& /*model*/) { return TimeUnit::day; }

void write_fem(io::WriteJob& job) {
  Draft draft(job);
  write_model(draft, job.output());
}

std::vector<io::FormatEntry> rows() {
  const std::vector model{
      Feature::mesh,        Feature::sets,    Feature::fields,  Feature::conditions,
      Feature::time_series, Feature::species, Feature::problem, Feature::observation_points,
      Feature::supermesh};
  std::vector with_results = model;
  with_results.push_back(Feature::results);
  return {
      {io::describe(Format::fem, ".fem", "FEFLOW model; ASCII, and binary for reading", model),
       detect_fem, read_feflow, write_fem, &forms::node_form, in_days, false},
      {io::describe(Format::dac, ".dac", "FEFLOW results; ASCII, and binary for reading",
                    with_results),
       detect_dac, read_feflow, write_dac, &forms::node_form, in_days, false, "", true},
      {io::describe(Format::smh, ".smh", "FEFLOW supermesh", {Feature::supermesh}), detect_smh,
       read_smh, write_smh},
      {io::describe(Format::pow, ".pow", "FEFLOW time series", {Feature::time_series}), detect_pow,
       read_pow, write_pow},
  };
}

}  // namespace

const io::FormatTable& table() {
  static const io::FormatTable formats("FEFLOW", rows());
  return formats;
}

template <class>
Model read(const std::filesystem::path& path, const ReadOptions& options) {
  return table().read({path, options});
}

template <class>
Report write(const Model& model, const std::filesystem::path& path, const WriteOptions& options) {
  return table().write(model, path, options);
}

template Model read<>(const std::filesystem::path&, const ReadOptions&);
template Report write<>(const Model&, const std::filesystem::path&, const WriteOptions&);

}  // namespace gwio::feflow
