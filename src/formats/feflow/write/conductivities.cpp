#include "formats/feflow/write/conductivities.hpp"

#include "ops/data/tensors.hpp"

#include <cmath>
#include <numbers>

namespace gwio::feflow {
namespace {

constexpr double conductivity_noise = 1e-12;

void report_later_levels(const Draft& draft) {
  for (const Field& field : draft.model.fields) {
    if (!is_conductivity_form(field)) continue;
    const std::string subject = "field " + draft.model.label(field);
    if (field.level_count() > 1) {
      draft.report(Effect::approximated, Topic::physics, subject,
                   "only its values at the start time are written");
    }
  }
}

// The way through the model's unit of time must not round what was given in FEFLOW's.
void restore_given_values(const Draft& draft, std::vector<double>& values) {
  for (const Quantity quantity : {Quantity::conductivity, Quantity::conductivity_x,
                                  Quantity::conductivity_y, Quantity::conductivity_z}) {
    const Field* field = draft.find(quantity, "", Location::elements);
    const Column given =
        field == nullptr ? Column() : draft.column(*field, Unit("m/d"), 0, values.size());
    const std::span<const double> exact = given.values();
    for (std::size_t e = 0; e < exact.size(); ++e) {
      if (std::abs(values[e] - exact[e]) <= 1e-15 * exact[e]) values[e] = exact[e];
    }
  }
}

}  // namespace

std::array<std::vector<double>, 3> principal_conductivities(const Draft& draft) {
  report_later_levels(draft);
  const Header& header = draft.header();
  const std::vector<Tensor> tensors = conductivity_tensors(draft.model);
  const std::vector<double> sections =
      header.confined_plane() ? cross_sections(draft.model) : std::vector<double>();
  const double per_day = seconds_in(TimeUnit::day) / seconds_in(draft.model.time_unit);
  std::array<std::vector<double>, 3> principal;
  bool is_turned = false;
  for (Index e = 0; e < header.elements; ++e) {
    const Tensor& k = tensors[e];
    std::array values{per_day * k[0], per_day * k[1], per_day * k[2]};
    if (header.dimension == 3) {
      is_turned = is_turned || std::abs(k[3]) + std::abs(k[4]) + std::abs(k[5]) >
                                   conductivity_noise * (k[0] + k[1] + k[2]);
    } else {
      const double mean = (k[0] + k[1]) / 2;
      const double spread = std::hypot((k[0] - k[1]) / 2, k[3]);
      const double scale = per_day * (sections.empty() ? 1 : sections[e]);
      values = {scale * mean, 1, 0};
      if (spread > conductivity_noise * mean) {
        const double largest = mean + spread;
        values = {scale * largest, (k[0] * k[1] - k[3] * k[3]) / (largest * largest),
                  std::atan2(2 * k[3], k[0] - k[1]) * 90 / std::numbers::pi};
      }
    }
    for (std::size_t i = 0; i < values.size(); ++i) principal[i].push_back(values[i]);
  }
  for (std::size_t axis = 0; axis < (header.dimension == 3 ? 3 : 1); ++axis)
    restore_given_values(draft, principal[axis]);
  if (is_turned) {
    draft.report(
        Effect::approximated, Topic::physics, "the conductivity tensor",
        "only its diagonal is written, since the manual does not define FEFLOW's Euler angles");
  }
  return principal;
}

std::vector<double> feature_conductivities(const Draft& draft) {
  report_later_levels(draft);
  const Mesh& mesh = draft.model.mesh;
  const std::vector<Tensor> tensors = conductivity_tensors(draft.model);
  const double per_day = seconds_in(TimeUnit::day) / seconds_in(draft.model.time_unit);
  std::vector<double> means;
  bool is_anisotropic = false;
  for (Index e = draft.header().elements; e < mesh.element_count(); ++e) {
    Tensor k = tensors[e];
    if (!ops::is_isotropic(k)) k = ops::in_axes(k, ops::axes_of(mesh, e));
    const bool is_face = dimension(mesh.types[e]) == 2;
    means.push_back(per_day * (is_face ? (k[0] + k[1]) / 2 : k[0]));
    is_anisotropic = is_anisotropic || (is_face && std::abs(k[0] - k[1]) + std::abs(k[3]) >
                                                       conductivity_noise * k[0]);
  }
  if (is_anisotropic) {
    draft.report(Effect::approximated, Topic::physics, "the conductivity of discrete features",
                 "FEFLOW's are isotropic, so the mean is written");
  }
  return means;
}

}  // namespace gwio::feflow
