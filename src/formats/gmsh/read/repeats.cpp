#include "formats/gmsh/read/elements.hpp"
#include "model/values.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <set>
#include <utility>

namespace gwio::gmsh {
namespace {

std::vector<const ElementRun*> run_of_each(const Part& part) {
  std::vector<const ElementRun*> runs;
  for (const ElementRun& run : part.element_runs) runs.resize(run.end, &run);
  return runs;
}

// Finds an earlier element with the same type, nodes, entity and further tags.
class TwinTable {
 public:
  explicit TwinTable(const Reader& file)
      : mesh_(file.mesh),
        runs_(run_of_each(file.part)),
        slots_(std::bit_ceil(2 * mesh_.element_count() + 1), no_index) {}

  /// The element itself if it is the first.
  Index first_like(Index element) {
    constexpr std::uint64_t mixer = 0x9E3779B97F4A7C15;
    std::uint64_t hash =
        (static_cast<std::uint64_t>(runs_[element]->entity) * mixer + runs_[element]->more_tags) *
        mixer;
    for (const Index node : mesh_.element(element)) hash = (std::rotl(hash, 23) ^ node) * mixer;
    for (std::size_t at = hash >> 32U;; ++at) {
      Index& slot = slots_[at & (slots_.size() - 1)];
      if (slot == no_index) slot = element;
      if (are_alike(slot, element)) return slot;
    }
  }

 private:
  bool are_alike(Index a, Index b) const {
    const std::span<const Index> nodes = mesh_.element(a);
    return mesh_.types[a] == mesh_.types[b] && runs_[a]->entity == runs_[b]->entity &&
           runs_[a]->more_tags == runs_[b]->more_tags &&
           std::equal(nodes.begin(), nodes.end(), mesh_.element(b).begin());
  }

  const Mesh& mesh_;
  std::vector<const ElementRun*> runs_;
  std::vector<Index> slots_;
};

// For each element, the one that it repeats, or itself. Two lines in one group are two elements.
std::vector<Index> find_originals(const Reader& file) {
  std::vector<const std::vector<Index>*> group_of(file.mesh.element_count());
  for (const auto& group : file.members) {
    for (const Index e : group.members) group_of[e] = &group.members;
  }
  std::vector<Index> originals(group_of.size());
  std::iota(originals.begin(), originals.end(), Index{0});
  TwinTable twins(file);
  std::set<std::pair<Index, const std::vector<Index>*>> joined;
  for (Index e = 0; e < originals.size(); ++e) {
    const std::vector<Index>* group = group_of[e];
    const Index first = group == nullptr ? e : twins.first_like(e);
    if (first != e && !std::binary_search(group->begin(), group->end(), first) &&
        joined.insert({first, group}).second) {
      originals[e] = first;
    }
  }
  if (joined.empty()) originals.clear();
  return originals;
}

}  // namespace

void merge_distant_repeats(Reader& file) {
  const std::vector<Index> originals = find_originals(file);
  if (originals.empty()) return;
  Mesh old;
  std::swap(old.types, file.mesh.types);
  std::swap(old.offsets, file.mesh.offsets);
  std::swap(old.connectivity, file.mesh.connectivity);
  std::swap(old.element_ids, file.mesh.element_ids);
  const std::vector<ElementRun> old_runs = std::exchange(file.part.element_runs, {});
  std::vector<Index> places(originals.size());
  std::vector<std::pair<Id, Index>> repeats;
  auto run = old_runs.begin();
  for (Index e = 0; e < originals.size(); ++e) {
    if (e == run->end) ++run;
    const Id id = old.element_ids[e];
    if (originals[e] != e) {
      places[e] = places[originals[e]];
      repeats.emplace_back(id, places[e]);
      continue;
    }
    places[e] = static_cast<Index>(file.mesh.element_count());
    const std::span<const Index> nodes = old.element(e);
    file.mesh.connectivity.insert(file.mesh.connectivity.end(), nodes.begin(), nodes.end());
    append_ids(file.mesh.element_ids, places[e], {&id, 1});
    add_alike(file, old.types[e], 1, run->entity, run->more_tags);
  }
  for (auto& repeat : file.repeats) repeat.second = places[repeat.second];
  file.repeats.insert(repeats.begin(), repeats.end());
  for (auto& group : file.members) {
    for (Index& member : group.members) member = places[member];
    sort_unique(group.members);
  }
}

}  // namespace gwio::gmsh
