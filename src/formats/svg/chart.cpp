#include "formats/svg/chart.hpp"

#include "formats/svg/drawing.hpp"
#include "ops/tables/tables.hpp"
#include "text/strings.hpp"

#include <fmt/format.h>

#include <cmath>

namespace gwio::svg {
namespace {

constexpr Spot chart_corner{96, 76};
constexpr Spot chart_size{640, 400};

// A file's own curves have every computed time, and not only the saved steps.
std::vector<StoredCurve> recorded_curves(const Model& model, const std::string& quantity) {
  std::vector<StoredCurve> all;
  for (const auto& part : model.native.all()) {
    for (StoredCurve& curve : part->stored_curves(model)) {
      if (curve.quantity == quantity) all.push_back(std::move(curve));
    }
  }
  // Curves of several species share their names, and then the steps must tell them apart.
  for (const ObservationPoint& point : model.observation_points) {
    const auto is_own = [&](const StoredCurve& curve) { return curve.point == point.name; };
    if (std::count_if(all.begin(), all.end(), is_own) != 1) return {};
  }
  return all;
}

std::vector<StoredCurve> interpolated_curves(io::WriteJob& job, const std::string& field) {
  TableOptions options{.fields = {field}};
  options.run.on_warning = [&](const Diagnostic& warning) { job.monitor().warn(warning); };
  const Table table = make_table(job.model(), TableKind::observations, options);
  const auto& names = std::get<Column::Texts>(table.column("point").cells);
  const auto& times = std::get<Column::Reals>(table.column("time").cells);
  const std::size_t points = job.model().observation_points.size();
  const Column* first = &table.column("z") + 1;
  const std::span<const Column> columns(first, table.columns.data() + table.columns.size());
  std::vector<StoredCurve> curves;
  for (const Column& column : columns) {
    for (std::size_t p = 0; p < points; ++p) {
      StoredCurve& curve = curves.emplace_back(StoredCurve{
          names[p] + (columns.size() > 1 ? ", " + column.name : ""), field, column.unit});
      for (std::size_t row = p; row < names.size(); row += points) {
        curve.times.push_back(times[row]);
        curve.values.push_back(std::get<Column::Reals>(column.cells)[row]);
      }
    }
  }
  return curves;
}

// From one round value to another, around all that was added.
class Axis {
 public:
  Axis(const std::vector<StoredCurve>& curves, std::vector<double> StoredCurve::*member) {
    for (const StoredCurve& curve : curves) {
      for (const double value : curve.*member) {
        least_ = std::isfinite(value) ? std::min(least_, value) : least_;
        most_ = std::isfinite(value) ? std::max(most_, value) : most_;
      }
    }
    if (most_ - least_ <= 1e-9 * std::abs(most_)) {
      const double room = most_ == 0 ? 1 : std::abs(most_) / 100;
      least_ -= room;
      most_ += room;
    }
    step_ = ops::round_length((most_ - least_) / 4);
    if (!std::isnormal(step_)) throw ModelError("the observation points have no values to draw");
    least_ = std::floor(least_ / step_ + 1e-6) * step_;
    most_ = std::ceil(most_ / step_ - 1e-6) * step_;
  }

  double share(double value) const { return (value - least_) / (most_ - least_); }
  std::vector<double> ticks() const {
    std::vector<double> all;
    for (int i = 0; i <= std::lround((most_ - least_) / step_); ++i)
      all.push_back((std::round(least_ / step_) + i) * step_ + 0.0);
    return all;
  }

