#include "formats/svg/drawing.hpp"

#include "text/strings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

namespace gwio::svg {
namespace {

constexpr double page_width = 960;
constexpr double margin = 24;
constexpr double map_top = 72;
constexpr Spot map_room{680, 620};
constexpr double legend_left = 732;
constexpr double least_height = 480;
constexpr double letter_width = 6.4;
constexpr double marker_size = 8;

int to_srgb(double linear) {
  const double light = std::clamp(linear, 0.0, 1.0);
  const double encoded =
      light <= 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
  return static_cast<int>(std::lround(255 * encoded));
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

void open_page(text::Output& out, double height, const std::string& title,
               const std::string& subtitle) {
  out << R"(<svg xmlns="http://www.w3.org/2000/svg" width=")" << page_width << "\" height=\""
      << height << "\" viewBox=\"0 0 " << page_width << ' ' << height
      << R"(" font-family="sans-serif" font-size="13" stroke-linejoin="round">)"
      << "\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n";
  put_label(out, {margin, 32}, title, R"( font-size="18" font-weight="bold")");
  put_label(out, {margin, 52}, subtitle, R"( fill="#555555")");
}

void put_label(text::Output& out, Spot at, const std::string& words, std::string_view attributes) {
  out << fmt::format(R"(<text x="{:.1f}" y="{:.1f}"{}>)", at[0], at[1], attributes)
      << text::escape_xml(words) << "</text>\n";
}

Page::Page(text::Output& out, std::span<const Spot> spots, const std::string& title,
           const std::string& subtitle, double exaggeration)
    : out_(out), exaggeration_(exaggeration), legend_top_(map_top + 10) {
  if (!(exaggeration > 0)) throw ModelError("the exaggeration must be above 0");
  for (std::size_t k = 0; k < 2; ++k) {
    const auto [least, most] = std::minmax_element(
        spots.begin(), spots.end(), [k](const Spot& a, const Spot& b) { return a[k] < b[k]; });
    least_[k] = (*least)[k];
    size_[k] = (*most)[k] - (*least)[k];
  }
  size_[1] *= exaggeration;
  scale_ = std::min(map_room[0] / size_[0], map_room[1] / size_[1]);
  const auto is_finite = [](const Spot& spot) { return std::isfinite(spot[0] + spot[1]); };
  if (!std::isfinite(scale_) || !(scale_ > 0) ||
      !std::all_of(spots.begin(), spots.end(), is_finite)) {
    throw ModelError("the model has no finite extent to draw");
  }
  height_ = std::ceil(std::max(least_height, map_top + size_[1] * scale_ + 64));
  taken_.resize(static_cast<std::size_t>(page_width * height_));
  open_page(out_, height_, title, subtitle);
}

Spot Page::on_page(Spot spot) const {
  return {margin + (spot[0] - least_[0]) * scale_,
          map_top + (size_[1] - (spot[1] - least_[1]) * exaggeration_) * scale_};
}

std::string Page::place(Spot spot) const {
  const Spot at = on_page(spot);
  return fmt::format("{:.2f} {:.2f}", at[0], at[1]);
}

double Page::cell_size(std::size_t count) const {
  return scale_ * std::sqrt(size_[0] * size_[1] / static_cast<double>(count));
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

bool Page::claim(Spot middle, Spot size) {
  const Spot from{middle[0] - size[0] / 2, middle[1] - size[1] / 2};
  if (!(from[0] >= 0 && from[1] >= map_top - 16 && from[0] + size[0] < legend_left &&
        from[1] + size[1] < height_))
    return false;
  for (const bool takes : {false, true}) {
    for (auto y = static_cast<std::size_t>(from[1]);
         y < static_cast<std::size_t>(from[1] + size[1]); ++y) {
      for (auto x = static_cast<std::size_t>(from[0]);
           x < static_cast<std::size_t>(from[0] + size[0]); ++x) {
        auto point = taken_[y * static_cast<std::size_t>(page_width) + x];
        if (point) return false;
        point = takes;
      }
    }
  }
  return true;
}

bool Page::try_label(Spot middle, const std::string& words) {
  if (!claim(middle, {letter_width * static_cast<double>(words.size()) + 8, 12})) return false;
  label(
      {middle[0], middle[1] + 4}, words,
      R"( font-size="11" text-anchor="middle" stroke="white" stroke-width="2.5" paint-order="stroke")");
  return true;
}

void Page::name_spot(Spot spot, const std::string& name) {
  const Spot at = on_page(spot);
  const double aside = letter_width * static_cast<double>(name.size()) / 2 + 9;
  for (const Spot offset : {Spot{aside, 0},
                            {-aside, 0},
                            {0, -12},
                            {0, 12},
                            {aside, -12},
                            {aside, 12},
                            {0, -22},
                            {0, 22}}) {
    if (try_label({at[0] + offset[0], at[1] + offset[1]}, name)) return;
  }
}

// A pale line beneath the dark one shows on every colour.
void Page::contour_lines(const std::vector<ops::Contour>& contours) {
  std::string path;
  for (const ops::Contour& contour : contours) {
    path += 'M';
    for (const Spot& spot : contour.spots) path.append(place(spot)).append(" ");
  }
  if (path.empty()) return;
  for (const char* stroke :
       {R"("white" stroke-opacity="0.55" stroke-width="2.4")", R"("black" stroke-width="0.9")"})
    out_ << R"(<path fill="none" stroke=)" << stroke << " d=\"" << path << "\"/>\n";
}

void Page::contour_labels(const std::vector<ops::Contour>& contours) {
  constexpr double shortest = 40;
  for (const ops::Contour& contour : contours) {
    std::vector<double> run{0};
    for (std::size_t i = 1; i < contour.spots.size(); ++i) {
      const Spot a = on_page(contour.spots[i - 1]);
      const Spot b = on_page(contour.spots[i]);
      run.push_back(run.back() + std::hypot(b[0] - a[0], b[1] - a[1]));
    }
    if (run.back() < shortest) continue;
    for (const double share : {0.5, 0.35, 0.65, 0.2, 0.8, 0.08, 0.92}) {
      const double wanted = share * run.back();
      const auto i =
          static_cast<std::size_t>(std::upper_bound(run.begin(), run.end(), wanted) - run.begin());
      const double along = (wanted - run[i - 1]) / (run[i] - run[i - 1]);
      const Spot at{std::lerp(contour.spots[i - 1][0], contour.spots[i][0], along),
                    std::lerp(contour.spots[i - 1][1], contour.spots[i][1], along)};
      if (try_label(on_page(at), text::rounded(contour.level, 10))) break;
    }
  }
}

void Page::markers(std::span<const Spot> spots, const std::string& name, bool thins) {
  // Shapes and colours both differ, for readers who cannot tell the colours apart.
  constexpr std::array shapes{"m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0z",
                              "m-3.2-3.2h6.4v6.4h-6.4z", "m0-4.6 4.4 7.6h-8.8z",
                              "m0-4.8 4.8 4.8-4.8 4.8-4.8-4.8z"};
  constexpr std::array colours{"#ffffff", "#56b4e9", "#e8442e", "#e69f00", "#cc79a7"};
  const std::string_view outline = shapes.at(marker_kinds_ % shapes.size());
  std::string marks;
  std::string leaders;
  std::set<Spot> drawn;  // The squares of the page that have this kind in them.
  for (const Spot& spot : spots) {
    const Spot own = on_page(spot);
    const Spot square{std::floor(own[0] / marker_size), std::floor(own[1] / marker_size)};
    if (!std::isfinite(own[0] + own[1])) continue;
    bool is_crowded = false;
    for (const double dx : {-1, 0, 1}) {
      for (const double dy : {-1, 0, 1})
        is_crowded |= thins && drawn.contains({square[0] + dx, square[1] + dy});
    }
    if (is_crowded) continue;
    drawn.insert(square);
    Spot at = own;
    // Eight places on each of three rings; in a greater throng it stays where it belongs.
    constexpr int places = 24;
    for (int tried = 0; tried <= places && !claim(at, {marker_size, marker_size}); ++tried) {
      const int ring = tried == places ? 0 : 1 + tried / 8;
      const double angle = (tried - 1) * std::numbers::pi / 4;
      at = {own[0] + 1.5 * marker_size * ring * std::cos(angle),
            own[1] + 1.5 * marker_size * ring * std::sin(angle)};
    }
    marks += fmt::format("M{:.2f} {:.2f}{}", at[0], at[1], outline);
    if (at != own)
      leaders += fmt::format("M{:.2f} {:.2f}L{:.2f} {:.2f}", own[0], own[1], at[0], at[1]);
  }
  if (!leaders.empty())
    out_ << R"(<path stroke="black" stroke-width="0.7" d=")" << leaders << "\"/>\n";
  out_ << "<path fill=\"" << colours.at(marker_kinds_ % colours.size())
       << R"(" stroke="black" stroke-width="0.8" d=")";
  out_ << marks;
  out_ << 'M' << legend_left + 9 << ' ' << legend_top_ - 4.5 << outline << "\"/>\n";
  label({legend_left + 26, legend_top_}, name);
  legend_top_ += 20;
  ++marker_kinds_;
}

void Page::finish() {
  const double metres = ops::round_length(map_room[0] / scale_ / 4);
  const double top = map_top + size_[1] * scale_ + 34;
  out_ << fmt::format(
              R"(<path d="M{} {:.1f}v6h{:.2f}v-6" fill="none" stroke="black" stroke-width="1.5"/>)",
              margin, top - 6, metres * scale_)
       << '\n';
  label({margin + metres * scale_ + 8, top},
        metres >= 1000 ? text::rounded(metres / 1000) + " km" : text::rounded(metres) + " m");
  if (exaggeration_ != 1) {
    label({margin + map_room[0], top}, "vertical exaggeration " + text::rounded(exaggeration_),
          R"( text-anchor="end")");
  }
  out_ << "</svg>\n";
}

}  // namespace gwio::svg
