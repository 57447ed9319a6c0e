#include "model/id_index.hpp"
#include "model/vectors.hpp"
#include "ops/mesh/partition.hpp"
#include "ops/mesh/places.hpp"
#include "text/system.hpp"

#include <gwio/geometry.hpp>

#include <algorithm>

namespace gwio {

void ops::append_links(Links& all, const Links& part) {
  const auto append = [](auto& to, const auto& from) {
    to.insert(to.end(), from.begin(), from.end());
  };
  const auto base = static_cast<Index>(all.joints.sides.size());
  const std::size_t first = all.joints.offsets.size();
  all.joints.offsets.insert(all.joints.offsets.end(), part.joints.offsets.begin() + 1,
                            part.joints.offsets.end());
  for (Index& offset : std::span(all.joints.offsets).subspan(first)) offset += base;
  append(all.joints.sides, part.joints.sides);
  append(all.couplings, part.couplings);
  append(all.overlaps, part.overlaps);
}

void ops::clear_links(Links& links) {
  links.joints.offsets.resize(1);
  links.joints.sides.clear();
  links.couplings.clear();
  links.overlaps.clear();
}

Links ops::derive_links_on(unsigned threads, const Mesh& mesh, const std::vector<bool>& use) {
  Links links{true};
  text::reserve_large(links.joints.sides, mesh.connectivity.size());
  text::reserve_large(links.joints.offsets, mesh.connectivity.size() / 2 + 1);
  const auto contribution = [&](Index e) {
    const bool used = (use.empty() || use[e]) && mesh.types[e] != ElementType::point;
    return Contribution{used, used};
  };
  struct alignas(128) Share : Links {};
  std::vector<Share> shares(threads);
  const auto visit = [&](unsigned worker, std::span<const Side> sides,
                         std::span<const Index> lower) {
    Links& share = shares[worker];
    if (lower.empty() && sides.size() > 1) {
      for (const Side side : sides) share.joints.sides.push_back(side);
      share.joints.offsets.push_back(static_cast<Index>(share.joints.sides.size()));
    }
    // Two elements on one side are rare but real; all pairs of many would be quadratic.
    constexpr std::size_t fully_coupled = 4;
    for (std::size_t i = 0; i < lower.size() && !sides.empty(); ++i) {
      for (const Side side : i < fully_coupled ? sides : sides.first(1)) {
        share.couplings.push_back({lower[i], side});
      }
    }
  };
  const auto flush = [&](unsigned worker) {
    append_links(links, shares[worker]);
    clear_links(shares[worker]);
  };
  for_each_place(mesh, contribution, threads, {visit, flush});
  return links;
}

Links derive_links(const Mesh& mesh, const std::vector<bool>& use) {
  return ops::derive_links_on(1, mesh, use);
}

std::vector<std::optional<Side>> ops::find_marked_sides(const Mesh& mesh,
                                                        const std::vector<bool>& use) {
  std::vector<std::optional<Side>> marked(mesh.element_count());
  if (std::find(use.begin(), use.end(), false) == use.end()) return marked;
  const auto contribution = [&](Index e) { return ops::Contribution{use[e], !use[e]}; };
  const auto visit = [&](unsigned, std::span<const Side> sides, std::span<const Index> markers) {
    if (sides.empty()) return;
    for (const Index marker : markers) marked[marker] = sides.front();
  };
  ops::for_each_place(mesh, contribution, 1, {visit});
  return marked;
}

std::vector<Index> first_joined_nodes(const Mesh& mesh) {
  using namespace vectors;
  ops::Partition places(mesh.nodes.size());
  for (std::size_t j = 0; j < mesh.links.joints.size(); ++j) {
    for (const Side side : mesh.links.joints[j]) {
      const Corners a = side_nodes(mesh, mesh.links.joints[j][0]);
      const Corners b = side_nodes(mesh, side);
      if (a.count != b.count || a.count > 2) continue;
      const auto way = [&](const Corners& edge) {
        return mesh.nodes[edge.nodes[edge.count - 1]] - mesh.nodes[edge.nodes[0]];
      };
      const bool reversed = dot(way(a), way(b)) < 0;
      for (unsigned k = 0; k < a.count; ++k) places.join(a.nodes[k], b.nodes[reversed ? 1 - k : k]);
    }
  }
  std::vector<Index> first(mesh.nodes.size());
  for (Index node = 0; node < first.size(); ++node) first[node] = places.group(node);
  return first;
}

Topology::Topology(const Model& model) : Topology(model, 1) {}

Topology::Topology(const Model& model, unsigned threads) : computed_(computed_elements(model)) {
  const Mesh& mesh = model.mesh;
  text::resize_large(first_side_, mesh.element_count() + 1);
  for (std::size_t e = 0; e < mesh.element_count(); ++e)
    first_side_[e + 1] = first_side_[e] + side_count(mesh.types[e]);
  text::resize_large(facet_of_, first_side_.back(), no_index);
  text::reserve_large(facets_.sides, facet_of_.size());
  text::reserve_large(facets_.offsets, facet_of_.size() + 1);
  const auto is_free = [&](Side side) {
    return facet(side) == no_index && computed_[side.element];
  };

  const auto add_facet = [&](std::span<const Side> sides) {
    for (const Side side : sides) {
      if (!is_free(side)) continue;
      facet_of_[first_side_[side.element] + side.local] = static_cast<Index>(facets_.size());
      facets_.sides.push_back(side);
    }
    if (facets_.sides.size() > facets_.offsets.back())
      facets_.offsets.push_back(static_cast<Index>(facets_.sides.size()));
  };
  // What the file states comes first; derived links take only the sides that it leaves free.
  const auto add_links = [&](const Links& links, bool stated) {
    const std::size_t earlier = couplings_.size();
    for (const Coupling& coupling : links.couplings) {
      const bool usable = stated ? computed_[coupling.higher.element] : is_free(coupling.higher);
      if (usable && computed_[coupling.lower]) couplings_.push_back(coupling);
    }
    for (std::size_t j = 0; j < links.joints.size(); ++j) add_facet(links.joints[j]);
    for (std::size_t c = earlier; c < couplings_.size(); ++c) add_facet({&couplings_[c].higher, 1});
  };
  add_links(mesh.links, true);
  if (!mesh.links.complete)
    add_links(ops::derive_links_on(std::max(threads, 1U), mesh, computed_), false);

  for (Index e = 0; e < mesh.element_count(); ++e) {
    for (Side side{e, 0}; side.local < first_side_[e + 1] - first_side_[e]; ++side.local) {
      if (is_free(side)) add_facet({&side, 1});
    }
  }
  coupled_.resize(facets_.size());
  for (const Coupling& coupling : couplings_) coupled_[facet(coupling.higher)] = true;
}

}  // namespace gwio
