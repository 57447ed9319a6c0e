#include <gwio/native.hpp>

namespace gwio {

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
