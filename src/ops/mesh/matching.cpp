#include "ops/mesh/matching.hpp"

#include "model/id_index.hpp"
#include "model/vectors.hpp"
#include "ops/mesh/box.hpp"
#include "text/hash.hpp"

#include <gwio/geometry.hpp>

#include <bit>
#include <numeric>
#include <utility>

namespace gwio::ops {
namespace {

using namespace vectors;

// The elements of a mesh, filed under the small cube that their centroid is in.
class CentroidTable {
 public:
  CentroidTable(const Mesh& mesh, const Point& corner, double slack)
      : mesh_(mesh),
        corner_(corner),
        slack_(slack),
        first_(std::bit_ceil(2 * mesh.element_count() + 1), no_index),
        next_(mesh.element_count()) {
    for (auto e = static_cast<Index>(mesh.element_count()); e-- > 0;) {
      next_[e] = std::exchange(first_[bucket_of(centroid(mesh, e) + mesh.origin)], e);
    }
  }

  Index find(const Point& point, unsigned spanned) const {
    Index best = no_index;
    double nearest = slack_;
    // A cube is wider than the slack, so the corners of the slack's box reach all that matter.
    std::size_t last_bucket = first_.size();
    for (unsigned corner = 0; corner < 8; ++corner) {
      const Point away{(corner & 1U) != 0 ? 1.0 : -1.0, (corner & 2U) != 0 ? 1.0 : -1.0,
                       (corner & 4U) != 0 ? 1.0 : -1.0};
      const std::size_t bucket = bucket_of(point + slack_ * away);
      if (std::exchange(last_bucket, bucket) == bucket) continue;
      for (Index e = first_[bucket]; e != no_index; e = next_[e]) {
        const double distance = length(centroid(mesh_, e) + mesh_.origin - point);
        if (dimension(mesh_.types[e]) != spanned || !(distance < nearest)) continue;
        best = e;
        nearest = distance;
      }
    }
    return best;
  }

 private:
  std::size_t bucket_of(const Point& point) const {
    constexpr double cube_size = 16;
    text::Hash hash;
    for (const double offset : point - corner_)
      hash.add_number(std::floor(offset / (cube_size * slack_) + 0.37));
    return hash.value() & (first_.size() - 1);
  }

  const Mesh& mesh_;
  Point corner_;
  double slack_;
  std::vector<Index> first_;
  std::vector<Index> next_;
};

}  // namespace

std::vector<Index> same_elements(const Mesh& mesh, const Mesh& other) {
  std::vector<Index> same(mesh.element_count());
  if (mesh.types == other.types && mesh.connectivity == other.connectivity &&
      mesh.nodes == other.nodes && mesh.origin == other.origin) {
    std::iota(same.begin(), same.end(), Index{0});
    return same;
  }
  const Box box = box_around(mesh.nodes);
  const CentroidTable table(other, box.least + mesh.origin, 1e-6 * length(box.size()));
  for (Index e = 0; e < same.size(); ++e)
    same[e] = table.find(centroid(mesh, e) + mesh.origin, dimension(mesh.types[e]));
  return same;
}

}  // namespace gwio::ops
