#include "same_values.hpp"

#include "solute_terms.hpp"

#include <gwio/gwio.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <sstream>

namespace gwio::fuzz {
namespace {

// Subnormal numbers have too few digits to survive a change of unit.
bool is_near(double a, double b, double scale = 0) {
  return a == b || std::abs(a - b) <= 1e-9 * std::max({std::abs(a), scale, 1e-280});
}

bool is_near(const Point& a, const Point& b) {
  return is_near(a[0], b[0], 1) && is_near(a[1], b[1], 1) && is_near(a[2], b[2], 1);
}

std::string spell_change(const std::string& subject, double time, double was, double is) {
  std::ostringstream text;
  text << "changed without a report: " << subject << " at time " << time << ": " << was
       << " against " << is;
  return text.str();
}

bool names(const Report& report, std::string_view item) {
  // A report shows a name up to its first control character.
  item = item.substr(0, item.find('\n'));
  return std::any_of(report.entries().begin(), report.entries().end(), [&](const Loss& loss) {
    return loss.effect != Effect::noted && (loss.subject.find(item) != std::string::npos ||
                                            loss.reason.find(item) != std::string::npos);
  });
}

// Times at which to compare: within each level of either, so that rounding does not choose it.
// A steady process has its values at the start.
std::vector<double> probe_times(std::vector<double> times, const Model& model, Process process) {
  const double start = model.time.start;
  if (!(process == Process::flow ? model.physics.transient_flow
                                 : model.physics.transient_transport))
    return {start};
  const double end = model.time.end.value_or(start);
  std::erase_if(times, [&](double time) { return !(time > start && time < end); });
  times.insert(times.end(), {start, std::max(start, end)});
  std::sort(times.begin(), times.end());
  std::vector<double> probes;
  for (std::size_t i = 1; i < times.size(); ++i) {
    if (!is_near(times[i - 1], times[i], end - start))
      probes.push_back(times[i - 1] + 0.37 * (times[i] - times[i - 1]));
  }
  if (probes.empty()) probes.push_back(start);
  return probes;
}

// A viewer's format keeps each array as it is.
std::string find_changed_array(const Model& written, const Model& read_back, const Report& report) {
  for (const Difference& difference : diff(written, read_back, {1e-12, false})) {
    const std::string& subject = difference.subject;
    if (!subject.starts_with("field ") && !subject.starts_with("step ")) continue;
    // An array has only a name, which does not tell whether it is a format's own or a user's.
    if (difference.detail == "'native' against 'user'" ||
        difference.detail.starts_with("'user' against"))
      continue;
    // The file has no unit of time, which the report gives, and one level at 0 has no time.
    if (subject.ends_with(", times") &&
        (written.time_unit != TimeUnit::second || difference.detail == "1 value against 0"))
      continue;
    const std::size_t first = subject.find("field ");
    if (first == std::string::npos || difference.detail.starts_with("only in the second")) continue;
    const std::string label = subject.substr(first + 6, subject.rfind(" on ") - first - 6);
    if (!names(report, label.substr(0, label.find('/'))))
      return "changed without a report: " + subject + ": " + difference.detail;
  }
  return {};
}

// Two models in cell form. Elements and sides are matched by where they are.
class CellComparison {
 public:
  CellComparison(const Model& a, const Model& b, const Report& report)
      : a_(a), b_(b), shift_(names(report, "the start time") ? b.time.start - a.time.start : 0) {
    if (names(report, "inner side")) outer_.emplace(a);
    const std::vector<bool>& ours = computed_;
    const std::vector<bool> theirs = computed_elements(b);
    for (Index e = 0; e < ours.size(); ++e) {
      const std::size_t before = pairs_.size();
      for (Index f = 0; ours[e] && f < theirs.size(); ++f) {
        if (theirs[f] && a.mesh.types[e] == b.mesh.types[f] &&
            is_near(centroid(a.mesh, e), centroid(b.mesh, f)))
          pairs_.emplace_back(e, f);
      }
      has_same_cells_ = has_same_cells_ && pairs_.size() == before + (ours[e] ? 1 : 0);
    }
  }

  // A format may number the nodes anew, and solids are then split in another way.
  bool has_same_cells() const { return has_same_cells_; }

