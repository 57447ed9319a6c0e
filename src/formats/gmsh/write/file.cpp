#include "formats/gmsh/data_names.hpp"
#include "formats/gmsh/mesh_file.hpp"
#include "formats/gmsh/tensors.hpp"
#include "formats/gmsh/write/data.hpp"
#include "io/viewing.hpp"
#include "text/strings.hpp"

#include <gwio/geometry.hpp>

#include <deque>

namespace gwio::gmsh {
namespace {

void write_mesh_format(text::Output& out, std::string_view version, bool binary) {
  out << "$MeshFormat\n" << version << (binary ? " 1 8\n" : " 0 8\n");
  if (binary) out.raw(std::int32_t{1}) << '\n';
  out << "$EndMeshFormat\n";
}

// Gmsh knows its sections by how their names start, and fails on the content of a longer namesake.
bool misleads_gmsh(std::string_view name) {
  constexpr auto own = std::to_array<std::string_view>(
      {"MeshFormat", "PhysicalNames", "Entities", "PartitionedEntities", "Nodes", "ParametricNodes",
       "Elements", "Periodic", "GhostElements", "Parametrizations", "InterpolationScheme",
       "NodeData", "ElementData", "ElementNodeData"});
  return std::any_of(own.begin(), own.end(), [&](std::string_view start) {
    return name.starts_with(start) && name != start;
  });
}

void write_other_sections(text::Output& out, const Part* part, const Plan& plan, bool binary,
                          bool is_41) {
  if (part == nullptr) return;
  const bool unchanged = part == &plan.details && !plan.elements.is_changed();
  for (const OtherSection& section : part->other_sections) {
    const std::string name = section.name.empty() ? "Comments" : section.name;
    const auto own = binary ? OtherSection::Fits::binary_file : OtherSection::Fits::text_file;
    const bool other_version =
        name == "Parametrizations" ? !is_41 : name.ends_with("Entities") && is_41;
    if ((is_41 || binary) && misleads_gmsh(name)) {
      plan.report.add(Effect::dropped, Topic::mesh, "section $" + name,
                      "Gmsh would take it for a section of its own, and refuse the file");
    } else if (section.fits == OtherSection::Fits::any_file ||
               (section.fits == own && unchanged && !other_version)) {
      out << '$' << name << '\n' << section.body << "$End" << name << '\n';
    } else {
      plan.report.add(Effect::dropped, Topic::mesh, "section $" + name,
                      "it fits only the mesh, version and encoding that it came with");
    }
  }
}

// Gmsh marks sides and edges with elements that lie on them.
class SideMarkers {
 public:
  explicit SideMarkers(const Mesh& mesh) : original_(mesh) {}

  const Mesh& mesh() const { return extended_ ? *extended_ : original_; }

  const Set& mark(const Set& set) {
    if (!extended_) extended_ = original_;
    Set& group = groups_.emplace_back(Set{set.name, set.number});
    for (const Side side : set.items.sides) {
      const Corners corners = set.items.on == Location::edges ? edge_nodes(original_, side)
                                                              : side_nodes(original_, side);
      constexpr std::array types{ElementType::point, ElementType::line, ElementType::triangle,
                                 ElementType::quadrangle};
      std::vector<Index> key(corners.begin(), corners.end());
      std::sort(key.begin(), key.end());
      const auto [known, added] = markers_.try_emplace(key);
      if (added) {
        known->second =
            extended_->add_element(types[corners.count - 1], {corners.begin(), corners.end()});
      }
      group.items.indices.push_back(known->second);
    }
    return group;
  }

