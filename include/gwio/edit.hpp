#pragma once

// Changing a model's materials and conditions. All else in it stays as it is.
//
// `set` is a set's label or number, or empty for everywhere. Each function throws ModelError if
// the model is not valid or the change makes no sense, and then leaves the model as it was.

#include <gwio/model.hpp>

#include <functional>
#include <optional>
#include <string_view>

namespace gwio {

/// A value at a point in world coordinates.
using Formula = std::function<double(const Point&)>;

/// Compiles arithmetic in x, y and z, such as `10 + 0.002 * x` or `if(z < 5, 1e-4, 1e-6)`. Throws
/// ParseError. The result is for one thread at a time. It needs the target `gwio::gwio`.
GWIO_API Formula parse_formula(std::string_view text);

/// What an edit puts in: the series if there is one, else the formula, else the number.
struct EditValue {
  double number = missing;
  /// If it is empty, the values are in the unit that the field or such conditions already have.
  Unit unit{};
  Formula formula{};  ///< Sampled at nodes, and at the centroids of elements and sides.
  std::optional<TimeSeries> series{};
  TimeUnit series_time_unit = TimeUnit::day;
};

/// Gives a field new values. `name` is a field's name or label, or that of a quantity, for which a
/// field is then added; lines and faces get values in it only through their sets. A name without
/// a species changes the field of each species, and `conductivity` stands for `conductivity_x`,
/// `_y` and `_z` where the model has those.
GWIO_API void set_field(Model& model, std::string_view name, const EditValue& value,
                        std::string_view set, Report& report);

/// Multiplies a field, named in the same way, by a number or a formula.
GWIO_API void scale_field(Model& model, std::string_view name, const EditValue& factor,
                          std::string_view set = {});

/// Puts a condition on a set, in place of any other of that process and species there. One of the
/// same kind leaves it its constraints. `label` is like "flow well" or "mass dirichlet/nitrate".
/// Without a set, it goes where that kind holds now, or else on the whole outer boundary.
/// A line or surface of a bare mesh becomes a boundary, as by `mark_boundary`.
GWIO_API void set_condition(Model& model, std::string_view label, const EditValue& value,
                            std::string_view set, Report& report);

/// Multiplies the values of such conditions. One that follows a series gets a scaled copy of it.
GWIO_API void scale_condition(Model& model, std::string_view label, const EditValue& factor,
                              std::string_view set = {});

/// Removes such conditions. A label of a process alone, such as "flow", means all of its kinds.
GWIO_API void remove_condition(Model& model, std::string_view label, std::string_view set = {});

/// Says that a set of points, lines or surfaces is no fracture, and only names a place in the mesh.
/// FEFLOW then gets it as a set of nodes, edges or faces.
GWIO_API void mark_boundary(Model& model, std::string_view set);

/// The materials, conditions, sets and settings of `old` on the mesh of `meshed`, which is of the
/// same site. A 2D mesh gets the slices of a layered model. Results are left out, and whatever
/// finds no place is reported. Throws ModelError if the two meshes do not cover each other.
GWIO_API Model move_to_mesh(const Model& old, const Model& meshed, Report& report);

}  // namespace gwio
