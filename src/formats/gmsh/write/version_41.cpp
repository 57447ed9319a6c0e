#include "formats/gmsh/write/emitter.hpp"
#include "formats/gmsh/write/entity_table.hpp"

namespace gwio::gmsh {
namespace {

void write_entities(Emitter& emit, const EntityTable& table, bool partitioned) {
  std::array<std::size_t, 4> counts{};
  for (const auto& [key, entity] : table.entities) {
    if (entity.parent.has_value() == partitioned) ++counts[static_cast<std::size_t>(key.dimension)];
  }
  emit.count(counts[0]).count(counts[1]).count(counts[2]).count(counts[3]).end_row();
  for (const auto& [key, entity] : table.entities) {
    if (entity.parent.has_value() != partitioned) continue;
    emit.integer(key.tag);
    if (partitioned) {
      emit.integer(entity.parent->dimension)
          .integer(entity.parent->tag)
          .integers(entity.partitions);
    }
    emit.reals(std::span(entity.box).first(key.dimension == 0 ? 3 : 6))
        .integers(entity.other_groups);
    if (key.dimension > 0) emit.integers(entity.boundary);
    emit.end_row();
  }
}

void write_nodes_41(text::Output& out, const Plan& plan, const EntityTable& table, bool binary) {
  out << "$Nodes\n";
  Emitter emit(out, binary);
  emit.count(table.node_runs.size()).count(plan.mesh.nodes.size());
  emit.size(plan.nodes.least()).size(plan.nodes.most()).end_row();
  const double* parameters = plan.details.parameters.data();
  std::size_t first = 0;
  for (const NodeRun& run : table.node_runs) {
    const std::size_t count = run.end - first;
    emit.integer(run.entity.dimension).integer(run.entity.tag).integer(run.parameters > 0 ? 1 : 0);
    emit.count(count).end_row();
    out.rows(count, [&](text::Buffer& row, std::size_t i) {
      Emitter(row, binary).size(plan.nodes(first + i)).end_row();
    });
    out.rows(count, [&](text::Buffer& row, std::size_t i) {
      Emitter(row, binary)
          .reals(plan.position(first + i))
          .reals({parameters + i * run.parameters, run.parameters})
          .end_row();
    });
    parameters += count * run.parameters;
    first = run.end;
  }
  emit.end_section("Nodes");
}

void write_elements_41(text::Output& out, const Plan& plan, bool binary) {
  const Mesh& mesh = plan.mesh;
  out << "$Elements\n";
  Emitter header(out, binary);
  header.count(plan.blocks.size()).count(mesh.element_count());
  header.size(plan.elements.least()).size(plan.elements.most()).end_row();
  out.pieces(mesh.element_count(), [&](text::Buffer& piece, std::size_t begin, std::size_t end) {
    Emitter emit(piece, binary);
    const Block* block = begin < end ? plan.block_at(begin) : nullptr;
    for (std::size_t e = begin; e < end; ++e) {
      if (e == block->end) ++block;
      if (e == block->begin) {
        emit.integer(plan.entity_of(*block).dimension).integer(block->entity);
        emit.integer(static_cast<Id>(mesh.types[e])).count(block->end - block->begin).end_row();
      }
      emit.size(plan.elements(e));
      for (const Index node : mesh.element(e)) emit.size(plan.nodes(node));
      emit.end_row();
    }
  });
  header.end_section("Elements");
}

void write_periodic_41(text::Output& out, const Plan& plan, bool binary) {
  if (plan.details.periodic_links.empty()) return;
  out << "$Periodic\n";
  Emitter emit(out, binary);
  emit.count(plan.details.periodic_links.size()).end_row();
  for (const PeriodicLink& link : plan.details.periodic_links) {
    emit.integer(link.entity.dimension).integer(link.entity.tag).integer(link.master).end_row();
    emit.count(link.affine.size()).reals(link.affine).end_row();
    emit.count(link.nodes.size()).end_row();
    for (const auto& pair : link.nodes) {
      emit.size(plan.nodes(pair[0])).size(plan.nodes(pair[1])).end_row();
    }
  }
  emit.end_section("Periodic");
}

void write_ghosts(text::Output& out, const Plan& plan, bool binary) {
  const std::vector<GhostElement>& ghosts = plan.details.ghost_elements;
  if (ghosts.empty()) return;
  if (plan.elements.is_changed()) {
    plan.report.add(Effect::dropped, Topic::mesh, "the ghost elements", "the ids have changed");
    return;
  }
  out << "$GhostElements\n";
  Emitter emit(out, binary);
  emit.count(ghosts.size()).end_row();
  for (const GhostElement& ghost : ghosts) {
    emit.size(ghost.element).integer(ghost.owner).integers(ghost.partitions).end_row();
  }
  emit.end_section("GhostElements");
}

}  // namespace

void write_mesh_41(text::Output& out, Plan& plan, bool binary) {
  const EntityTable table(plan);
  write_physical_names(out, plan);
  Emitter emit(out, binary);
  out << "$Entities\n";
  write_entities(emit, table, false);
  emit.end_section("Entities");
  const bool has_parents = std::any_of(table.entities.begin(), table.entities.end(),
                                       [](const auto& entity) { return entity.second.parent; });
  if (table.partition_count != 0 || has_parents || !plan.details.ghost_entities.empty()) {
    out << "$PartitionedEntities\n";
    emit.size(table.partition_count).end_row();
    emit.count(plan.details.ghost_entities.size()).end_row();
    for (const auto& ghost : plan.details.ghost_entities) {
      emit.integer(ghost[0]).integer(ghost[1]).end_row();
    }
    write_entities(emit, table, true);
    emit.end_section("PartitionedEntities");
  }
  write_nodes_41(out, plan, table, binary);
  write_elements_41(out, plan, binary);
  write_periodic_41(out, plan, binary);
  write_ghosts(out, plan, binary);
}

}  // namespace gwio::gmsh
