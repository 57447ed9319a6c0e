#include "solver/verdict/frame.hpp"

#include "solver/points.hpp"

#include <algorithm>

namespace gwio::solver {
namespace {

// The axis along which a mesh of surfaces has no extent.
std::optional<unsigned> flat_axis(const Mesh& mesh) {
  if (mesh.dimension() != 2) return std::nullopt;
  Point extent{};
  for (const Index node : mesh.connectivity) {
    const Point arm = mesh.nodes[node] - mesh.nodes[mesh.connectivity[0]];
    for (unsigned axis = 0; axis < 3; ++axis)
      extent[axis] = std::max(extent[axis], std::abs(arm[axis]));
  }
  for (unsigned axis = 0; axis < 3; ++axis) {
    if (extent[axis] <= 1e-9 * length(extent)) return axis;
  }
  return std::nullopt;
}

}  // namespace

Frame::Frame(const Model& original, const Model& copy)
    : delay_(original.time.start * seconds_in(original.time_unit) -
             copy.time.start * seconds_in(copy.time_unit)) {
  const std::optional<unsigned> across = flat_axis(original.mesh);
  if (!across || flat_axis(copy.mesh) != 2U) return;
  axes_ = {*across == 0 ? 1U : 0U, *across == 2 ? 1U : 2U, *across};
  const auto level = [](const Mesh& mesh, unsigned axis) {
    return mesh.origin[axis] + mesh.nodes[mesh.connectivity[0]][axis];
  };
  shift_[*across] = level(original.mesh, *across) - level(copy.mesh, 2);
}

Point Frame::turned(const Point& vector) const {
  Point moved{};
  for (unsigned axis = 0; axis < 3; ++axis) moved[axes_[axis]] = vector[axis];
  return moved;
}

Mesh Frame::placed(Mesh mesh) const {
  for (Point& node : mesh.nodes) node = turned(node + mesh.origin) + shift_;
  mesh.origin = {};
  return mesh;
}

Solution Frame::placed(Solution solution, const std::vector<double>& velocity_factors) const {
  Model& model = solution.model;
  model.mesh = placed(std::move(model.mesh));
  std::vector<Step> steps;
  for (std::size_t i = 0; i < model.results->size(); ++i) {
    Step& step = steps.emplace_back(model.results->step(i));
    step.time += delay_ / seconds_in(model.time_unit);
    for (Field& field : step.fields) {
      if (field.quantity != Quantity::darcy_velocity) continue;
      for (std::size_t e = 0; e < field.item_count(); ++e) {
        double* own = &field.data[3 * e];
        const double factor = velocity_factors.empty() ? 1 : velocity_factors[e];
        const Point velocity = factor * turned({own[0], own[1], own[2]});
        std::copy(velocity.begin(), velocity.end(), own);
      }
    }
  }
  model.results = make_results(std::move(steps));
  return solution;
}

}  // namespace gwio::solver
