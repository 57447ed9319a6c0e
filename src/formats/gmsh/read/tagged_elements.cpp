#include "formats/gmsh/read/elements.hpp"
#include "text/buffer.hpp"
#include "text/rows.hpp"

#include <limits>
#include <numeric>
#include <utility>

namespace gwio::gmsh {
namespace {

using text::Scanner;

struct TaggedRows {
  struct Run {
    ElementType type;
    std::size_t count;
    std::size_t first_tag;
    std::size_t tag_count;
  };
  std::vector<Id> ids;
  std::vector<Index> nodes;
  std::vector<int> tags;
  std::vector<Run> runs;

  void clear() {
    ids.clear();
    nodes.clear();
    tags.clear();
    runs.clear();
  }

  // The row's tags are the last `tag_count` of `tags`. Returns where its nodes go.
  Index* add(Id id, ElementType type, std::size_t tag_count, unsigned node_total) {
    const std::size_t first_tag = tags.size() - tag_count;
    bool alike = !runs.empty() && runs.back().type == type && runs.back().tag_count == tag_count;
    for (std::size_t k = 0; alike && k < tag_count; ++k) {
      alike = tags[first_tag + k] == tags[first_tag + k - tag_count];
    }
    if (alike) {
      tags.resize(first_tag);
      ++runs.back().count;
    } else {
      runs.push_back({type, 1, first_tag, tag_count});
    }
    ids.push_back(id);
    for (unsigned k = 0; k < node_total; ++k) nodes.push_back(0);
    return nodes.data() + nodes.size() - node_total;
  }
};

class TaggedElements {
 public:
  TaggedElements(Reader& file, std::size_t total) : file_(file), total_(total) {
    text::reserve_large(file.mesh.types, total);
    text::reserve_large(file.mesh.offsets, total + 1);
  }

  void read_row(Scanner& row, TaggedRows& rows) const {
    const Id id = row.integer("an element tag");
    const char* at = row.position();
    const ElementType type = checked_type(file_, row.integer("an element type"), at);
    const unsigned size = node_count(type);
    constexpr int largest = std::numeric_limits<int>::max();
    const bool is_v1 = file_.version == Version::v1;
    const Id tag_count = is_v1 ? 2 : row.integer("a number of tags", 0, largest);
    for (Id k = 0; k < tag_count; ++k) {
      rows.tags.push_back(static_cast<int>(row.integer("a tag", -largest, largest)));
    }
    if (is_v1) row.integer("the type's number of nodes", size, size);
    read_node_tags(file_, row, rows.add(id, type, static_cast<std::size_t>(tag_count), size), size);
  }

  void read_binary() {
    Scanner& in = file_.in;
    TaggedRows rows;
    const char* released = in.position();
    for (std::size_t done = 0; done < total_;) {
      const char* at = in.position();
      const ElementType type = checked_type(file_, file_.integer("an element type"), at);
      const int count = file_.integer("a number of elements");
      const int tag_count = file_.integer("a number of tags");
      if (count < 1 || static_cast<std::size_t>(count) > total_ - done || tag_count < 0) {
        in.source().fail(
            at, text::concat("expected a block of 1 to ", total_ - done, " elements, found ", count,
                             " with ", tag_count, " tags"));
      }
      for (int i = 0; i < count; ++i) {
        read_binary_row(type, static_cast<std::size_t>(tag_count), rows);
        constexpr std::size_t batch = 1 << 14;
        if (++done % batch != 0 && done != total_) continue;
        merge(rows);
        rows.clear();
        in.source().release(std::exchange(released, in.position()), in.position());
        in.source().progress(in.position());
      }
    }
  }

  void merge(const TaggedRows& rows) {
    const Id* ids = rows.ids.data();
    const Index* nodes = rows.nodes.data();
    for (const TaggedRows::Run& run : rows.runs) {
      add_run(run.type, std::span(rows.tags).subspan(run.first_tag, run.tag_count),
              {ids, run.count}, nodes);
      ids += run.count;
      nodes += run.count * node_count(run.type);
    }
  }

  /// Whether some entity has lines of their own in two groups.
  bool may_repeat_apart = false;

 private:
  void read_binary_row(ElementType type, std::size_t tag_count, TaggedRows& rows) {
    const unsigned size = node_count(type);
    const char* at = file_.in.bytes(4 * (1 + tag_count + size), "an element").data();
    const auto next = [&] { return Scanner::load<std::int32_t>((at += 4) - 4, file_.order); };
    const Id id = next();
    for (std::size_t k = 0; k < tag_count; ++k) {
      rows.tags.push_back(std::max(next(), -std::numeric_limits<int>::max()));
    }
    Index* nodes = rows.add(id, type, tag_count, size);
    for (unsigned k = 0; k < size; ++k) {
      const char* place = at;
      nodes[k] = file_.node_index(next(), place);
    }
  }

