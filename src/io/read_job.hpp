#pragma once

#include "text/source.hpp"

#include <gwio/io.hpp>

#include <memory>
#include <vector>

namespace gwio::io {

/// Shared, so that results which are read on demand can keep their file.
using SourcePointer = std::shared_ptr<const text::Source>;

/// A file's name as another file spells it.
struct Reference {
  const text::Source* from = nullptr;  ///< With `at`, where an error is reported.
  const char* at = nullptr;
  std::string name{};  ///< UTF-8. May hold backslashes, `${INPUT}` and the wrong letter case.
  /// What the name is relative to; by default the folder of `from`.
  std::optional<std::filesystem::path> folder{};
};

/// One call of `read`: the named file, and the way to the files that it names.
class ReadJob {
 public:
  ReadJob(const std::filesystem::path& path, const ReadOptions& options);
  ReadJob(const std::filesystem::path& name, std::string bytes, const ReadOptions& options);
  ReadJob(const ReadJob&) = delete;
  ReadJob& operator=(const ReadJob&) = delete;
  ~ReadJob();

  const ReadOptions& options() const noexcept { return *options_; }
  const SourcePointer& source() const noexcept { return source_; }

  /// Throws a located FileError if there is no such regular file.
  SourcePointer open(const Reference& reference);
  /// Null if there is no such file.
  SourcePointer try_open(const Reference& reference);

  /// Where a file on the disk is, for a reader that opens it later. It becomes one of the model's
  /// files. None if there is no such file, or if the job does not read from the disk.
  std::optional<std::filesystem::path> find_on_disk(const Reference& reference);
  SourcePointer open_found(const std::filesystem::path& path) const { return load(path, state_); }

  /// The files beside the named one, sorted. Only a MemoryFiles or the disk can be listed.
  std::vector<std::filesystem::path> neighbours() const;
  /// Opens a file to look at it, without warnings and without making it one of the model's files.
  SourcePointer peek(const std::filesystem::path& path) const;

  /// Warns that something is not taken in. Every write of the model reports it again.
  void skip(const text::Source& source, const char* at, Topic topic, const std::string& subject,
            const std::string& reason);

  /// What the job's sources were told by `Source::doubt` and `Source::unknown`. A reader calls
  /// these for an unknown key and the like: they warn, and `check` returns each as a finding.
  const std::vector<Diagnostic>& doubts() const noexcept { return state_->doubts; }

  /// Those of the job's files that another program could shorten while they are read.
  const std::vector<std::shared_ptr<const text::FileWatch>>& watches() const noexcept {
    return state_->watches;
  }

  /// A reader sets `binary`, and `format` where it differs from the detected one.
  Provenance& provenance() noexcept { return provenance_; }

 private:
  SourcePointer load(const std::filesystem::path& path,
                     const std::shared_ptr<text::ReadState>& state) const;
  std::filesystem::path locate(const Reference& reference) const;
  std::filesystem::path resolve(const Reference& reference) const;
  void check_confinement(const Reference& reference, const std::filesystem::path& path) const;
  std::filesystem::path input_dir() const;

  const ReadOptions* options_;
  std::shared_ptr<text::ReadState> state_;
  bool on_disk_;
  SourcePointer source_;
  Provenance provenance_;
};

}  // namespace gwio::io
