#include "formats/flow123d/deck/parts.hpp"
#include "formats/flow123d/files/boundary.hpp"
#include "formats/flow123d/files/sections.hpp"
#include "model/values.hpp"
#include "ops/mesh/places.hpp"

namespace gwio::flow123d {
namespace {

void write_boundary_row(text::Buffer& out, const BoundaryCondition& condition) {
  out << condition.id << ' ' << static_cast<int>(condition.type) << ' ' << condition.value;
  if (condition.type == BoundaryType::newton) out << ' ' << condition.coefficient;
  out << ' ' << static_cast<int>(condition.place) << ' ' << condition.item;
  if (condition.place == BoundaryPlace::side) out << ' ' << condition.side;
  out << ' ' << condition.tags.size();
  for (const Id tag : condition.tags) out << ' ' << tag;
  if (!condition.text.empty()) out << ' ' << text::replace_unsafe(condition.text, "", ' ');
  out << '\n';
}

void report_changed_text(Report& report, const BoundaryCondition& condition) {
  if (keeps_words(condition.text, text::replace_unsafe(condition.text, "", ' '))) return;
  report.add(Effect::approximated, Topic::naming, "the text of conditions",
             "it cannot hold line breaks or control characters");
}

BoundaryType type_of(ConditionKind kind) {
  if (kind == ConditionKind::dirichlet) return BoundaryType::dirichlet;
  return kind == ConditionKind::cauchy ? BoundaryType::newton : BoundaryType::neumann;
}

// The other kind of condition only lends its sides, so that both files get the same ids.
void drop_conditions_of(Cells& cells, Process process) {
  for (const Condition& condition : cells.model.conditions) {
    if (condition.process == process) cells.job.dropped(condition, "it belongs in another file");
  }
}

}  // namespace

BoundaryWriter::BoundaryWriter(Cells& cells, std::vector<ConditionLevel> flow,
                               std::vector<std::vector<ConditionLevel>> mass)
    : cells_(cells), flow_(std::move(flow)), mass_(std::move(mass)) {
  std::vector<Side> sides;
  const auto add_sides = [&](const std::vector<ConditionLevel>& levels) {
    for (const ConditionLevel& level : levels) {
      for (const SideCondition& item : level.sides) sides.push_back(item.side);
    }
    sort_unique(sides);
  };
  add_sides(flow_);
  const std::size_t with_flow = sides.size();
  for (const std::vector<ConditionLevel>& levels : mass_) add_sides(levels);
  if (sides.size() > with_flow) {
    cells.report(Effect::noted, "concentrations on sides without a flow condition",
                 "they need one to refer to, and get a flux of 0");
  }
  if (std::erase_if(sides, [&](Side side) { return !cells.computed[side.element]; }) > 0) {
    cells.report(Effect::dropped, "conditions on elements that are not computed on",
                 "those are left out");
  }
  // Flow123d refuses a file without rows.
  for (Index facet = 0; sides.empty() && facet < cells.topology().facet_count(); ++facet) {
    if (!cells.topology().is_outer(facet)) continue;
    sides.push_back(cells.topology().sides(facet)[0]);
    cells.report(Effect::noted, "a flux of 0 on one outer side",
                 "Flow123d needs at least one condition");
  }
  for (const Side side : sides) {
    rows_.push_back(
        {side, {.item = cells.model.mesh.element_ids[side.element], .side = side.local}});
  }
  tag_rows();
  number_rows();
}

// A numbered set of sides, or of elements that mark sides, is a group in the water balance.
void BoundaryWriter::tag_rows() {
  std::vector<std::optional<Side>> marked;
  for (const Set& set : cells_.model.sets) {
    const bool marks = set.role == SetRole::boundary && set.items.on == Location::elements &&
                       cells_.has_old_files();
    if ((set.items.on != Location::sides && !marks) || !set.number) continue;
    if (marks && marked.empty())
      marked = ops::find_marked_sides(cells_.model.mesh, cells_.computed);
    std::vector<Side> sides = set.items.sides;
    for (const Index marker : set.items.indices) {
      if (const std::optional<Side>& side = marked[marker]) sides.push_back(*side);
    }
    std::size_t tagged = 0;
    for (const Side side : sides) {
      const auto row = std::partition_point(rows_.begin(), rows_.end(),
                                            [&](const Row& other) { return other.side < side; });
      if (row == rows_.end() || row->side != side || !row->condition.tags.empty()) continue;
      row->condition.tags.push_back(*set.number);
      ++tagged;
    }
    if (tagged == 0) continue;
    cells_.job.carried(set);
    if (tagged < set.items.size() || !set.name.empty()) {
      cells_.report(Effect::approximated, "set " + cells_.model.label(set),
                    "only its number is kept, as the tag of its conditions", Topic::mesh);
    }
  }
}

void BoundaryWriter::number_rows() {
  std::map<std::tuple<BoundaryPlace, Id, Index>, const BoundaryCondition*> known;
  Id next = 0;
  if (const auto* leftovers = cells_.model.native.find<RowLeftovers>()) {
    cells_.job.carried(*leftovers);
    for (const BoundaryCondition& rest : leftovers->conditions) {
      known[{rest.place, rest.item, rest.side}] = &rest;
      next = std::max(next, rest.id + 1);
    }
  }
  for (Row& row : rows_) {
    BoundaryCondition& condition = row.condition;
    const auto found = known.find({condition.place, condition.item, condition.side});
    condition.id = found == known.end() ? next++ : found->second->id;
    // A row without a tag crashes Flow123d 1.6.7.
    if (condition.tags.empty()) condition.tags.push_back(0);
    if (found == known.end()) continue;
    const std::vector<Id>& further = found->second->tags;
    condition.tags.insert(condition.tags.end(), further.begin(), further.end());
    condition.text = found->second->text;
    report_changed_text(cells_.job.report(), condition);
    known.erase(found);
  }
  for (const auto& gone : known) {
    if (gone.second->tags.empty() && gone.second->text.empty()) continue;
    cells_.report(Effect::dropped, "the text and further tags of some conditions",
                  "the model no longer has those", Topic::naming);
  }
  std::sort(rows_.begin(), rows_.end(),
            [](const Row& a, const Row& b) { return a.condition.id < b.condition.id; });
}

void BoundaryWriter::write_flow(text::Output& out, const ConditionLevel& level) {
  begin_section(out, section::boundary, rows_.size());
  out.rows(rows_.size(), [&](text::Buffer& line, std::size_t i) {
    BoundaryCondition condition = rows_[i].condition;
    if (const std::optional<Side> side = rows_[i].side) {
      const SideCondition* given = find_condition(level, *side);
      condition.type = type_of(given != nullptr ? given->kind : ConditionKind::neumann);
      condition.value = given != nullptr ? pressure_or_flux(cells_.model.mesh, *given) : 0;
      condition.coefficient = given != nullptr ? given->coefficient : 0;
    }
    write_boundary_row(line, condition);
  });
  end_section(out, section::boundary.name);
}

std::vector<double> BoundaryWriter::transport_times() const {
  std::vector<double> times;
  bool starts_clean = true;
  for (const std::vector<ConditionLevel>& levels : mass_) {
    for (const ConditionLevel& level : levels) times.push_back(level.time);
    for (const SideCondition& item : levels[0].sides) starts_clean &= item.value == 0;
  }
  sort_unique(times);
  if (times.size() <= 1) return {};
  // That is what holds before the first time anyway.
  if (starts_clean) times.erase(times.begin());
  return times;
}

void BoundaryWriter::write_transport(text::Output& out, double time) {
  const RowEnds ends(cells_.model, transport_section_name(time));
  std::vector<const Row*> listed;
  for (const Row& row : rows_) {
    const auto is_given = [&](const std::vector<ConditionLevel>& levels) {
      return find_condition(level_at(levels, time), *row.side) != nullptr;
    };
    if (row.side && std::any_of(mass_.begin(), mass_.end(), is_given)) listed.push_back(&row);
  }
  begin_section(out, section::transport, listed.size());
  out.rows(listed.size(), [&](text::Buffer& line, std::size_t i) {
    // Flow123d 1.6 goes by the second id and 1.7 by the first.
    const Id id = listed[i]->condition.id;
    line << id << ' ' << id;
    for (const std::vector<ConditionLevel>& levels : mass_) {
      const SideCondition* given = find_condition(level_at(levels, time), *listed[i]->side);
      line << ' ' << (given != nullptr ? given->value : 0.0);
    }
    ends.write(line, id);
  });
  end_section(out, section::transport.name);
}

std::string BoundaryWriter::write_transport_files() {
  io::WriteJob& job = cells_.job;
  const std::vector<double> times = transport_times();
  const std::string first = times.empty() ? "" : series_ending(0);
  std::string name = job.sibling_name(".tbc" + first, forbidden_in_names);
  if (times.empty()) write_transport(job.open_sibling(name).finite_only(), cells_.model.time.start);
  name.resize(name.size() - first.size());
  for (std::size_t i = 0; i < times.size(); ++i) {
    text::Output& out = job.open_sibling(name + series_ending(i)).finite_only();
    write_transport(out, times[i]);
    out.close();
  }
  return name;
}

void write_boundary_file(io::WriteJob& job) {
  text::Output& out = job.output();
  if (const auto* file = job.model().native.find<BoundaryFile>()) {
    job.carried(*file);
    begin_section(out, section::boundary, file->conditions.size());
    for (const BoundaryCondition& condition : file->conditions) {
      write_boundary_row(out, condition);
      out.drain_if_full();
      report_changed_text(job.report(), condition);
    }
    return end_section(out, section::boundary.name);
  }
  Cells cells(job, Generation::ini);
  BoundaryWriter writer = BoundaryWriter::for_model(cells);
  writer.write_first_flow(out);
  drop_conditions_of(cells, Process::mass);
}

void write_transport_file(io::WriteJob& job) {
  if (write_table_file(job)) return;
  Cells cells(job, Generation::ini);
  if (!cells.has_transport())
    throw UnsupportedError("the model has no transport to write conditions for");
  BoundaryWriter writer = BoundaryWriter::for_model(cells);
  writer.write_transport(job.output(), cells.model.time.start);
  if (!writer.transport_times().empty()) {
    cells.report(Effect::approximated, "the transport conditions",
                 "one file holds those at the start");
  }
  drop_conditions_of(cells, Process::flow);
}

void BoundaryWriter::write_first_flow(text::Output& out) {
  write_flow(out, flow_[0]);
  cells_.report_later_flow();
}

BoundaryWriter BoundaryWriter::for_model(Cells& cells) {
  std::vector<std::vector<ConditionLevel>> mass;
  for (Index s = 0; s < cells.species_count(); ++s) {
    mass.push_back(take_conditions(cells.job, Process::mass, s));
  }
  return {cells, take_conditions(cells.job, Process::flow, {}), std::move(mass)};
}

}  // namespace gwio::flow123d
