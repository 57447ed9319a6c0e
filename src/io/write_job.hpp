#pragma once

#include "text/output.hpp"

#include <gwio/io.hpp>

#include <memory>
#include <set>
#include <unordered_set>

namespace gwio::io {

struct FormatEntry;

/// One call of `write`. A writer marks each field, set, condition and native part that it has
/// dealt with; whatever is left unmarked, and each feature that the format's row does not list,
/// is reported as dropped. So a forgotten case shows up as a loss.
class WriteJob {
 public:
  WriteJob(const Model& model, std::filesystem::path path, const FormatEntry& entry,
           const WriteOptions& options);
  WriteJob(const WriteJob&) = delete;
  WriteJob& operator=(const WriteJob&) = delete;
  ~WriteJob() = default;

  /// Already validated.
  const Model& model() const noexcept { return *model_; }
  /// Goes on with a converted model. Earlier marks no longer count.
  const Model& adopt(Model converted);
  /// The model, to be changed and then adopted. Until then, `model` must not be used.
  Model take_model() { return own_ != nullptr ? Model(std::move(*own_)) : Model(*model_); }
  /// Says that the caller has no more use for the job's model, so that it need not be copied.
  void may_take(Model& same) noexcept { own_ = &same; }

  const FormatEntry& entry() const noexcept { return *entry_; }
  Format format() const noexcept { return format_; }
  const WriteOptions& options() const noexcept { return *options_; }
  const std::filesystem::path& path() const noexcept { return path_; }
  text::Monitor& monitor() noexcept { return monitor_; }
  Report& report() noexcept { return report_; }

  /// The named file.
  text::Output& output();

  /// A name for a further file: the named file's stem and `ending`, such as ".ngh". The stem is
  /// changed if it has characters in `forbidden`, or if it would replace an input file, or any
  /// file that is no part of the deck that is being replaced.
  std::string sibling_name(std::string_view ending, std::string_view forbidden = "");
  /// Throws FileError if `sibling_name` would not have given the name.
  text::Output& open_sibling(const std::string& name);
  /// Whether a further file may have a name that is not ours to choose.
  bool is_free(const std::string& name);
  /// A file that belongs to the named one by having its stem, so that no other name will do.
  /// Throws FileError if there is one already, without the named file.
  text::Output& open_companion(std::string_view suffix);

  void carried(const Field& field) { carried_.insert(&field); }
  void carried(const Set& set);
  void carried(const Condition& condition) { carried_.insert(&condition); }
  void carried(const NativePart& part) { carried_.insert(&part); }

  bool is_carried(const Field& field) const { return carried_.contains(&field); }

  /// Reports a loss with a reason of the writer's own, in place of the general one.
  void dropped(const Field& field, std::string reason);
  void dropped(const Set& set, std::string reason);
  void dropped(const Condition& condition, std::string reason);

  /// For a picture: one entry says that the model is not in it, in place of one for each part.
  void carry_nothing(std::string reason);

  /// Completes the report and, unless that is a loss under `strict`, puts the files in place.
  Report finish();

 private:
  bool is_input(const std::filesystem::path& path) const;
  bool is_users_own(const std::string& name);
  text::Output& open_beside(const std::string& name, bool is_spared);
  void report_unmarked();
  void report_features();

  const Model* model_;
  Model* own_ = nullptr;  // The same, if the job may change it.
  std::unique_ptr<Model> converted_;
  Provenance source_;
  std::filesystem::path path_;
  const FormatEntry* entry_;
  Format format_;
  const WriteOptions* options_;
  text::Monitor monitor_;
  text::Transaction transaction_;
  text::Output* output_ = nullptr;
  std::optional<std::set<std::string>> earlier_names_;  // In the file that the output replaces.
  std::vector<std::filesystem::path> siblings_;
  Report report_;
  bool itemised_ = true;
  std::unordered_set<const void*> carried_;
  std::vector<bool> carried_sets_;  // There may be one for each element.
};

}  // namespace gwio::io
