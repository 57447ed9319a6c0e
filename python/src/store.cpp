#include "store.hpp"

#include <map>
#include <utility>

namespace gwio::python {
namespace {

// What tells an item from the others of its list, before and after an edit.
auto identity(const Field& field) {
  return std::tuple(field.name, field.quantity, field.on, field.species, field.components,
                    field.times.size());
}
auto identity(const Set& set) { return std::tuple(set.name, set.number, set.items.on); }
auto identity(const Condition& one) {
  return std::tuple(one.process, one.kind, one.species, one.items.on, one.items.indices,
                    one.items.sides);
}
auto identity(const TimeSeries& series) { return series.id; }
auto identity(const Species& species) { return species.name; }
auto identity(const Decay& decay) { return decay.parent; }
auto identity(const ObservationPoint& point) { return point.name; }

}  // namespace

EndedLeases::~EndedLeases() {
  for (const std::shared_ptr<Lease>& lease : leases) {
    for (const nb::weakref& reference : std::exchange(lease->arrays, {})) {
      try {
        const nb::object array = reference();
        if (!array.is_none()) array.attr("setflags")(false);
      } catch (nb::python_error& error) {
        error.discard_as_unraisable(reference);
      }
    }
  }
}

Store::Store(Model held, bool read_only) : model(std::move(held)), is_read_only(read_only) {
  const auto number = [&]<class T>(const std::vector<T>& list) {
    for (std::size_t i = 0; i < list.size(); ++i) keys<T>().push_back(next_key_++);
  };
  std::apply([&](auto... lists) { (number(model.*lists), ...); }, item_lists);
}

bool Store::is_lent(const void* data) const {
  const auto found = leases_.find(data);
  return found != leases_.end() && !found->second.expired();
}

std::shared_ptr<Lease> Store::lend(const void* data) {
  std::weak_ptr<Lease>& known = leases_[data];
  std::shared_ptr<Lease> lease = known.lock();
  if (!lease) known = lease = std::make_shared<Lease>(Lease{shared_from_this()});
  return lease;
}

template <class Part>
void Store::hand_over(Part& old, Part& edited, EndedLeases& ended) {
  const auto pass = [&](auto& from, auto& to) {
    if (from.size() != to.size() || !is_lent(from.data())) return give_up(from, ended);
    std::copy(to.begin(), to.end(), from.begin());
    to.swap(from);
  };
  std::apply(
      [&](auto&... from) {
        std::apply([&](auto&... to) { (pass(from, to), ...); }, arrays_of(edited));
      },
      arrays_of(old));
}

template <class T>
void Store::adopt_list(std::vector<T>& edited, EndedLeases& ended) {
  std::vector<T>& old = list_of<T>(model);
  std::multimap<decltype(identity(old.front())), std::size_t> unmatched;
  for (std::size_t i = 0; i < old.size(); ++i) unmatched.emplace(identity(old[i]), i);
  std::vector<Key> new_keys;
  new_keys.reserve(edited.size());
  for (T& item : edited) {
    const auto [first, last] = unmatched.equal_range(identity(item));
    new_keys.push_back(first == last ? next_key_++ : keys<T>()[first->second]);
    if (first == last) continue;
    hand_over(old[first->second], item, ended);
    unmatched.erase(first);
  }
  for (const auto& gone : unmatched) give_up_arrays(old[gone.second], ended);
  keys<T>() = std::move(new_keys);
}

// Stopping halfway would free lent memory, so running out of memory here ends the program.
// NOLINTNEXTLINE(bugprone-exception-escape)
void Store::adopt(Model edited) noexcept {
  EndedLeases ended;
  hand_over(model.mesh, edited.mesh, ended);
  std::apply([&](auto... lists) { (adopt_list(edited.*lists, ended), ...); }, item_lists);
  model = std::move(edited);
}

}  // namespace gwio::python
