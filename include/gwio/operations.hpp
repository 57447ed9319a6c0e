#pragma once

// Operations on whole models. Each adds to a report what it drops or approximates.
// `write` applies those that its target needs by itself.

#include <gwio/model.hpp>

#include <span>
#include <string>
#include <vector>

namespace gwio {

/// Lines, triangles and tetrahedra on the elements' corners. The split is conforming, and sets,
/// fields, conditions and results follow.
GWIO_API Model split_into_simplices(const Model& model, Report& report);

/// The same model in kilograms, metres and the given unit of time, with every unit stated.
/// A user's field in a unit that gwio does not know stays as it is.
/// Throws ModelError for any other unit that does not convert.
GWIO_API Model in_standard_units(Model model, TimeUnit time = TimeUnit::second);

/// The model as a cell-centred program takes it: simplices, SI units, no origin, parameters and
/// initial values on elements, conditions on sides, wells as sources, time series as levels.
GWIO_API Model to_cell_form(const Model& model, Report& report);

/// Removes the elements that are not computed on. A set of those that only mark sides becomes a
/// set of these sides.
GWIO_API void remove_markers(Model& model, Report& report);

/// Restates the transport problem as FEFLOW and FTRANS pose it: the solid starts in equilibrium,
/// all phases decay alike, sinks take solute along, and no source depends on the concentration.
/// That is exact for linear sorption, and the report names what is not.
GWIO_API void simplify_solutes(Model& model, Report& report);

/// Elements to keep. An empty list excludes nothing.
struct ElementFilter {
  std::vector<unsigned> dimensions{};
  std::vector<std::string> sets{};  ///< Labels or numbers of sets of elements.
};

/// The chosen elements, their nodes and the data on both. Ids are kept.
GWIO_API Model extract(const Model& model, const ElementFilter& filter, Report& report);

/// Adds the fields and results of `data`, matching nodes and elements by id. `data` needs no mesh.
/// Where the model has the field already, the items that `data` leaves out keep their values, and
/// values without a unit have the field's. Throws ModelError for an id that the model lacks.
GWIO_API void merge_data(Model& model, const Model& data, Report& report);

/// Keeps the result steps at these positions, from 0.
GWIO_API void keep_steps(Model& model, std::vector<std::size_t> positions);

/// Keeps the fields with these names or labels, in the model and in its steps.
GWIO_API void keep_fields(Model& model, const std::vector<std::string>& names);

}  // namespace gwio
