#include "femconv/output.hpp"

#include "femconv/input.hpp"
#include "femconv/terminal.hpp"

namespace femconv {
namespace {

// Without --to, the output has the input's format.
gwio::Report write_to_stream(const gwio::Model& model, gwio::WriteOptions options) {
  gwio::MemoryFiles memory;
  options.files = &memory;
  if (!options.format) options.format = model.source.format;
  gwio::Report report = gwio::write(model, "<stdout>", options);
  if (memory.contents.size() != 1) {
    throw gwio::Error({{"<stdout>"},
                       "standard output takes a single file, and this output has " +
                           counted(memory.contents.size(), "file"),
                       "",
                       "give the output a name"});
  }
  write_bytes(stdout, memory.contents.begin()->second);
  return report;
}

void print_files(const std::vector<std::string>& files) {
  if (files.size() < 2) return;
  constexpr std::size_t most_shown = 12;
  std::string line = "wrote " + files[0];
  for (std::size_t i = 1; i < std::min(files.size(), most_shown); ++i) line += ", " + files[i];
  if (files.size() > most_shown)
    line += " and " + std::to_string(files.size() - most_shown) + " more; --json lists all";
  print_note(line);
}

}  // namespace

Status write_output(gwio::Model model, const Arguments& arguments, gwio::Report earlier,
                    Json answer) {
  catch_interrupts();
  std::optional<gwio::Diagnostic> refusal;
  if (arguments.write.strict && !earlier.lossless()) {
    refusal = {{to_text(arguments.second)}, "nothing was written, since something would be lost"};
  }
  std::vector<std::string> files;
  gwio::WriteOptions options = arguments.write;
  options.on_written = [&](const std::filesystem::path& path) { files.push_back(to_text(path)); };
  try {
    if (!refusal) {
      earlier.add(is_stream(arguments.second)
                      ? write_to_stream(model, options)
                      : gwio::write_and_release(std::move(model), arguments.second, options));
    }
  } catch (const gwio::LossError& loss) {
    earlier.add(loss.report());
    refusal = loss.diagnostic();
  }
  if (arguments.json) {
    answer["written"] = !refusal;
    answer["lossless"] = earlier.lossless();
    answer["losses"] = to_json(earlier);
    answer["files"] = files;
    print_json(answer);
  } else if (!arguments.quiet || refusal) {
    print_report(earlier);
    print_files(files);
  }
  if (refusal) print_diagnostic(*refusal, gwio::Severity::error);
  return refusal ? Status::negative : Status::success;
}

}  // namespace femconv
