#include "formats/flow123d/deck/conditions.hpp"

#include "formats/flow123d/records/write/writing.hpp"
#include "model/values.hpp"

#include <gwio/hydraulics.hpp>

#include <algorithm>
#include <cmath>
#include <memory>

namespace gwio::flow123d {
namespace {

using Levels = std::vector<std::vector<ConditionLevel>>;  // For each substance.

// Makes keys of the boundary from the conditions on the marked sides.
class BoundaryKeys {
 public:
  BoundaryKeys(DeckWriting& deck, RecordPlan& plan, Levels levels)
      : deck_(deck), plan_(plan), levels_(std::make_shared<const Levels>(std::move(levels))) {
    for (const std::vector<ConditionLevel>& own : *levels_) {
      for (const ConditionLevel& level : own) times_.push_back(level.time);
    }
    sort_unique(times_);
    std::vector<Side> marked = deck.markers;
    sort_unique(marked);
    if (any([&](const SideCondition& at) {
          return !std::binary_search(marked.begin(), marked.end(), at.side);
        })) {
      deck.cells.report(
          Effect::dropped,
          text::concat("some conditions of ", plan.subject == Subject::flow ? "flow" : "transport"),
          "their sides are not outer sides of the deck's mesh");
    }
  }

  template <class Test>
  bool any(Test test) const {
    return std::any_of(levels_->begin(), levels_->end(), [&](const auto& own) {
      return std::any_of(own.begin(), own.end(), [&](const ConditionLevel& level) {
        return std::any_of(level.sides.begin(), level.sides.end(), test);
      });
    });
  }

  // A side without a condition has `otherwise`.
  template <class Value>
  KeyValues& add(const FieldKey& key, Need need, double otherwise, Value value) {
    const auto at = [=, levels = levels_, &deck = deck_](std::optional<double> time,
                                                         Index substance) {
      const ConditionLevel& level =
          level_at((*levels)[substance], time.value_or(deck.model.time.start));
      Column values;
      for (const Side side : deck.markers) {
        const SideCondition* given = find_condition(level, side);
        values.push_back(given != nullptr ? value(*given) : otherwise);
      }
      return values;
    };
    return plan_.keys.emplace_back(
        KeyValues{&key, at, need, static_cast<Index>(levels_->size()), times_});
  }

