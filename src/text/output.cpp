#include "text/output.hpp"

#include "text/parallel.hpp"
#include "text/paths.hpp"
#include "text/strings.hpp"

#include <system_error>

namespace gwio::text {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse_irregular(const fs::path& target) {
  throw FileError({{to_utf8(target)}, "cannot write: it exists and is not a regular file"});
}

// Follows a link, so that the file behind it is replaced and not the link.
fs::path replaceable(const fs::path& target) {
  std::error_code error;
  const fs::file_status status = fs::status(target, error);
  if (!fs::exists(status)) return target;
  if (!fs::is_regular_file(status)) refuse_irregular(target);
  // Renaming over it would succeed, but its owner has marked it as not to be changed.
  constexpr fs::perms writable =
      fs::perms::owner_write | fs::perms::group_write | fs::perms::others_write;
  if ((status.permissions() & writable) == fs::perms::none) {
    throw FileError({{to_utf8(target)}, "cannot write: the file is read-only"});
  }
  return fs::is_symlink(fs::symlink_status(target, error)) ? fs::canonical(target, error) : target;
}

// On Windows and macOS, names that differ only in case are one file. Outputs may be copied there.
fs::path::string_type without_case(const fs::path& path) {
  return path_from_utf8(to_lower(to_utf8(path))).native();
}

// Puts new files in place, and puts the earlier ones back unless it is told to keep them.
class Replacements {
 public:
  Replacements() = default;
  Replacements(const Replacements&) = delete;
  Replacements& operator=(const Replacements&) = delete;

  ~Replacements() {
    for (const Done& done : done_) {
      if (kept_ && !done.earlier.empty()) remove_file(done.earlier);
      if (!kept_ && !done.earlier.empty()) rename_file(done.earlier, done.target);
      if (!kept_ && done.earlier.empty()) remove_file(done.target);
    }
  }

  void replace(const fs::path& fresh, const fs::path& target, bool last) {
    std::error_code error;
    const fs::file_status earlier = fs::status(target, error);
    if (fs::exists(earlier) && !fs::is_regular_file(earlier)) refuse_irregular(target);
    if (fs::exists(earlier)) fs::permissions(fresh, earlier.permissions(), error);
    // The last replacement needs no way back, so a single file is one atomic rename. Where
    // Windows refuses that, as it does for a mapped input, the earlier file can still step aside.
    if (!last || rename_file(fresh, target)) {
      const auto move = [&](const fs::path& from, const fs::path& to) {
        error = rename_file(from, to);
        if (error) throw file_error(target, "cannot write", error);
      };
      if (fs::exists(earlier)) {
        const fs::path aside = fs::path(fresh) += ".old";
        move(target, aside);
        done_.push_back({target, aside});
      }
      move(fresh, target);
      if (!fs::exists(earlier)) done_.push_back({target, {}});
    }
    kept_ = last;
  }

 private:
  struct Done {
    fs::path target;
    fs::path earlier;
  };
  std::vector<Done> done_;
  bool kept_ = false;
};

}  // namespace

Output::Output(fs::path target, bool in_memory, const Monitor& monitor)
    : target_(std::move(target)), monitor_(&monitor) {
  if (in_memory) return;
  target_ = replaceable(target_);
  file_ = std::make_unique<TemporaryFile>(target_);
}

void Output::emit(std::string_view bytes) {
  if (file_) {
    file_->write(bytes);
  } else {
    memory_ += bytes;
  }
}

void Output::emit(const Buffer& text) {
  if (finite_only_ && text.has_non_finite()) {
    throw ModelError(
        {{to_utf8(target_)},
         "cannot write: the format has only finite numbers, and the model gives another",
         "",
         "look for a missing or a huge value with gwio::check"});
  }
  emit(text.view());
}

void Output::drain() {
  emit(*this);
  clear();
}

void Output::drain_if_full() {
  constexpr std::size_t full = 1 << 18;
  if (size() < full) return;
  drain();
  monitor_->progress("writing", -1);
}

void Output::replace_start(std::string_view bytes) {
  drain();
  if (!file_) {
    memory_.replace(0, bytes.size(), bytes);
    return;
  }
  file_->rewind();
  file_->write(bytes);
}

void Output::bulk(std::string_view bytes) {
  drain();
  emit(bytes);
  monitor_->progress("writing", -1);
}

void Output::pieces(std::size_t count,
                    const std::function<void(Buffer&, std::size_t, std::size_t)>& piece,
                    std::size_t grain) {
  if (count == 0) return;
  if (count <= grain) {
    piece(*this, 0, count);
    drain_if_full();
    return;
  }
  drain();
  struct alignas(128) Slot {
    Buffer text;
    std::size_t begin = 0;
  };
  std::vector<Slot> slots(monitor_->threads());
  std::size_t next = 0;
  const auto claim = [&](unsigned worker) {
    slots[worker].begin = next;
    next = std::min(count, next + grain);
    return slots[worker].begin < count;
  };
  const auto work = [&](unsigned worker) {
    Slot& slot = slots[worker];
    slot.text.clear();
    piece(slot.text, slot.begin, std::min(count, slot.begin + grain));
  };
  const auto deliver = [&](unsigned worker) {
    emit(slots[worker].text);
    monitor_->progress("writing",
                       static_cast<double>(slots[worker].begin) / static_cast<double>(count));
  };
  run_pipeline(monitor_->threads(), {claim, work, deliver});
}

void Output::close() {
  drain();
  static_cast<Buffer&>(*this) = Buffer();
  if (file_) file_->close();
}

Output& Transaction::open(const fs::path& target) {
  targets_.insert(without_case(target));
  return *outputs_.emplace_back(std::make_unique<Output>(target, files_ != nullptr, *monitor_));
}

Transaction::~Transaction() {
  outputs_.clear();
  std::error_code ignored;
  for (const fs::path& folder : folders_) fs::remove(folder, ignored);
}

void Transaction::make_folder(const fs::path& folder) {
  std::error_code ignored;
  if (files_ == nullptr && fs::create_directory(folder, ignored)) folders_.push_back(folder);
}

bool Transaction::has(const fs::path& target) const {
  return targets_.contains(without_case(target));
}

void Transaction::commit() {
  for (const auto& output : outputs_) output->close();
  monitor_->progress("writing", 1);
  Replacements replacements;
  for (const auto& output : outputs_) {
    if (files_ != nullptr) {
      files_->store(output->target_, std::move(output->memory_));
    } else {
      replacements.replace(output->file_->path(), output->target_, output == outputs_.back());
    }
  }
}

}  // namespace gwio::text
