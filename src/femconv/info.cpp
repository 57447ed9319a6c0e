#include "femconv/console.hpp"
#include "femconv/input.hpp"
#include "femconv/summary.hpp"
#include "femconv/terminal.hpp"

#include <fmt/format.h>

namespace femconv {
namespace {

using Table = std::vector<std::vector<std::string>>;

std::string type_name(gwio::ElementType type) {
  const bool linear = type == shape(type);
  return std::string(name(type)) + (linear ? "" : std::to_string(node_count(type)));
}

std::string spell(const Range& range, int digits = 6) {
  if (std::isnan(range.least)) return "no values";
  if (range.least == range.most) return fmt::format("{:.{}g}", range.least, digits);
  return fmt::format("{:.{}g} to {:.{}g}", range.least, digits, range.most, digits);
}

std::string spell(const Range& range, const std::string& unit, bool timed) {
  const std::string values = std::isnan(range.least) ? "" : spell(range) + " " + unit;
  return values + (!timed ? "" : values.empty() ? "changes in time" : ", changes in time");
}

std::string some_of(const std::vector<std::string>& words) {
  const std::size_t shown = std::min<std::size_t>(words.size(), 8);
  const std::string list = fmt::to_string(fmt::join(std::span(words).first(shown), ", "));
  return shown == words.size() ? list : fmt::format("{} and {} more", list, words.size() - shown);
}

std::vector<std::string> species_names(const gwio::Model& model) {
  std::vector<std::string> names;
  for (const gwio::Species& species : model.species) {
    names.push_back(species.name.empty() ? std::to_string(names.size() + 1) : species.name);
  }
  return names;
}

struct PointRow {
  std::string name;
  gwio::Point at{};
  std::string details;
};

gwio::Point in_world(const gwio::Mesh& mesh, const gwio::Point& point) {
  return {point[0] + mesh.origin[0], point[1] + mesh.origin[1], point[2] + mesh.origin[2]};
}

std::vector<PointRow> observation_rows(const gwio::Model& model) {
  std::vector<PointRow> rows;
  for (const gwio::ObservationPoint& point : model.observation_points) {
    rows.push_back({point.name.empty() ? std::to_string(rows.size() + 1) : point.name,
                    in_world(model.mesh, point.position),
                    point.slice ? fmt::format("slice {}", *point.slice + 1) : ""});
  }
  return rows;
}

// A well has no name of its own, so the smallest set of its node lends it one.
std::vector<PointRow> well_rows(const gwio::Model& model) {
  std::vector<const gwio::Set*> smallest;
  std::vector<PointRow> rows;
  for (const gwio::Condition& well : model.conditions) {
    if (well.kind != gwio::ConditionKind::well || well.items.on != gwio::Location::nodes) continue;
    if (smallest.empty()) {
      smallest.resize(model.mesh.nodes.size());
      for (const gwio::Set& set : model.sets) {
        for (std::size_t i = 0; set.items.on == gwio::Location::nodes && i < set.items.size();
             ++i) {
          const gwio::Set*& known = smallest[set.items.indices[i]];
          if (known == nullptr || set.items.size() < known->items.size()) known = &set;
        }
      }
    }
    for (std::size_t i = 0; i < well.items.size(); ++i) {
      const gwio::Index node = well.items.indices[i];
      std::string details = model.label(well) + ", " +
                            (well.series ? fmt::format("series {} in", *well.series)
                                         : fmt::format("{:g}", well.values[i])) +
                            " " + gwio::unit_of(model, well).symbol();
      if (well.level_count() > 1) details += " at first";
      if (well.modulation) details += fmt::format(" times series {}", *well.modulation);
      if (well.constraints.any()) details += ", constrained";
      rows.push_back(
          {fmt::format("{}node {}",
                       smallest[node] == nullptr ? "" : model.label(*smallest[node]) + ", ",
                       model.mesh.node_ids[node]),
           in_world(model.mesh, model.mesh.nodes[node]), std::move(details)});
    }
  }
  return rows;
}

Table as_rows(const std::vector<PointRow>& points) {
  Table rows;
  for (const PointRow& point : points)
    rows.push_back({point.name, fmt::format("({:.9g})", fmt::join(point.at, ", ")), point.details});
  return rows;
}

Json as_json(const std::vector<PointRow>& points) {
  Json list = Json::array();
  for (const PointRow& point : points)
    list.push_back({{"name", point.name}, {"position", point.at}});
  return list;
}

Json as_json(const gwio::Model& model, const Summary& summary) {
  Json answer{{"format", name(model.source.format.value())},
              {"binary", model.source.binary},
              {"title", model.title},
              {"problem", summary.problem},
              {"nodes", model.mesh.nodes.size()},
              {"elements", model.mesh.element_count()},
              {"dimension", model.mesh.dimension()},
              {"species", species_names(model)},
              {"time_unit", symbol(model.time_unit)},
              {"times", summary.result_times}};
  for (const char* key : {"element_types", "extent", "sets", "fields", "conditions"}) {
    answer[key] = Json::array();
  }
  for (const auto& [type, size] : summary.element_types) {
    answer["element_types"].push_back(
        {{"name", type_name(type)}, {"dimension", dimension(type)}, {"size", size}});
  }
  for (const Range& range : summary.extent) {
    answer["extent"].push_back({{"min", range.least}, {"max", range.most}});
  }
  for (const gwio::Set& set : model.sets) {
    answer["sets"].push_back({{"name", model.label(set)},
                              {"number", set.number ? Json(*set.number) : Json()},
                              {"on", name(set.items.on)},
                              {"size", set.items.size()}});
  }
  for (const Summary::FieldRow& field : summary.fields) {
    answer["fields"].push_back({{"name", field.name},
                                {"on", name(field.on)},
                                {"unit", field.unit},
                                {"components", field.components},
                                {"result", field.is_result},
                                {"min", field.range.least},
                                {"max", field.range.most}});
  }
  for (const Summary::ConditionRow& row : summary.conditions) {
    const gwio::Condition& first = *row.first;
    Json bounds = Json::array();
    for (const auto& [key, bound] : row.bounds) {
      bounds.push_back({{"bound", key.first},
                        {"unit", key.second},
                        {"size", bound.size},
                        {"min", bound.range.least},
                        {"max", bound.range.most},
                        {"timed", bound.timed}});
    }
    answer["conditions"].push_back(
        {{"process", name(first.process)},
         {"kind", name(first.kind)},
         {"species", first.species ? Json(species_names(model).at(*first.species)) : Json()},
         {"on", name(first.items.on)},
         {"size", row.size},
         {"constraints", std::move(bounds)}});
  }
  answer["wells"] = as_json(well_rows(model));
  answer["observation_points"] = as_json(observation_rows(model));
  return answer;
}

Table overview(const gwio::Model& model, const Summary& summary) {
  Table table;
  const auto add = [&](const char* label, const std::string& text) {
    if (!text.empty()) table.push_back({label, text});
  };
  const gwio::Mesh& mesh = model.mesh;
  add("title", model.title);
  add("problem", some_of(summary.problem));
  if (!mesh.nodes.empty()) {
    add("mesh", counted(mesh.nodes.size(), "node") + ", " +
                    counted(mesh.element_count(), "element") +
                    (mesh.layering ? ", " + counted(mesh.layering->layers, "layer") : ""));
    for (unsigned spanned = 4; spanned-- > 0;) {
      std::vector<std::string> kinds;
      for (const auto& [type, size] : summary.element_types) {
        if (dimension(type) == spanned)
          kinds.push_back(fmt::format("{} {}", size, type_name(type)));
      }
      if (!kinds.empty()) add("", fmt::format("{}D: {}", spanned, some_of(kinds)));
    }
    add("extent", fmt::format("x {}, y {}, z {} m", spell(summary.extent[0], 9),
                              spell(summary.extent[1], 9), spell(summary.extent[2], 9)));
  }
  if (model.supermesh) add("supermesh", counted(model.supermesh->items.size(), "item"));
  add("species", some_of(species_names(model)));
  const std::string_view unit = symbol(model.time_unit);
  if (model.time.end)
    add("time", fmt::format("{} {}", spell({model.time.start, *model.time.end}), unit));
  if (const auto& times = summary.result_times; !times.empty()) {
    add("results", fmt::format("{}, at {} {}", counted(times.size(), "step"),
                               spell({times.front(), times.back()}), unit));
  }
  if (!model.time_series.empty()) add("series", std::to_string(model.time_series.size()));
  if (!model.observation_points.empty()) {
    add("observed", counted(model.observation_points.size(), "point"));
  }
  add(mesh.nodes.empty() && !model.supermesh ? "holds" : "also", some_of(summary.native_parts));
  return table;
}

void print_section(const char* heading, Table rows) {
  if (rows.empty()) return;
  constexpr std::size_t most_rows = 60;
  if (const std::size_t count = rows.size(); count > most_rows) {
    rows.resize(most_rows);
    rows.push_back({fmt::format("and {} more; --json lists all", count - most_rows)});
  }
  print_line("");
  print_line(heading);
  print_table(rows, "  ");
}

void print_summary(const gwio::Model& model, const Summary& summary) {
  print_table(overview(model, summary), "  ");
  Table fields;
  Table results;
  for (const Summary::FieldRow& field : summary.fields) {
    (field.is_result ? results : fields)
        .push_back({field.name, std::string(name(field.on)),
                    spell(field.range) + (field.unit == "1" ? "" : " " + field.unit)});
  }
  print_section("fields", fields);
  print_section("results", results);
  Table conditions;
  for (const Summary::ConditionRow& row : summary.conditions) {
    const gwio::Condition& first = *row.first;
    const bool is_pressure = first.head == gwio::HeadKind::pressure;
    const std::string values =
        spell(row.range, first.unit.symbol() + (is_pressure ? " of pressure head" : ""), row.timed);
    conditions.push_back(
        {model.label(first), fmt::format("{} {}", row.size, name(first.items.on)), values});
    for (const auto& [key, bound] : row.bounds) {
      conditions.push_back({"  constraint: " + key.first,
                            fmt::format("{} {}", bound.size, name(first.items.on)),
                            spell(bound.range, key.second, bound.timed)});
    }
  }
  print_section("conditions", conditions);
  print_section("wells", as_rows(well_rows(model)));
  print_section("observation points", as_rows(observation_rows(model)));
  Table sets;
  for (const gwio::Set& set : model.sets) {
    sets.push_back({model.label(set), fmt::format("{} {}", set.items.size(), name(set.items.on))});
  }
  print_section("sets", sets);
}

}  // namespace

Status info(const Arguments& arguments) {
  const gwio::Model model = read_input(arguments.first, arguments.read);
  const Summary summary = summarise(model);
  if (arguments.json) {
    print_json(as_json(model, summary));
    return Status::success;
  }
  print_line(fmt::format("{}: {}, {}", to_text(arguments.first), name(model.source.format.value()),
                         model.source.binary ? "binary" : "text"));
  print_summary(model, summary);
  return Status::success;
}

}  // namespace femconv
