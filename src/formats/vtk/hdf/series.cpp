#include "formats/vtk/hdf/series.hpp"

#include <algorithm>
#include <set>

namespace gwio::vtk::hdf {
namespace {

constexpr Id absent = -1;

// A slash would make a group, and a lone dot names the group itself.
std::string member_name(std::string name, std::set<std::string>& used) {
  std::replace(name.begin(), name.end(), '/', ':');
  while (name == "." || !used.insert(name).second) name += '_';
  return name;
}

}  // namespace

Series::Series(text::Output& out, const std::vector<Array>& shared) : file_(out) {
  for (const Array& array : shared) {
    Table table = table_of(array);
    const auto rows = static_cast<Id>(table.block_rows);
    if (array.name == "offsets" && array.section == Section::cells) {
      // These start with a 0 here.
      table.blocks = {file_.add_bytes(std::string(table.type.size, '\0'))};
      ++table.block_rows;
      file_.add_bytes(array.bytes());
      grid_.push_back({"Offsets", file_.add_table(table)});
      continue;
    }
    table.blocks = {file_.add_bytes(array.bytes())};
    if (array.section != Section::points && array.section != Section::cells) {
      columns_[array.section][array.name] = {.table = std::move(table), .is_shared = true};
      continue;
    }
    const bool is_points = array.section == Section::points;
    const bool is_types = array.name == "types";
    grid_.push_back({is_points  ? "Points"
                     : is_types ? "Types"
                                : "Connectivity",
                     file_.add_table(table)});
    grid_.push_back({is_points  ? "NumberOfPoints"
                     : is_types ? "NumberOfCells"
                                : "NumberOfConnectivityIds",
                     add_numbers({rows})});
  }
}

Table Series::table_of(const Array& array) {
  Table table{array.number_type(),
              array.bytes().size() / array.number_type().size / array.components, array.components};
  if (!array.unit.empty()) table.attributes.push_back({"unit", {}, array.unit});
  return table;
}

Address Series::add_numbers(const std::vector<Id>& numbers, unsigned columns) {
  const Array array(Section::field_data, "", std::span(numbers), columns);
  Table table = table_of(array);
  table.blocks = {file_.add_bytes(array.bytes())};
  return file_.add_table(table);
}

void Series::add_step(double time, const std::vector<Array>& arrays) {
  for (const Array& array : arrays) {
    // The steps have their times in a table of their own.
    if (array.section == Section::field_data) continue;
    Column& column = columns_[array.section][array.name];
    if (column.table.blocks.empty()) column.table = table_of(array);
    if (array.components != column.table.columns) {
      throw UnsupportedError(
          "the array " + array.name +
              " has other components in a later step, which a .vtkhdf file cannot hold",
          "write a .pvd");
    }
    if (column.table.blocks.empty() || column.last != array.bytes()) {
      column.table.blocks.push_back(file_.add_bytes(array.bytes()));
      column.last = array.bytes();
    }
    column.first_rows.resize(times_.size(), absent);
    column.first_rows.push_back(
        static_cast<Id>((column.table.blocks.size() - 1) * column.table.block_rows));
  }
  times_.push_back(time);
}

// A step that lacks an array gets a block of missing values.
void Series::fill_gaps(Column& column) {
  Table& table = column.table;
  column.first_rows.resize(times_.size(), column.is_shared ? 0 : absent);
  if (std::count(column.first_rows.begin(), column.first_rows.end(), absent) == 0) return;
  std::replace(column.first_rows.begin(), column.first_rows.end(), absent,
               static_cast<Id>(table.blocks.size() * table.block_rows));
  table.blocks.push_back(file_.add_bytes(
      Array(Section::field_data, "", std::vector(table.block_rows * table.columns, missing))
          .bytes()));
}

void Series::finish() {
  const std::size_t count = times_.size();
  const Array times(Section::field_data, "", times_);
  Table values = table_of(times);
  values.blocks = {file_.add_bytes(times.bytes())};
  std::vector<Member> steps{{"Values", file_.add_table(values)},
                            {"NumberOfParts", add_numbers(std::vector<Id>(count, 1))}};
  for (const char* name : {"PartOffsets", "PointOffsets", "CellOffsets", "ConnectivityIdOffsets"})
    steps.push_back({name, add_numbers(std::vector<Id>(count))});
  for (const auto& [section, group] : {std::pair{Section::point_data, "PointData"},
                                       {Section::cell_data, "CellData"},
                                       {Section::field_data, "FieldData"}}) {
    std::vector<Member> arrays;
    std::vector<Member> offsets;
    std::vector<Member> sizes;
    std::set<std::string> used;
    for (auto& [given, column] : columns_[section]) {
      fill_gaps(column);
      const std::string name = member_name(given, used);
      arrays.push_back({name, file_.add_table(column.table)});
      offsets.push_back({name, add_numbers(column.first_rows)});
      std::vector<Id> shapes;
      for (std::size_t i = 0; section == Section::field_data && i < count; ++i) {
        shapes.insert(shapes.end(),
                      {column.table.columns, static_cast<Id>(column.table.block_rows)});
      }
      if (!shapes.empty()) sizes.push_back({name, add_numbers(shapes, 2)});
    }
    grid_.push_back({group, file_.add_group(arrays)});
    steps.push_back({std::string(group) + "Offsets", file_.add_group(offsets)});
    if (section == Section::field_data) steps.push_back({"FieldDataSizes", file_.add_group(sizes)});
  }
  grid_.push_back({"Steps", file_.add_group(steps, {{"NSteps", {static_cast<Id>(count)}}})});
  file_.finish(file_.add_group(
      {{"VTKHDF",
        file_.add_group(grid_, {{"Version", {2, 0}}, {"Type", {}, "UnstructuredGrid"}})}}));
}

}  // namespace gwio::vtk::hdf
