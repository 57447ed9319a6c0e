#include <gwio/report.hpp>

#include "text/strings.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <tuple>

namespace gwio {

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
  std::map<std::tuple<Topic, Effect, std::string_view>, std::vector<std::string_view>> groups;
  for (const Loss& loss : entries_) {
    groups[{loss.topic, loss.effect, loss.reason}].push_back(loss.subject);
  }
  std::string lines;
  for (const auto& [key, subjects] : groups) {
    const auto& [topic, effect, reason] = key;
    const std::size_t most_named = topic == Topic::physics ? 16 : 6;
    std::string line;
    line.append(name(topic)).append(": ").append(name(effect));
    for (std::size_t i = 0; i < std::min(subjects.size(), most_named); ++i) {
      line.append(i == 0 ? " " : ", ").append(subjects[i]);
    }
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
  constexpr std::array names{"physics", "mesh", "results", "naming", "settings", "view"};
  return names.at(static_cast<std::size_t>(topic));
}

}  // namespace gwio