 private:
  DeckWriting& deck_;
  RecordPlan& plan_;
  std::shared_ptr<const Levels> levels_;
  std::vector<double> times_;
};

Node on_boundary(const DeckWriting& deck, std::string_view type) {
  Node record = Node::record();
  record.set(deck.is_yaml() ? "region" : "r_set",
             Node::of(deck.is_yaml() ? ".BOUNDARY" : "BOUNDARY"));
  record.set("bc_type", Node::of(type));
  return record;
}

// A mesh that poses no problem gets the places where a person would state one.
void add_placeholders(DeckWriting& deck, RecordPlan& plan) {
  plan.first.push_back(on_boundary(deck, "none"));
  plan.first.back().comments = {
      " To fix a head, set bc_type to dirichlet and add bc_piezo_head, here or for a region of the "
      "boundary."};
  deck.cells.report(Effect::noted, "the conditions of flow",
                    deck.model.physics.transient_flow
                        ? "the model has none"
                        : "the model has none, so the deck has no solution until one is filled in");
}

double flow_word(const SideCondition& at, bool is_yaml) {
  using enum BoundaryWord;
  const bool switches = !std::isnan(at.bound);
  if (at.kind == ConditionKind::dirichlet) return number_of(switches ? seepage : dirichlet);
  if (at.kind == ConditionKind::cauchy)
    return number_of(switches ? river : is_yaml ? total_flux : robin);
  // For water, there is one kind of flux.
  return number_of(is_yaml ? total_flux : neumann);
}

double transport_word(const SideCondition& at, bool is_yaml) {
  using enum BoundaryWord;
  if (at.kind == ConditionKind::dirichlet)
    return number_of(at.holds_on_outflow ? dirichlet : inflow);
  if (is_yaml) return number_of(at.kind == ConditionKind::total_flux ? total_flux : diffusive_flux);
  return number_of(at.kind == ConditionKind::cauchy ? robin : neumann);
}

}  // namespace

void plan_flow_conditions(DeckWriting& deck, RecordPlan& plan) {
  const bool is_yaml = deck.is_yaml();
  std::vector<ConditionLevel> levels =
      take_conditions(deck.cells.job, Process::flow, {}, {.switches = is_yaml});
  if (deck.generation == Generation::con_1_7) {
    levels.resize(1);
    deck.cells.report_later_flow();
  }
  BoundaryKeys boundary(deck, plan, {std::move(levels)});
  if (!boundary.any([](const SideCondition& /*at*/) { return true; }))
    return add_placeholders(deck, plan);

  // Pressures stay pressures if all are, and if they mean in the deck what they mean in the model.
  const bool as_pressure = deck.root.find(deck.flow + "/gravity") == nullptr &&
                           !boundary.any([](const SideCondition& at) {
                             return gives_unknown(at.kind) && at.head == HeadKind::hydraulic;
                           });
  const auto head = [as_pressure, &mesh = deck.model.mesh](const SideCondition& at) {
    return at.value +
           (as_pressure || at.head == HeadKind::hydraulic ? 0 : centroid(mesh, at.side)[2]);
  };
  const auto seeps = [](const SideCondition& at) {
    return at.kind == ConditionKind::dirichlet && !std::isnan(at.bound);
  };
  boundary.add(is_yaml ? keys::flow_type : keys::old_flow_type, Need::if_unusual, 0,
               [=](const SideCondition& at) { return flow_word(at, is_yaml); });
  boundary.add(as_pressure ? keys::bc_pressure : keys::bc_piezo_head, Need::if_given, missing,
               [=](const SideCondition& at) {
                 return gives_unknown(at.kind) && !seeps(at) ? head(at) : missing;
               });
  // In a YAML deck a flux counts inward, and one kind has both a flux and a coefficient.
  boundary.add(
      keys::bc_flux, is_yaml ? Need::if_unusual : Need::if_given, missing,
      [=](const SideCondition& at) {
        if (is_flux(at.kind)) return is_yaml ? 0 - at.value : at.value;
        return seeps(at) ? at.bound : is_yaml && at.kind == ConditionKind::cauchy ? 0 : missing;
      });
  boundary.add(keys::bc_robin_sigma, is_yaml ? Need::if_unusual : Need::if_given, missing,
               [=](const SideCondition& at) {
                 return at.kind == ConditionKind::cauchy ? at.coefficient
                        : is_yaml && is_flux(at.kind)    ? 0
                                                         : missing;
               });
  if (!is_yaml) return;
  boundary.add(as_pressure ? keys::bc_switch_pressure : keys::bc_switch_piezo_head, Need::if_given,
               missing, [=, &mesh = deck.model.mesh](const SideCondition& at) {
                 return seeps(at) ? head(at)
                                  : at.bound - (as_pressure ? centroid(mesh, at.side)[2] : 0);
               });
}

void plan_transport_conditions(DeckWriting& deck, RecordPlan& plan, Process process) {
  const bool is_heat = process == Process::heat;
  const bool is_yaml = deck.is_yaml();
  const bool has_types = is_heat || (deck.is_galerkin && deck.generation != Generation::con_1_7);
  Levels levels;
  for (Index s = 0; s < (is_heat ? 1 : deck.cells.species_count()); ++s) {
    levels.push_back(take_conditions(deck.cells.job, process,
                                     is_heat ? std::nullopt : std::optional(s),
                                     {.transport_fluxes = has_types}));
  }
  BoundaryKeys boundary(deck, plan, std::move(levels));
  const FieldKey& value_key = is_heat ? keys::bc_temperature : keys::bc_conc;
  const auto value = [](const SideCondition& at) {
    return gives_unknown(at.kind) ? at.value : missing;
  };
  // Where a condition ends, clean water comes in again.
  if (!has_types) {
    boundary.add(value_key, Need::if_unusual, 0, value);
    if (deck.is_galerkin &&
        boundary.any([](const SideCondition& at) { return at.holds_on_outflow; })) {
      deck.cells.report(Effect::approximated, "the fixed concentrations",
                        "in Flow123d 1.7 they hold only where water comes in");
    }
    return;
  }
  // In the convective form, water that comes in without a condition is like the water inside.
  const BoundaryWord usual = !deck.model.physics.convective_form ? BoundaryWord::inflow
                             : is_yaml                           ? BoundaryWord::diffusive_flux
                                                                 : BoundaryWord::neumann;
  const FieldKey& type_key = is_heat ? (is_yaml ? keys::heat_type : keys::old_heat_type)
                                     : (is_yaml ? keys::solute_type : keys::old_solute_type);
  if (usual != BoundaryWord::inflow)
    plan.first.push_back(on_boundary(deck, type_key.words[static_cast<std::size_t>(usual)]));
  boundary
      .add(type_key, Need::if_unusual, number_of(usual),
           [=](const SideCondition& at) { return transport_word(at, is_yaml); })
      .preset = number_of(usual);
  boundary.add(value_key, Need::if_unusual, 0, value);
  // In 1.8 these count outward, and leave the cross-section out.
  const auto sections =
      std::make_shared<const Column>(is_yaml ? Column() : cross_sections(deck.model));
  const auto scale = [=](const SideCondition& at) {
    return is_yaml ? 1 : (*sections)[at.side.element];
  };
  boundary.add(is_heat ? keys::bc_flux : keys::solute_flux, Need::if_unusual, 0,
               [=](const SideCondition& at) {
                 return !is_flux(at.kind) ? 0 : is_yaml ? 0 - at.value : at.value * scale(at);
               });
  boundary.add(is_heat ? keys::bc_robin_sigma : keys::solute_sigma, Need::if_unusual, 0,
               [=](const SideCondition& at) { return at.coefficient * scale(at); });
  if (!is_yaml &&
      boundary.any([](const SideCondition& at) { return at.kind == ConditionKind::total_flux; })) {
    deck.cells.report(Effect::approximated, "the total fluxes of transport",
                      "Flow123d 1.8 takes them for dispersive ones");
  }
}

}  // namespace gwio::flow123d
