#pragma once

#include <gwio/geometry.hpp>

#include <memory>
#include <string>

namespace gwio::flow123d {

/// Arithmetic in x, y, z and t, in the spelling of the parser that Flow123d uses.
class Formula {
 public:
  explicit Formula(std::string_view expression);
  Formula(Formula&&) noexcept;
  Formula& operator=(Formula&&) noexcept;
  ~Formula();

  /// Why it cannot be evaluated; empty if it can.
  const std::string& fault() const noexcept { return fault_; }
  /// The first name in it that is no function, constant or coordinate; empty if there is none.
  const std::string& unknown_name() const noexcept { return unknown_name_; }
  bool uses_time() const noexcept { return uses_time_; }
  double operator()(const Point& point, double time);

 private:
  struct Engine;
  std::unique_ptr<Engine> engine_;
  std::string fault_;
  std::string unknown_name_;
  bool uses_time_ = false;
};

/// Where Flow123d samples a formula for an element or a side.
template <class Item>
Point sampling_point(const Mesh& mesh, Item item) {
  const Point middle = centroid(mesh, item);
  return {middle[0] + mesh.origin[0], middle[1] + mesh.origin[1], middle[2] + mesh.origin[2]};
}

}  // namespace gwio::flow123d
