#pragma once

#include "forms/form.hpp"
#include "io/read_job.hpp"
#include "io/write_job.hpp"

#include <string_view>
#include <vector>

namespace gwio::io {

/// How well a file's content fits a format. The best match wins; of equals, the first.
enum class Match { no, possible, certain };

/// One row of the format table.
struct FormatEntry {
  FormatInfo info{};
  /// Must be quick on large files. May throw UnsupportedError to name a file that it knows to be
  /// another program's, or a kind that cannot be read.
  Match (*detect)(const text::Source& source) = nullptr;
  void (*read)(ReadJob& job, Model& model) = nullptr;
  void (*write)(WriteJob& job) = nullptr;  ///< Null for a format that can only be read.
  /// What the writer needs of a model. Null for a format that takes it as it is, with any units.
  const forms::Form* form = nullptr;
  /// The unit of time that the output has, for a format with a form.
  TimeUnit (*time_unit)(const Model& model) = nullptr;
  /// False if a binary file of the format can be read, but not be made again.
  bool writes_binary = true;
  /// For a format without `detect`: text near the start of its files, to know an earlier output by.
  std::string_view signature{};
  /// True if results that a model has both as levels of fields and as steps are wanted as steps.
  bool takes_steps = false;
};

/// A format's row without its functions.
FormatInfo describe(Format format, std::string_view suffix, std::string_view description,
                    std::vector<Feature> carries);

/// The formats that one `read` or `write` chooses from: those of a family, or all of them.
class FormatTable {
 public:
  /// `families` goes into messages, as in "expected a Gmsh file".
  FormatTable(std::string_view families, std::vector<FormatEntry> rows);

  std::string_view families() const { return families_; }
  const std::vector<FormatEntry>& rows() const { return rows_; }
  /// Null if the table has no such row.
  const FormatEntry* find(std::optional<Format> format) const;
  /// Throws UnsupportedError if it has none.
  const FormatEntry& at(Format format) const;

  Model read(ReadJob&& job) const;
  Report write(const Model& model, const std::filesystem::path& path,
               const WriteOptions& options) const;
  Report write_and_release(Model model, const std::filesystem::path& path,
                           const WriteOptions& options) const;

 private:
  std::string_view families_;
  std::vector<FormatEntry> rows_;
};

}  // namespace gwio::io
