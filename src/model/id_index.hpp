#pragma once

#include <gwio/mesh.hpp>

#include <limits>

namespace gwio {

inline constexpr Index no_index = std::numeric_limits<Index>::max();

/// Gives item `index`, the next one, its id. No list is made while the ids count up.
inline void append_id(Ids& ids, std::size_t index, Id id) {
  if (ids.listed.empty()) {
    if (index == 0) ids.first = id;
    if (id == ids[index]) return;
    for (std::size_t i = 0; i < index; ++i) ids.listed.push_back(ids.first + static_cast<Id>(i));
  }
  ids.listed.push_back(id);
}

/// Drops the list if the ids count up.
void compact(Ids& ids);

/// Finds an item by its id. Memory follows the number of items, never the size of their ids.
class IdIndex {
 public:
  IdIndex() = default;
  IdIndex(const Ids& ids, std::size_t count);

  /// `no_index` if there is none; the first, if several have the id.
  Index find(Id id) const noexcept {
    const std::uint64_t offset =
        static_cast<std::uint64_t>(id) - static_cast<std::uint64_t>(least_);
    if (offset < range_) [[likely]] {
      return table_.empty() ? static_cast<Index>(offset) : table_[offset];
    }
    return slots_.empty() ? no_index : slots_[slot_of(id)].index;
  }

  /// The first item whose id an earlier one has too.
  std::optional<Index> first_duplicate() const noexcept { return duplicate_; }

 private:
  struct Slot {
    Id id = 0;
    Index index = no_index;
  };
  std::size_t slot_of(Id id) const noexcept;

  Id least_ = 0;
  std::uint64_t range_ = 0;
  std::vector<Index> table_;
  std::vector<Slot> slots_;
  std::optional<Index> duplicate_;
};

}  // namespace gwio
