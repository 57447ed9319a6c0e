#pragma once

// The page of a map: its frame, colours, legend and scale bar.

#include "text/output.hpp"

#include <gwio/mesh.hpp>

namespace gwio::svg {

using Spot = std::array<double, 2>;

/// Maps values to equal steps of a scale that is even in lightness, from dark violet to yellow.
class ColourScale {
 public:
  static constexpr std::size_t steps = 64;

  /// Logarithmic if all values are positive and span more than two orders of magnitude.
  explicit ColourScale(std::span<const double> values);

  bool is_empty() const { return least_ > most_; }
  bool is_constant() const { return least_ == most_; }
  bool is_logarithmic() const { return logarithmic_; }
  /// `steps` for a missing value.
  std::size_t step_of(double value) const;
  double value_at(double share) const;
  static std::string colour(std::size_t step);

 private:
  double least_;
  double most_;
  bool logarithmic_ = false;
};

class Page {
 public:
  /// Fits the spots, which are in metres, into the page.
  Page(text::Output& out, std::span<const Spot> spots, const std::string& title,
       const std::string& subtitle);

  /// "x y" on the page.
  std::string place(Spot spot) const;
  /// The mean length on the page of one of `count` cells.
  double cell_size(std::size_t count) const;

  void colour_legend(const ColourScale& scale, const std::string& name, const std::string& unit);
  /// Draws one kind of marker at the spots, and names it in the legend.
  void markers(std::span<const Spot> spots, const std::string& name);
  void finish();

 private:
  void label(Spot at, const std::string& words, std::string_view attributes = "");

  text::Output& out_;
  Spot least_{};
  Spot size_{};
  double scale_ = 1;
  double height_ = 0;
  double legend_top_ = 0;
  std::size_t marker_kinds_ = 0;
};

}  // namespace gwio::svg
