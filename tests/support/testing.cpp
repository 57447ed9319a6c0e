#include "support/testing.hpp"

#include <algorithm>
#include <fstream>
#include <random>
#include <sstream>

namespace gwio::testing {

namespace fs = std::filesystem;

fs::path sample(const std::string& name) { return fs::path(GWIO_SOURCE_DIR) / "samples" / name; }

std::string load(const fs::path& path) {
  const std::ifstream file(path, std::ios::binary);
  REQUIRE(file.is_open());
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

void save(const fs::path& path, std::string_view bytes) {
  fs::create_directories(path.parent_path());
  std::ofstream(path, std::ios::binary) << bytes;
}

Folder::Folder() {
  std::random_device random;
  do {
    path_ = fs::temp_directory_path() / ("gwio-test-" + std::to_string(random()));
  } while (!fs::create_directory(path_));
}

Folder::~Folder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

fs::path Folder::operator/(const std::string& name) const {
  return path_ / std::u8string(name.begin(), name.end());
}

std::vector<std::string> Folder::names() const {
  std::vector<std::string> found;
  for (const auto& entry : fs::directory_iterator(path_)) {
    found.push_back(entry.path().filename().string());
  }
  std::sort(found.begin(), found.end());
  return found;
}

ReadOptions Warnings::options() {
  ReadOptions options;
  options.run.on_warning = [this](const Diagnostic& warning) { all.push_back(warning); };
  return options;
}

bool Warnings::mention(std::string_view text) const {
  return std::any_of(all.begin(), all.end(), [&](const Diagnostic& warning) {
    return warning.message.find(text) != std::string::npos;
  });
}

Model Written::read(ReadOptions options) const {
  options.files = &files;
  return gwio::read(name, options);
}

Written written(const Model& model, const std::string& name, WriteOptions options) {
  Written result;
  result.name = name;
  options.files = &result.files;
  result.report = write(model, name, options);
  return result;
}

Diagnostic refusal(std::string_view bytes, const ReadOptions& options) {
  try {
    read_memory(bytes, options);
  } catch (const Error& error) {
    return error.diagnostic();
  }
  FAIL("the input was accepted");
  return {};
}

bool reports(const Report& report, Effect effect, std::string_view text) {
  return std::any_of(report.entries().begin(), report.entries().end(), [&](const Loss& loss) {
    return loss.effect == effect && (loss.subject.find(text) != std::string::npos ||
                                     loss.reason.find(text) != std::string::npos);
  });
}

std::string all_replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

MemoryFiles all_samples() {
  MemoryFiles files;
  for (const auto& entry : fs::recursive_directory_iterator(sample(""))) {
    if (entry.is_regular_file()) files.store(entry.path().filename(), load(entry.path()));
  }
  return files;
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  const std::size_t at = text.find(from);
  REQUIRE(at != std::string::npos);
  return text.replace(at, from.size(), to);
}

}  // namespace gwio::testing
