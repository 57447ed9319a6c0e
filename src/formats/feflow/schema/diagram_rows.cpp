#include "formats/feflow/schema/statements.hpp"

namespace gwio::feflow {

void describe_diagrams(Row& row, Diagrams& diagrams) {
  using Window = Diagrams::Window;
  const std::size_t windows = row.count("windows", diagrams.windows.size());
  row.mark(",");
  row.cell({"observation points", diagrams.observation_points});
  row.mark(",");
  const std::size_t wells = row.count("wells", diagrams.wells.size());
  row.mark(",");
  row.cell({"windows in use", diagrams.windows_in_use});
  row.mark(",");
  const std::size_t times = row.count("time count", diagrams.times.size());
  row.end_line();

  row.each(diagrams.windows, windows, [&](Window& window) {
    row.mark(" ");
    row.cell({"shown", window.shown, padded(3)});
  });
  for (const auto member : {&Window::order, &Window::curve_count}) {
    row.end_line();
    for (Window& window : diagrams.windows) {
      row.cell({member == &Window::order ? "order" : "curve count", window.*member, padded(7)});
      row.mark(" ");
    }
  }
  row.end_line();

  const Wrap six_a_line{",", 6, Closing::every_line};
  row.table("times", diagrams.times, times, long_real, six_a_line);
  const auto describe_curve = [&](Diagrams::Curve& curve) {
    row.line("", {{"curve names", curve.name, {Notation::next_line}}});
    row.table("curve values", curve.values, times, short_real, six_a_line);
  };
  if (diagrams.residuals) describe_curve(*diagrams.residuals);
  for (std::size_t w = 1; w < windows; ++w) {
    Window& window = diagrams.windows[w];
    if (window.order < 0) continue;
    row.require(window.curve_count >= 0 && times > 0, "the number of curves makes no sense");
    row.each(window.curves, static_cast<std::size_t>(window.curve_count), describe_curve);
  }
  row.table("skipped", diagrams.skipped, times, padded(7), {" ", 20, Closing::every_line});
  row.each(diagrams.wells, wells, [&](std::array<double, 3>& well) {
    row.array("well values", well, long_real, ",");
    row.end_line();
  });
  if (row.more(Reach::statement, !diagrams.trailer.empty())) {
    row.table("trailer", diagrams.trailer, 1, {}, {});
  }
}

}  // namespace gwio::feflow
