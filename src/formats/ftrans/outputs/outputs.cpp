#include "formats/ftrans/outputs/outputs.hpp"

#include "text/rows.hpp"

namespace gwio::ftrans {
namespace {

namespace fs = std::filesystem;

struct ElementRows {
  std::vector<std::pair<Index, const char*>> elements;
  std::vector<double> values;

  void clear() {
    elements.clear();
    values.clear();
  }
};

fs::path find_deck(io::ReadJob& job) {
  const text::Source& source = *job.source();
  std::vector<fs::path> decks;
  std::vector<fs::path> naming;
  for (const fs::path& path : job.neighbours()) {
    try {
      const io::SourcePointer other = job.peek(path);
      if (!other || !is_control_file(*other)) continue;
      const Settings settings = read_control(*other).settings;
      decks.push_back(path);
      if (names_file(settings.output_file, source.path()) ||
          names_file(settings.output_file_immob, source.path()) ||
          names_file(settings.output_file_a_post, source.path())) {
        naming.push_back(path);
      }
    } catch (const Error&) {
      // Whatever else lies in the folder is not this file's fault.
      continue;
    }
  }
  if (naming.size() == 1) return naming[0];
  if (naming.empty() && decks.size() == 1) {
    source.warn(nullptr, "no deck names this file, so it is read with the only one beside it, " +
                             text::quoted(text::to_utf8(decks[0].filename())));
    return decks[0];
  }
  throw FileError(source.diagnose(
      nullptr,
      text::concat("expected one FTRANS deck beside the file that names it, found ", naming.size()),
      "the mesh is in the deck: name its control file with ReadOptions::deck"));
}

}  // namespace

bool names_file(const std::optional<std::string>& name, const fs::path& file) {
  return name && text::equal_ignoring_case(name->substr(name->find_last_of("/\\") + 1),
                                           text::to_utf8(file.filename()));
}

void read_own_deck(io::ReadJob& job, Model& model) {
  const std::optional<fs::path>& named = job.options().deck;
  const fs::path path = named ? *named : find_deck(job);
  const io::SourcePointer control =
      job.open({job.source().get(), nullptr, text::to_utf8(path.filename()), path.parent_path()});
  read_deck(job, *control, model);
}

text::Scanner after_title(const text::Source& source, std::string_view heading) {
  text::Scanner in = after_heading(source, heading);
  // An empty line after the heading is an empty description, unless text follows it.
  text::Scanner ahead = in;
  ahead.skip_space();
  const std::vector<std::string_view> words = text::split(ahead.line());
  const bool is_data = std::all_of(words.begin(), words.end(), [](std::string_view word) {
    return text::to_real(word).has_value();
  });
  if (!is_data) return ahead;
  in.line();
  return in;
}

void write_title(io::WriteJob& job, std::string_view heading) {
  job.output() << heading << '\n' << text::replace_unsafe(job.model().title, "", ' ') << '\n';
}

std::vector<double> read_element_rows(text::Scanner& in, const NetworkIndex& index,
                                      std::size_t elements, std::size_t width) {
  std::vector<double> values;
  text::resize_large(values, elements * width);
  std::vector<bool> given(elements);
  text::read_batches<ElementRows>(
      in, elements,
      [&](text::Scanner& line, ElementRows& batch, std::size_t) {
        const char* start = line.position();
        batch.elements.emplace_back(index.element(line), start);
        for (std::size_t k = 0; k < width; ++k) batch.values.push_back(line.real("a value"));
        line.end_line();
      },
      [&](const ElementRows& batch) {
        for (std::size_t row = 0; row < batch.elements.size(); ++row) {
          const auto& [element, place] = batch.elements[row];
          if (given[element])
            in.source().fail(place, "expected one row for each element, found a second one");
          given[element] = true;
          std::copy_n(&batch.values[row * width], width, &values[element * width]);
        }
      });
  return values;
}

}  // namespace gwio::ftrans
