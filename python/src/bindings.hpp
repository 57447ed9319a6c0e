#pragma once

// What the files that each bind one part of the library share.

#include "arrays.hpp"
#include "calls.hpp"

namespace gwio::python {

using ModelClass = nb::class_<HeldModel>;

void bind_mesh(nb::module_& module);
void bind_items(nb::module_& module);
void bind_problem(nb::module_& module);
void bind_results(nb::module_& module);
void bind_model(ModelClass& model);
void bind_additions(ModelClass& model);
void bind_operations(nb::module_& module, ModelClass& model);
void bind_edits(ModelClass& model);
void bind_tables(ModelClass& model);
void bind_queries(ModelClass& model);
void bind_files(nb::module_& module);
void bind_solver(nb::module_& module);

/// A model's steps as they were when it was asked for them.
struct HeldResults {
  Model context{};  ///< Only the steps, and what gives their labels and units a meaning.
};

HeldResults results_of(const Model& model);

/// Python's indices, of which -1 is the last, as positions. Throws IndexError.
std::vector<std::size_t> step_positions(const Model& model,
                                        const std::vector<std::ptrdiff_t>& given);

nb::list records_of(const std::vector<Difference>& differences);

/// Throws ModelError for a store that is a result step.
void require_writable(const Store& store);

/// The species with that name, or with that number from 1. Throws ModelError if there is none.
std::optional<Index> species_named(const Model& model, const std::optional<std::string>& name);
std::optional<std::string> species_name(const Model& model, std::optional<Index> species);

/// A property for a member that is copied in and out.
template <class Handle, class Value>
void member(nb::class_<Handle>& type, const char* name, Value Handle::Target::*field,
            const char* doc) {
  const auto get = [field](const Handle& self) -> Value { return self.get().*field; };
  const auto set = [field](const Handle& self, Value value) {
    require_writable(*self.store);
    self.get().*field = std::move(value);
  };
  if constexpr (requires(Value value) { value.has_value(); }) {
    type.def_prop_rw(name, get, set, nb::for_setter("value"_a.none()), nb::for_getter(doc));
  } else {
    type.def_prop_rw(name, get, set, nb::for_getter(doc));
  }
}

template <class Handle, class Value>
void fixed_member(nb::class_<Handle>& type, const char* name, Value Handle::Target::*field,
                  const char* doc) {
  type.def_prop_ro(
      name, [field](const Handle& self) -> Value { return self.get().*field; }, doc);
}

template <class Handle>
void point_member(nb::class_<Handle>& type, const char* name, Point Handle::Target::*field,
                  const char* doc) {
  type.def_prop_rw(
      name, [field](const Handle& self) { return tuple_of(self.get().*field); },
      [field](const Handle& self, const Point& value) { self.get().*field = value; },
      nb::for_getter(doc));
}

/// A property for an array on the model's memory. Assigning to it writes into that memory.
template <class Handle, class Array>
void array_member(nb::class_<Handle>& type, const char* name, Array (*get)(const Handle&),
                  const char* doc) {
  type.def_prop_rw(
      name, get, [get](const Handle& self, const ArrayLike& values) { assign(get(self), values); },
      nb::for_getter(doc));
}

/// Gives a class the text that `gwio._display` has for it.
template <class Handle>
void show(nb::class_<Handle>& type, const char* function) {
  type.def(
      "__repr__",
      [function](nb::handle self) { return nb::str(from_package("_display", function)(self)); },
      nb::sig("def __repr__(self) -> str"));
}

/// The class of a list's items. Two objects are equal if they stand for the same item.
template <class T>
nb::class_<Item<T>> item_class(nb::module_& module, const char* name, const char* doc) {
  nb::class_<Item<T>> type(module, name, doc);
  type.def(
      "__eq__",
      [](const Item<T>& self, nb::handle other) {
        const auto* item =
            nb::isinstance<Item<T>>(other) ? nb::cast<const Item<T>*>(other) : nullptr;
        return item != nullptr && item->store == self.store && item->key == self.key;
      },
      "other"_a.none());
  type.def("__hash__", [](const Item<T>& self) { return self.key; });
  show(type, "item_text");
  return type;
}

template <class T>
using Items = nb::typed<nb::tuple, Item<T>, nb::ellipsis>;

/// A tuple, so that `append` on it fails and is not lost.
template <class T>
Items<T> items_of(const StorePointer& store) {
  std::vector<Item<T>> items;
  items.reserve(store->keys<T>().size());
  for (std::size_t i = 0; i < store->keys<T>().size(); ++i) items.push_back(Item<T>::at(store, i));
  return nb::borrow<Items<T>>(nb::tuple(nb::cast(std::move(items))));
}

template <class T>
Item<T> item_for(const StorePointer& store, const T& item) {
  return Item<T>::at(store, static_cast<std::size_t>(&item - list_of<T>(store->model).data()));
}

}  // namespace gwio::python
