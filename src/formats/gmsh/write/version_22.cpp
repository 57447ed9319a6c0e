#include "formats/gmsh/write/emitter.hpp"
#include "formats/gmsh/write/plan.hpp"

#include <set>

namespace gwio::gmsh {
namespace {

// $ParametricNodes gives curves one coordinate and surfaces two, always.
bool has_parameters_throughout(const Part& part) {
  return !part.parameters.empty() &&
         std::all_of(part.node_runs.begin(), part.node_runs.end(), [](const NodeRun& run) {
           return static_cast<int>(run.parameters) == run.entity.dimension % 3;
         });
}

void write_parametric_nodes(text::Output& out, const Plan& plan, bool binary) {
  out << "$ParametricNodes\n" << plan.mesh.nodes.size() << '\n';
  Emitter emit(out, binary);
  const double* parameters = plan.details.parameters.data();
  std::size_t node = 0;
  for (const NodeRun& run : plan.details.node_runs) {
    for (; node < run.end; ++node, parameters += run.parameters) {
      emit.integer(plan.nodes(node)).reals(plan.position(node)).integer(run.entity.dimension);
      emit.integer(run.entity.tag).reals({parameters, run.parameters}).end_row();
      out.drain_if_full();
    }
  }
  emit.end_section("ParametricNodes");
}

void write_nodes_22(text::Output& out, const Plan& plan, bool binary) {
  if (plan.details.entities.empty() && has_parameters_throughout(plan.details)) {
    return write_parametric_nodes(out, plan, binary);
  }
  if (!plan.details.parameters.empty()) {
    plan.report.add(Effect::dropped, Topic::mesh, "the parametric coordinates",
                    "version 2.2 has no place for it");
  }
  out << "$Nodes\n" << plan.mesh.nodes.size() << '\n';
  out.rows(plan.mesh.nodes.size(), [&](text::Buffer& row, std::size_t node) {
    Emitter(row, binary).integer(plan.nodes(node)).reals(plan.position(node)).end_row();
  });
  Emitter(out, binary).end_section("Nodes");
}

// An element has one line for each of its groups.
class ElementLines {
 public:
  ElementLines(const Plan& plan, bool binary) : plan_(plan), binary_(binary) {
    std::set<int> partitions;
    for (const std::vector<int>& tags : plan.details.tag_lists) {
      if (tags.size() == 1 && tags[0] != 0) partitions.insert(tags[0]);
    }
    has_one_partition_ = binary && partitions.size() == 1;
    if (has_one_partition_) {
      plan.report.add(
          Effect::dropped, Topic::mesh, "the elements' third tag",
          "in a binary file it must be a partition, and Gmsh 4.8 refuses a mesh with just one");
    }
    std::size_t repeats = 0;
    for (const Block& block : plan.blocks) {
      repeats_before_.push_back(repeats);
      repeats += (block.end - block.begin) * (lines_each(block) - 1);
    }
    total_ = plan.mesh.element_count() + repeats;
    total_ -= static_cast<std::size_t>(std::count_if(plan.deck_tags.begin(), plan.deck_tags.end(),
                                                     [](int tag) { return tag < 0; }));
    ids_leave_room_ = repeats > 0 && ids_leave_room();
  }

  std::size_t total() const { return total_; }

  std::vector<ElementRow> rows() const {
    std::vector<ElementRow> all;
    for (const Block& block : plan_.blocks) {
      for (Index e = block.begin; e < block.end; ++e) {
        for (std::size_t line = 0; line < lines_each(block); ++line)
          all.push_back({id_of(block, e, line), e});
      }
    }
    return all;
  }

  void write(text::Buffer& out, std::size_t begin, std::size_t end) const {
    text::Buffer tags;
    for (const Block* block = plan_.block_at(begin); begin < end; ++block) {
      const std::size_t stop = std::min<std::size_t>(end, block->end);
      if (plan_.deck_tags.empty()) {
        write_block(out, *block, begin, stop, tags);
      } else {
        write_deck_block(out, *block, begin, stop);
      }
      begin = stop;
    }
  }

 private:
  std::size_t lines_each(const Block& block) const {
    return std::max<std::size_t>(1, plan_.group_lists[block.groups].size());
  }

  // As in a file that Gmsh wrote, where the repeats take the tags after the element's own.
  bool ids_leave_room() const {
    Id next_free = plan_.elements(0);
    for (const Block& block : plan_.blocks) {
      for (Index e = block.begin; e < block.end; ++e) {
        if (plan_.elements(e) < next_free) return false;
        next_free = plan_.elements(e) + static_cast<Id>(lines_each(block));
      }
    }
    return true;
  }

  Id id_of(const Block& block, std::size_t element, std::size_t line) const {
    if (line == 0 || ids_leave_room_) return plan_.elements(element) + static_cast<Id>(line);
    const std::size_t before =
        repeats_before_[static_cast<std::size_t>(&block - plan_.blocks.data())];
    return plan_.elements.most() +
           static_cast<Id>(before + (element - block.begin) * (lines_each(block) - 1) + line);
  }

