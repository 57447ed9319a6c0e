#pragma once

#include "io/write_job.hpp"

#include <gwio/geometry.hpp>

#include <deque>
#include <utility>

namespace gwio::flow123d {

/// The three shapes of a deck, and the two kinds of control file for the oldest.
enum class Generation { ini, con_with_old_files, con_1_7, con_1_8 };

/// What an .ini file could not spell in the name of a file.
inline constexpr std::string_view forbidden_in_names = "#=\"";

/// A value, or several, for each element. Empty if the model has none.
using Column = std::vector<double>;

/// A region or a boundary. It borrows its elements.
struct Region {
  std::string name{};
  Id number = 0;
  bool is_boundary = false;
  std::span<const Index> elements{};

  std::string label() const { return name.empty() ? text::concat("region_", number) : name; }
};

/// A model as a deck needs it. What is taken from it is marked as carried.
class Cells {
 public:
  Cells(io::WriteJob& write_job, Generation target);

  io::WriteJob& job;
  const Model& model;
  const Generation generation;
  std::vector<bool> computed;
  /// What the mesh file will have: each of one dimension, with its own number and name.
  std::vector<Region> regions;
  /// Each element's region number, or material where a region is split; -1 if it is left out.
  std::vector<int> tags;

  bool has_old_files() const { return generation < Generation::con_1_7; }
  bool has_transport() const { return model.physics.mass; }
  Index species_count() const;
  /// Unique, and without the forbidden characters.
  std::vector<std::string> species_names(std::string_view forbidden);

  /// A number that no region has, nor any below `least`.
  Id fresh_number(Id least = 1);

  /// A quantity in the deck's units and with the deck's meaning, made from others where need be.
  /// Without a time, it is taken at the start, and a change in time is reported.
  Column column(Quantity quantity, std::optional<Index> species = {},
                std::optional<double> time = {});
  /// The start, and the times at which the columns taken since the last call change.
  std::vector<double> take_times();
  /// Gives computed elements without a value the fallback, and reports that.
  void fill(Column& values, Quantity quantity, double fallback);
  /// Marks each form of conductivity as carried. Returns those that the model has.
  std::vector<Quantity> take_conductivities();

  /// The end, the step and the step of saving, with reported defaults where there are none.
  double end_time();
  double time_step();
  double save_step();

  const Topology& topology();
  void report(Effect effect, std::string subject, std::string reason, Topic topic = Topic::physics);
  /// Reports the settings that no deck can carry.
  void report_physics();
  std::string write_mesh();

 private:
  void choose_regions();
  void add_region(const Set* set, std::span<const Index> elements, bool is_boundary);
  void settle_names_and_numbers();
  Column stored(Quantity quantity, std::optional<Index> species, std::optional<double> time);
  Column storativity(std::optional<double> time);
  Column sorption(Quantity wanted, std::optional<Index> species, std::optional<double> time);
  Column substance_source(std::optional<Index> species, std::optional<double> time);

  std::deque<std::vector<Index>> own_elements_;  // Of the regions that are not just a set.
  std::vector<double> times_;
  std::optional<Topology> topology_;
  Id largest_number_ = 0;
};

}  // namespace gwio::flow123d
