#include "formats/svg/drawing.hpp"

#include "text/strings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace gwio::svg {
namespace {

constexpr double page_width = 960;
constexpr double margin = 24;
constexpr double map_top = 72;
constexpr Spot map_room{680, 620};
constexpr double legend_left = 732;
constexpr double least_height = 480;

int to_srgb(double linear) {
  const double light = std::clamp(linear, 0.0, 1.0);
  const double encoded =
      light <= 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
  return static_cast<int>(std::lround(255 * encoded));
}

// 1, 2 or 5 times a power of ten, and no more than `limit`.
double round_length(double limit) {
  const double power = std::pow(10, std::floor(std::log10(limit)));
  return power * (limit >= 5 * power ? 5 : limit >= 2 * power ? 2 : 1);
}

}  // namespace

ColourScale::ColourScale(std::span<const double> values) : least_(HUGE_VAL), most_(-HUGE_VAL) {
  for (const double value : values) {
    if (!std::isfinite(value)) continue;
    least_ = std::min(least_, value);
    most_ = std::max(most_, value);
  }
  logarithmic_ = least_ > 0 && most_ > 100 * least_ && most_ < 1e15 * least_;
}

std::size_t ColourScale::step_of(double value) const {
  if (!std::isfinite(value)) return steps;
  const double share = logarithmic_ ? std::log(value / least_) / std::log(most_ / least_)
                                    : (value - least_) / (most_ - least_);
  return std::isfinite(share)
             ? static_cast<std::size_t>(std::clamp(share * steps, 0.0, steps - 1.0))
             : steps / 2;
}

double ColourScale::value_at(double share) const {
  return logarithmic_ ? least_ * std::pow(most_ / least_, share)
                      : least_ + share * (most_ - least_);
}

// A spiral in the Oklab colour space, whose lightness and hue both change at a constant rate.
std::string ColourScale::colour(std::size_t step) {
  if (step >= steps) return "#dddddd";
  const double share = static_cast<double>(step) / (steps - 1);
  const double lightness = 0.33 + 0.59 * share;
  const double chroma = 0.092 + 0.3 * (share - 0.4) * (share - 0.4) * (share > 0.4 ? 0.7 : 0.6);
  const double hue = (305 - 203 * share) * std::numbers::pi / 180;
  const double a = chroma * std::cos(hue);
  const double b = chroma * std::sin(hue);
  const double l = std::pow(lightness + 0.39634 * a + 0.21580 * b, 3);
  const double m = std::pow(lightness - 0.10556 * a - 0.06385 * b, 3);
  const double s = std::pow(lightness - 0.08948 * a - 1.29149 * b, 3);
  return fmt::format("#{:02x}{:02x}{:02x}", to_srgb(4.07674 * l - 3.30771 * m + 0.23097 * s),
                     to_srgb(-1.26844 * l + 2.60976 * m - 0.34132 * s),
                     to_srgb(-0.00420 * l - 0.70342 * m + 1.70761 * s));
}

Page::Page(text::Output& out, std::span<const Spot> spots, const std::string& title,
           const std::string& subtitle)
    : out_(out), legend_top_(map_top + 10) {
  for (std::size_t k = 0; k < 2; ++k) {
    const auto [least, most] = std::minmax_element(
        spots.begin(), spots.end(), [k](const Spot& a, const Spot& b) { return a[k] < b[k]; });
    least_[k] = (*least)[k];
    size_[k] = (*most)[k] - (*least)[k];
  }
  scale_ = std::min(map_room[0] / size_[0], map_room[1] / size_[1]);
  const auto is_finite = [](const Spot& spot) { return std::isfinite(spot[0] + spot[1]); };
  if (!std::isfinite(scale_) || !(scale_ > 0) ||
      !std::all_of(spots.begin(), spots.end(), is_finite)) {
    throw ModelError("the model has no finite extent to draw");
  }
  height_ = std::ceil(std::max(least_height, map_top + size_[1] * scale_ + 64));
  out_ << R"(<svg xmlns="http://www.w3.org/2000/svg" width=")" << page_width << "\" height=\""
       << height_ << "\" viewBox=\"0 0 " << page_width << ' ' << height_
       << R"(" font-family="sans-serif" font-size="13" stroke-linejoin="round">)"
       << "\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n";
  label({margin, 32}, title, R"( font-size="18" font-weight="bold")");
  label({margin, 52}, subtitle, R"( fill="#555555")");
}

