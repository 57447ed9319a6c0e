#include "femconv/output.hpp"

#include "femconv/terminal.hpp"

namespace femconv {

Status write_output(const gwio::Model& model, const Arguments& arguments, gwio::Report earlier,
                    Json answer) {
  catch_interrupts();
  std::optional<gwio::Diagnostic> refusal;
  if (arguments.write.strict && !earlier.lossless()) {
    refusal = {{to_text(arguments.second)}, "nothing was written, since something would be lost"};
  }
  try {
    if (!refusal) earlier.add(gwio::write(model, arguments.second, arguments.write));
  } catch (const gwio::LossError& loss) {
    earlier.add(loss.report());
    refusal = loss.diagnostic();
  }
  if (arguments.json) {
    answer["written"] = !refusal;
    answer["lossless"] = earlier.lossless();
    answer["losses"] = to_json(earlier);
    print_json(answer);
  } else if (!arguments.quiet || refusal) {
    print_report(earlier);
  }
  if (refusal) print_diagnostic(*refusal, gwio::Severity::error);
  return refusal ? Status::negative : Status::success;
}

}  // namespace femconv
