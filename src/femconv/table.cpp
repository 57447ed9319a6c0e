#include "femconv/choices.hpp"
#include "femconv/console.hpp"
#include "femconv/input.hpp"
#include "femconv/terminal.hpp"

#include <gwio/solver.hpp>

namespace femconv {

Status table(const Arguments& arguments) {
  const std::filesystem::path& path = arguments.second;
  const bool as_json = arguments.json || suffix_of(path) == ".json";
  if (as_json && arguments.decimal_comma) throw gwio::Error("JSON has no decimal commas");
  const gwio::TableStyle style = as_json                   ? gwio::TableStyle::json
                                 : arguments.decimal_comma ? gwio::TableStyle::decimal_comma
                                                           : gwio::TableStyle::csv;
  gwio::Model model = read_input(arguments.first, arguments.read);
  derive_fields(model, arguments);
  gwio::TableOptions options = arguments.table;
  options.steps = chosen_steps(model, arguments);
  options.fields = arguments.fields;
  options.run = arguments.read.run;
  const gwio::TableSource source = [&](const gwio::TableSink& sink) {
    if (!arguments.table_kind) return sink(gwio::budget(model, options));
    gwio::stream_table(model, *arguments.table_kind, options, sink);
  };
  if (path.empty() || is_stream(path)) {
    gwio::spell_table(source, style, [](std::string_view piece) {
      clear_progress();
      write_bytes(stdout, piece);
    });
    return Status::success;
  }
  for (const std::filesystem::path& input : model.source.files) {
    std::error_code error;
    if (arguments.write.force || !std::filesystem::equivalent(input, path, error)) continue;
    throw gwio::Error(
        {{to_text(path)}, "cannot write: it is one of the files that the model was read from"});
  }
  catch_interrupts();
  gwio::write_table(source, path, style, arguments.write.force);
  return Status::success;
}

}  // namespace femconv
