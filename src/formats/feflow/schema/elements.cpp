#include "formats/feflow/schema/elements.hpp"

#include "model/id_index.hpp"

#include <gwio/geometry.hpp>

#include <numeric>

namespace gwio::feflow {
namespace {

constexpr std::array<std::pair<int, ElementType>, 7> element_codes{{
    {0, ElementType::line},
    {2, ElementType::triangle},
    {3, ElementType::quadrangle},
    {6, ElementType::tetrahedron},
    {7, ElementType::prism},
    {8, ElementType::hexahedron},
    {9, ElementType::pyramid},
}};

struct LocalOrder {
  std::size_t count = 0;
  std::size_t known = 0;  // The first so many are in FEFLOW's order.
  std::array<Index, 12> locals{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
};

LocalOrder local_order(ElementType type, Location on) {
  if (on == Location::edges) {
    const std::size_t count = edge_corners(type).size();
    return {count, type == ElementType::tetrahedron ? count : 0};
  }
  if (type == ElementType::tetrahedron) return {4, 4, {3, 2, 0, 1}};
  return {side_count(type), type == ElementType::prism ? 2U : 0U};
}

std::array<Index, 4> sorted_corners(const Mesh& mesh, Side side, Location on) {
  const Corners corners = on == Location::edges ? edge_nodes(mesh, side) : side_nodes(mesh, side);
  std::array<Index, 4> key{no_index, no_index, no_index, no_index};
  std::copy(corners.begin(), corners.end(), key.begin());
  std::sort(key.begin(), key.end());
  return key;
}

// For each slot, the first slot with the same nodes.
std::vector<Index> first_sights(const Mesh& mesh, const std::vector<Index>& first_slots,
                                Location on) {
  std::vector<std::pair<std::array<Index, 4>, Index>> slots;
  slots.reserve(first_slots.back());
  for (Index e = 0; e + 1 < first_slots.size(); ++e) {
    for (Index slot = first_slots[e]; slot < first_slots[e + 1]; ++slot) {
      slots.emplace_back(sorted_corners(mesh, {e, slot - first_slots[e]}, on), slot);
    }
  }
  std::sort(slots.begin(), slots.end());
  std::vector<Index> sights(slots.size());
  for (std::size_t i = 0, first = 0; i < slots.size(); ++i) {
    if (slots[i].first != slots[first].first) first = i;
    sights[slots[i].second] = slots[first].second;
  }
  return sights;
}

}  // namespace

std::optional<ElementType> type_with_code(std::int64_t code) {
  for (const auto& entry : element_codes) {
    if (entry.first == code) return entry.second;
  }
  return std::nullopt;
}

int code_of(ElementType type) {
  for (const auto& entry : element_codes) {
    if (entry.second == type) return entry.first;
  }
  throw ModelError("FEFLOW has no element like this " + std::string(name(type)));
}

std::optional<ElementType> uniform_type(unsigned dimension, std::int64_t nodes) {
  for (const auto& entry : element_codes) {
    const ElementType type = entry.second;
    if (gwio::dimension(type) == dimension && node_count(type) == nodes) return type;
  }
  return std::nullopt;
}

Numbering::Numbering(const Mesh& mesh, Index elements, Location on) : first_slots_{0} {
  for (Index e = 0; e < elements; ++e) {
    first_slots_.push_back(first_slots_.back() + local_order(mesh.types[e], on).count);
  }
  const std::vector<Index> sights = first_sights(mesh, first_slots_, on);
  numbers_.assign(sights.size(), no_index);
  for (Index e = 0; e < elements; ++e) {
    const LocalOrder order = local_order(mesh.types[e], on);
    for (std::size_t k = 0; k < order.count; ++k) {
      const Index slot = first_slots_[e] + order.locals[k];
      Index& number = numbers_[sights[slot]];
      if (number == no_index) {
        number = static_cast<Index>(places_.size());
        places_.push_back({e, order.locals[k]});
        certain_.push_back(k < order.known);
      }
      numbers_[slot] = number;
    }
  }
}

std::optional<Side> Numbering::place(Index number) const {
  return number < size() && certain_[number] ? std::optional(places_[number]) : std::nullopt;
}

std::optional<Index> Numbering::number(Side side) const {
  if (side.element + 1 >= first_slots_.size()) return std::nullopt;
  const Index found = numbers_[first_slots_[side.element] + side.local];
  return certain_[found] ? std::optional(found) : std::nullopt;
}

}  // namespace gwio::feflow