  std::string conductivity() const {
    const std::vector<Tensor> ours = conductivity_tensors(a_);
    const std::vector<Tensor> theirs = conductivity_tensors(b_);
    for (const auto& [e, f] : pairs_) {
      // Only what lies along a line or in a plane counts there.
      const unsigned axes = dimension(a_.mesh.types[e]);
      if (axes < a_.mesh.dimension()) continue;
      // What crosses a plane changes what it conducts, in a way that depends on the program.
      if (axes < 3 && (ours[e][4] != 0 || ours[e][5] != 0)) continue;
      const double largest = std::max(std::abs(ours[e][0]), std::abs(ours[e][1]));
      for (const unsigned c : {0U, 1U, 3U, 2U, 4U, 5U}) {
        if (c == 2 && axes < 3) break;
        if (std::isfinite(ours[e][c]) && !is_near(ours[e][c], theirs[f][c], largest))
          return spell_change("conductivity", 0, ours[e][c], theirs[f][c]);
      }
    }
    return {};
  }

  std::string term(const SoluteTerm& term, Index species) const {
    std::vector<double> times;
    for (const Field& field : a_.fields)
      times.insert(times.end(), field.times.begin(), field.times.end());
    for (const double time : probe_times(times, a_, Process::mass)) {
      for (const auto& [e, f] : pairs_) {
        const std::array ours = term.numbers({a_, species, e, time});
        const std::array theirs = term.numbers({b_, species, f, time + shift_});
        for (std::size_t i = 0; i < ours.size(); ++i) {
          if (std::isfinite(ours[i]) && !is_near(ours[i], theirs[i]))
            return spell_change(std::string(term.words[0]), time, ours[i], theirs[i]);
        }
      }
    }
    return {};
  }

  // Each program has its own law for the same conductance. Shared nodes have none.
  std::string coupling() const {
    if (!a_.physics.flow || a_.physics.coupling == CouplingLaw::continuous ||
        b_.physics.coupling == CouplingLaw::continuous)
      return {};
    const auto total = [](const Model& model) {
      const std::vector<double> each = coupling_conductances(model, Topology(model));
      return std::accumulate(each.begin(), each.end(), 0.0);
    };
    const double was = total(a_);
    const double is = total(b_);
    return !std::isfinite(was) || is_near(was, is)
               ? ""
               : spell_change("coupling", a_.time.start, was, is);
  }

  std::string field(const Field& ours, Process process) const {
    const Field* theirs = b_.find(ours.quantity, ours.on, ours.species.value_or(0));
    std::vector<double> times = ours.times;
    if (theirs != nullptr) add_their_times(theirs->times, times);
    for (const double time : probe_times(times, a_, process)) {
      for (const auto& [e, f] : pairs_) {
        const double was = ours.values(ours.level_at(time))[e];
        double is =
            theirs == nullptr ? missing : theirs->values(theirs->level_at(time + shift_))[f];
        if (ours.quantity == Quantity::cross_section && dimension(a_.mesh.types[e]) == 3) continue;
        if (std::isnan(is)) is = ours.quantity == Quantity::cross_section ? 1 : 0;
        if (std::isfinite(was) && !is_near(was, is))
          return spell_change("field " + a_.label(ours), time, was, is);
      }
    }
    return {};
  }

  std::string condition(const Condition& ours) const {
    std::vector<double> times = ours.times;
    for (const Condition& one : b_.conditions) add_their_times(one.times, times);
    for (const double time : probe_times(times, a_, ours.process)) {
      const std::vector<double> values = values_at(a_, ours, time);
      for (std::size_t i = 0; i < ours.items.sides.size(); ++i) {
        const Side side = ours.items.sides[i];
        const bool is_sealed = !ours.coefficients.empty() && ours.coefficients[i] == 0;
        if (!computed_[side.element] || is_sealed) continue;
        if (outer_ && !outer_->is_outer(outer_->facet(side))) continue;
        const Point at = centroid(a_.mesh, side);
        const double was = values[i] + datum(ours, at);
        const double is = value_like(ours, at, time + shift_, was);
        if (std::isfinite(was) && !is_near(was, is, std::abs(datum(ours, at))))
          return spell_change("condition " + a_.label(ours), time, was, is);
      }
    }
    return {};
  }

 private:
  void add_their_times(const std::vector<double>& theirs, std::vector<double>& times) const {
    for (const double time : theirs) times.push_back(time - shift_);
  }

  // Flow has only one kind of flux.
  static ConditionKind kind_of(const Condition& one) {
    const bool is_flux = one.process == Process::flow && one.kind == ConditionKind::total_flux;
    return is_flux ? ConditionKind::neumann : one.kind;
  }

  static double datum(const Condition& one, const Point& at) {
    const bool is_head = one.kind == ConditionKind::dirichlet || one.kind == ConditionKind::cauchy;
    return one.process == Process::flow && is_head && one.head == HeadKind::pressure ? at[2] : 0;
  }

