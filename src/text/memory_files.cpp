#include "text/system.hpp"

#include <gwio/options.hpp>

namespace gwio {

std::optional<std::string> MemoryFiles::load(const std::filesystem::path& path) const {
  const auto found = contents.find(text::to_utf8(path.lexically_normal()));
  return found == contents.end() ? std::nullopt : std::optional(found->second);
}

void MemoryFiles::store(const std::filesystem::path& path, std::string bytes) {
  contents[text::to_utf8(path.lexically_normal())] = std::move(bytes);
}

}  // namespace gwio
