#include "ops/data/levels.hpp"

#include "model/values.hpp"

namespace gwio::ops {

void add_levels(Field& field, const std::vector<double>& times) {
  std::vector<double> all = field.times;
  all.insert(all.end(), times.begin(), times.end());
  sort_unique(all);
  if (all == field.times) return;
  std::vector<double> data;
  for (const double time : all) {
    const std::span<const double> level = field.values(field.level_at(time));
    data.insert(data.end(), level.begin(), level.end());
  }
  field.times = std::move(all);
  field.data = std::move(data);
}

}  // namespace gwio::ops
