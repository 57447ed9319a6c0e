#pragma once

#include "io/write_job.hpp"

#include <gwio/geometry.hpp>

#include <deque>
#include <limits>
#include <utility>

namespace gwio::flow123d {

/// The shapes of a deck, from the oldest on. The first two differ only in their control file.
enum class Generation { ini, con_with_old_files, con_1_7, con_1_8, yaml };

/// A control file that is kept needs its regions as they were read, whatever a new one would avoid.
enum class Naming { settled, as_read };

/// What an .ini file could not spell in the name of a file.
inline constexpr std::string_view forbidden_in_names = "#=\"";

inline constexpr const char* steady_data_reason =
    "this version of Flow123d takes the values at the start for the whole run";

/// A value, or several, for each element. Empty if the model has none.
using Column = std::vector<double>;

/// The number of a region that is to get a new one.
inline constexpr Id no_number = std::numeric_limits<Id>::min();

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
  Cells(io::WriteJob& write_job, Generation target, Naming naming = Naming::settled);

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

  /// Keeps the elements for as long as a region may borrow them.
  std::span<const Index> own(std::vector<Index> elements) {
    return own_elements_.emplace_back(std::move(elements));
  }
  /// Gives each region a name and a number of its own, and its elements their tags.
  void settle_names_and_numbers();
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
  /// Marks the fields of a species' sorption as carried, with their values at the start.
  void take_sorption(std::optional<Index> species);
  /// Marks each form of conductivity as carried. Returns those that the model has.
  std::vector<Quantity> take_conductivities();

  /// Reports a decay that has none because its rate is negative.
  bool has_half_life(const Decay& decay);

  /// The end, the step and the step of saving, with reported defaults where there are none.
  double end_time();
  double time_step();
  double save_step();

  const Topology& topology();
  void report(Effect effect, std::string subject, std::string reason, Topic topic = Topic::physics);
  /// Reports the settings that this kind of deck cannot carry.
  void report_physics(bool has_soil = false);
  /// For a program that assembles the flow once.
  void report_later_flow();
  std::string write_mesh();

 private:
  void choose_regions();
  void add_region(const Set* set, std::span<const Index> elements, bool is_boundary);
  Column stored(Quantity quantity, std::optional<Index> species, std::optional<double> time);
  Column storativity(std::optional<double> time);
  Column sorption(Quantity wanted, std::optional<Index> species);
  Column water_sources(std::optional<Index> species, std::optional<double> time);
  Column substance_source(std::optional<Index> species, std::optional<double> time);

  std::deque<std::vector<Index>> own_elements_;  // Of the regions that are not just a set.
  std::vector<double> times_;
  std::optional<Topology> topology_;
  Id largest_number_ = 0;
};

}  // namespace gwio::flow123d