 private:
  const Mesh& original_;
  std::optional<Mesh> extended_;
  std::deque<Set> groups_;
  std::map<std::vector<Index>, Index> markers_;
};

void write_results(io::WriteJob& job, const DataWriter& data, io::UniqueNames& names) {
  const Model& model = job.model();
  std::map<std::pair<std::string, Location>, DataHeader> series;
  for (std::size_t i = 0; model.results && i < model.results->size(); ++i) {
    const Step step = io::step_for_viewing(model, i);
    for (const Field& field : step.fields) {
      const io::Viewable shown(model, field, job.report());
      const auto [known, added] = series.try_emplace({full_label(model, field), field.on});
      DataHeader& header = known->second;
      if (added) header.name = names.make(safe_name(known->first.first, job.report()), shown->on);
      header.time = step.time;
      const std::optional<Field> tensor = unfolded_tensor(*shown);
      data.level(tensor ? *tensor : *shown, 0, header);
      ++header.step;
    }
    io::report_step_conditions(job, step);
    job.monitor().progress("writing steps",
                           static_cast<double>(i) / static_cast<double>(model.results->size()));
  }
}

// Flow123d's 2.2 files name schemes that they do not define. In version 4.1, Gmsh refuses that.
DataTags tags_for(io::WriteJob& job, const Part* part, const std::string& name) {
  if (part == nullptr || !part->data_tags.contains(name)) return {};
  DataTags tags = part->data_tags.at(name);
  if (tags.more_strings.empty() || job.format() == Format::msh22) return tags;
  const auto defines = [&](const OtherSection& section) {
    return section.name == "InterpolationScheme" &&
           section.body.find('"' + tags.more_strings.front() + '"') != std::string::npos;
  };
  if (std::none_of(part->other_sections.begin(), part->other_sections.end(), defines)) {
    job.report().add(Effect::dropped, Topic::view, "the interpolation scheme of field " + name,
                     "the file does not define it");
    tags.more_strings.clear();
  }
  return tags;
}

void write_all_data(io::WriteJob& job, const DataWriter& data, const Part* part) {
  const Model& model = job.model();
  io::UniqueNames names(job.report());
  const auto write_field = [&](const Field& field) {
    const io::Viewable shown(model, field, job.report());
    const std::string name = full_label(model, field);
    if (has_marks(field)) {
      job.report().add(
          Effect::noted, Topic::naming, "the name " + text::quoted(field.name),
          "gwio reads 'set:' at the start as a set, and brackets at the end as a unit");
    }
    const std::optional<Field> tensor = unfolded_tensor(*shown);
    data.all_levels(tensor ? *tensor : *shown,
                    names.make(safe_name(name, job.report()), shown->on, field.components),
                    tags_for(job, part, name));
  };
  for (const Field& field : model.fields) {
    write_field(field);
    job.carried(field);
  }
  for (const Field& field : io::condition_fields(job, model.time.start)) write_field(field);
  for (const Set& set : model.sets) {
    if (set.items.on != Location::nodes) continue;
    const std::string name = std::string(node_set_prefix) + model.label(set);
    data.node_set(set, names.make(safe_name(name, job.report()), Location::nodes));
  }
  write_results(job, data, names);
}

bool has_data(const Model& model) {
  return !model.fields.empty() || !model.conditions.empty() || model.results ||
         std::any_of(model.sets.begin(), model.sets.end(),
                     [](const Set& set) { return set.items.on == Location::nodes; });
}

void report_changed_role(io::WriteJob& job, const Set& set) {
  const bool is_boundary = set.role == SetRole::boundary;
  if (is_boundary == set.name.starts_with('.') || set.items.indices.empty()) return;
  const Mesh& mesh = job.model().mesh;
  if (!is_boundary && dimension(mesh.types[set.items.indices[0]]) == mesh.dimension()) return;
  job.report().add(
      Effect::noted, Topic::naming, "set " + job.model().label(set),
      "in a .msh file, a name with a dot in front marks a boundary, and nothing else does");
}

// The elements in no group; none if there are no groups at all.
Set ungrouped(const Mesh& mesh, const std::vector<const Set*>& groups) {
  std::vector<bool> grouped(mesh.element_count(), groups.empty());
  for (const Set* group : groups) {
    for (const Index e : group->items.indices) grouped[e] = true;
  }
  Set rest{"ungrouped"};
  for (Index e = 0; e < grouped.size(); ++e) {
    if (!grouped[e]) rest.items.indices.push_back(e);
  }
  return rest;
}

std::vector<ElementRow> element_rows(const Plan& plan, bool is_41) {
  if (!is_41) return element_rows_22(plan);
  std::vector<ElementRow> rows;
  for (Index e = 0; e < plan.mesh.element_count(); ++e) rows.push_back({plan.elements(e), e});
  return rows;
}

void check_binary_ids(const Model& model) {
  for (const Field& field : model.fields) {
    const auto too_large = [](Id id) { return id != static_cast<std::int32_t>(id); };
    if (std::any_of(field.ids.begin(), field.ids.end(), too_large)) {
      throw UnsupportedError("the ids of field " + field.name + " are too large for binary data");
    }
  }
}

}  // namespace

void write_file(io::WriteJob& job) {
  const Model& model = io::prepare_for_viewing(job);
  const bool is_41 = job.format() == Format::msh41;
  const bool binary = job.options().encoding == Encoding::binary;
  if (job.options().encoding == Encoding::compressed) {
    throw UnsupportedError("a .msh file cannot be compressed");
  }
  if (binary) check_binary_ids(model);

  SideMarkers markers(model.mesh);
  std::vector<const Set*> groups;
  for (const Set& set : model.sets) {
    job.carried(set);
    if (set.items.on == Location::nodes) continue;
    groups.push_back(set.items.on == Location::elements ? &set : &markers.mark(set));
    if (set.items.on == Location::elements) {
      report_changed_role(job, set);
      continue;
    }
    job.report().add(Effect::approximated, Topic::mesh, "set " + model.label(set),
                     "new elements mark its sides");
  }
  const bool full_rows = job.options().full_rows;
  const Set rest = full_rows && is_41 ? ungrouped(markers.mesh(), groups) : Set{};
  if (rest.items.size() > 0) {
    groups.push_back(&rest);
    job.report().add(Effect::noted, Topic::mesh, "set " + rest.name,
                     "it is added, since meshio needs all elements in groups or none");
  }
  if (model.mesh.layering)
    job.report().add(Effect::dropped, Topic::mesh, "the layering",
                     std::string(name(job.format())) + " has no place for it");
  const Part* part = model.native.find<Part>();
  if (part != nullptr) job.carried(*part);
  const bool wide_ids = is_41 && !(binary && has_data(model));
  Plan plan(markers.mesh(), part, groups,
            wide_ids ? Numbering::Rule::positive : Numbering::Rule::positive_int, job.report());

  text::Output& out = job.output();
  write_mesh_format(out, is_41 ? "4.1" : "2.2", binary);
  if (model.mesh.nodes.empty() && !model.fields.empty()) {
    write_physical_names(out, plan);
    plan.details.report_mesh_details(job.report(), "a file of data alone has no place for it");
  } else if (is_41) {
    write_mesh_41(out, plan, binary);
  } else {
    write_mesh_22(out, plan, binary);
  }
  // An interpolation scheme must come before the data that names it.
  write_other_sections(out, part, plan, binary, is_41);
  const std::vector<ElementRow> rows =
      full_rows ? element_rows(plan, is_41) : std::vector<ElementRow>();
  write_all_data(
      job, {out, model.mesh, plan.nodes, plan.elements, binary, full_rows ? &rows : nullptr}, part);
}

void write_deck_mesh(io::WriteJob& job, text::Output& out, std::span<const int> tags,
                     const std::vector<GroupName>& names) {
  const Model& model = job.model();
  const Part* part = model.native.find<Part>();
  if (part != nullptr) {
    job.carried(*part);
    for (const auto& entry : part->data_tags) {
      if (entry.second.more_strings.empty() && entry.second.steps.empty()) continue;
      job.report().add(Effect::dropped, Topic::naming, "the further tags of data " + entry.first,
                       "a deck's data has only a name and a time");
    }
  }
  Plan plan(model.mesh, part, {}, Numbering::Rule::keep, job.report());
  plan.deck_tags = tags;
  for (const GroupName& group : names) {
    plan.names[{static_cast<int>(group.dimension), group.tag}] =
        safe_name(group.name, job.report());
  }
  write_mesh_format(out, "2.2", false);
  write_mesh_22(out, plan, false);
  write_other_sections(out, part, plan, false, false);
}

}  // namespace gwio::gmsh
