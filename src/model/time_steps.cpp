#include "text/buffer.hpp"

#include <gwio/query.hpp>

#include <algorithm>
#include <cmath>

namespace gwio {

std::vector<double> step_ends(const TimeSettings& time, const std::vector<double>& marks,
                              std::size_t most) {
  // Times that differ by less than this share of a span are one.
  constexpr double slack = 1e-9;
  if (marks.empty()) return {};
  const double usual = (time.end.value_or(marks.back()) - time.start) / 100;
  double longest = time.step > 0 ? *time.step : usual;
  if (time.adaptive) longest = std::max(longest, usual);
  double limit = time.first_step > 0 ? std::min(*time.first_step, longest) : longest;

  std::vector<double> ends;
  double now = time.start;
  double listed = time.start;
  auto next_length = time.step_lengths.begin();
  for (const double mark : marks) {
    const double near = slack * (mark - now);
    while (now < mark) {
      double end = mark;
      if (time.step_lengths.empty()) {
        const double count = std::ceil((mark - now) / limit * (1 - slack));
        const bool stays = limit == longest;
        if (ends.size() >= most || (stays && !(count <= static_cast<double>(most)))) {
          throw UnsupportedError(text::concat("the run would take more than ", most, " time steps"),
                                 "lengthen its time step");
        }
        if (count > 1) end = now + (mark - now) / count;
      } else {
        while (next_length != time.step_lengths.end() && listed <= now + near)
          listed += *next_length++;
        if (listed > now + near && listed < mark - near) end = listed;
      }
      if (!(end > now)) end = mark;
      limit = time.step_growth > 1 ? std::min(longest, *time.step_growth * (end - now)) : longest;
      now = ends.emplace_back(end);
    }
  }
  return ends;
}

}  // namespace gwio
