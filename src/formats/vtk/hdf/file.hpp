#pragma once

// The little of HDF5 that a VTKHDF file needs: groups, attributes, and tables of numbers.
// It is written in one pass, the values first and their description last.

#include "formats/vtk/arrays.hpp"

#include <string>
#include <vector>

namespace gwio::vtk::hdf {

/// A place in the file.
using Address = std::uint64_t;

struct Attribute {
  std::string name{};
  std::vector<Id> numbers{};  ///< One is a scalar. With none, the attribute is `text`.
  std::string text{};
};

struct Member {
  std::string name{};
  Address object = 0;
};

/// A dataset, made of blocks that each have the same number of rows.
struct Table {
  NumberType type{};
  std::uint64_t block_rows = 0;
  unsigned columns = 1;
  std::vector<Address> blocks{};
  std::vector<Attribute> attributes{};
};

class File {
 public:
  explicit File(text::Output& out);

  /// Each of these appends to the file, and returns where it did.
  Address add_bytes(std::string_view bytes);
  Address add_table(const Table& table);
  Address add_group(const std::vector<Member>& members,
                    const std::vector<Attribute>& attributes = {});

  void finish(Address root);

 private:
  Address add_index(const Table& table, std::uint64_t block_bytes);

  text::Output& out_;
  Address end_ = 0;
};

}  // namespace gwio::vtk::hdf
