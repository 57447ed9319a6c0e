#include "ops/mesh/outline.hpp"

#include <complex>

namespace gwio::ops {
namespace {

using Planar = std::complex<double>;

// The curve through three points, which it passes at 0, 1/2 and 1.
Planar on_curve(Supermesh::NodeKind kind, Planar from, Planar middle, Planar to, double t) {
  const Planar turn = (to - middle) / (middle - from);
  if (kind != Supermesh::NodeKind::circular || !(std::abs(turn.imag()) > 1e-9)) {
    return from * ((1 - t) * (1 - 2 * t)) + middle * (4 * t * (1 - t)) + to * (t * (2 * t - 1));
  }
  // An arc turns by twice the angle between the chords to and from any of its points.
  const Planar sweep(0, 2 * std::arg(turn));
  return from + (to - from) * (std::exp(sweep * t) - 1.0) / (std::exp(sweep) - 1.0);
}

}  // namespace

std::vector<std::array<double, 2>> outline_of(const Supermesh& supermesh,
                                              const Supermesh::Item& item) {
  const std::size_t count = item.nodes.size();
  const auto at = [&](std::size_t i) {
    const Supermesh::Node& node = supermesh.nodes[item.nodes[i % count]];
    return Planar(node.x, node.y);
  };
  std::vector<std::array<double, 2>> outline;
  for (std::size_t i = 0; i < count; ++i) {
    const Supermesh::NodeKind kind = supermesh.nodes[item.nodes[i]].kind;
    const bool is_between = i > 0 && (i + 1 < count || item.kind == Supermesh::ItemKind::polygon);
    if (!is_between || kind == Supermesh::NodeKind::corner || kind == Supermesh::NodeKind::linear) {
      outline.push_back({at(i).real(), at(i).imag()});
      continue;
    }
    constexpr int pieces = 32;
    for (int piece = 1; piece < pieces; ++piece) {
      const Planar point = on_curve(kind, at(i - 1), at(i), at(i + 1), double{1} * piece / pieces);
      outline.push_back({point.real(), point.imag()});
    }
  }
  return outline;
}

}  // namespace gwio::ops
