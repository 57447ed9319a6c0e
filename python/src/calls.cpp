#include "calls.hpp"

#include <chrono>
#include <utility>

namespace gwio::python {
namespace {

// A file's name need not be UTF-8.
nb::object lenient_text(const std::string& text) {
  return nb::bytes(text.data(), text.size()).attr("decode")("utf-8", "backslashreplace");
}

nb::object located(const char* type, const Diagnostic& said) {
  const Position& at = said.where;
  return from_package("errors", type)(
      lenient_text(said.message), "file"_a = lenient_text(at.file), "line"_a = at.line,
      "column"_a = at.column, "offset"_a = at.offset, "excerpt"_a = lenient_text(said.excerpt),
      "remedy"_a = lenient_text(said.remedy));
}

void warn(const nb::object& warning) { nb::module_::import_("warnings").attr("warn")(warning); }

const char* class_of(const Error& error) {
  if (dynamic_cast<const ParseError*>(&error) != nullptr) return "ParseError";
  if (dynamic_cast<const FileError*>(&error) != nullptr) return "FileError";
  if (dynamic_cast<const LimitError*>(&error) != nullptr) return "LimitError";
  if (dynamic_cast<const UnsupportedError*>(&error) != nullptr) return "UnsupportedError";
  if (dynamic_cast<const ModelError*>(&error) != nullptr) return "ModelError";
  if (dynamic_cast<const LossError*>(&error) != nullptr) return "LossError";
  if (dynamic_cast<const Cancelled*>(&error) != nullptr) return "Cancelled";
  return "Error";
}

void set_python_error(const Error& error) {
  try {
    const nb::object raised = located(class_of(error), error.diagnostic());
    if (const auto* loss = dynamic_cast<const LossError*>(&error))
      raised.attr("report") = record_of(loss->report());
    PyErr_SetObject(raised.type().ptr(), raised.ptr());
  } catch (nb::python_error& other) {
    other.restore();
  }
}

// Results that are read later may keep the callbacks, so these own what they use.
struct RunningCall {
  using Clock = std::chrono::steady_clock;

  nb::handle progress{};  // Null once the call has ended.
  std::vector<Diagnostic> warnings{};
  std::exception_ptr interruption{};
  Clock::time_point next_look{};

  bool goes_on(const Progress& now) {
    if (!progress.is_valid()) return true;
    if (interruption) return false;
    // Taking the GIL may wait for another thread, so without a callback it is done seldom.
    if (progress.is_none() && Clock::now() < next_look) return true;
    const nb::gil_scoped_acquire gil;
    next_look = Clock::now() + std::chrono::milliseconds(50);
    try {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      return progress.is_none() || !progress(now.task, now.fraction).is(nb::bool_(false));
    } catch (...) {
      interruption = std::current_exception();
      return false;
    }
  }
};

}  // namespace

void run_released(const nb::object& progress, unsigned threads,
                  const std::function<void(const RunOptions&)>& work) {
  if (!progress.is_none() && PyCallable_Check(progress.ptr()) == 0)
    throw nb::type_error("progress must be a function, or None");
  const auto call = std::make_shared<RunningCall>(RunningCall{progress});
  std::exception_ptr failure;
  try {
    const nb::gil_scoped_release released;
    work({[call](const Diagnostic& warning) {
            if (call->progress.is_valid()) call->warnings.push_back(warning);
          },
          [call](const Progress& now) { return call->goes_on(now); }, threads});
  } catch (...) {
    failure = std::current_exception();
  }
  call->progress = {};
  if (call->interruption) std::rethrow_exception(std::exchange(call->interruption, nullptr));
  for (const Diagnostic& warning : call->warnings) warn(located("InputWarning", warning));
  if (failure) std::rethrow_exception(failure);
}

void run_released(const std::function<void()>& work) {
  const nb::gil_scoped_release released;
  work();
}

ReportRecord edit_model(const HeldModel& model, const std::function<void(Model&, Report&)>& edit) {
  Model edited = valid_model(model.store);
  Report report;
  edit(edited, report);
  model.store->adopt(std::move(edited));
  return warn_of_losses(report);
}

HeldModel derive_model(const HeldModel& model, const std::function<Model(Model, Report&)>& make) {
  Model copy = model.get();
  Report report;
  run_released([&] {
    validate(copy);
    copy = make(std::move(copy), report);
  });
  warn_of_losses(report);
  return hold(std::move(copy));
}

ReportRecord record_of(const Report& report) {
  const nb::object make = from_package("records", "Loss");
  nb::list entries;
  for (const Loss& loss : report.entries())
    entries.append(make(name(loss.effect), name(loss.topic), lenient_text(loss.subject),
                        lenient_text(loss.reason)));
  return from_package("records", "Report")(nb::tuple(entries), report.lossless(),
                                           lenient_text(report.to_string()));
}

ReportRecord warn_of_losses(const Report& report) {
  ReportRecord record = record_of(report);
  if (!report.lossless()) warn(from_package("errors", "LossWarning")(record));
  return record;
}

void translate_errors() {
  nb::register_exception_translator([](const std::exception_ptr& thrown, void*) {
    try {
      std::rethrow_exception(thrown);
    } catch (const Error& error) {
      set_python_error(error);
    }
  });
}

}  // namespace gwio::python
