#pragma once

#include <gwio/gwio.hpp>

#include <catch2/catch.hpp>

#include <filesystem>
#include <string>
#include <vector>

namespace gwio::testing {

/// A path below samples/.
std::filesystem::path sample(const std::string& name);

/// The files below samples/, by their bare names.
MemoryFiles all_samples();

std::string load(const std::filesystem::path& path);
void save(const std::filesystem::path& path, std::string_view bytes);

/// An empty folder that is removed again.
class Folder {
 public:
  Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

  const std::filesystem::path& path() const { return path_; }
  /// The name is UTF-8, on Windows too.
  std::filesystem::path operator/(const std::string& name) const;
  std::vector<std::string> names() const;

 private:
  std::filesystem::path path_;
};

/// Collects the warnings of the calls that use `options`.
struct Warnings {
  std::vector<Diagnostic> all;

  ReadOptions options();
  bool mention(std::string_view text) const;
};

/// A model written to memory.
struct Written {
  MemoryFiles files;
  Report report;
  std::string name;

  const std::string& text() const { return files.contents.at(name); }
  Model read(ReadOptions options = {}) const;
};

Written written(const Model& model, const std::string& name, WriteOptions options = {});

/// What reading the bytes throws. Fails the test if nothing is thrown.
Diagnostic refusal(std::string_view bytes, const ReadOptions& options = {});

/// Whether an entry with that effect has the text in its subject or its reason.
bool reports(const Report& report, Effect effect, std::string_view text);

/// The text with its first `from` replaced. Fails the test if there is none.
std::string replaced(std::string text, std::string_view from, std::string_view to);
std::string all_replaced(std::string text, std::string_view from, std::string_view to);

/// A box of nx × ny × nz cells from the origin to `size`: lines, triangles, quadrangles,
/// tetrahedra, prisms or hexahedra. Nodes run along x first, then y, then z.
Mesh grid(ElementType type, std::array<Index, 3> cells, Point size = {1, 1, 1});

}  // namespace gwio::testing
