#pragma once

// One function for each kind of record. Each is called after the record's tag, and adds to the
// assembly only when it has read all that it needs.

#include "formats/feflow/read/assembly.hpp"
#include "formats/feflow/read/binary/record.hpp"

namespace gwio::feflow {

/// Reads all that follows the marker's line, and finishes the assembly.
void read_binary(text::Scanner file, Assembly& assembly, bool has_results);

namespace records {

void elements(Record& record, Assembly& assembly);
void varied_elements(Record& record, Assembly& assembly);
void plan(Record& record, Assembly& assembly);
void elevations(Record& record, Assembly& assembly);
void points(Record& record, Assembly& assembly);

void conditions(Record& record, Assembly& assembly, Process process, Index copy);
void initial_values(Record& record, Assembly& assembly, Process process, Index copy);
void materials(Record& record, Assembly& assembly, Process process, Index copy);
void distributions(Record& record, Assembly& assembly, Location on);
void set(Record& record, Assembly& assembly);
void features(Record& record, Assembly& assembly);

void scale(Record& record, Assembly& assembly);
void corner(Record& record, Assembly& assembly);
void initial_time(Record& record, Assembly& assembly);
void steps(Record& record, Assembly& assembly);
void stages(Record& record, Assembly& assembly);
void series(Record& record, Assembly& assembly, bool has_full_names);
void observations(Record& record, Assembly& assembly);
void species(Record& record, Assembly& assembly);
void gravity(Record& record, Assembly& assembly);
void physics(Record& record, Assembly& assembly);
void refinement(Record& record, Assembly& assembly);
void symmetric_solver(Record& record, Assembly& assembly);
void nonsymmetric_solver(Record& record, Assembly& assembly);
void options(Record& record, Assembly& assembly);

void supermesh(Record& record, Assembly& assembly);
void old_supermesh(Record& record, Assembly& assembly);
void xml_block(Record& record, Assembly& assembly, Keyword keyword);
void expressions(Record& record, Assembly& assembly);
void plugin(Record& record, Assembly& assembly, Keyword keyword);

}  // namespace records

/// The directory of a .dac's steps, whose first page comes before the model.
class StepDirectory {
 public:
  explicit StepDirectory(text::Scanner& file);

  /// `file` is after the model, and the assembly finished.
  void read_results(text::Scanner file, Assembly& assembly);

  struct Entry {
    std::uint64_t offset = 0;
    Id number = 0;
    double time = 0;
  };

 private:
  void read_page(text::Scanner& file);

  std::size_t count_ = 0;
  std::vector<Entry> entries_;
  std::uint64_t next_page_ = 0;
};

}  // namespace gwio::feflow