  // An element stands again on the next line for each further group that it is in.
  bool repeats_last(ElementType type, const Index* nodes, const std::vector<Index>& group,
                    const ElementRun& run) const {
    const Mesh& mesh = file_.mesh;
    if (!file_.stands_alone || !last_had_group_ || mesh.types.back() != type) return false;
    const ElementRun& before = file_.part.element_runs.back();
    if (run.entity != before.entity || run.more_tags != before.more_tags) return false;
    const std::size_t last = mesh.element_count() - 1;
    return (group.empty() || group.back() != last) &&
           std::equal(nodes, nodes + node_count(type), mesh.element(last).begin());
  }

  Index tag_list(std::span<const int> tags) {
    if (tags.empty()) return 0;
    std::vector<std::vector<int>>& lists = file_.part.tag_lists;
    scratch_.assign(tags.begin(), tags.end());
    const auto [known, added] = lists_.try_emplace(scratch_, static_cast<Index>(lists.size()));
    if (added) lists.push_back(scratch_);
    return known->second;
  }

  void add_run(ElementType type, std::span<const int> tags, std::span<const Id> ids,
               const Index* nodes) {
    Mesh& mesh = file_.mesh;
    const unsigned size = node_count(type);
    const int physical = tags.empty() ? 0 : std::abs(tags[0]);
    std::vector<Index>* group =
        physical == 0 ? nullptr : &file_.members[{static_cast<int>(dimension(type)), physical}];
    const ElementRun run{0, tags.size() > 1 ? tags[1] : std::max(physical, 1),
                         tag_list(tags.subspan(std::min<std::size_t>(2, tags.size())))};
    if (group != nullptr && repeats_last(type, nodes, *group, run)) {
      group->push_back(static_cast<Index>(mesh.element_count() - 1));
      file_.repeats.emplace(ids[0], group->back());
      ids = ids.subspan(1);
      nodes += size;
    }
    last_had_group_ = group != nullptr;
    if (group != nullptr && file_.stands_alone && !ids.empty() && !may_repeat_apart) {
      const Key entity{static_cast<int>(dimension(type)), run.entity};
      may_repeat_apart =
          first_groups_.try_emplace(first_groups_.end(), entity, physical)->second != physical;
    }

    const std::size_t first = mesh.element_count();
    const std::size_t needed = mesh.connectivity.size() + ids.size() * size;
    if (needed > mesh.connectivity.capacity()) {
      // Elements of higher dimension come last, and untouched memory costs nothing.
      constexpr std::size_t usual_size = 4;
      text::reserve_large(mesh.connectivity, needed + (total_ - first) * usual_size);
    }
    mesh.connectivity.insert(mesh.connectivity.end(), nodes, nodes + ids.size() * size);
    append_ids(mesh.element_ids, first, ids);
    add_alike(file_, type, ids.size(), run.entity, run.more_tags);
    if (group == nullptr) return;
    if (ids.size() == 1) return group->push_back(static_cast<Index>(first));
    const std::size_t old_size = group->size();
    constexpr std::size_t long_run = 1 << 12;
    if (ids.size() >= long_run && old_size == 0 && ++large_groups_ <= 2) {
      text::reserve_large(*group, total_ - first);
    }
    text::resize_large(*group, old_size + ids.size());
    std::iota(group->begin() + static_cast<std::ptrdiff_t>(old_size), group->end(),
              static_cast<Index>(first));
  }

  Reader& file_;
  std::size_t total_;
  bool last_had_group_ = false;
  unsigned large_groups_ = 0;
  std::map<std::vector<int>, Index> lists_;
  std::map<Key, int> first_groups_;
  std::vector<int> scratch_;
};

}  // namespace

void read_tagged_elements(Reader& file) {
  const std::size_t total = file.text_count("a number of elements", file.binary ? 2 : 4);
  TaggedElements elements(file, total);
  if (file.binary) {
    elements.read_binary();
  } else {
    text::read_batches<TaggedRows>(
        file.in, total,
        [&](Scanner& row, TaggedRows& rows, std::size_t) { elements.read_row(row, rows); },
        [&](const TaggedRows& rows) { elements.merge(rows); });
  }
  if (elements.may_repeat_apart) merge_distant_repeats(file);
}

}  // namespace gwio::gmsh
