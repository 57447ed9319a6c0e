#include "formats/feflow/schema/layout.hpp"

#include "ops/mesh/box.hpp"

#include <algorithm>
#include <cmath>

namespace gwio::feflow {

void Layout::report_dropped(Report& report) const {
  for (const std::string& label : integral_conditions) {
    report.add(Effect::dropped, Topic::physics, "the integral form of condition " + label,
               "only FEFLOW has it, so the condition acts as a plain one");
  }
}

bool Layout::lists(Keyword keyword) const {
  return std::find(order.begin(), order.end(), spelling(keyword)) != order.end();
}

std::uint64_t signature_of(const Mesh& mesh) {
  constexpr std::uint64_t multiplier = 0x9E3779B97F4A7C15U;
  std::uint64_t signature = mesh.nodes.size() * multiplier + mesh.element_count();
  // A sum of terms that do not wait for each other is several times as fast as a chain.
  std::uint64_t position = 0;
  const auto add = [&](std::uint64_t value) {
    const std::uint64_t term = (value + (position += multiplier)) * multiplier;
    signature += term ^ term >> 29U;
  };
  for (const Index node : mesh.connectivity) add(node);
  for (const ElementType type : mesh.types) add(static_cast<std::uint64_t>(type));
  return signature;
}

bool may_number_items(const TextBlock& block) {
  const Keyword keyword = find_keyword(block.keyword);
  switch (keyword) {
    case Keyword::unknown:
    case Keyword::element_groups:
    case Keyword::observations:
    case Keyword::nodal_distributions:
    case Keyword::elemental_distributions:
    case Keyword::material_histories:
    case Keyword::slice_status:
    case Keyword::refinement:
    case Keyword::fractures:
    case Keyword::dfe:
    case Keyword::heat_exchangers:
    case Keyword::node_sets:
    case Keyword::element_sets: return true;
    default: return process_statement(keyword) || numbered_set_kind(keyword);
  }
}

Scale scale_for(std::span<const Point> points) {
  Scale scale;
  scale.window_width = 1;
  const ops::Box box = ops::box_around(points);
  const double width = std::max(box.size()[0], box.size()[1]);
  if (width > 0 && std::isfinite(width)) {
    scale.window_width = width;
    scale.shift = {-box.least[0], -box.least[1]};
  }
  constexpr double window_pixels = 1280;
  scale.pixel_size = scale.window_width / window_pixels;
  return scale;
}

}  // namespace gwio::feflow