 private:
  double least_ = HUGE_VAL;
  double most_ = -HUGE_VAL;
  double step_ = 1;
};

void draw_curve(text::Output& out, const StoredCurve& curve, std::size_t number, const Axis& across,
                const Axis& up) {
  constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                               "#e69f00", "#56b4e9", "#000000"};
  constexpr std::array dashes{"none", "7 3", "2 3", "9 3 2 3"};
  constexpr std::size_t most_dots = 60;
  const char* colour = colours.at(number % colours.size());
  const Spot key{chart_corner[0] + chart_size[0] + 20,
                 chart_corner[1] + 8 + 20 * static_cast<double>(number)};
  std::string path;
  std::string dots;
  bool is_drawing = false;
  for (std::size_t i = 0; i < std::min(curve.times.size(), curve.values.size()); ++i) {
    const bool is_known = std::isfinite(curve.times[i] + curve.values[i]);
    const std::string at =
        fmt::format("{:.2f} {:.2f}", chart_corner[0] + chart_size[0] * across.share(curve.times[i]),
                    chart_corner[1] + chart_size[1] * (1 - up.share(curve.values[i])));
    if (is_known) path.append(is_drawing ? "L" : "M").append(at);
    if (is_known && curve.times.size() <= most_dots) dots.append("M").append(at).append("h0.01");
    is_drawing = is_known;
  }
  out << fmt::format(
             R"(<path fill="none" stroke="{}" stroke-width="1.8" stroke-dasharray="{}" d="{}M{} {}h26"/>)",
             colour, dashes.at(number / colours.size() % dashes.size()), path, key[0], key[1])
      << fmt::format(R"(<path stroke="{}" stroke-width="4.5" stroke-linecap="round" d="{}"/>)",
                     colour, dots)
      << '\n';
  put_label(out, {key[0] + 34, key[1] + 4.5}, curve.point);
  out.drain_if_full();
}

}  // namespace

void draw_chart(io::WriteJob& job, const std::string& title) {
  const Model& model = job.model();
  if (!model.results || model.results->size() == 0)
    throw ModelError("a chart needs results, and the model has none");
  std::string field = job.options().map_field;
  if (field.empty()) {
    const Step first = model.results->step(0);
    const Field* head = first.find(Quantity::hydraulic_head);
    field = head != nullptr ? head->name : first.fields.empty() ? "" : model.label(first.fields[0]);
  }
  std::vector<StoredCurve> curves =
      job.options().si ? std::vector<StoredCurve>() : recorded_curves(model, field);
  const bool is_recorded = !curves.empty();
  if (!is_recorded && model.observation_points.empty())
    throw ModelError("the model has no observation points to chart");
  if (!is_recorded) curves = interpolated_curves(job, field);
  const Axis across(curves, &StoredCurve::times);
  const Axis up(curves, &StoredCurve::values);
  text::Output& out = job.output();
  const Spot end{chart_corner[0] + chart_size[0], chart_corner[1] + chart_size[1]};
  open_page(out,
            std::max(end[1] + 64, chart_corner[1] + 20 * static_cast<double>(curves.size() + 1)),
            title,
            is_recorded ? "the curves that the file stores"
                        : "interpolated in " + text::counted(model.results->size(), "result step"));
  std::string grid;
  for (const double tick : across.ticks()) {
    const double x = chart_corner[0] + chart_size[0] * across.share(tick);
    grid += fmt::format("M{:.2f} {}V{}", x, chart_corner[1], end[1]);
    put_label(out, {x, end[1] + 20}, text::rounded(tick, 12), R"( text-anchor="middle")");
  }
  for (const double tick : up.ticks()) {
    const double y = end[1] - chart_size[1] * up.share(tick);
    grid += fmt::format("M{} {:.2f}H{}", chart_corner[0], y, end[0]);
    put_label(out, {chart_corner[0] - 8, y + 4.5}, text::rounded(tick, 12),
              R"( text-anchor="end")");
  }
  out << R"(<path stroke="#d8d8d8" d=")" << grid << "\"/>\n";
  put_label(out, {chart_corner[0] + chart_size[0] / 2, end[1] + 44},
            Column{"time", ops::unit_of_time(model)}.heading(), R"( text-anchor="middle")");
  put_label(out, {-chart_corner[1] - chart_size[1] / 2, 28},
            Column{field, curves[0].unit}.heading(),
            R"svg( text-anchor="middle" transform="rotate(-90)")svg");
  for (std::size_t c = 0; c < curves.size(); ++c) draw_curve(out, curves[c], c, across, up);
  out << "</svg>\n";
}

}  // namespace gwio::svg
