#include "bindings.hpp"

namespace gwio::python {
namespace {

Integers locate_points(const HeldModel& self, const ArrayLike& given) {
  const std::vector<Point> points = points_of(given);
  const Model& model = valid_model(self.store);
  const Locator locator(model.mesh, computed_elements(model));
  std::vector<Id> elements;
  elements.reserve(points.size());
  for (const Point& point : points) {
    const std::optional<Place> place = locator.locate(point);
    elements.push_back(place ? Id{place->element} : -1);
  }
  return array_of(std::move(elements));
}

Floats interpolate_at(const HeldModel& self, const Item<Field>& held, const ArrayLike& given,
                      std::size_t level) {
  const std::vector<Point> points = points_of(given);
  const Model& model = valid_model(self.store);
  const Field& field = held.get();
  const Locator locator(model.mesh, computed_elements(model));
  std::vector<double> values;
  for (const Point& point : points) {
    const std::optional<Place> place = locator.locate(point);
    const std::vector<double> own = place ? interpolate(model.mesh, field, *place, level)
                                          : std::vector(field.components, missing);
    values.insert(values.end(), own.begin(), own.end());
  }
  Shape shape{points.size()};
  if (field.components > 1) shape.push_back(field.components);
  return array_of<double>(std::move(values), shape);
}

std::optional<Process> affected_by(const HeldModel& self,
                                   const std::variant<Item<Field>, Item<Condition>>& any) {
  return std::visit(
      [&](const auto& item) {
        if (item.store != self.store) throw ModelError("this belongs to another model");
        return process_affected(valid_model(self.store), item.get());
      },
      any);
}

}  // namespace

void bind_queries(ModelClass& model) {
  model.def("locate", locate_points, "points"_a,
            "The index of the element at each point; -1 outside the elements that are computed "
            "on.\n\nPoints are rows of two or three coordinates, from the mesh's origin as the "
            "nodes are.");
  model.def(
      "interpolate", interpolate_at, "field"_a, "points"_a, nb::kw_only(), "level"_a = 0,
      "The values of one of its fields or results at points, as `locate` takes them.\n\nValues on "
      "nodes are interpolated, and those on elements are the element's. NaN outside the mesh.");
  model.def(
      "process_affected", affected_by, "item"_a,
      "The process whose results depend on a field or a condition; None if it has no effect.");
  model.def(
      "cross_sections",
      [](const HeldModel& self) -> Floats {
        return array_of(cross_sections(valid_model(self.store)));
      },
      "Each element's thickness or area: 1 for a solid, and where the model gives none.");
  model.def(
      "conductivity_tensors",
      [](const HeldModel& self) -> Floats {
        const Shape shape{self.get().mesh.element_count(), 6};
        return array_of<double>(conductivity_tensors(valid_model(self.store)), shape);
      },
      "Each element's xx yy zz xy xz yz, in metres per unit of time, whichever form the model "
      "has.");
}

}  // namespace gwio::python
