#include <gwio/native.hpp>

namespace gwio {

void NativePart::report_physics(const Model& /*model*/, Process process, Report& report) const {
  if (process != Process::flow) return;
  Report all;
  report_dropped(all);
  for (const Loss& loss : all.entries()) {
    if (loss.topic == Topic::physics) report.add(loss);
  }
}

NativeParts::NativeParts(const NativeParts& other) {
  for (const auto& part : other.parts_) parts_.push_back(part->clone());
}

NativeParts& NativeParts::operator=(const NativeParts& other) {
  if (this != &other) *this = NativeParts(other);
  return *this;
}

NativeParts NativeParts::for_solution() const {
  NativeParts kept;
  for (const auto& part : parts_) {
    if (auto rest = part->for_solution()) kept.parts_.push_back(std::move(rest));
  }
  return kept;
}

}  // namespace gwio
