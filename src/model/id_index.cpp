#include "model/id_index.hpp"

#include "text/system.hpp"

#include <algorithm>
#include <bit>

namespace gwio {

void compact(Ids& ids) {
  if (ids.listed.empty()) return;
  const auto gap = std::adjacent_find(ids.listed.begin(), ids.listed.end(),
                                      [](Id a, Id b) { return b <= a || b - 1 != a; });
  if (gap == ids.listed.end()) ids = Ids{ids.listed.front()};
}

IdIndex::IdIndex(const Ids& ids, std::size_t count) : least_(ids.first), range_(count) {
  if (ids.listed.empty()) return;
  const auto [least, most] = std::minmax_element(ids.listed.begin(), ids.listed.end());
  const std::uint64_t span = static_cast<std::uint64_t>(*most) - static_cast<std::uint64_t>(*least);
  least_ = *least;
  // Up to this many entries for each id, a table is no larger than the hash would be.
  constexpr std::uint64_t sparsest_table = 8;
  range_ = span < sparsest_table * count ? span + 1 : 0;
  if (range_ != 0) {
    text::resize_large(table_, range_, no_index);
  } else {
    text::resize_large(slots_, std::bit_ceil(count + count / 2 + 1));
  }
  for (std::size_t i = 0; i < count; ++i) {
    const Id id = ids.listed[i];
    Slot* slot = range_ == 0 ? &slots_[slot_of(id)] : nullptr;
    if (slot != nullptr) slot->id = id;
    Index& index = slot != nullptr ? slot->index : table_[static_cast<std::size_t>(id - least_)];
    if (index == no_index) {
      index = static_cast<Index>(i);
    } else if (!duplicate_) {
      duplicate_ = static_cast<Index>(i);
    }
  }
}

std::size_t IdIndex::slot_of(Id id) const noexcept {
  // Two rounds of mixing, so that ids in any regular pattern spread evenly.
  auto hash = static_cast<std::uint64_t>(id) * 0x9E3779B97F4A7C15U;
  hash = (hash ^ (hash >> 32U)) * 0xD6E8FEB86659FD93U;
  const std::size_t mask = slots_.size() - 1;
  std::size_t slot = (hash >> 32U) & mask;
  while (slots_[slot].index != no_index && slots_[slot].id != id) slot = (slot + 1) & mask;
  return slot;
}

}  // namespace gwio
