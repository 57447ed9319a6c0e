#include "formats/ftrans/outputs.hpp"

namespace gwio::ftrans {
namespace {

io::Match detect_deck(const text::Source& source) {
  for (const std::string_view part :
       {heading::times, heading::coefficients, heading::initial, heading::conditions}) {
    if (!has_heading(source, part)) continue;
    throw UnsupportedError(source.diagnose(
        source.bytes().data(), "expected a model file, found one part of an FTRANS deck",
        "name the deck's control file, which says what the columns are"));
  }
  return has_heading(source, heading::mesh) || is_control_file(source) ? io::Match::certain
                                                                       : io::Match::no;
}

void read_deck_or_mesh(io::ReadJob& job, Model& model) {
  const text::Source& source = *job.source();
  if (has_heading(source, heading::mesh)) return read_mesh(source, model);
  read_deck(job, source, model);
}

template <const std::string_view& first_line>
io::Match detect_heading(const text::Source& source) {
  return has_heading(source, first_line) ? io::Match::certain : io::Match::no;
}

}  // namespace
}  // namespace gwio::ftrans

namespace gwio::io {

std::vector<FormatEntry> ftrans_formats() {
  using namespace ftrans;
  const std::vector deck{Feature::mesh,   Feature::links,      Feature::sets,
                         Feature::fields, Feature::conditions, Feature::problem};
  return {
      {{Format::ftrans, "ftrans", ".ini", "FTRANS deck", true, deck},
       detect_deck,
       read_deck_or_mesh,
       write_deck,
       Form::fractures},
      {{Format::ftrans_results, "ftrans-results", "", "FTRANS results", true, {Feature::results}},
       detect_heading<heading::results>,
       read_results,
       write_results},
      {{Format::ftrans_estimates,
        "ftrans-estimates",
        "",
        "FTRANS error estimates",
        true,
        {Feature::fields}},
       detect_heading<heading::estimates>,
       read_estimates,
       write_estimates}};
}

}  // namespace gwio::io
