// Flow123d 1.7.0 takes only constants, and 3.9 only a few regions. The regions are made to suit
// each.

#include "formats/flow123d/records/write/writing.hpp"
#include "model/values.hpp"
#include "text/strings.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace gwio::flow123d {
namespace {

constexpr std::size_t most_old_regions = 64'000;

ElementType type_in(const Mesh& mesh, const Region& region) {
  return region.elements.empty() ? ElementType::point : mesh.types[region.elements[0]];
}

// Numbers the elements of each region by the values that they have had so far, from 0.
class ValueClasses {
 public:
  // Once there are more than `most`, the classes are left unfinished.
  explicit ValueClasses(const DeckWriting& deck, std::size_t most = no_index)
      : deck_(deck),
        most_(most),
        classes_(deck.cells.computed.size()),
        counts_(deck.cells.regions.size(), 1) {}

  // A gap in a condition's values fits any value. Elsewhere it is a value of its own.
  void refine(const FieldKey& key, const Column& values, bool points_alone) {
    const std::vector<Region>& regions = deck_.cells.regions;
    const std::size_t width = values.size() / std::max<std::size_t>(deck_.item_count(key), 1);
    for (std::size_t r = 0; r < regions.size(); ++r) {
      if (regions[r].is_boundary != key.is_on_boundary() ||
          (points_alone && type_in(deck_.model.mesh, regions[r]) != ElementType::point))
        continue;
      for (std::size_t k = 0; k < width; ++k) {
        refine_region(r, [&](Index e) {
          const Index item = deck_.item_of(key, e);
          return item == no_index || std::isnan(values[item * width + k])
                     ? HUGE_VAL
                     : values[item * width + k];
        });
      }
    }
  }

  std::size_t total() const {
    std::size_t sum = 0;
    for (const Index count : counts_) sum += count;
    return sum;
  }

  void split(Cells& cells) const {
    std::vector<Region> added;
    for (std::size_t r = 0; r < counts_.size(); ++r) {
      if (counts_[r] == 1) continue;
      Region& region = cells.regions[r];
      std::vector<std::vector<Index>> parts(counts_[r]);
      for (const Index e : region.elements) parts[classes_[e]].push_back(e);
      region.elements = cells.own(std::move(parts[0]));
      for (std::size_t p = 1; p < parts.size(); ++p) {
        added.push_back({region.name.empty() ? "" : text::concat(region.name, '_', p + 1),
                         no_number, region.is_boundary, cells.own(std::move(parts[p]))});
      }
      cells.report(Effect::approximated, "set " + region.label(),
                   "it is split into regions that each have constant values", Topic::naming);
    }
    cells.regions.insert(cells.regions.end(), added.begin(), added.end());
    cells.settle_names_and_numbers();
  }

 private:
  template <class Value>
  void refine_region(std::size_t region, Value value_of) {
    const std::span<const Index> elements = deck_.cells.regions[region].elements;
    if (counts_[region] > most_ || std::all_of(elements.begin(), elements.end(), [&](Index e) {
          return value_of(e) == value_of(elements[0]);
        }))
      return;
    std::map<std::pair<Index, double>, Index> finer;
    for (const Index e : elements) {
      classes_[e] = finer.try_emplace({classes_[e], value_of(e)}, static_cast<Index>(finer.size()))
                        .first->second;
      if (finer.size() > most_) break;
    }
    counts_[region] = static_cast<Index>(finer.size());
  }

