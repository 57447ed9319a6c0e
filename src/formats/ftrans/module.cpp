#include "formats/ftrans/module.hpp"

#include "formats/ftrans/outputs/outputs.hpp"

#include <gwio/ftrans.hpp>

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

// What is kept of a deck is in its own unit of time, so the rest must stay in it.
TimeUnit deck_time_unit(const Model& model) {
  return model.native.find<Fractures>() != nullptr ? model.time_unit : TimeUnit::second;
}

template <const std::string_view& first_line>
io::Match detect_heading(const text::Source& source) {
  return has_heading(source, first_line) ? io::Match::certain : io::Match::no;
}

std::vector<io::FormatEntry> rows() {
  const std::vector deck{Feature::mesh,   Feature::links,      Feature::sets,
                         Feature::fields, Feature::conditions, Feature::problem};
  return {{io::describe(Format::ftrans, ".ini", "FTRANS deck", deck), detect_deck,
           read_deck_or_mesh, write_deck, &forms::fracture_form, deck_time_unit},
          {io::describe(Format::ftrans_results, "", "FTRANS results", {Feature::results}),
           detect_heading<heading::results>, read_results, write_results},
          {io::describe(Format::ftrans_estimates, "", "FTRANS error estimates", {Feature::fields}),
           detect_heading<heading::estimates>, read_estimates, write_estimates}};
}

}  // namespace

const io::FormatTable& table() {
  static const io::FormatTable formats("FTRANS", rows());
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

}  // namespace gwio::ftrans
