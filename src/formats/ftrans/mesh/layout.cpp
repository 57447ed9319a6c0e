#include "formats/ftrans/mesh/layout.hpp"

#include <gwio/geometry.hpp>

#include <set>

namespace gwio::ftrans {

Layout::Layout(io::WriteJob& job)
    : computed(computed_elements(job.model())),
      network(job.model().native.find<Fractures>()),
      elements_(computed.size()),
      nodes_(job.model().mesh.nodes.size()),
      last_part_of_node_(nodes_.size(), no_index) {
  const Model& model = job.model();
  const Mesh& mesh = model.mesh;
  for (Index e = 0; e < computed.size(); ++e) {
    if (!computed[e]) {
      job.report().add(Effect::dropped, Topic::mesh, "the elements that are not computed on",
                       "FTRANS has none");
    } else if (mesh.types[e] != ElementType::triangle) {
      throw UnsupportedError(text::concat("FTRANS takes only first-order triangles, and element ",
                                          mesh.element_ids[e], " is a ", name(mesh.types[e])));
    }
  }
  if (network != nullptr) {
    Ids numbers;
    for (const Fractures::Fracture& kept : network->fractures)
      numbers.listed.push_back(kept.number);
    kept_by_number_ = IdIndex(numbers, numbers.listed.size());
  }
  std::vector<Index> members;
  for (const Set& set : model.sets) {
    if (set.role != SetRole::region || set.items.on != Location::elements) continue;
    members.clear();
    for (const Index e : set.items.indices) {
      if (!computed[e] || elements_[e].part != no_index) continue;
      elements_[e].part = static_cast<Index>(parts.size());
      members.push_back(e);
    }
    if (!members.empty() || set.plane) add_part(mesh, &set, members);
  }
  members.clear();
  for (Index e = 0; e < computed.size(); ++e) {
    if (computed[e] && elements_[e].part == no_index) members.push_back(e);
  }
  if (!members.empty()) add_part(mesh, nullptr, members);
  if (std::find(computed.begin(), computed.end(), true) == computed.end()) {
    throw UnsupportedError("FTRANS needs a mesh of triangles, and the model has none");
  }
  number_parts(job.report());
}

void Layout::add_part(const Mesh& mesh, const Set* set, std::vector<Index> members) {
  const auto index = static_cast<Index>(parts.size());
  Part& part = parts.emplace_back(Part{0, set, nullptr, std::move(members)});
  const Index known = set != nullptr && set->number ? kept_by_number_.find(*set->number) : no_index;
  if (known != no_index && network->local_nodes.size() == mesh.nodes.size())
    part.kept = &network->fractures[known];
  if (part.kept != nullptr && part.kept->element_count != part.elements.size()) part.kept = nullptr;
  for (Index i = 0; i < part.elements.size(); ++i) {
    const Index e = part.elements[i];
    elements_[e] = {index, i};
    for (const Index node : mesh.element(e)) {
      const Fractures::Fracture* kept = part.kept;
      if (kept && (e != kept->first_element + i || node - kept->first_node >= kept->node_count))
        part.kept = nullptr;
    }
  }
  for (Index i = 0; part.kept != nullptr && i < part.kept->node_count; ++i)
    part.nodes.push_back(part.kept->first_node + i);
  if (part.kept == nullptr) {
    for (const Index e : part.elements) {
      for (const Index node : mesh.element(e)) {
        if (last_part_of_node_[node] != index) part.nodes.push_back(node);
        last_part_of_node_[node] = index;
      }
    }
    std::sort(part.nodes.begin(), part.nodes.end());
  }
  for (Index i = 0; i < part.nodes.size(); ++i) {
    if (!has_node(part.nodes[i])) nodes_[part.nodes[i]] = {index, i};
  }
}

void Layout::number_parts(Report& report) {
  Id next = 0;
  for (const Part& part : parts) {
    if (part.set != nullptr && part.set->number) next = std::max(next, *part.set->number + 1);
  }
  std::set<Id> used;
  for (Part& part : parts) {
    const std::optional<Id> wanted = part.set != nullptr ? part.set->number : std::nullopt;
    part.number = wanted && used.insert(*wanted).second ? *wanted : next++;
    if (wanted && wanted != part.number) {
      report.add(Effect::approximated, Topic::naming, text::concat("set number ", *wanted),
                 "each fracture has its own");
    }
  }
}

void Layout::carry_sets(io::WriteJob& job) const {
  for (const Part& part : parts) {
    if (part.set == nullptr) continue;
    job.carried(*part.set);
    if (part.set->name.empty()) continue;
    job.report().add(Effect::dropped, Topic::naming, "the name of set " + part.set->name,
                     "a fracture has only a number");
  }
}

std::vector<Index> Layout::in_order() const {
  std::vector<Index> order;
  order.reserve(computed.size());
  for (const Part& part : parts)
    order.insert(order.end(), part.elements.begin(), part.elements.end());
  return order;
}

}  // namespace gwio::ftrans
