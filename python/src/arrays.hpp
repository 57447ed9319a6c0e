#pragma once

#include "store.hpp"

#include <nanobind/ndarray.h>

namespace gwio::python {

using Floats = Typed<"numpy.typing.NDArray[numpy.float64]">;
using Indices = Typed<"numpy.typing.NDArray[numpy.uint32]">;
using Integers = Typed<"numpy.typing.NDArray[numpy.int64]">;
using ArrayLike = Typed<"numpy.typing.ArrayLike">;
using Shape = std::vector<std::size_t>;

enum class Access { writable, read_only };

nb::object lent_array(Store& store, void* data, nb::dlpack::dtype type, const Shape& shape,
                      Access access);
nb::object owned_array(std::shared_ptr<void> owner, void* data, nb::dlpack::dtype type,
                       const Shape& shape, Access access);

/// An array on the memory of one of the vectors that `arrays_of` lists, as numbers of a type.
template <class Number, class T>
nb::object view(const StorePointer& store, std::vector<T>& values, const Shape& shape,
                Access access = Access::writable) {
  return lent_array(*store, values.data(), nb::dtype<Number>(), shape,
                    store->is_read_only ? Access::read_only : access);
}

/// An array that owns its values. Make a copy of a model's data read-only, so that no edit is lost.
template <class Number, class T>
nb::object array_of(std::vector<T> values, const Shape& shape, Access access = Access::writable) {
  const auto kept = std::make_shared<std::vector<T>>(std::move(values));
  return owned_array(kept, kept->data(), nb::dtype<Number>(), shape, access);
}

template <class T>
nb::object array_of(std::vector<T> values, Access access = Access::writable) {
  const Shape shape{values.size()};
  return array_of<T>(std::move(values), shape, access);
}

/// Numbers from Python. Converting them may run any Python code, so do it before all else.
template <class T>
struct Given {
  std::vector<T> values{};
  Shape shape{};
};

Given<double> floats_of(const ArrayLike& given);
/// Throws TypeError for numbers that are not whole.
Given<Id> integers_of(const ArrayLike& given);
/// Takes a mask too. Throws ValueError for a number that can be no index.
Given<Index> indices_of(const ArrayLike& given);
/// From rows of two or three coordinates, or from one such row.
std::vector<Point> points_of(const ArrayLike& given);

/// `array[...] = values`, so that the memory stays.
void assign(const nb::object& array, const ArrayLike& values);

}  // namespace gwio::python
