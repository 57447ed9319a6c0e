#include "model/values.hpp"
#include "formats/feflow/read/binary/records.hpp"
#include "formats/feflow/schema/fracture_rows.hpp"
#include "formats/feflow/schema/materials.hpp"

#include <bitset>
#include <cmath>

namespace gwio::feflow::records {
namespace {

// Real files end a list of conditions with nothing but zeros, or one run of them over all nodes.
bool has_only_zeros(Record& record, Index nodes) {
  while (record.left() >= 4) {
    const std::int64_t word = record.integer();
    if (word != 0 && std::abs(word) != nodes) return false;
  }
  return true;
}

// The array may leave out the dual nodes.
std::vector<double> padded_array(Record& record, Index given, Index count) {
  record.source().expand(record.place(), count);
  std::vector<double> values = record.runs<double>(given);
  values.resize(count, missing);
  return values;
}

std::optional<Keyword> set_keyword(int kind) {
  constexpr int of_nodes = 74;
  constexpr int of_elements = 75;
  constexpr int of_faces = 84;
  if (kind == of_nodes) return Keyword::node_sets;
  if (kind == of_elements) return Keyword::element_sets;
  return kind == of_faces ? std::optional(Keyword::face_sets) : std::nullopt;
}

FractureRow read_fracture_row(Record& record) {
  FractureRow row{record.integer(), record.integer(), record.integer(), record.integer(),
                  record.integer()};
  for (int& slice : row.slices) slice = record.integer();
  for (int& node : row.nodes) node = record.integer();
  row.area = record.next<float>();
  return row;
}

}  // namespace

void conditions(Record& record, Assembly& assembly, Process process, Index copy) {
  // A time series and a type: how many values follow any other bit is not known.
  constexpr std::uint32_t known_bits = 0x39;
  const std::int64_t nodes = assembly.all_nodes();
  ConditionList list;
  bool is_complete = true;
  while (record.peek() != 0) {
    const std::int64_t start = record.integer("a node number", -nodes, nodes);
    const std::int64_t first = std::abs(start);
    const std::int64_t last = start > 0 ? first : record.integer("a node number", first, nodes);
    ConditionEntry entry{record.next<std::uint32_t>()};
    is_complete = (entry.code & ~known_bits) == 0;
    if (!is_complete) break;
    entry.values[0] = record.next<double>();
    list.begin(record.source(), record.place(), entry);
    list.add(record.source(), {static_cast<Index>(first - 1), static_cast<Index>(last - 1)});
  }
  if (is_complete) record.integer();
  assembly.conditions[{process, copy}] = std::move(list);
  if (!is_complete) {
    assembly.skip(record.place(), Topic::physics,
                  text::concat("the ", name(process),
                               " conditions from the first constrained or integral one on"),
                  "their binary layout is not known; save the model as ASCII in FEFLOW");
  } else if (!has_only_zeros(record, assembly.header().nodes)) {
    assembly.skip(record.place(), Topic::physics,
                  text::concat("data after the ", name(process), " conditions"),
                  "it probably holds their modulation functions");
  }
}

void initial_values(Record& record, Assembly& assembly, Process process, Index copy) {
  const auto count = static_cast<Index>(
      record.integer("a number of nodes", assembly.header().nodes, assembly.all_nodes()));
  assembly.add_initial(process, copy, padded_array(record, count, assembly.all_nodes()));
}

void materials(Record& record, Assembly& assembly, Process process, Index copy) {
  const Header& header = assembly.header();
  const std::size_t count = record.count("a number of materials", 12);
  record.expect("a number of elements", header.elements);
  std::vector<Assembly::PendingMaterial> found;
  std::bitset<100> seen;
  // Some files hold more than they count.
  while (found.size() < count ||
         (has_code(process, record.peek()) && record.peek(1) >= 0 && record.left() > 8)) {
    const int code =
        record.integer("the code of a material", first_code(process), first_code(process) + 99);
    record.require(!seen[code - first_code(process)], "expected each material once");
    seen.set(code - first_code(process));
    const double standard = material_with_code(code, header, true).standard;
    found.push_back({{code, species_of(process, copy), standard,
                      text::replace_unsafe(record.string(), "\"", ' ')},
                     record.array<float>(header.elements),
                     record.place()});
  }
  for (Assembly::PendingMaterial& material : found)
    assembly.materials.push_back(std::move(material));
}

void distributions(Record& record, Assembly& assembly, Location on) {
  const std::size_t count = record.count("a number of distributions", 8);
  const Index least = on == Location::nodes ? assembly.header().nodes : assembly.header().elements;
  const Index most = on == Location::nodes ? assembly.all_nodes() : least;
  const auto size = static_cast<Index>(record.integer("a number of items", least, most));
  std::vector<std::pair<std::string, std::vector<double>>> found(count);
  for (auto& one : found) {
    one.first = record.string();
    one.second = padded_array(record, size, most);
  }
  for (auto& one : found)
    assembly.add_distribution(on, std::move(one.first), std::move(one.second));
}

void set(Record& record, Assembly& assembly) {
  const int kind = record.integer();
  const std::optional<Keyword> keyword = set_keyword(kind);
  std::int64_t most = record.integer();
  std::string name = record.string();
  if (!keyword) {
    return assembly.skip(
        record.place(), Topic::mesh, "set " + text::quoted(name),
        text::concat("its kind, ", kind, ", is not known; it probably holds edges or faces"));
  }
  if (keyword != Keyword::face_sets)
    most = keyword == Keyword::node_sets ? assembly.all_nodes() : assembly.header().elements;
  record.take(2 * sizeof(std::int32_t));
  std::vector<Run> runs;
  while (const int word = record.integer("a member of a set", -most, most)) {
    const auto index = static_cast<Index>(std::abs(word) - 1);
    record.require(word > 0 || (!runs.empty() && index >= runs.back().last),
                   "expected a range that starts before it ends");
    if (word > 0) runs.push_back({index, index});
    runs.back().last = index;
  }
  assembly.add_set(*keyword, std::move(name),
                   expand_runs(std::move(runs), record.source(), record.place()));
}

void features(Record& record, Assembly& assembly) {
  const Header& header = assembly.header();
  FractureRows rows;
  rows.elements.resize(record.count("a number of features", 56));
  std::array<std::size_t, 3> counts{};
  for (std::size_t& count : counts) count = record.count("a number of rows", 32);
  for (FractureRow& row : rows.elements) row = read_fracture_row(record);
  for (std::size_t p = 0; p < counts.size(); ++p)
    rows.values[p] = record.values<float>(counts[p] * fracture_columns(all_processes[p]).size());
  const std::size_t ratio_copies = record.count("a number of species", 1);
  const std::vector<double> ratios = record.values<float>(ratio_copies * counts[1]);
  assembly.source.expand(record.place(), rows.values[1].size(), header.species);
  std::optional<Features> found = features_from(rows, header, 0);
  record.require(found.has_value(),
                 "expected features whose types, nodes and properties fit the model");
  found->groups.resize(record.count("a number of groups", 8));
  for (Features::Group& group : found->groups) {
    group.name = record.string();
    group.members.resize(record.count("a number of members", 4));
    for (Index& member : group.members)
      member = static_cast<Index>(
          record.integer("a feature", 0, static_cast<Id>(rows.elements.size()) - 1));
    sort_unique(group.members);
  }
  assembly.add_features(std::move(*found), record.place());
  if (has_nonzero(ratios)) {
    assembly.skip(record.place(), Topic::physics, "an array of the discrete features",
                  "it probably holds a density ratio for each species");
  }
}

}  // namespace gwio::feflow::records
