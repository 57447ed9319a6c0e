#include <gwio/native.hpp>

namespace gwio {

NativeParts::NativeParts(const NativeParts& other) {
  for (const auto& part : other.parts_) parts_.push_back(part->clone());
}

NativeParts& NativeParts::operator=(const NativeParts& other) {
  if (this != &other) *this = NativeParts(other);
  return *this;
}

}  // namespace gwio
