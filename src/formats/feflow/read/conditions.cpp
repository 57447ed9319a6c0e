#include "formats/feflow/read/conditions.hpp"
#include "formats/feflow/schema/materials.hpp"

#include <bit>
#include <cmath>
#include <limits>
#include <map>
#include <utility>

namespace gwio::feflow {
namespace {

// Everything that the nodes of one Condition share.
using ConditionKey = std::array<std::uint64_t, 3 + bound_count>;

ConditionKey key_of(const ConditionEntry& entry, Id modulation) {
  ConditionKey key{entry.code, static_cast<std::uint64_t>(modulation)};
  for (std::size_t i = decode(entry.code).bc_unst != 0 ? 0 : 1; i < entry.values.size(); ++i) {
    key[2 + i] =
        std::bit_cast<std::uint64_t>(std::isnan(entry.values[i]) ? missing : entry.values[i]);
  }
  return key;
}

}  // namespace

bool is_series_id(double value) {
  return value >= 0 && value <= std::numeric_limits<int>::max() && value == std::floor(value);
}

void give_species_unit(Condition& condition, const Settings& settings) {
  for (Unit* unit : {&condition.unit, &condition.constraints.unit})
    *unit = species_unit(*unit, settings, condition.species);
}

void ConditionList::begin(const text::Source& source, const char* at, const ConditionEntry& entry) {
  const BcCode code = decode(entry.code);
  if (code.bc_type != 0 && !kind_with_type(code.bc_type)) {
    source.fail(at, text::concat("expected a condition of type 1 to 5, found type ",
                                 unsigned{code.bc_type}));
  }
  const std::array<BoundFlags, bound_count> flags = bound_flags(entry.code);
  for (std::size_t i = 0; i < entry.values.size(); ++i) {
    const bool is_id = i == 0 ? code.bc_unst != 0 : flags[i - 1].set && flags[i - 1].series;
    if (is_id && !is_series_id(entry.values[i])) {
      source.fail(at, text::concat("expected the id of a time series, found ", entry.values[i]));
    }
  }
  if (at_ == nullptr) at_ = at;
  entries_.push_back(entry);
}

void ConditionList::add(const text::Source& source, Run nodes) {
  source.expand(at_, nodes.size(), 3);
  for (std::size_t node = nodes.first; node <= nodes.last; ++node) {
    assignments_.push_back({static_cast<Index>(node), static_cast<Index>(entries_.size() - 1)});
  }
}

void ConditionList::modulate(std::vector<double> series, const char* at) {
  modulation_ = std::move(series);
  modulation_at_ = at;
}

std::size_t ConditionList::keep_last_assignments() {
  const auto by_node = [](Assignment a, Assignment b) { return a.node < b.node; };
  std::stable_sort(assignments_.begin(), assignments_.end(), by_node);
  std::size_t kept = 0;
  std::size_t replaced = 0;
  for (const Assignment assignment : assignments_) {
    if (kept > 0 && assignments_[kept - 1].node == assignment.node) {
      replaced += assignments_[--kept].entry != assignment.entry ? 1 : 0;
    }
    assignments_[kept++] = assignment;
  }
  assignments_.resize(kept);
  return replaced;
}

std::vector<Condition> ConditionList::finish(io::ReadJob* job, Process process, Index copy,
                                             const Statements& all) {
  const auto skip = [&](const char* at, const char* subject, const char* reason) {
    if (job == nullptr) return;
    job->skip(*job->source(), at, Topic::physics, text::concat(name(process), ' ', subject),
              reason);
  };
  if (keep_last_assignments() > 0) {
    skip(at_, "conditions on nodes that are listed again",
         "a node has one condition; the last applies");
  }
  std::vector<Condition> conditions;
  std::map<ConditionKey, std::size_t> places;
  bool has_untyped = false;
  for (const Assignment assignment : assignments_) {
    const ConditionEntry& entry = entries_[assignment.entry];
    if (decode(entry.code).bc_type == 0) {
      has_untyped = true;
      continue;
    }
    Id modulation = 0;
    if (assignment.node < modulation_.size()) {
      modulation = static_cast<Id>(std::exchange(modulation_[assignment.node], 0));
    }
    const auto [place, is_new] = places.try_emplace(key_of(entry, modulation), conditions.size());
    if (is_new) {
      Condition& added = conditions.emplace_back(condition_from(entry, process, all.header));
      added.species = species_of(process, copy);
      if (modulation != 0) added.modulation = modulation;
      if (all.divergence && process != Process::flow && added.kind == ConditionKind::neumann) {
        added.kind = ConditionKind::total_flux;
      }
    }
    Condition& condition = conditions[place->second];
    condition.items.indices.push_back(assignment.node);
    if (!condition.series) condition.values.push_back(entry.values[0]);
  }
  if (has_untyped) skip(at_, "entries of type 0", "they set no condition");
  if (std::any_of(modulation_.begin(), modulation_.end(), [](double id) { return id != 0; })) {
    skip(modulation_at_, "modulation of nodes without a condition", "it has nothing to act on");
  }
  return conditions;
}

}  // namespace gwio::feflow