  // Of the values that the second model has there, the nearest to `wanted`.
  double value_like(const Condition& like, const Point& at, double time, double wanted) const {
    // No flux is the same as no condition, and water comes in clean unless a condition says else.
    const bool is_fixed_head =
        like.process == Process::flow && kind_of(like) != ConditionKind::neumann;
    double nearest = is_fixed_head ? missing : 0;
    for (const Condition& one : b_.conditions) {
      if (one.process != like.process || kind_of(one) != kind_of(like) ||
          one.species.value_or(0) != like.species.value_or(0))
        continue;
      const std::vector<double> values = values_at(b_, one, time);
      for (std::size_t i = 0; i < one.items.sides.size(); ++i) {
        const double value = values[i] + datum(one, at);
        if (is_near(centroid(b_.mesh, one.items.sides[i]), at) && !std::isnan(value) &&
            !(std::abs(nearest - wanted) < std::abs(value - wanted)))
          nearest = value;
      }
    }
    return nearest;
  }

  const Model& a_;
  const Model& b_;
  std::vector<bool> computed_ = computed_elements(a_);
  double shift_;                   // What the report says has been added to all times.
  std::optional<Topology> outer_;  // Given if the report says that inner conditions have moved.
  std::vector<std::pair<Index, Index>> pairs_;
  bool has_same_cells_ = true;
};

bool is_conductivity(Quantity quantity) {
  return quantity >= Quantity::conductivity && quantity <= Quantity::anisotropy_tensor;
}

bool names_any(const Report& report, const std::vector<std::string_view>& items) {
  return std::any_of(items.begin(), items.end(),
                     [&](std::string_view item) { return names(report, item); });
}

// What cell form makes one of: a report that names any of them excuses the others.
bool is_excused(const Report& report, Quantity quantity) {
  const auto any = [&](const std::vector<std::string_view>& items) {
    return names_any(report, items);
  };
  if (names(report, name(quantity))) return true;
  const bool is_thickness_lost = any({"cross_section", "aquifer_", "vertical projection"});
  if (is_conductivity(quantity))
    return is_thickness_lost ||
           any({"conductivity", "resistivity", "transmissivity", "anisotropy"});
  switch (quantity) {
    case Quantity::cross_section: return is_thickness_lost;
    case Quantity::coupling_factor:
      return is_excused(report, Quantity::conductivity) ||
             any({"between dimensions", "neighbours", "inner side"});
    case Quantity::water_source:
      return is_thickness_lost || any({"recharge", "condition flow", "flow conditions"});
    case Quantity::specific_storage: return is_thickness_lost || any({"storage", "specific_yield"});
    case Quantity::initial_head:
    case Quantity::initial_pressure_head: return any({"initial_head", "initial_pressure_head"});
    default: return false;
  }
}

// Whether the field is compared as it is, and not as a part of something else.
bool stands_alone(const Field& field) {
  return field.quantity >= Quantity::initial_head && field.components == 1 &&
         field.on == Location::elements && !is_conductivity(field.quantity) &&
         field.quantity != Quantity::coupling_factor && !is_in_solute_term(field.quantity);
}

// At a shared node, a Dirichlet condition gives way only to another.
bool has_rival(const Model& model, const Condition& one) {
  const auto is_rival = [&](const Condition& other) {
    return &other != &one && other.process == one.process && other.kind == one.kind;
  };
  return one.kind != ConditionKind::dirichlet ||
         std::any_of(model.conditions.begin(), model.conditions.end(), is_rival);
}

std::string find_changed_cell(const Model& a, const Model& b, const Report& report) {
  const CellComparison cells(a, b, report);
  if (!cells.has_same_cells()) return {};
  std::string fault = is_excused(report, Quantity::conductivity) ? "" : cells.conductivity();
  if (fault.empty() && !is_excused(report, Quantity::coupling_factor)) fault = cells.coupling();
  for (const SoluteTerm& term : solute_terms()) {
    if (!a.physics.mass || names_any(report, term.words)) continue;
    // The two forms differ by a loss in proportion to the water's sources.
    if (term.words[0] == "reaction" && a.physics.convective_form != b.physics.convective_form)
      continue;
    const std::size_t species = names(report, "the list of species") ? 1 : a.species.size();
    for (Index s = 0; fault.empty() && s < std::max<std::size_t>(species, 1); ++s)
      fault = cells.term(term, s);
  }
  for (const Field& field : a.fields) {
    const std::optional<Process> process = process_affected(a, field);
    if (fault.empty() && stands_alone(field) && process && !is_excused(report, field.quantity))
      fault = cells.field(field, *process);
  }
  for (const Condition& one : a.conditions) {
    const std::string label = a.label(one);
    const std::string process(name(one.process));
    const bool gives_way = names(report, "some conditions of ") ||
                           (has_rival(a, one) && names(report, process + " conditions at"));
    // Cell form has no gradients, so it cannot tell whether one was kept.
    if (one.kind == ConditionKind::gradient) continue;
    if (fault.empty() && process_affected(a, one) && !gives_way &&
        !names(report, label.substr(0, label.find('/'))))
      fault = cells.condition(one);
  }
  return fault;
}

// Adds to the report what that form cannot state exactly.
Model in_common_form(const Model& model, Report& report) {
  Report unused;
  Model cells = to_cell_form(model, unused);
  if (cells.physics.mass) simplify_solutes(cells, report);
  return cells;
}

// Other values overflow in a change of unit, or cannot be divided by.
bool is_ordinary(const Model& cells) {
  return std::all_of(cells.fields.begin(), cells.fields.end(), [](const Field& field) {
    return std::none_of(field.data.begin(), field.data.end(), [&](double value) {
      constexpr double limit = 1e100;
      return std::abs(value) > limit ||
             (field.quantity == Quantity::cross_section && value < 1 / limit);
    });
  });
}

// A file of steps does not tell them from the levels of a field, and a .msh has only one array for
// a name and a time. There, an array at time 0 alone is a field.
bool mixes_levels_and_steps(const Model& written, const Model& read_back) {
  const auto has_levels = [](const Field& field) { return !field.times.empty(); };
  const bool is_pvd = read_back.source.format == Format::pvd;
  if (std::any_of(written.fields.begin(), written.fields.end(), has_levels))
    return written.results || is_pvd;
  for (std::size_t s = 0; written.results && !is_pvd && s < written.results->size(); ++s) {
    const Step step = written.results->step(s);
    if (step.time == (s == 0 ? 0 : written.results->time(s - 1))) return true;
    for (const Field& result : step.fields) {
      if (written.find(result.quantity, result.on, 0) != nullptr) return true;
    }
  }
  return false;
}

// A mesh file marks the sides of a set with new elements, which come last.
Model without_added_elements(Model model, std::size_t count) {
  Set first{
      "first elements", {}, SetRole::selection, {Location::elements, std::vector<Index>(count)}};
  std::iota(first.items.indices.begin(), first.items.indices.end(), 0);
  model.sets = {first};
  Report unused;
  return extract(model, {{}, {first.name}}, unused);
}

}  // namespace

std::string find_changed_value(const Model& written, const Model& read_back, Report report,
                               bool poses_problem) {
  if (!poses_problem) {
    if (mixes_levels_and_steps(written, read_back)) return {};
    const std::size_t count = written.mesh.element_count();
    return read_back.mesh.element_count() > count && names(report, "new elements")
               ? find_changed_array(written, without_added_elements(read_back, count), report)
               : find_changed_array(written, read_back, report);
  }
  // An isotherm's constants take any unit, but one of time means nothing.
  const auto has_rate_unit = [](const Field& field) {
    const std::string& unit = field.unit.symbol();
    return (field.quantity == Quantity::sorption_coefficient ||
            field.quantity == Quantity::sorption_parameter) &&
           (unit.ends_with("/s") || unit.ends_with("/d"));
  };
  if (std::any_of(written.fields.begin(), written.fields.end(), has_rate_unit)) return {};
  Model cells;
  try {
    cells = in_common_form(written, report);
  } catch (const Error&) {
    return {};
  }
  // Nodes pass their values on to other elements once some are left out.
  if (!is_ordinary(cells) || names(report, "are not computed on")) return {};
  // The scheme chooses between the values on elements and those on sides.
  const auto is_on_sides = [](const Field& field) { return field.on == Location::sides; };
  if (written.physics.scheme != read_back.physics.scheme &&
      std::any_of(written.fields.begin(), written.fields.end(), is_on_sides))
    return {};
  // A pressure holds at a node or at the centroid of a side, and new sides have their own.
  const auto is_moved_pressure = [&](const Condition& one) {
    return one.head == HeadKind::pressure &&
           (one.items.on == Location::nodes ||
            cells.mesh.element_count() > written.mesh.element_count());
  };
  if (std::any_of(written.conditions.begin(), written.conditions.end(), is_moved_pressure))
    std::erase_if(cells.conditions,
                  [](const Condition& one) { return one.process == Process::flow; });
  const Model theirs = in_common_form(read_back, report);
  return find_changed_cell(cells, theirs, report);
}

}  // namespace gwio::fuzz
