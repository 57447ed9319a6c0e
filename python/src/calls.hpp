#pragma once

// Long calls into the library: the GIL, progress, Ctrl-C, warnings and errors.

#include "store.hpp"

#include <functional>

namespace gwio::python {

using ProgressCallback = Typed<"collections.abc.Callable[[str, float], object] | None">;
using ReportRecord = Typed<"gwio.records.Report">;

/// Runs `work` without the GIL, so it must touch no Python object and no Store. Its warnings are
/// issued when it ends. Ctrl-C, or an exception in `progress`, stops it and is raised.
void run_released(const nb::object& progress, unsigned threads,
                  const std::function<void(const RunOptions&)>& work);
void run_released(const std::function<void()>& work);

/// Applies `edit` to a copy of the model and adopts that, so an edit that throws changes nothing.
ReportRecord edit_model(const HeldModel& model, const std::function<void(Model&, Report&)>& edit);

/// A new model, made without the GIL from a valid copy. Losses are warned of.
HeldModel derive_model(const HeldModel& model, const std::function<Model(Model, Report&)>& make);

ReportRecord record_of(const Report& report);
/// The same, after a LossWarning unless it is lossless.
ReportRecord warn_of_losses(const Report& report);

/// Makes the library's errors raise those of `gwio.errors`.
void translate_errors();

}  // namespace gwio::python
