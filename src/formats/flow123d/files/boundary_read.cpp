#include "formats/flow123d/deck/parts.hpp"
#include "formats/flow123d/files/boundary.hpp"
#include "formats/flow123d/files/sections.hpp"
#include "model/values.hpp"

#include <utility>

namespace gwio::flow123d {
namespace {

struct BoundaryRow {
  BoundaryCondition condition;
  text::Scanner start;
  text::Scanner place;
};

std::vector<BoundaryRow> read_boundary_rows(io::ReadJob& job, const text::Source& source) {
  const SectionPlace place = require_section(job, source, section::boundary);
  CountedRows counted = open_rows(place);
  text::Scanner& line = counted.scanner;
  std::vector<BoundaryRow> rows;
  while (rows.size() < counted.count) {
    line.skip_space();
    BoundaryRow& row = rows.emplace_back(BoundaryRow{{}, line, line});
    BoundaryCondition& condition = row.condition;
    condition.id = line.integer("a condition id");
    condition.type = static_cast<BoundaryType>(line.integer("a type of condition", 1, 3));
    condition.value =
        line.finite(condition.type == BoundaryType::neumann ? "a flux" : "a pressure head");
    if (condition.type == BoundaryType::newton)
      condition.coefficient = line.finite("a coefficient");
    condition.place = static_cast<BoundaryPlace>(line.integer("a kind of place", 1, 3));
    row.place = line;
    condition.item =
        line.integer(condition.place == BoundaryPlace::node ? "a node id" : "an element id");
    if (condition.place == BoundaryPlace::side) {
      condition.side = static_cast<Index>(line.integer("a side number", 0, 3));
    }
    for (Id left = line.integer("a number of tags", 0, no_index); left > 0; --left) {
      condition.tags.push_back(line.integer("a tag"));
    }
    condition.text = source.text(text::trim(line.line()));
  }
  close_rows(job, place, line);
  return rows;
}

ConditionKind kind_of(BoundaryType type) {
  if (type == BoundaryType::dirichlet) return ConditionKind::dirichlet;
  return type == BoundaryType::neumann ? ConditionKind::neumann : ConditionKind::cauchy;
}

Side locate_side(Deck& deck, const BoundaryRow& row) {
  text::Scanner line = row.place;
  const Index element = deck.element(line);
  if (row.condition.place == BoundaryPlace::side) return deck.side(line, element);
  const Topology& topology = deck.topology();
  std::vector<Side> outer;
  const unsigned count =
      topology.is_computed(element) ? side_count(deck.model.mesh.types[element]) : 0;
  for (Side side{element, 0}; side.local < count; ++side.local) {
    if (topology.is_outer(topology.facet(side))) outer.push_back(side);
  }
  if (outer.size() != 1) {
    row.place.fail(
        text::concat("expected an element with one outer side, found one with ", outer.size()));
  }
  return outer[0];
}

std::vector<Condition> node_conditions(const Model& model,
                                       const std::vector<const BoundaryRow*>& rows) {
  if (rows.empty()) return {};
  rows[0]->place.warn("no version of Flow123d takes conditions on nodes, despite its manual");
  const IdIndex nodes(model.mesh.node_ids, model.mesh.nodes.size());
  std::map<ConditionKind, Condition> by_kind;
  for (const BoundaryRow* row : rows) {
    const Index node = nodes.find(row->condition.item);
    if (node == no_index) row->place.expected("the id of a node of the mesh");
    Condition& condition = by_kind[kind_of(row->condition.type)];
    condition.kind = kind_of(row->condition.type);
    const bool is_flux = condition.kind == ConditionKind::neumann;
    condition.head = is_flux ? HeadKind::hydraulic : HeadKind::pressure;
    condition.unit =
        standard_unit(is_flux ? Quantity::recharge : Quantity::pressure_head, model.time_unit);
    condition.items.indices.push_back(node);
    condition.values.push_back(row->condition.value);
    if (condition.kind == ConditionKind::cauchy) {
      condition.coefficients.push_back(row->condition.coefficient);
    }
  }
  std::vector<Condition> conditions;
  conditions.reserve(by_kind.size());
  for (auto& entry : by_kind) conditions.push_back(std::move(entry.second));
  return conditions;
}

void read_transport_level(Deck& deck, const FlowBoundary& flow, const text::Source& source,
                          std::vector<std::vector<ConditionLevel>>& levels, double time) {
  const SectionPlace place = require_section(deck.job, source, section::transport);
  const ReadTable table = read_table(deck.job, place, section::transport);
  for (auto& of_species : levels) of_species.push_back({time});
  Section surplus{transport_section_name(time)};
  bool same_ids = true;
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    const Id id = table.whole(row, 1, "the id of a flow condition");
    const auto found = flow.side_of.find(id);
    if (found == flow.side_of.end()) table.at(row, 1).expected("the id of a flow condition");
    if (id != table.rows.ids[row] && std::exchange(same_ids, false)) {
      table.at(row).warn("the two ids differ: the second is taken, as by Flow123d 1.6",
                         "Flow123d 1.7 and 1.8 take the first");
    }
    const std::optional<Side> side = found->second;
    if (!side) {
      deck.job.skip(source, place.name.data(), Topic::settings, "some transport conditions",
                    "their flow conditions hold on no side");
      continue;
    }
    for (std::size_t s = 0; s < levels.size(); ++s) {
      SideCondition condition{*side};
      condition.value = table.number(row, 2 + s, "a concentration for each substance");
      levels[s].back().sides.push_back(condition);
    }
    const std::span<const double> rest = table.rows[row].subspan(1 + levels.size());
    if (!rest.empty() || !table.rows.text(row).empty()) {
      surplus.rows.add(id, rest, table.rows.text(row));
    }
  }
  if (surplus.rows.size() > 0) deck.model.native.get<RowLeftovers>().surplus.push_back(surplus);
}

}  // namespace

