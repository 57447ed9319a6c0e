#include "formats/flow123d/records/read/data_files.hpp"

#include "formats/flow123d/files/boundary.hpp"
#include "formats/vtk/mesh_file.hpp"
#include "model/label.hpp"
#include "ops/mesh/matching.hpp"

#include <algorithm>

namespace gwio::flow123d {
namespace {

const Node* file_key(const Node& value) {
  const Node* name = value.find("mesh_data_file");
  return name != nullptr ? name : value.find("gmsh_file");
}

std::vector<Index> items_by_id(const Mesh& mesh, const Model& holder, const Field& field) {
  Ids ids = field.ids.empty() ? holder.mesh.element_ids : Ids();
  for (std::size_t i = 0; i < field.ids.size(); ++i) append_id(ids, i, field.ids[i]);
  const IdIndex index(ids, field.item_count());
  std::vector<Index> items;
  text::resize_large(items, mesh.element_count());
  for (std::size_t e = 0; e < items.size(); ++e) items[e] = index.find(mesh.element_ids[e]);
  return items;
}

std::string copy_of(const text::Source& source) {
  constexpr std::size_t piece_size = 1 << 22;
  std::string copy;
  copy.reserve(source.bytes().size());
  text::prefer_large_pages(copy.data(), copy.capacity());
  while (copy.size() < source.bytes().size()) {
    const std::string_view piece = source.bytes().substr(copy.size(), piece_size);
    copy += piece;
    source.release(piece.data(), piece.data() + piece.size());
  }
  return copy;
}

}  // namespace

io::SourcePointer DataFiles::open(const Node& name, const std::string& ending) {
  io::Reference reference = file_named(name, deck_.job);
  reference.name += ending;
  io::SourcePointer source = deck_.job.open(reference);
  DeckTree::Bytes& kept = tree_.files[name.text];
  if (kept.empty() || ending == series_ending(kept.size()))
    kept.push_back(std::make_shared<const std::string>(copy_of(*source)));
  return source;
}

const Model& DataFiles::file_of(const Node& name) {
  const auto [known, added] = models_.try_emplace(name.as_string());
  if (!added) return known->second;
  const io::SourcePointer source = open(name);
  Model& holder = known->second;
  read_mesh_file(deck_.job, source, holder);
  if (vtk::is_vtk(*source)) holder.source.format = Format::vtu;
  if (source->path().lexically_normal() == deck_.mesh_source->path().lexically_normal()) {
    for (const Field& field : holder.fields) used_mesh_data_.push_back(full_label(holder, field));
  }
  return holder;
}

bool DataFiles::is_collection(const Node& value) const {
  const Node* name = file_key(value);
  return name != nullptr && text::to_lower(name->text).ends_with(".pvd");
}

const ElementData* DataFiles::data_of(const Node& value) {
  const Node& file =
      file_key(value) != nullptr ? *file_key(value) : key_or_self(value, "mesh_data_file");
  const Node& name = key_or_self(value, "field_name");
  const Model& holder = file_of(file);
  const Node* interpolation = value.find("interpolation");
  const Node* discretization = value.find("input_discretization");
  if (discretization != nullptr && discretization->as_string() != "element_data") return nullptr;
  const bool is_vtk = holder.source.format == Format::vtu;
  const bool wants_ids = type_of(value) == "FieldElementwise" ||
                         (interpolation != nullptr && interpolation->as_string() == "identic_mesh");
  const bool by_place = holder.mesh.element_count() > 0 && (is_vtk || !wants_ids);
  const auto [known, added] = data_.try_emplace({file.text, name.as_string(), by_place});
  if (!added) return known->second ? &*known->second : nullptr;

  std::vector<std::string> names;
  for (const Field& field : holder.fields) {
    if (names.emplace_back(full_label(holder, field)) != name.text && field.name != name.text)
      continue;
    if (field.on != Location::elements) continue;
    file.source->expand(file.at, field.data.size() + deck_.model.mesh.element_count());
    ElementData data{field,
                     by_place ? ops::same_elements(deck_.model.mesh, holder.mesh)
                              : items_by_id(deck_.model.mesh, holder, field),
                     by_place};
    // Data on another mesh would have to be averaged.
    if (by_place && std::all_of(data.items.begin(), data.items.end(),
                                [](Index item) { return item == no_index; }))
      return nullptr;
    return &known->second.emplace(std::move(data));
  }
  if (std::count(names.begin(), names.end(), name.text) > 0 || is_vtk) return nullptr;
  name.expected("the name of element data in " + text::quoted(file.text),
                text::suggest(name.text, names));
}

void DataFiles::remove_used_mesh_data() {
  std::erase_if(deck_.model.fields, [&](const Field& field) {
    return field.quantity == Quantity::user &&
           std::count(used_mesh_data_.begin(), used_mesh_data_.end(), field.name) > 0;
  });
}

}  // namespace gwio::flow123d
