#include "arrays.hpp"

namespace gwio::python {
namespace {

template <class T>
Given<T> converted(const char* converter, const ArrayLike& given) {
  const auto array = nb::cast<nb::ndarray<const T, nb::c_contig, nb::device::cpu>>(
      from_package("_arrays", converter)(given));
  return {{array.data(), array.data() + array.size()},
          {array.shape_ptr(), array.shape_ptr() + array.ndim()}};
}

}  // namespace

nb::object owned_array(std::shared_ptr<void> owner, void* data, nb::dlpack::dtype type,
                       const Shape& shape, Access access) {
  // An empty vector may have no memory, and an array must have an address.
  static double nothing = 0;
  if (data == nullptr) data = &nothing;
  using Owner = std::shared_ptr<void>;
  const nb::capsule capsule(new Owner(std::move(owner)),
                            [](void* held) noexcept { delete static_cast<Owner*>(held); });
  if (access == Access::read_only)
    return nb::cast(
        nb::ndarray<nb::numpy, nb::ro>(data, shape.size(), shape.data(), capsule, nullptr, type));
  return nb::cast(nb::ndarray<nb::numpy>(data, shape.size(), shape.data(), capsule, nullptr, type));
}

nb::object lent_array(Store& store, void* data, nb::dlpack::dtype type, const Shape& shape,
                      Access access) {
  // Writing to an empty array would do nothing, unnoticed.
  if (std::find(shape.begin(), shape.end(), 0) != shape.end())
    return owned_array(nullptr, nullptr, type, shape, Access::read_only);
  const std::shared_ptr<Lease> lease = store.lend(data);
  nb::object array = owned_array(lease, data, type, shape, access);
  nb::weakref reference(array);
  if (lease->has_ended) array.attr("setflags")(false);
  // Sweeping only when the list is full keeps many arrays linear.
  if (lease->arrays.size() == lease->arrays.capacity())
    std::erase_if(lease->arrays, [](const nb::weakref& earlier) { return earlier().is_none(); });
  lease->arrays.push_back(std::move(reference));
  return array;
}

Given<double> floats_of(const ArrayLike& given) { return converted<double>("floats", given); }
Given<Id> integers_of(const ArrayLike& given) { return converted<Id>("integers", given); }
Given<Index> indices_of(const ArrayLike& given) { return converted<Index>("indices", given); }

std::vector<Point> points_of(const ArrayLike& given) {
  const std::vector<double> values = converted<double>("points", given).values;
  std::vector<Point> points(values.size() / 3);
  for (std::size_t i = 0; i < 3 * points.size(); ++i) points[i / 3][i % 3] = values[i];
  return points;
}

void assign(const nb::object& array, const ArrayLike& values) { array[nb::ellipsis()] = values; }

}  // namespace gwio::python