std::string transport_section_name(double time) {
  return text::concat(section::transport.name, " from time ", time);
}

std::string series_ending(std::size_t index) { return "_" + text::zero_padded(index, 3); }

void read_boundary_file(io::ReadJob& job, Model& model) {
  auto& file = model.native.get<BoundaryFile>();
  for (BoundaryRow& row : read_boundary_rows(job, *job.source())) {
    file.conditions.push_back(std::move(row.condition));
  }
}

FlowBoundary read_boundary(Deck& deck, const text::Source& source) {
  const std::vector<BoundaryRow> rows = read_boundary_rows(deck.job, source);
  FlowBoundary boundary;
  std::vector<const BoundaryRow*> on_nodes;
  std::vector<std::pair<Side, const BoundaryRow*>> on_sides;
  for (const BoundaryRow& row : rows) {
    if (!boundary.side_of.emplace(row.condition.id, std::nullopt).second) {
      row.start.expected("each condition id once");
    }
    if (row.condition.place == BoundaryPlace::node) {
      on_nodes.push_back(&row);
    } else {
      on_sides.emplace_back(locate_side(deck, row), &row);
    }
  }
  std::sort(on_sides.begin(), on_sides.end());
  std::vector<BoundaryCondition>& leftovers = boundary.leftovers;
  for (std::size_t i = 0; i < on_sides.size(); ++i) {
    const auto& [side, row] = on_sides[i];
    if (i + 1 < on_sides.size() && on_sides[i + 1].first == side) {
      deck.job.skip(source, row->start.position(), Topic::settings, "some flow conditions",
                    "a later one is on the same side, and Flow123d takes that");
      continue;
    }
    const BoundaryCondition& given = row->condition;
    const bool is_flux = given.type == BoundaryType::neumann;
    boundary.sides.push_back({side, kind_of(given.type),
                              is_flux ? HeadKind::hydraulic : HeadKind::pressure, given.value,
                              given.coefficient});
    boundary.side_of[given.id] = side;
    if (given.tags.empty() && boundary.untagged == nullptr)
      boundary.untagged = row->start.position();
    // A row without a tag is written with the tag 0.
    boundary.tagged[given.tags.empty() ? 0 : given.tags[0]].push_back(side);
    leftovers.push_back(
        {.id = given.id,
         .item = given.item,
         .side = side.local,
         .tags = {given.tags.begin() + (given.tags.empty() ? 0 : 1), given.tags.end()},
         .text = given.text});
  }
  for (const BoundaryRow* row : on_nodes) {
    BoundaryCondition& rest = leftovers.emplace_back(row->condition);
    rest.value = rest.coefficient = 0;
  }
  boundary.on_nodes = node_conditions(deck.model, on_nodes);
  return boundary;
}

void keep_boundary_extras(Model& model, const FlowBoundary& boundary) {
  for (const auto& [tag, sides] : boundary.tagged) {
    model.sets.push_back({"", tag, SetRole::selection, {Location::sides, {}, sides}});
  }
  model.conditions.insert(model.conditions.end(), boundary.on_nodes.begin(),
                          boundary.on_nodes.end());
  model.native.get<RowLeftovers>().conditions = boundary.leftovers;
}

std::vector<std::vector<ConditionLevel>> read_transport_boundary(Deck& deck,
                                                                 const FlowBoundary& flow,
                                                                 const io::Reference& file,
                                                                 std::span<const double> times,
                                                                 const OpenInSeries& open) {
  std::vector<std::vector<ConditionLevel>> levels(deck.model.species.size());
  const double start = deck.model.time.start;
  if (times.empty()) read_transport_level(deck, flow, *open(""), levels, start);
  for (std::size_t i = 0; i < times.size(); ++i) {
    file.from->expand(file.at, flow.sides.size(), levels.size());
    read_transport_level(deck, flow, *open(series_ending(i)), levels, times[i]);
  }
  // Before its first time, and on a side that a file leaves out, the concentration is 0.
  for (std::vector<ConditionLevel>& of_species : levels) {
    if (of_species[0].time > start) of_species.insert(of_species.begin(), {start});
    std::vector<Side> sides;
    for (const ConditionLevel& level : of_species) {
      for (const SideCondition& item : level.sides) sides.push_back(item.side);
    }
    sort_unique(sides);
    for (ConditionLevel& level : of_species) {
      std::vector<SideCondition> whole;
      whole.reserve(sides.size());
      for (const Side side : sides) whole.push_back({side});
      for (const SideCondition& item : level.sides) {
        const auto at = std::lower_bound(sides.begin(), sides.end(), item.side) - sides.begin();
        whole[static_cast<std::size_t>(at)] = item;
      }
      level.sides = std::move(whole);
    }
  }
  return levels;
}

}  // namespace gwio::flow123d
