#pragma once

// What the formats share that hold a mesh and arrays, and no problem: .msh, .vtu and .pvd.

#include "io/write_job.hpp"

#include <map>
#include <tuple>

namespace gwio::io {

/// Converts to SI if that was asked for, and reports what no such format has a place for.
const Model& prepare_for_viewing(WriteJob& job);

/// A step that has been validated, and that states the units which rest on the unit of time.
Step step_for_viewing(const Model& model, std::size_t index);

/// Whether the field has the six components xx, yy, zz, xy, xz and yz.
bool is_symmetric_tensor(const Field& field);

/// A native part that knows something of each element that a viewer should show.
class ElementTags {
 public:
  struct Tags {
    std::vector<Id> entities{};
    std::vector<Id> partitions{};  ///< The owner's number. Empty without partitions.
    std::vector<std::uint8_t>
        ghosts{};  ///< 1 for a copy of another partition's. Empty without any.
  };

  virtual ~ElementTags() = default;
  /// All empty if the mesh is no longer the one that was read.
  virtual Tags element_tags(const Mesh& mesh) const = 0;
};

/// A field as such formats can hold it: one on sides becomes its mean over each element.
class Viewable {
 public:
  Viewable(const Model& model, const Field& field, Report& report);

  const Field& operator*() const { return moved_ ? *moved_ : *field_; }
  const Field* operator->() const { return &**this; }

 private:
  const Field* field_;
  std::optional<Field> moved_;
};

/// The conditions' values at a time, as one field for each kind. Marks and reports them.
std::vector<Field> condition_fields(WriteJob& job, double time);

void report_step_conditions(WriteJob& job, const Step& step);

/// Keeps apart the names of arrays that a reader would take for one, and keeps them plain text.
class UniqueNames {
 public:
  explicit UniqueNames(Report& report) : report_(report) {}

  std::string make(const std::string& name, Location on, unsigned components = 1);

 private:
  Report& report_;
  std::map<std::tuple<std::string, Location, unsigned>, unsigned> uses_;
};

}  // namespace gwio::io
