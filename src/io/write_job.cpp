#include "io/write_job.hpp"

#include "io/format_entry.hpp"
#include "io/sparing.hpp"
#include "model/traits.hpp"
#include "model/values.hpp"
#include "text/strings.hpp"

#include <algorithm>

#include <gwio/query.hpp>

namespace gwio::io {
namespace {

bool same_file(const std::filesystem::path& a, const std::filesystem::path& b) {
  std::error_code error;
  return std::filesystem::equivalent(a, b, error);
}

std::string no_place(Format format) {
  return "gwio knows no place for it in " + std::string(name(format));
}

Topic topic_of(const Model& model, const Field& field) {
  switch (field.quantity) {
    case Quantity::user:
    case Quantity::hydraulic_head:
    case Quantity::pressure_head:
    case Quantity::concentration:
    case Quantity::immobile_concentration:
    case Quantity::temperature: return Topic::results;
    default: break;
  }
  // Programs list many parameters that have no effect in a model. Their loss should hide no other.
  const Physics& physics = model.physics;
  const bool matters = physics.flow || physics.mass || physics.heat
                           ? process_affected(model, field).has_value()
                           : field.quantity != Quantity::native || has_nonzero(field.data);
  return matters ? Topic::physics : Topic::settings;
}

bool poses_problem(const Model& model) {
  const TimeSettings& time = model.time;
  return model.physics != Physics{} || time.start != 0 || time.end || time.step || time.save_step ||
         !time.step_lengths.empty() || !time.save_times.empty();
}

}  // namespace

WriteJob::WriteJob(const Model& model, std::filesystem::path path, const FormatEntry& entry,
                   const WriteOptions& options)
    : model_(&model),
      source_(model.source),
      path_(std::move(path)),
      entry_(&entry),
      format_(entry.info.format),
      options_(&options),
      monitor_(options.run),
      transaction_(options.files, monitor_),
      report_(model.source.skipped) {}

const Model& WriteJob::adopt(Model converted) {
  converted_ = std::make_unique<Model>(std::move(converted));
  model_ = own_ = converted_.get();
  carried_.clear();
  carried_sets_.clear();
  return *model_;
}

text::Output& WriteJob::output() {
  if (output_ == nullptr) output_ = &transaction_.open(path_);
  return *output_;
}

bool WriteJob::is_input(const std::filesystem::path& path) const {
  return options_->files == nullptr &&
         std::any_of(source_.files.begin(), source_.files.end(),
                     [&](const auto& input) { return same_file(input, path); });
}

bool WriteJob::is_users_own(const std::string& name) {
  std::error_code error;
  const std::filesystem::path path = path_.parent_path() / text::path_from_utf8(name);
  if (options_->force || options_->files != nullptr ||
      !std::filesystem::exists(std::filesystem::symlink_status(path, error))) {
    return false;
  }
  if (!earlier_names_) earlier_names_ = names_in(path_);
  // A control file names a series such as a.tbc_000, a.tbc_001 by what its files start with.
  const std::size_t last = name.find_last_not_of("0123456789");
  const std::string series =
      last + 1 < name.size() && last != std::string::npos && name[last] == '_'
          ? name.substr(0, last)
          : name;
  if (earlier_names_->contains(name) || earlier_names_->contains(series) ||
      earlier_names_->contains(text::escape_xml(name))) {
    return false;
  }
  // Where the system ignores case, the control file may spell the same file in another way.
  return std::none_of(earlier_names_->begin(), earlier_names_->end(), [&](const std::string& own) {
    const std::string spelt = own.size() == series.size() ? own + name.substr(series.size()) : own;
    return text::equal_ignoring_case(spelt, name) &&
           same_file(path_.parent_path() / text::path_from_utf8(spelt), path);
  });
}

std::string WriteJob::sibling_name(std::string_view ending, std::string_view forbidden) {
  const std::string stem =
      text::replace_unsafe(text::to_utf8(path_.stem()), std::string(forbidden) + "\\$", '_');
  for (unsigned attempt = 1;; ++attempt) {
    std::string name =
        stem + (attempt == 1 ? "" : "_" + std::to_string(attempt)) + std::string(ending);
    const std::filesystem::path path = path_.parent_path() / text::path_from_utf8(name);
    if (text::equal_ignoring_case(name, text::to_utf8(path_.filename())) || transaction_.has(path))
      continue;
    const bool is_read = is_input(path);
    if (!is_read && !is_users_own(name)) return name;
    report_.add(Effect::noted, Topic::naming, "file " + name,
                is_read ? "it is an input, so the new one has another name"
                        : "it is no part of the output that is replaced, so the new one has "
                          "another name; WriteOptions::force replaces it");
  }
}

bool WriteJob::is_free(const std::string& name) {
  return !is_input(path_.parent_path() / text::path_from_utf8(name)) && !is_users_own(name);
}

text::Output& WriteJob::open_sibling(const std::string& name) {
  return open_beside(name, is_users_own(name));
}

text::Output& WriteJob::open_companion(std::string_view suffix) {
  const std::string name = text::to_utf8(path_.stem()) + std::string(suffix);
  std::error_code error;
  return open_beside(name, !std::filesystem::exists(path_, error) && is_users_own(name));
}

text::Output& WriteJob::open_beside(const std::string& name, bool is_spared) {
  const std::filesystem::path path = path_.parent_path() / text::path_from_utf8(name);
  if (is_input(path) && !options_->force) {
    throw FileError({{text::to_utf8(path)},
                     "cannot write: it is one of the input files",
                     "",
                     "choose another name or folder for the output"});
  }
  if (is_spared) {
    throw FileError(
        {{text::to_utf8(path)},
         "cannot write: it exists, and is no part of the output that is replaced",
         "",
         "choose another name for the output, or replace the file with WriteOptions::force"});
  }
  if (name.find('/') != std::string::npos) transaction_.make_folder(path.parent_path());
  siblings_.push_back(path);
  return transaction_.open(path);
}

void WriteJob::carried(const Set& set) {
  const std::vector<Set>& sets = model_->sets;
  if (std::less<>()(&set, sets.data()) || !std::less<>()(&set, sets.data() + sets.size())) return;
  carried_sets_.resize(sets.size());
  carried_sets_[static_cast<std::size_t>(&set - sets.data())] = true;
}

void WriteJob::dropped(const Field& field, std::string reason) {
  carried(field);
  report_.add(Effect::dropped, topic_of(*model_, field), "field " + model_->label(field),
              std::move(reason));
}

void WriteJob::dropped(const Set& set, std::string reason) {
  carried(set);
  report_.add(Effect::dropped, Topic::mesh, "set " + model_->label(set), std::move(reason));
}

void WriteJob::dropped(const Condition& condition, std::string reason) {
  carried(condition);
  report_.add(Effect::dropped, Topic::physics, "condition " + model_->label(condition),
              std::move(reason));
}

void WriteJob::report_unmarked() {
  const auto drop_unmarked = [&](const auto& items) {
    for (const auto& item : items) {
      if (!carried_.contains(&item)) dropped(item, no_place(format_));
    }
  };
  drop_unmarked(model_->conditions);
  drop_unmarked(model_->fields);
  carried_sets_.resize(model_->sets.size());
  for (std::size_t i = 0; i < carried_sets_.size(); ++i) {
    if (!carried_sets_[i]) dropped(model_->sets[i], no_place(format_));
  }
  for (const auto& part : model_->native.all()) {
    if (!carried_.contains(part.get())) part->report_dropped(report_);
  }
}

void WriteJob::report_features() {
  const Model& model = *model_;
  const std::vector<Feature>& carries = entry_->info.carries;
  const auto check = [&](Feature feature, bool present, Topic topic, const char* subject) {
    if (present && std::find(carries.begin(), carries.end(), feature) == carries.end()) {
      report_.add(Effect::dropped, topic, subject, no_place(format_));
    }
  };
  check(Feature::mesh, !model.mesh.nodes.empty(), Topic::mesh, "the mesh");
  check(Feature::links, lists_any(model.mesh.links), Topic::mesh, "the stated neighbours");
  check(Feature::time_series, !model.time_series.empty(), Topic::physics, "the time series");
  check(Feature::species, !model.species.empty(),
        model.species.size() > 1 ? Topic::physics : Topic::naming, "the list of species");
  check(Feature::problem, !model.decays.empty(), Topic::physics, "the decay chains");
  check(Feature::problem, poses_problem(model), Topic::physics, "the problem class and times");
  check(Feature::observation_points, !model.observation_points.empty(), Topic::settings,
        "the observation points");
  check(Feature::supermesh, model.supermesh.has_value(), Topic::mesh, "the supermesh");
  check(Feature::results, model.results && model.results->size() > 0, Topic::results,
        "the result steps");
}

void WriteJob::carry_nothing(std::string reason) {
  itemised_ = false;
  report_.add(Effect::dropped, Topic::view, "the model's data", std::move(reason));
}

Report WriteJob::finish() {
  if (itemised_) {
    report_unmarked();
    report_features();
  }
  if (options_->strict && !report_.lossless()) {
    throw LossError({{text::to_utf8(path_)}, "nothing was written, since something would be lost"},
                    std::move(report_));
  }
  output();
  transaction_.commit();
  if (options_->on_written) {
    options_->on_written(path_);
    for (const std::filesystem::path& sibling : siblings_) options_->on_written(sibling);
  }
  return std::move(report_);
}

}  // namespace gwio::io
