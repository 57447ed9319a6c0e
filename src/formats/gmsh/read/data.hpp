#pragma once

#include "formats/gmsh/read/reader.hpp"
#include "model/levels.hpp"

#include <set>
#include <tuple>

namespace gwio::gmsh {

/// Gathers the data sections of one name into one field with a level for each time step.
class DataReader {
 public:
  explicit DataReader(Reader& file) : file_(file) {}

  /// Throws ParseError before it has changed any field.
  /// False if the values belong to an interpolation scheme, not to the elements' nodes.
  bool read_section(Location on);
  void finish();
  /// Of the fields with times, after `finish`.
  const StepNumbers& step_numbers() const { return step_numbers_; }

 private:
  struct Header {
    std::vector<std::string> strings;
    double time = 0;
    Id step = 0;
    unsigned components = 1;
    std::size_t rows = 0;
    Id partition = 0;
  };
  struct Rows {
    std::vector<Id> ids;
    std::vector<Index> sizes;  ///< Nodes in each row; on element nodes only.
    std::vector<double> values;

    void clear();
  };
  struct Level {
    double time = 0;
    Id step = 0;
    std::set<Id> partitions{};
    std::vector<double> values{};
  };
  struct Series {
    std::string name;
    Field field;
    DataTags tags;
    std::unordered_map<Id, std::size_t> first_item;  ///< Without a mesh: where each id starts.
    std::vector<Level> levels;
    std::map<std::pair<double, Id>, std::size_t> latest;  ///< The level of each time and step.
  };

  Header read_header();
  Rows read_rows(const Header& header, Location on);
  Series& series_for(const Header& header, Location on);
  std::optional<std::vector<std::size_t>> find_items(const Rows& rows, Location on, const char* at);
  static std::optional<std::vector<std::size_t>> add_items(const Rows& rows, Series& series);

  void join_levels(Series& series);

  Reader& file_;
  StepNumbers step_numbers_;
  std::vector<Series> series_;
  std::map<std::tuple<std::string, Location, unsigned>, std::size_t> by_name_;
};

}  // namespace gwio::gmsh