std::string Page::place(Spot spot) const {
  return fmt::format("{:.2f} {:.2f}", margin + (spot[0] - least_[0]) * scale_,
                     map_top + (size_[1] - (spot[1] - least_[1])) * scale_);
}

double Page::cell_size(std::size_t count) const {
  return scale_ * std::sqrt(size_[0] * size_[1] / static_cast<double>(count));
}

void Page::label(Spot at, const std::string& words, std::string_view attributes) {
  out_ << fmt::format(R"(<text x="{:.1f}" y="{:.1f}"{}>)", at[0], at[1], attributes)
       << text::escape_xml(words) << "</text>\n";
}

void Page::colour_legend(const ColourScale& scale, const std::string& name,
                         const std::string& unit) {
  if (scale.is_empty()) return;
  label({legend_left, legend_top_}, name, R"( font-weight="bold")");
  const std::string units = unit.empty() ? "unit not stated" : unit == "1" ? "no unit" : unit;
  label({legend_left, legend_top_ + 18}, units + (scale.is_logarithmic() ? ", logarithmic" : ""),
        R"( fill="#555555")");
  const double top = legend_top_ + 34;
  const std::size_t bands = scale.is_constant() ? 1 : ColourScale::steps;
  const double band = scale.is_constant() ? 18 : 3;
  const double length = band * static_cast<double>(bands);
  for (std::size_t i = 0; i < bands; ++i) {
    const std::size_t step = bands == 1 ? scale.step_of(scale.value_at(0)) : bands - 1 - i;
    out_ << "<rect x=\"" << legend_left << "\" y=\"" << top + band * static_cast<double>(i)
         << R"(" width="18" height=")" << band << "\" fill=\"" << ColourScale::colour(step)
         << "\" shape-rendering=\"crispEdges\"/>\n";
  }
  // As many digits as it takes to tell the ticks apart.
  const double size = std::max(std::abs(scale.value_at(0)), std::abs(scale.value_at(1)));
  const double ratio = bands == 1 ? 1000 : size / (scale.value_at(1) - scale.value_at(0));
  const int digits = 3 + static_cast<int>(std::lround(std::log10(std::fmax(ratio, 1))));
  for (int tick = 0; tick <= (bands == 1 ? 0 : 4); ++tick) {
    const double share = bands == 1 ? 0.5 : tick / 4.0;
    label({legend_left + 26, top + length * (1 - share) + 4.5},
          text::rounded(scale.value_at(share), digits));
  }
  legend_top_ = top + length + 34;
}

void Page::markers(std::span<const Spot> spots, const std::string& name) {
  // Shapes and colours both differ, for readers who cannot tell the colours apart.
  constexpr std::array shapes{"m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0z",
                              "m-3.2-3.2h6.4v6.4h-6.4z", "m0-4.6 4.4 7.6h-8.8z",
                              "m0-4.8 4.8 4.8-4.8 4.8-4.8-4.8z"};
  constexpr std::array colours{"#ffffff", "#56b4e9", "#e8442e", "#e69f00", "#cc79a7"};
  const std::string_view outline = shapes.at(marker_kinds_ % shapes.size());
  out_ << "<path fill=\"" << colours.at(marker_kinds_ % colours.size())
       << R"(" stroke="black" stroke-width="0.8" d=")";
  for (const Spot& spot : spots) out_ << 'M' << place(spot) << outline;
  out_ << 'M' << legend_left + 9 << ' ' << legend_top_ - 4.5 << outline << "\"/>\n";
  label({legend_left + 26, legend_top_}, name);
  legend_top_ += 20;
  ++marker_kinds_;
}

void Page::finish() {
  const double metres = round_length(map_room[0] / scale_ / 4);
  const double top = map_top + size_[1] * scale_ + 34;
  out_ << fmt::format(
              R"(<path d="M{} {:.1f}v6h{:.2f}v-6" fill="none" stroke="black" stroke-width="1.5"/>)",
              margin, top - 6, metres * scale_)
       << '\n';
  label({margin + metres * scale_ + 8, top},
        metres >= 1000 ? text::rounded(metres / 1000) + " km" : text::rounded(metres) + " m");
  out_ << "</svg>\n";
}

}  // namespace gwio::svg
