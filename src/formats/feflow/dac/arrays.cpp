#include "formats/feflow/dac/arrays.hpp"

#include "formats/feflow/schema/materials.hpp"

namespace gwio::feflow {
namespace {

void add_unknowns(std::vector<StepArray>& arrays, const Statements& all, Process process,
                  bool rates) {
  const Header& header = all.header;
  const Unknown& unknown = unknown_of(process);
  for (Index copy = 0; copy < header.copies(process); ++copy) {
    Field field = Field::of(unknown.result, Location::nodes, Unit(std::string(unknown.unit)), 0);
    if (rates)
      field = {std::string(unknown.rate_name), Quantity::native, Location::nodes,
               Unit(std::string(unknown.rate_unit))};
    field.species = species_of(process, copy);
    field.unit = species_unit(field.unit, all.settings, field.species);
    arrays.push_back({std::move(field), 0, 0, header.nodes, !rates, rates});
  }
}

void add_moving_slices(std::vector<StepArray>& arrays, const Statements& all) {
  const Header& header = all.header;
  const std::vector<SliceStatus>& status = all.settings.slice_status;
  if (!header.layered() || !header.unconfined || status.empty() ||
      status.front() != SliceStatus::free)
    return;
  for (Index slice = 0; slice <= header.layers && slice < status.size(); ++slice) {
    if (status[slice] != SliceStatus::dependent && status[slice] != SliceStatus::free) continue;
    arrays.push_back({{"elevation", Quantity::native, Location::nodes, Unit("m")},
                      0,
                      slice * header.nodes_per_slice(),
                      header.nodes_per_slice(),
                      true});
  }
}

}  // namespace

std::vector<StepArray> expected_arrays(const Statements& all) {
  const Header& header = all.header;
  std::vector<StepArray> arrays;
  add_unknowns(arrays, all, Process::flow, false);
  const Field velocity = Field::of(Quantity::darcy_velocity, Location::nodes,
                                   Unit(header.confined_plane() ? "m2/d" : "m/d"), 0);
  for (unsigned axis = 0; axis < header.dimension; ++axis)
    arrays.push_back({velocity, axis, 0, header.nodes});
  add_unknowns(arrays, all, Process::mass, false);
  add_unknowns(arrays, all, Process::heat, false);
  add_moving_slices(arrays, all);
  if (header.time_mode == TimeMode::steady) return arrays;
  // The first transport comes before the flow, and the second after it.
  const bool has_mass = header.has(Process::mass);
  add_unknowns(arrays, all, has_mass ? Process::mass : Process::heat, true);
  if (header.time_mode == TimeMode::transient || header.problem == ProblemClass::flow)
    add_unknowns(arrays, all, Process::flow, true);
  if (has_mass) add_unknowns(arrays, all, Process::heat, true);
  return arrays;
}

std::vector<StepArray> known_arrays(const Statements& all, const std::vector<Index>& lengths) {
  std::vector<StepArray> arrays = expected_arrays(all);
  const auto fit = [&] {
    return arrays.size() <= lengths.size() &&
           std::equal(arrays.begin(), arrays.end(), lengths.begin(),
                      [](const StepArray& array, Index length) { return array.length == length; });
  };
  if (fit() && arrays.size() == lengths.size()) return arrays;
  std::erase_if(arrays, [](const StepArray& array) { return array.is_rate; });
  if (!fit()) arrays.clear();
  return arrays;
}

std::vector<StepArray> found_arrays(const Statements& all, const std::vector<Index>& lengths,
                                    const text::Source& source, const char* at) {
  std::vector<StepArray> arrays = known_arrays(all, lengths);
  const std::size_t expected = expected_arrays(all).size();
  if (arrays.size() == expected && expected == lengths.size()) return arrays;
  std::string message =
      text::concat("the problem class calls for ", text::counted(expected, "array"),
                   " in a step, and the file has ", lengths.size());
  if (expected == lengths.size()) message += " of other lengths";
  if (arrays.size() < lengths.size())
    message +=
        "; from " + text::quoted(neutral_name(arrays.size())) + " on, their meaning is not known";
  source.warn(at, std::move(message));
  while (arrays.size() < lengths.size()) {
    arrays.push_back({{neutral_name(arrays.size()), Quantity::native, Location::nodes},
                      0,
                      0,
                      lengths[arrays.size()]});
  }
  return arrays;
}

std::string neutral_name(std::size_t position) { return text::concat("array_", position + 1); }

std::vector<bool> arrays_named(const std::vector<StepArray>& arrays,
                               const std::vector<std::string>& names) {
  std::vector<bool> named;
  for (std::size_t a = 0; a < arrays.size(); ++a) {
    if (std::find(names.begin(), names.end(), arrays[a].field.name) == names.end()) continue;
    named.resize(a);
    named.push_back(true);
  }
  return named;
}

void add_array(Step& step, const StepArray& array, std::vector<double> values, std::size_t nodes) {
  const bool is_new = step.fields.empty() || step.fields.back().name != array.field.name ||
                      step.fields.back().species != array.field.species;
  Field& field = is_new ? step.fields.emplace_back(array.field) : step.fields.back();
  if (field.components == 1 && values.size() == nodes) {
    field.data = std::move(values);
    return;
  }
  if (is_new) {
    text::resize_large(field.data, nodes * field.components, missing);
    // A velocity in a plane has no third array.
    for (std::size_t n = 0; field.components == 3 && n < values.size(); ++n)
      field.data[3 * n + 2] = 0;
  }
  for (std::size_t i = 0; i < values.size(); ++i)
    field.data[(array.first_node + i) * field.components + array.component] = values[i];
}

}  // namespace gwio::feflow
