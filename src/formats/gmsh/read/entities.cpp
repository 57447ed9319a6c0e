#include "formats/gmsh/read/reader.hpp"

#include <numeric>
#include <set>

namespace gwio::gmsh {
namespace {

void read_entity(Reader& file, int dimension, bool partitioned) {
  const Key key{dimension, file.integer("an entity tag")};
  Entity entity;
  if (partitioned) {
    entity.parent = {file.integer("a parent's dimension"), file.integer("a parent's tag")};
    entity.partitions = file.integers("a partition");
  }
  const std::size_t numbers = dimension == 0 && file.version == Version::v41 ? 3 : 6;
  for (std::size_t i = 0; i < numbers; ++i) entity.box[i] = file.real("a coordinate");
  if (dimension == 0) std::fill(entity.box.begin() + 3, entity.box.end(), 0);
  file.groups_of[key] = file.integers("a physical tag");
  if (dimension > 0) entity.boundary = file.integers("a bounding entity's tag");
  file.part.entities[key] = std::move(entity);
}

std::size_t read_link_header(Reader& file, PeriodicLink& link) {
  constexpr std::size_t matrix_size = 16;
  const auto read_affine = [&](std::size_t size) {
    link.affine.resize(size);
    for (double& value : link.affine) value = file.real("an entry of the transformation");
  };
  if (file.version == Version::v41) {
    read_affine(file.count("a number of transformation entries", 1));
  } else if (file.binary) {
    // A negative count announces the matrix.
    text::Scanner ahead = file.in;
    const std::string_view count = ahead.bytes(file.size_width, "a number of nodes");
    if ((file.order == std::endian::little ? count.back() : count.front()) == '\xFF') {
      file.in = ahead;
      read_affine(matrix_size);
    }
  } else {
    file.in.skip_space();
    if (file.in.accept("Affine")) read_affine(matrix_size);
  }
  return file.count("a number of nodes", 2);
}

// The tag 0 usually means no group, but some programs count their groups from it.
bool names_group_zero(const Reader& file, int dimension) {
  return file.stands_alone && (file.names.contains({dimension, 0}) || file.names.contains({-1, 0}));
}

// Before version 3, its members are the elements without another group.
void gather_group_zero(Reader& file) {
  const bool is_named = names_group_zero(file, 0) || names_group_zero(file, 1) ||
                        names_group_zero(file, 2) || names_group_zero(file, 3);
  if (file.version >= Version::v3 || !is_named) return;
  std::vector<bool> grouped(file.mesh.element_count());
  for (const auto& group : file.members) {
    for (const Index e : group.members) grouped[e] = true;
  }
  for (Index e = 0; e < grouped.size(); ++e) {
    const auto spanned = static_cast<int>(dimension(file.mesh.types[e]));
    if (!grouped[e] && names_group_zero(file, spanned)) file.members[{spanned, 0}].push_back(e);
  }
}

// Adds the elements of each run to its entity's groups, and returns the entities with elements.
std::set<Key> gather_members(Reader& file) {
  std::set<Key> used;
  const Mesh& mesh = file.mesh;
  auto begin = mesh.types.begin();
  for (const ElementRun& run : file.part.element_runs) {
    for (const auto run_end = mesh.types.begin() + run.end; begin != run_end;) {
      const ElementType type = *begin;
      const auto end =
          std::find_if(begin, run_end, [=](ElementType other) { return other != type; });
      const Key entity{static_cast<int>(dimension(type)), run.entity};
      const auto first = static_cast<Index>(begin - mesh.types.begin());
      const auto count = static_cast<std::size_t>(end - begin);
      begin = end;
      const auto groups = file.groups_of.find(entity);
      if (groups == file.groups_of.end()) continue;
      used.insert(entity);
      file.in.source().expand(nullptr, count, groups->second.size());
      for (const int tag : groups->second) {
        if (tag == 0 ? !names_group_zero(file, entity.dimension)
                     : tag == std::numeric_limits<int>::min())
          continue;
        std::vector<Index>& members = file.members[{entity.dimension, std::abs(tag)}];
        if (!members.empty() && members.back() >= first) continue;
        text::resize_large(members, members.size() + count);
        std::iota(members.end() - static_cast<std::ptrdiff_t>(count), members.end(), first);
      }
    }
  }
  return used;
}

}  // namespace

void read_physical_names(Reader& file) {
  file.in.skip_space();
  const std::size_t count = file.in.count("a number of names", 4);
  for (std::size_t i = 0; i < count; ++i) {
    constexpr int largest = std::numeric_limits<int>::max();
    file.in.skip_space();
    Key key{-1, static_cast<int>(file.in.integer("a dimension", -largest, largest))};
    // Version 2.0 has no dimension.
    if (std::int64_t tag = 0; text::Scanner(file.in).try_integer(tag)) {
      key = {key.tag, static_cast<int>(file.in.integer("a physical tag", -largest, largest))};
    }
    if (key.dimension < 0 || key.dimension > 3) key.dimension = -1;
    key.tag = std::abs(key.tag);
    file.names[key] = file.name();
  }
}

void read_entities(Reader& file, bool partitioned) {
  if (partitioned) {
    const bool old_binary = file.binary && file.version == Version::v40;
    const Id count =
        old_binary ? file.any_int("a number of partitions") : file.size("a number of partitions");
    file.part.partition_count = static_cast<int>(std::clamp<Id>(count, 0, 1 << 30));
    file.part.ghost_entities.resize(file.count("a number of ghost entities", 2));
    for (auto& ghost : file.part.ghost_entities) {
      ghost = {file.integer("a ghost entity's tag"), file.integer("a partition")};
    }
  }
  std::array<std::size_t, 4> counts{};
  for (std::size_t& count : counts) count = file.count("a number of entities", 5);
  for (int dimension = 0; dimension <= 3; ++dimension) {
    for (std::size_t i = 0; i < counts[static_cast<std::size_t>(dimension)]; ++i) {
      read_entity(file, dimension, partitioned);
    }
  }
}

void read_periodic(Reader& file) {
  const bool binary = file.binary;
  file.binary = binary && file.version >= Version::v40;
  const Id count = file.tag("a number of periodic links");
  for (Id i = 0; i < count; ++i) {
    PeriodicLink link{{file.entity_dimension(), file.integer("an entity tag")},
                      file.integer("a master entity's tag")};
    const char* start = file.in.position();
    std::size_t unknown = 0;
    for (std::size_t pairs = read_link_header(file, link); pairs > 0; --pairs) {
      const std::array pair{file.nodes.find(file.tag("a node tag")),
                            file.nodes.find(file.tag("a master node's tag"))};
      if (pair[0] == no_index || pair[1] == no_index) {
        ++unknown;
      } else {
        link.nodes.push_back(pair);
      }
    }
    if (unknown > 0) {
      const std::string reason = "they name nodes that are not in the file";
      file.in.source().warn(start,
                            "skipped " + text::counted(unknown, "periodic pair") + ": " + reason);
      file.model.source.skipped.add(Effect::dropped, Topic::mesh, "periodic pairs", reason);
    }
    file.part.periodic_links.push_back(std::move(link));
  }
  file.binary = binary;
}

void read_ghost_elements(Reader& file) {
  file.part.ghost_elements.resize(file.count("a number of ghost elements", 3));
  for (GhostElement& ghost : file.part.ghost_elements) {
    ghost = {file.tag("an element tag"), file.integer("a partition"), file.integers("a partition")};
  }
}

void make_sets(Reader& file) {
  const std::set<Key> used = file.groups_of.empty() ? std::set<Key>() : gather_members(file);
  gather_group_zero(file);
  for (auto& [key, groups] : file.groups_of) {
    if (used.contains(key)) std::erase_if(groups, [](int tag) { return tag >= 0; });
    file.part.entities[key].other_groups = std::move(groups);
  }
  std::set<int> tags;
  if (!file.names.empty()) {
    for (const auto& group : file.members) tags.insert(group.key.tag);
  }
  for (const auto& named : file.names) {
    const Key key = named.first;
    if (key.tag == 0 || (key.dimension < 0 && tags.contains(key.tag))) continue;
    file.members[key.dimension < 0 ? Key{static_cast<int>(file.mesh.dimension()), key.tag} : key];
  }
  std::deque<Groups::Group> groups = std::move(file.members).take_sorted();
  // Room for some more spares a deck the moving of a million.
  text::reserve_large(file.model.sets, groups.size() + groups.size() / 8);
  for (auto& [key, members] : groups) {
    auto name = file.names.find(key);
    if (name == file.names.end()) name = file.names.find({-1, key.tag});
    if (members.empty()) file.part.empty_group_dimensions.emplace(key.tag, key.dimension);
    Set& set = file.model.sets.emplace_back();
    if (name != file.names.end()) set.name = name->second;
    set.number = key.tag;
    set.items.on = Location::elements;
    set.items.indices = std::move(members);
  }
}

}  // namespace gwio::gmsh
