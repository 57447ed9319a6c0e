#pragma once

// The page of a map: its frame, colours, legend and scale bar.

#include "ops/mesh/contours.hpp"
#include "text/output.hpp"

#include <gwio/mesh.hpp>

namespace gwio::svg {

using ops::Spot;

/// Starts a white page with its headings.
void open_page(text::Output& out, double height, const std::string& title,
               const std::string& subtitle);
void put_label(text::Output& out, Spot at, const std::string& words,
               std::string_view attributes = "");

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
  /// Fits the spots, which are in metres, into the page, stretched upward by `exaggeration`.
  Page(text::Output& out, std::span<const Spot> spots, const std::string& title,
       const std::string& subtitle, double exaggeration = 1);

  /// "x y" on the page.
  std::string place(Spot spot) const;
  /// The mean length on the page of one of `count` cells.
  double cell_size(std::size_t count) const;

  void colour_legend(const ColourScale& scale, const std::string& name, const std::string& unit);
  /// Draws one kind of marker at the spots, and names it in the legend. A marker whose place is
  /// taken moves aside, on a line. With `thins`, one that is next to another of its kind is left
  /// out.
  void markers(std::span<const Spot> spots, const std::string& name, bool thins = false);
  void contour_lines(const std::vector<ops::Contour>& contours);
  /// These two write only where there is room, so they come after the markers.
  void name_spot(Spot spot, const std::string& name);
  void contour_labels(const std::vector<ops::Contour>& contours);
  void finish();

 private:
  Spot on_page(Spot spot) const;
  /// Takes a rectangle of the page, by its middle and its size, if all of it is free.
  bool claim(Spot middle, Spot size);
  bool try_label(Spot middle, const std::string& words);
  void label(Spot at, const std::string& words, std::string_view attributes = "") {
    put_label(out_, at, words, attributes);
  }

  text::Output& out_;
  Spot least_{};
  Spot size_{};
  double exaggeration_;
  double scale_ = 1;
  double height_ = 0;
  double legend_top_ = 0;
  std::size_t marker_kinds_ = 0;
  std::vector<bool> taken_;  // For each point of the page, row by row.
};

}  // namespace gwio::svg
