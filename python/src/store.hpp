#pragma once

// What keeps Python from freed memory. Python never holds a pointer or a reference into a Model:
// - An object such as a field is a key, which is looked up at each use.
// - An array holds a lease on its memory. If the Model must give that memory up, the lease takes
// it.
// - A call that releases the GIL works on a copy, which no other thread and no callback can reach.
// Python code may run whenever a Python object is made, so no reference is kept across that.

#include "casts.hpp"

#include <memory>
#include <tuple>
#include <unordered_map>

namespace gwio::python {

class Store;
using StorePointer = std::shared_ptr<Store>;

/// The hold of NumPy arrays on one vector's memory.
struct Lease {
  std::shared_ptr<void> owner{};  ///< The store, and later the vector that it gave up.
  std::vector<nb::weakref> arrays{};
  bool has_ended = false;
};

/// Makes the arrays of ended leases read-only when it goes, since writing to them has no effect.
class EndedLeases {
 public:
  EndedLeases() = default;
  EndedLeases(const EndedLeases&) = delete;
  EndedLeases& operator=(const EndedLeases&) = delete;
  ~EndedLeases();

  std::vector<std::shared_ptr<Lease>> leases;
};

/// The lists of a Model whose items Python can hold.
inline constexpr std::tuple item_lists{
    &Model::fields,  &Model::sets,   &Model::conditions,        &Model::time_series,
    &Model::species, &Model::decays, &Model::observation_points};

template <class T>
std::vector<T>& list_of(Model& model) {
  return model.*std::get<std::vector<T> Model::*>(item_lists);
}

/// The vectors of each part that may be lent to arrays.
inline auto arrays_of(Mesh& mesh) {
  return std::tie(mesh.nodes, mesh.types, mesh.offsets, mesh.connectivity);
}
inline auto arrays_of(Field& field) { return std::tie(field.data); }
inline auto arrays_of(Set& set) { return std::tie(set.items.indices, set.items.sides); }
inline auto arrays_of(Condition& condition) {
  return std::tie(condition.items.indices, condition.items.sides, condition.values,
                  condition.coefficients);
}
inline auto arrays_of(TimeSeries& series) { return std::tie(series.times, series.values); }
template <class T>
std::tuple<> arrays_of(T&) {
  return {};
}

using Key = std::uint64_t;

/// A Model that Python holds. Use it only with the GIL.
class Store : public std::enable_shared_from_this<Store> {
 public:
  explicit Store(Model held, bool read_only = false);

  /// Change its values at will, but the length of a lent vector or a list only as below.
  Model model;
  /// A result step is a copy, so writing to it would have no effect.
  const bool is_read_only;

  template <class T>
  std::vector<Key>& keys() {
    return std::get<Keys<T>>(keys_).keys;
  }

  template <class T>
  void append(T item) {
    // Growing the list must move its items, so that their lent memory stays.
    static_assert(std::is_nothrow_move_constructible_v<T>);
    keys<T>().push_back(next_key_++);
    try {
      list_of<T>(model).push_back(std::move(item));
    } catch (...) {
      keys<T>().pop_back();
      throw;
    }
  }

  template <class T>
  void erase(std::size_t position) {
    EndedLeases ended;
    std::vector<T>& list = list_of<T>(model);
    give_up_arrays(list[position], ended);
    list.erase(list.begin() + static_cast<std::ptrdiff_t>(position));
    keys<T>().erase(keys<T>().begin() + static_cast<std::ptrdiff_t>(position));
  }

  /// Call it before a vector's length changes. A lent one gets new memory with the same values.
  template <class T>
  void reclaim(std::vector<T>& values, EndedLeases& ended) {
    if (!is_lent(values.data())) return;
    std::vector<T> copy = values;
    give_up(values, ended);
    values = std::move(copy);
  }

  /// Takes an edited copy of the model in its place. Items that are still there keep their keys,
  /// and vectors that have kept their length keep their memory.
  void adopt(Model edited) noexcept;

  /// The lease on a vector's memory, which is made if there is none.
  std::shared_ptr<Lease> lend(const void* data);

 private:
  template <class T>
  struct Keys {
    std::vector<Key> keys{};
  };

  bool is_lent(const void* data) const;

  template <class T>
  void give_up(std::vector<T>& values, EndedLeases& ended) {
    const auto found = leases_.find(values.data());
    if (found == leases_.end()) return;
    if (const std::shared_ptr<Lease> lease = found->second.lock()) {
      ended.leases.push_back(lease);
      lease->owner = std::make_shared<std::vector<T>>(std::move(values));
      lease->has_ended = true;
    }
    leases_.erase(found);
  }

  template <class Part>
  void give_up_arrays(Part& part, EndedLeases& ended) {
    std::apply([&](auto&... values) { (this->give_up(values, ended), ...); }, arrays_of(part));
  }

  template <class Part>
  void hand_over(Part& old, Part& edited, EndedLeases& ended);
  template <class T>
  void adopt_list(std::vector<T>& edited, EndedLeases& ended);

  std::tuple<Keys<Field>, Keys<Set>, Keys<Condition>, Keys<TimeSeries>, Keys<Species>, Keys<Decay>,
             Keys<ObservationPoint>>
      keys_;
  Key next_key_ = 0;
  std::unordered_map<const void*, std::weak_ptr<Lease>> leases_;
};

/// One item of a model's list. It throws ModelError once the item has been removed.
template <class T>
struct Item {
  using Target = T;

  StorePointer store{};
  Key key = 0;
  mutable std::size_t last_position = 0;

  static Item at(const StorePointer& owner, std::size_t position) {
    return {owner, owner->keys<T>().at(position), position};
  }

  std::size_t position() const {
    const std::vector<Key>& keys = store->keys<T>();
    if (last_position < keys.size() && keys[last_position] == key) return last_position;
    last_position =
        static_cast<std::size_t>(std::find(keys.begin(), keys.end(), key) - keys.begin());
    if (last_position == keys.size()) throw ModelError("this has been removed from its model");
    return last_position;
  }
  T& get() const { return list_of<T>(store->model)[position()]; }
};

/// The model, or a part that it always has.
template <class T>
struct Part {
  using Target = T;

  StorePointer store{};

  T& get() const {
    constexpr std::tuple parts{&Model::mesh, &Model::physics, &Model::time};
    if constexpr (std::is_same_v<T, Model>) {
      return store->model;
    } else {
      return store->model.*std::get<T Model::*>(parts);
    }
  }
};

using HeldModel = Part<Model>;

inline HeldModel hold(Model model) { return {std::make_shared<Store>(std::move(model))}; }

/// Arrays let Python write any index, so whatever follows indices asks for the model in this way.
inline const Model& valid_model(const StorePointer& store) {
  validate(store->model);
  return store->model;
}

}  // namespace gwio::python
