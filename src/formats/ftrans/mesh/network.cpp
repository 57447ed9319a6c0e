#include "formats/ftrans/mesh/network.hpp"

#include "model/vectors.hpp"

#include <cmath>

namespace gwio::ftrans {

using namespace vectors;

Plane FractureHeader::plane() const {
  const auto unit = [](const Point& axis) {
    const double size = length(axis);
    return Point{axis[0] / size, axis[1] / size, axis[2] / size};
  };
  const Point x = unit(x_axis);
  const Point y = unit(y_axis);
  return {origin - local_origin[0] * x - local_origin[1] * y, x, y};
}

Point global_point(const Plane& plane, const Local& local) {
  return plane.origin + local[0] * plane.x_axis + local[1] * plane.y_axis;
}

std::unique_ptr<NativePart> Fractures::clone() const { return std::make_unique<Fractures>(*this); }

void Fractures::list(PropertySink& sink) const {
  sink.number("mesh id", static_cast<double>(mesh_id));
  sink.numbers("mesh dimensions", extent);
  std::vector<double> numbers;
  for (const Fracture& fracture : fractures) {
    const std::string key = text::concat("fracture ", fracture.number);
    numbers.assign(fracture.header.type_and_set.begin(), fracture.header.type_and_set.end());
    FractureHeader::for_each_line(fracture.header, [&](const char*, auto first, auto second) {
      numbers.insert(numbers.end(), first.begin(), first.end());
      numbers.insert(numbers.end(), second.begin(), second.end());
    });
    sink.numbers(key, numbers);
    for (const Ids* ids : {&fracture.node_ids, &fracture.element_ids}) {
      numbers.assign(ids->listed.begin(), ids->listed.end());
      if (numbers.empty()) numbers.push_back(static_cast<double>(ids->first));
      sink.numbers(key + (ids == &fracture.node_ids ? " node ids" : " element ids"), numbers);
    }
  }
}

std::unique_ptr<NativePart> Fractures::for_solution() const {
  auto copy = std::make_unique<Fractures>(*this);
  copy->is_for_ids = true;
  return copy;
}

void Fractures::report_dropped(Report& report) const {
  if (is_for_ids) return;
  report.add(Effect::dropped, Topic::mesh, "the centres, radii and types of the fractures",
             "only an FTRANS deck has a place for them");
}

NetworkIndex::NetworkIndex(const Fractures& network) {
  Ids numbers;
  for (const Fractures::Fracture& fracture : network.fractures) {
    append_id(numbers, elements_.size(), fracture.number);
    elements_.push_back({fracture.first_element, {fracture.element_ids, fracture.element_count}});
    nodes_.push_back({fracture.first_node, {fracture.node_ids, fracture.node_count}});
  }
  fractures_ = IdIndex(numbers, elements_.size());
}

void NetworkIndex::refuse(text::Scanner line, const char* start, const char* what) {
  line.seek(start);
  line.expected(text::concat(what, " that the mesh has"));
}

}  // namespace gwio::ftrans
