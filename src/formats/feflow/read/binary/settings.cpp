#include "formats/feflow/read/binary/records.hpp"

namespace gwio::feflow::records {
namespace {

// Times are stored twice, first as floats.
std::vector<double> read_times(Record& record, std::size_t count) {
  record.take(count * sizeof(float));
  record.expect("a number of times", static_cast<std::int64_t>(count));
  return record.values<double>(count);
}

template <std::size_t size>
std::array<int, size> read_small_array(Record& record) {
  record.expect("a number of values", size);
  const std::vector<double> values = record.runs<std::int32_t>(size);
  std::array<int, size> numbers{};
  std::transform(values.begin(), values.end(), numbers.begin(),
                 [](double value) { return static_cast<int>(value); });
  return numbers;
}

void read_iteration_limits(Record& record, SolverOptions& solver) {
  solver.most_iterations = read_small_array<5>(record);
  record.require(
      *std::min_element(solver.most_iterations.begin(), solver.most_iterations.end()) >= 0,
      "expected numbers of iterations");
  solver.termination = record.next<double>();
}

bool is_all_zero(std::string_view bytes) {
  return bytes.find_first_not_of('\0') == std::string_view::npos;
}

// The binary form does not tell these from numbers, but the ASCII form does.
bool is_switch(std::string_view key) {
  constexpr auto switches = std::to_array<std::string_view>(
      {"SkipMeshFill", "SkipMeshDraw", "BackingStore", "OpaqueFringeMode", "LegendViewMode",
       "RecordCPU", "HideVelocity", "ShowOverview", "ShowMeshWindow", "SpatialIndexing",
       "UseUnsmoothVelocityField", "UseAsComputationalSteps", "UseAsOutputSteps",
       "IncludeStorageBudget", "ReverseTimeWeightingMethod"});
  return std::find(switches.begin(), switches.end(), key) != switches.end();
}

}  // namespace

void scale(Record& record, Assembly& assembly) {
  Scale found{record.next<float>(),
              record.next<float>(),
              record.next<float>(),
              record.next<double>(),
              {record.next<float>(), record.next<float>()}};
  // The corner's record has the shift with all its digits.
  if (assembly.all.corner) found.shift = assembly.all.settings.scale->shift;
  assembly.all.settings.scale = found;
}

void corner(Record& record, Assembly& assembly) {
  const std::vector<double> values = record.values<double>(5);
  std::optional<Scale>& known = assembly.all.settings.scale;
  assembly.all.corner = {values[0], values[1]};
  if (!known) known = Scale{};
  known->shift = {values[2], values[3]};
  known->exaggeration = values[4];
}

void initial_time(Record& record, Assembly& assembly) {
  record.next<float>();
  assembly.all.initial_time = record.next<double>();
}

void steps(Record& record, Assembly& assembly) {
  const Header& header = assembly.header();
  const std::size_t count = record.count("a number of times", 12);
  record.require(
      count >= 3 && static_cast<Id>(count) ==
                        (header.stepping == Stepping::listed ? header.step_count + 2 : 3),
      "the number of values does not fit the kind of time stepping in DIMENS");
  assembly.all.steps = read_times(record, count);
}

void stages(Record& record, Assembly& assembly) {
  const std::size_t count = record.count("a number of times", 12);
  const bool saved = record.integer("a flag", 0, 1) != 0;
  assembly.all.stages = Stages{saved, read_times(record, count)};
}

void series(Record& record, Assembly& assembly, bool has_full_names) {
  constexpr std::size_t name_length = 13;
  constexpr std::size_t option_words = 6;
  std::vector<SeriesRow> rows(record.count("a number of time series", 88));
  for (SeriesRow& row : rows) {
    row.id = record.integer("the id of a time series", 0, std::numeric_limits<int>::max());
    row.points.resize(record.count("a number of points", 16));
    row.type = record.integer("a kind of interpolation", SeriesRow::linear, SeriesRow::akima_cubic);
    for (std::size_t axis = 0; axis < 2; ++axis) {
      for (std::array<double, 2>& point : row.points) point[axis] = record.next<double>();
    }
  }
  for (SeriesRow& row : rows) row.name = record.wide_text(name_length);
  // Of the words that follow, each series has five, and the first is its type as POWER numbers it.
  // That fits the one real file that has any set, so no other pattern is trusted.
  constexpr std::size_t words_each = 5;
  bool is_plain = true;
  for (std::size_t i = 0; i < option_words * rows.size(); ++i) {
    const int word = record.next<std::int32_t>();
    const bool is_type = i % words_each == 0 && i / words_each < rows.size();
    if (is_type && word == SeriesRow::steps) {
      rows[i / words_each].type = word;
    } else if (word != 0) {
      is_plain = false;
    }
  }
  if (has_full_names) record.integer();
  for (SeriesRow& row : rows) {
    if (has_full_names) row.name = record.string();
    if (!is_plain) row.type = SeriesRow::unknown;
  }
  assembly.all.series = std::move(rows);
  if (is_plain) return;
  assembly.skip(
      record.place(), Topic::physics, "the interpolation of the time series",
      "some are stepped, smoothed or cyclic, and the binary layout that says which is not known");
}

void observations(Record& record, Assembly& assembly) {
  std::vector<ObservationRow> rows(record.count("a number of observation points", 64));
  for (ObservationRow& row : rows) {
    // Where a free point has its height is not known.
    row = {record.integer("a type of point", ObservationRow::at_node, ObservationRow::in_element),
           record.integer(),
           record.integer(),
           record.integer(),
           record.next<double>(),
           record.next<double>()};
  }
  for (ObservationRow& row : rows) {
    const auto colour = [&] { return static_cast<int>(record.next<std::uint32_t>() & 0xFFFFFFU); };
    const auto small = [&] { return record.integer("a style", -1'000'000, 1'000'000); };
    row.name = record.string();
    row.style = {colour(), small(), small(), colour(), small(), small(), small()};
  }
  assembly.all.observations = std::move(rows);
  assembly.observations_at = record.place();
}

void species(Record& record, Assembly& assembly) {
  record.expect("a number of species", assembly.header().species);
  std::vector<SpeciesRow> rows(assembly.header().species);
  for (SpeciesRow& row : rows) {
    row.options.phase = static_cast<SpeciesOptions::Phase>(record.integer("a phase", 0, 1));
    row.name = record.string();
  }
  try {
    std::vector<SpeciesRow> complete = rows;
    for (SpeciesRow& row : complete) {
      record.expect("a kind of kinetics", 0);
      for (int& reactant : row.options.reactants)
        reactant = record.integer("a reactant", -1, assembly.header().species);
      for (std::vector<double>& line : row.options.coefficients)
        line = record.values<double>(line.size());
    }
    for (SpeciesRow& row : complete) {
      row.options.kind =
          static_cast<SpeciesOptions::Kind>(record.integer("a kind of species", 0, 3));
    }
    rows = std::move(complete);
  } catch (const ParseError& error) {
    assembly.skip(record.place(), Topic::physics, "the kinetics and kinds of the species",
                  error.diagnostic().message);
  }
  assembly.all.species = std::move(rows);
}

void gravity(Record& record, Assembly& assembly) {
  const std::array<int, 3> direction = read_small_array<3>(record);
  record.require(std::all_of(direction.begin(), direction.end(),
                             [](int part) { return part >= -1 && part <= 1; }),
                 "expected a direction");
  assembly.all.settings.gravity = direction;
}

// As in the ASCII form, but the flags for the bottom and the top are two bits of one word.
void physics(Record& record, Assembly& assembly) {
  PhysicsOptions found;
  bool lumped = false;
  int unconstrained = 0;
  found.flags.clear();
  record.read([&](Row& row) {
    row.cells("", {{"well bore", found.well_bore},
                   {"lumped", lumped},
                   {"extended Boussinesq", found.extended_boussinesq},
                   {"neglect viscosity", found.neglect_viscosity},
                   {"unconstrained", unconstrained},
                   {"reduced quadrature", found.reduced_quadrature},
                   {"most iterations", found.most_iterations},
                   {"dry depth", found.dry_depth},
                   {"reverse flow", found.reverse_flow},
                   {"hysteresis threshold", found.hysteresis_threshold},
                   {"seepage at bottom", found.seepage_at_bottom},
                   {"seepage at top", found.seepage_at_top}});
    row.rest("flags", found.flags, Reach::statement, {}, {});
    row.require(unconstrained >= 0 && unconstrained <= 3, "expected two flags");
  });
  found.unconstrained_bottom = unconstrained % 2;
  found.unconstrained_top = unconstrained / 2;
  if (found.unconstrained_bottom != found.unconstrained_top && assembly.header().unconfined) {
    assembly.source.warn(record.place(),
                         "the free surface is constrained at one end, which is taken to be the " +
                             std::string(found.unconstrained_top == 0 ? "top" : "bottom"),
                         "compare the free-surface settings with what FEFLOW shows");
  }
  assembly.all.lumped = lumped;
  assembly.all.settings.physics = std::move(found);
}

void refinement(Record& record, Assembly& assembly) {
  const auto bytes = [&](std::size_t count) {
    const std::string_view padded = record.take((count + 3) / 4 * 4);
    return std::vector<int>(padded.begin(), padded.begin() + static_cast<std::ptrdiff_t>(count));
  };
  const Header& header = assembly.header();
  assembly.all.settings.refinement =
      Refinement{bytes(header.nodes_per_slice()), bytes(header.elements_per_layer())};
  if (is_all_zero(record.rest())) return;
  assembly.skip(record.place(), Topic::settings, "a third array of ADAPTIVE",
                "it probably marks the nodes that refinement added");
}

void symmetric_solver(Record& record, Assembly& assembly) {
  record.expect("a method", static_cast<int>(SymmetricMethod::pcg));
  Solver<SymmetricMethod> found;
  found.preconditioner = record.integer("a preconditioner", 0, 1);
  read_iteration_limits(record, found);
  assembly.all.settings.symmetric_solver = found;
}

void nonsymmetric_solver(Record& record, Assembly& assembly) {
  Solver<NonsymmetricMethod> found;
  found.method = static_cast<NonsymmetricMethod>(
      record.integer("a method", static_cast<int>(NonsymmetricMethod::cgs),
                     static_cast<int>(NonsymmetricMethod::bicgstabp)));
  read_iteration_limits(record, found);
  assembly.all.settings.nonsymmetric_solver = found;
}

void options(Record& record, Assembly& assembly) {
  enum Type { whole = 0, real = 1, words = 2 };
  std::vector<Option> found;
  while (record.peek() != 0) {
    Option option{record.string()};
    record.require(!text::trim(option.key).empty(), "expected the key of an option");
    const int type = record.integer("a type of option", whole, words);
    option.value = type == whole  ? std::to_string(record.integer())
                   : type == real ? general_real(record.next<double>())
                                  : record.string();
    if (type == whole && is_switch(option.key))
      option.value = option.value == "0" ? "false" : "true";
    found.push_back(std::move(option));
  }
  assembly.all.settings.options = std::move(found);
}

}  // namespace gwio::feflow::records
