#pragma once

#include "formats/vtk/hdf/file.hpp"

#include <map>

namespace gwio::vtk::hdf {

/// A VTKHDF file: one mesh, and each array once for as long as it does not change.
class Series {
 public:
  /// `shared` has the mesh, and the arrays that all steps have.
  Series(text::Output& out, const std::vector<Array>& shared);

  void add_step(double time, const std::vector<Array>& arrays);
  void finish();

 private:
  struct Column {
    Table table{};
    std::string last{};            ///< The latest block.
    std::vector<Id> first_rows{};  ///< For each step; -1 where the step lacks the array.
    bool is_shared = false;
  };

  static Table table_of(const Array& array);
  Address add_numbers(const std::vector<Id>& numbers, unsigned columns = 1);
  void fill_gaps(Column& column);

  File file_;
  std::vector<Member> grid_;
  std::map<Section, std::map<std::string, Column>> columns_;
  std::vector<double> times_;
};

}  // namespace gwio::vtk::hdf
