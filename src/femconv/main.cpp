#include "femconv/console.hpp"
#include "femconv/input.hpp"
#include "femconv/terminal.hpp"

namespace {

femconv::Status run_command(std::vector<std::string> words) {
  femconv::Arguments arguments = femconv::parse_arguments(std::move(words));
  if (arguments.command == nullptr) return femconv::Status::success;
  arguments.read.run = arguments.write.run = femconv::console_options(arguments);
  if (arguments.writes_second && femconv::is_stream(arguments.second)) {
    if (arguments.json) throw gwio::Error("--json and the output '-' cannot share standard output");
    femconv::keep_standard_output_clear();
  }
  const auto rethrow_located = [&](gwio::Diagnostic diagnostic) {
    if (diagnostic.where.file.empty()) diagnostic.where.file = femconv::to_text(arguments.first);
    throw gwio::Error(std::move(diagnostic));
  };
  femconv::Status status = femconv::Status::trouble;
  try {
    status = arguments.command(arguments);
  } catch (const gwio::Error& error) {
    rethrow_located(error.diagnostic());
  } catch (const std::bad_alloc&) {
    rethrow_located({{}, "there is not enough memory for this model"});
  }
  femconv::clear_progress();
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
    throw gwio::Error("cannot write to standard output");
  return status;
}

}  // namespace

int main(int count, char** words) {
  femconv::use_binary_streams();
  try {
    return static_cast<int>(run_command(femconv::command_words(count, words)));
  } catch (const gwio::Error& error) {
    femconv::print_diagnostic(error.diagnostic(), gwio::Severity::error);
  } catch (const std::exception& error) {
    femconv::print_diagnostic({{}, error.what()}, gwio::Severity::error);
  }
  return static_cast<int>(femconv::Status::trouble);
}