  std::vector<int> more_tags(const Block& block) const {
    const Part& part = plan_.details;
    // A ghost names its owner, and then with a minus sign the partition that has the copy.
    for (const auto& ghost : part.ghost_entities) {
      if (ghost[0] == block.entity && !plan_.owners.empty() &&
          part.is_ghost(plan_.entity_of(block)))
        return {2, static_cast<int>(plan_.owners[block.begin]), -std::max(ghost[1], 0)};
    }
    const auto entity = part.entities.find(plan_.entity_of(block));
    if (entity == part.entities.end() || !entity->second.parent) {
      // In a binary file, Gmsh takes a lone third tag for the element's parent.
      const std::vector<int>& listed = part.tag_lists[block.more_tags];
      if (!binary_ || listed.size() != 1) return listed;
      return has_one_partition_ ? std::vector<int>() : with_partition_count(listed);
    }
    std::vector<int> tags = entity->second.partitions;
    tags.insert(tags.begin(), static_cast<int>(tags.size()));
    return tags;
  }

  void write_deck_block(text::Buffer& out, const Block& block, std::size_t begin,
                        std::size_t end) const {
    const std::vector<int> more = more_tags(block);
    // Gmsh keeps one list of groups for each entity.
    const bool has_entities = !plan_.details.element_runs.empty();
    for (std::size_t e = begin; e < end; ++e) {
      const int tag = plan_.deck_tags[e];
      if (tag < 0) continue;
      out << plan_.elements(e) << ' ' << static_cast<int>(plan_.mesh.types[e]) << ' '
          << 2 + more.size() << ' ' << tag << ' '
          << (has_entities ? block.entity : std::max(tag, 1));
      for (const int further : more) out << ' ' << further;
      for (const Index node : plan_.mesh.element(e)) out << ' ' << plan_.nodes(node);
      out << '\n';
    }
  }

  void write_block(text::Buffer& out, const Block& block, std::size_t begin, std::size_t end,
                   text::Buffer& tags) const {
    const std::vector<int>& groups = plan_.group_lists[block.groups];
    const std::vector<int> more = more_tags(block);
    const auto type = static_cast<Id>(plan_.mesh.types[begin]);
    const auto tag_count = static_cast<Id>(2 + more.size());
    const std::size_t lines = lines_each(block);
    if (binary_) {
      Emitter(out, true)
          .integer(type)
          .integer(static_cast<Id>((end - begin) * lines))
          .integer(tag_count);
    }
    for (std::size_t e = begin; e < end; ++e) {
      for (std::size_t line = 0; line < lines; ++line) {
        if (e == begin || lines > 1) {
          tags.clear();
          Emitter emit(tags, binary_);
          if (!binary_) tags << ' ' << type << ' ' << tag_count << ' ';
          emit.integer(groups.empty() ? 0 : groups[line]).integer(block.entity);
          for (const int tag : more) emit.integer(tag);
        }
        Emitter emit(out, binary_);
        emit.integer(id_of(block, e, line));
        out << tags.view();
        for (const Index node : plan_.mesh.element(e)) emit.integer(plan_.nodes(node));
        emit.end_row();
      }
    }
  }

  const Plan& plan_;
  bool binary_;
  std::vector<std::size_t> repeats_before_;
  std::size_t total_ = 0;
  bool ids_leave_room_ = false;
  bool has_one_partition_ = false;
};

void write_periodic_22(text::Output& out, const Plan& plan) {
  if (plan.details.periodic_links.empty()) return;
  out << "$Periodic\n" << plan.details.periodic_links.size() << '\n';
  Emitter emit(out, false);
  for (const PeriodicLink& link : plan.details.periodic_links) {
    emit.integer(link.entity.dimension).integer(link.entity.tag).integer(link.master).end_row();
    constexpr std::size_t matrix_size = 16;
    if (link.affine.size() == matrix_size) {
      out << "Affine ";
      emit.reals(link.affine).end_row();
    } else if (!link.affine.empty()) {
      plan.report.add(Effect::dropped, Topic::mesh, "a periodic transformation",
                      "it is not a 4 by 4 matrix");
    }
    emit.count(link.nodes.size()).end_row();
    for (const auto& pair : link.nodes) {
      emit.integer(plan.nodes(pair[0])).integer(plan.nodes(pair[1])).end_row();
    }
  }
  emit.end_section("Periodic");
}

}  // namespace

std::vector<ElementRow> element_rows_22(const Plan& plan) {
  return ElementLines(plan, false).rows();
}

void write_mesh_22(text::Output& out, const Plan& plan, bool binary) {
  const auto drop = [&](bool present, const char* subject) {
    if (!present) return;
    plan.report.add(Effect::dropped, Topic::mesh, subject, "version 2.2 has no place for it");
  };
  drop(plan.details.has_geometry(), "the entities' boundaries");
  drop(!plan.details.ghost_elements.empty(), "the ghost elements");

  write_physical_names(out, plan);
  write_nodes_22(out, plan, binary);
  const ElementLines lines(plan, binary);
  out << "$Elements\n" << lines.total() << '\n';
  out.pieces(plan.mesh.element_count(), [&](text::Buffer& piece, std::size_t begin,
                                            std::size_t end) { lines.write(piece, begin, end); });
  Emitter(out, binary).end_section("Elements");
  write_periodic_22(out, plan);
}

}  // namespace gwio::gmsh