  const DeckWriting& deck_;
  std::size_t most_;
  std::vector<Index> classes_;
  std::vector<Index> counts_;
};

template <class Visit>
void for_each_column(const KeyValues& values, Visit visit) {
  for (std::size_t level = 0; level < std::max<std::size_t>(values.times.size(), 1); ++level) {
    for (Index s = 0; s < values.substances; ++s)
      visit(values.at(values.times.empty() ? std::nullopt : std::optional(values.times[level]), s));
  }
}

// A kind of condition or isotherm cannot come from a file, and neither can a value on a boundary
// point.
ValueClasses classes_of(DeckWriting& deck, bool by_all_keys, std::size_t most = no_index) {
  ValueClasses classes(deck, most);
  const std::vector<Region>& regions = deck.cells.regions;
  const bool has_points = std::any_of(regions.begin(), regions.end(), [&](const Region& region) {
    return type_in(deck.model.mesh, region) == ElementType::point;
  });
  for (const RecordPlan& plan : deck.plans) {
    for (const KeyValues& values : plan.keys) {
      const bool everywhere = by_all_keys || !values.key->words.empty();
      if (values.need == Need::if_plain ||
          (!everywhere && !(has_points && values.key->is_on_boundary())))
        continue;
      for_each_column(
          values, [&](const Column& column) { classes.refine(*values.key, column, !everywhere); });
    }
  }
  return classes;
}

// One region is left for each dimension. The fins keep theirs.
void merge_regions(Cells& cells, bool of_boundary) {
  std::map<ElementType, std::vector<const Region*>> groups;
  std::vector<Region> merged;
  for (const Region& region : cells.regions) {
    if (region.is_boundary != of_boundary || region.name == "fins") {
      merged.push_back(region);
    } else {
      groups[type_in(cells.model.mesh, region)].push_back(&region);
    }
  }
  for (const auto& [type, group] : groups) {
    if (group.size() == 1) {
      merged.push_back(*group[0]);
      continue;
    }
    std::vector<Index> elements;
    for (const Region* region : group)
      elements.insert(elements.end(), region->elements.begin(), region->elements.end());
    sort_unique(elements);
    merged.push_back({text::concat(of_boundary ? ".boundary_" : "bulk_", dimension(type), 'd'),
                      no_number, of_boundary, cells.own(std::move(elements))});
    for (const Region* region : group) {
      cells.report(Effect::dropped, "set " + region->label(),
                   text::concat("more than ", most_yaml_regions,
                                " regions can crash Flow123d 3.9, so these are merged; give them "
                                "their values before converting"),
                   Topic::naming);
    }
  }
  cells.regions = std::move(merged);
  cells.settle_names_and_numbers();
}

void drop_idle_keys(DeckWriting& deck) {
  for (RecordPlan& plan : deck.plans) {
    std::erase_if(plan.keys, [&](const KeyValues& values) {
      if (values.need != Need::if_plain) return false;
      ValueClasses classes(deck, 1);
      for_each_column(values,
                      [&](const Column& column) { classes.refine(*values.key, column, false); });
      if (classes.total() == deck.cells.regions.size()) return false;
      deck.cells.report(Effect::dropped, text::concat("the values of ", values.key->name),
                        "they have no effect on steady flow, and vary within a region",
                        Topic::settings);
      return true;
    });
  }
}

}  // namespace

bool fit_regions(DeckWriting& deck) {
  Cells& cells = deck.cells;
  const bool may_change = deck.stale.has(Part::frame);
  const bool is_1_7 = deck.generation == Generation::con_1_7;
  // The implicit boundary counts too.
  const auto is_crowded = [&] {
    return deck.is_yaml() && may_change && classes_of(deck, false).total() + 1 > most_yaml_regions;
  };
  const auto boundaries = static_cast<std::size_t>(
      std::count_if(cells.regions.begin(), cells.regions.end(),
                    [](const Region& region) { return region.is_boundary; }));
  const bool boundaries_first = 2 * boundaries > cells.regions.size();
  for (const bool of_boundary : {boundaries_first, !boundaries_first}) {
    if (is_crowded()) merge_regions(cells, of_boundary);
  }
  if (is_crowded()) {
    cells.report(Effect::noted, "the number of regions",
                 text::concat("the conditions need more than ", most_yaml_regions,
                              ", which can crash Flow123d 3.9, but not 4"),
                 Topic::settings);
  }
  const bool fits_1_7 =
      is_1_7 && classes_of(deck, true, most_old_regions).total() <= most_old_regions;
  const ValueClasses classes = classes_of(deck, fits_1_7);
  if (classes.total() > cells.regions.size() && !may_change) return false;
  if (is_1_7 && !fits_1_7) {
    cells.report(Effect::approximated, "the values of single elements",
                 "they would need more than 64,000 regions, so they are in a file that Flow123d "
                 "1.7.0 reads as zero: it cannot run this deck, and a YAML one is needed");
  }
  if (classes.total() > cells.regions.size()) classes.split(cells);
  drop_idle_keys(deck);
  return true;
}

}  // namespace gwio::flow123d
