#include "formats/gmsh/read/data.hpp"

#include "formats/gmsh/data_names.hpp"
#include "formats/gmsh/tensors.hpp"
#include "model/values.hpp"
#include "text/buffer.hpp"
#include "text/rows.hpp"

#include <cmath>
#include <numeric>

namespace gwio::gmsh {
namespace {

constexpr std::size_t no_item = std::numeric_limits<std::size_t>::max();
constexpr int most_nodes = 1000;

std::optional<Set> as_node_set(const std::string& name, const Field& field) {
  if (!name.starts_with(node_set_prefix) || field.on != Location::nodes || field.components != 1 ||
      !field.times.empty() || !field.ids.empty()) {
    return std::nullopt;
  }
  Set set{name.substr(node_set_prefix.size()), {}, SetRole::selection, {Location::nodes}};
  for (Index node = 0; node < field.data.size(); ++node) {
    if (std::isnan(field.data[node])) continue;
    if (field.data[node] != 1) return std::nullopt;
    set.items.indices.push_back(node);
  }
  return set;
}

}  // namespace

void DataReader::Rows::clear() {
  ids.clear();
  sizes.clear();
  values.clear();
}

DataReader::Header DataReader::read_header() {
  text::Scanner& in = file_.in;
  const auto tag_count = [&](std::string_view what) {
    in.skip_space();
    return in.count(what, 2);
  };
  Header header;
  for (std::size_t left = tag_count("a number of string tags"); left > 0; --left) {
    in.skip_space();
    header.strings.push_back(file_.name());
  }
  if (header.strings.empty()) header.strings.emplace_back();
  for (std::size_t i = 0, count = tag_count("a number of real tags"); i < count; ++i) {
    in.skip_space();
    if (i == 0) {
      header.time = in.finite("a time");
    } else {
      in.real("a real tag");
    }
  }
  in.skip_space();
  const Id integers = in.integer("a number of integer tags", 3, most_nodes);
  header.step = in.next_integer("a time step");
  in.skip_space();
  header.components = static_cast<unsigned>(in.integer("a number of components", 1, 100'000));
  in.skip_space();
  header.rows = in.count("a number of rows", 2 * (std::size_t{header.components} + 1));
  if (integers > 3) header.partition = in.next_integer("a partition");
  for (Id i = 4; i < integers; ++i) in.next_integer("an integer tag");
  in.end_line();
  return header;
}

DataReader::Rows DataReader::read_rows(const Header& header, Location on) {
  const bool per_node = on == Location::element_nodes;
  Rows all;
  for (std::size_t i = 0; file_.binary && i < header.rows; ++i) {
    all.ids.push_back(file_.any_int("a tag"));
    const int size = per_node ? file_.integer("a number of nodes") : 1;
    if (size < 1 || size > most_nodes) {
      file_.in.fail(text::concat("expected a number of nodes, found ", size));
    }
    if (per_node) all.sizes.push_back(static_cast<Index>(size));
    for (std::size_t k = std::size_t{header.components} * static_cast<Index>(size); k > 0; --k) {
      all.values.push_back(file_.real("a value"));
    }
  }
  if (file_.binary) return all;

  const auto read_row = [&](text::Scanner& row, Rows& rows, std::size_t) {
    rows.ids.push_back(row.integer("a tag"));
    const Id size = per_node ? row.integer("a number of nodes", 1, most_nodes) : 1;
    if (per_node) rows.sizes.push_back(static_cast<Index>(size));
    for (Id k = size * header.components; k > 0; --k) rows.values.push_back(row.real("a value"));
    row.end_line();
  };
  text::reserve_large(all.ids, header.rows);
  text::reserve_large(all.values, header.rows * header.components);
  text::read_batches<Rows>(file_.in, header.rows, read_row, [&](const Rows& rows) {
    all.ids.insert(all.ids.end(), rows.ids.begin(), rows.ids.end());
    all.sizes.insert(all.sizes.end(), rows.sizes.begin(), rows.sizes.end());
    all.values.insert(all.values.end(), rows.values.begin(), rows.values.end());
  });
  return all;
}

DataReader::Series& DataReader::series_for(const Header& header, Location on) {
  const auto [known, added] =
      by_name_.try_emplace({header.strings.front(), on, header.components}, series_.size());
  if (added) {
    Series& series = series_.emplace_back();
    series.name = header.strings.front();
    series.field.on = on;
    series.field.components = header.components;
    series.tags.more_strings.assign(header.strings.begin() + 1, header.strings.end());
  }
  return series_[known->second];
}

std::optional<std::vector<std::size_t>> DataReader::find_items(const Rows& rows, Location on,
                                                               const char* at) {
  const Mesh& mesh = file_.mesh;
  if (on != Location::nodes && !file_.elements) {
    file_.elements.emplace(mesh.element_ids, mesh.element_count());
  }
  const IdIndex& index = on == Location::nodes ? file_.nodes : *file_.elements;
  std::vector<std::size_t> items;
  text::resize_large(items, rows.ids.size(), no_item);
  std::size_t unknown = 0;
  for (std::size_t i = 0; i < items.size(); ++i) {
    Index found = index.find(rows.ids[i]);
    if (found == no_index && on != Location::nodes) {
      const auto repeat = file_.repeats.find(rows.ids[i]);
      if (repeat != file_.repeats.end()) found = repeat->second;
    }
    if (found == no_index) {
      ++unknown;
    } else if (on != Location::element_nodes) {
      items[i] = found;
    } else if (rows.sizes[i] == mesh.element(found).size()) {
      items[i] = mesh.offsets[found];
    } else {
      return std::nullopt;
    }
  }
  if (unknown > 0) {
    const std::string reason = "their tags are not in the mesh";
    file_.in.source().warn(at, "skipped " + text::counted(unknown, "row") + " of data: " + reason);
    file_.model.source.skipped.add(Effect::dropped, Topic::results, "rows of data", reason);
  }
  return items;
}

std::optional<std::vector<std::size_t>> DataReader::add_items(const Rows& rows, Series& series) {
  std::vector<Id>& ids = series.field.ids;
  std::vector<std::size_t> items;
  // Rising ids, the same in each step, need no table.
  if (rows.sizes.empty() && series.first_item.empty()) {
    const auto falls = std::adjacent_find(rows.ids.begin(), rows.ids.end(), std::greater_equal<>());
    if (ids.empty() && falls == rows.ids.end()) ids = rows.ids;
    if (ids == rows.ids) {
      text::resize_large(items, ids.size());
      std::iota(items.begin(), items.end(), std::size_t{0});
      return items;
    }
    for (std::size_t i = 0; i < ids.size(); ++i) series.first_item.emplace(ids[i], i);
  }
  for (std::size_t i = 0; i < rows.ids.size(); ++i) {
    const std::size_t size = rows.sizes.empty() ? 1 : rows.sizes[i];
    const auto [known, added] = series.first_item.try_emplace(rows.ids[i], ids.size());
    if (added) ids.insert(ids.end(), size, rows.ids[i]);
    const std::size_t end = known->second + size;
    if (end > ids.size() || ids[end - 1] != rows.ids[i]) return std::nullopt;
    items.push_back(known->second);
  }
  return items;
}

bool DataReader::read_section(Location on) {
  const char* start = file_.in.position();
  const Header header = read_header();
  const Rows rows = read_rows(header, on);
  text::Scanner end = file_.in;
  end.skip_space();
  if (end.peek() != '$' && !end.at_end())
    end.expected("the end of the section", "the section's count may be too small");
  const Mesh& mesh = file_.mesh;
  const auto items =
      mesh.nodes.empty() ? add_items(rows, series_for(header, on)) : find_items(rows, on, start);
  if (!items) return false;

  Series& series = series_for(header, on);
  const std::size_t item_count = mesh.nodes.empty()         ? series.field.ids.size()
                                 : on == Location::nodes    ? mesh.nodes.size()
                                 : on == Location::elements ? mesh.element_count()
                                                            : mesh.connectivity.size();
  const std::size_t width = header.components;
  // `use(place in a level, values)`. A row of nothing but nan gives its item no value.
  const auto for_each_row = [&](auto use) {
    std::span<const double> rest = rows.values;
    for (std::size_t i = 0; i < items->size(); ++i) {
      const auto row = rest.first(width * (rows.sizes.empty() ? 1 : rows.sizes[i]));
      if ((*items)[i] != no_item && has_values(row)) use((*items)[i] * width, row);
      rest = rest.subspan(row.size());
    }
  };
  // Partitions give one step in several sections, and may share the nodes on their borders.
  // Otherwise, a section that gives an item again is a new step with the same time and number.
  const auto continues = [&](const Level& earlier) {
    if (header.partition != 0 && !earlier.partitions.contains(header.partition)) return true;
    const std::span<const double> known = earlier.values;
    bool repeats = false;
    bool differs = false;
    bool adds = false;
    for_each_row([&](std::size_t at, std::span<const double> row) {
      const bool is_known =
          at + row.size() <= known.size() && has_values(known.subspan(at, row.size()));
      repeats |= is_known;
      adds |= !is_known;
      differs |= is_known && !std::equal(row.begin(), row.end(), known.data() + at);
    });
    return !repeats || (adds && !differs);
  };
  const auto [latest, is_first] = series.latest.try_emplace({header.time, header.step});
  if (is_first || !continues(series.levels[latest->second])) {
    latest->second = series.levels.size();
    series.levels.push_back({header.time, header.step});
  }
  series.levels[latest->second].partitions.insert(header.partition);
  std::vector<double>& level = series.levels[latest->second].values;
  file_.in.source().expand(start, item_count * width - level.size());
  text::resize_large(level, item_count * width, missing);
  for_each_row([&](std::size_t at, std::span<const double> row) {
    std::copy(row.begin(), row.end(), level.data() + at);
  });
  return true;
}

void DataReader::join_levels(Series& series) {
  std::vector<Level>& levels = series.levels;
  std::stable_sort(levels.begin(), levels.end(), [](const Level& a, const Level& b) {
    return std::tie(a.time, a.step) < std::tie(b.time, b.step);
  });
  Field& field = series.field;
  const std::size_t size =
      field.ids.empty() ? levels.front().values.size() : field.ids.size() * field.components;
  if (!field.ids.empty()) file_.in.source().expand(nullptr, size, levels.size());
  for (Level& level : levels) {
    if (field.times.empty()) {
      field.data = std::move(level.values);
      text::reserve_large(field.data, size * levels.size());
    } else {
      field.data.insert(field.data.end(), level.values.begin(), level.values.end());
    }
    level.values = std::vector<double>();
    field.times.push_back(level.time);
    series.tags.steps.push_back(level.step);
    field.data.resize(size * field.times.size(), missing);
  }
  if (field.times == std::vector{0.0}) field.times.clear();
}

void DataReader::finish() {
  for (Series& series : series_) {
    if (series.levels.empty()) continue;
    join_levels(series);
    Field& field = series.field;
    const std::vector<Id> steps = series.tags.steps;
    Id expected = 0;
    const auto is_next = [&](Id step) { return step == expected++; };
    if (std::all_of(series.tags.steps.begin(), series.tags.steps.end(), is_next))
      series.tags.steps.clear();
    if (!series.tags.steps.empty() || !series.tags.more_strings.empty()) {
      file_.part.data_tags.try_emplace(series.name, std::move(series.tags));
    } else if (auto set = as_node_set(series.name, field)) {
      file_.model.sets.push_back(std::move(*set));
      continue;
    }
    fold_tensor(series.name, field);
    apply_label(series.name, field, file_.model);
    if (!field.times.empty()) step_numbers_[{file_.model.label(field), field.on}] = steps;
    file_.model.fields.push_back(std::move(field));
  }
}

}  // namespace gwio::gmsh
