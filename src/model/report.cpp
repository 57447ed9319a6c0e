#include <gwio/report.hpp>

#include "text/strings.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <span>
#include <tuple>

namespace gwio {
namespace {

// The word that says what a named thing is, or nothing.
std::string_view noun_of(std::string_view subject) {
  const std::string_view word = subject.substr(0, subject.find(' '));
  const bool is_noun = word == "field" || word == "set" || word == "condition";
  return is_noun && word.size() < subject.size() ? word : "";
}

// "field a", "field b" and "the mesh" give "fields a, b; the mesh".
std::string list_subjects(std::span<const std::string_view> subjects) {
  const auto continues = [&](std::size_t i) {
    return i > 0 && i < subjects.size() && !noun_of(subjects[i]).empty() &&
           noun_of(subjects[i]) == noun_of(subjects[i - 1]);
  };
  std::string list;
  for (std::size_t i = 0; i < subjects.size(); ++i) {
    const std::string_view noun = noun_of(subjects[i]);
    if (continues(i)) {
      list += ',';
    } else {
      if (i > 0) list += continues(i - 1) || continues(i + 1) ? "; " : ", ";
      list.append(noun).append(continues(i + 1) ? "s" : "");
    }
    list += subjects[i].substr(noun.size());
  }
  return list;
}

// Losses of physics, then of discretisation, then all that leaves the answer as it is.
int rank_of(const Loss& loss) {
  if (loss.effect == Effect::noted) return 2;
  return loss.topic == Topic::physics ? 0 : loss.topic == Topic::discretisation ? 1 : 2;
}

}  // namespace

void Report::add(Loss loss) {
  const std::size_t hash = std::hash<std::string>()(loss.subject + '\n' + loss.reason);
  const auto [first, last] = by_hash_.equal_range(hash);
  if (std::any_of(first, last, [&](const auto& seen) { return entries_[seen.second] == loss; })) {
    return;
  }
  by_hash_.emplace(hash, entries_.size());
  entries_.push_back(std::move(loss));
}

void Report::add(Effect effect, Topic topic, std::string subject, std::string reason) {
  add({effect, topic, std::move(subject), std::move(reason)});
}

void Report::add(const Report& other) {
  for (const Loss& loss : other.entries_) add(loss);
}

bool Report::lossless() const noexcept {
  return std::all_of(entries_.begin(), entries_.end(),
                     [](const Loss& loss) { return loss.effect == Effect::noted; });
}

std::string Report::to_string() const {
  std::map<std::tuple<int, Topic, Effect, std::string_view>, std::vector<std::string_view>> groups;
  for (const Loss& loss : entries_) {
    groups[{rank_of(loss), loss.topic, loss.effect, loss.reason}].push_back(loss.subject);
  }
  std::string lines;
  for (const auto& [key, subjects] : groups) {
    const auto& [rank, topic, effect, reason] = key;
    const std::size_t most_named = rank == 0 ? 16 : 6;
    std::string line;
    line.append(name(topic)).append(": ").append(name(effect)).append(" ");
    line += list_subjects({subjects.data(), std::min(subjects.size(), most_named)});
    if (subjects.size() > most_named) {
      line += " and " + std::to_string(subjects.size() - most_named) + " more";
    }
    if (!reason.empty()) line.append(" (").append(reason).append(")");
    // Names come from files, and must not be able to steer a terminal or to forge a line.
    lines += text::replace_unsafe(line, "", '?') + '\n';
  }
  return lines;
}

LossError::LossError(Diagnostic diagnostic, Report report)
    : Error(std::move(diagnostic)), report_(std::move(report)) {}

std::string_view name(Effect effect) {
  constexpr std::array names{"dropped", "approximated", "defaulted", "noted"};
  return names.at(static_cast<std::size_t>(effect));
}

std::string_view name(Topic topic) {
  constexpr std::array names{"physics",  "mesh", "results",       "naming",
                             "settings", "view", "discretisation"};
  return names.at(static_cast<std::size_t>(topic));
}

}  // namespace gwio
