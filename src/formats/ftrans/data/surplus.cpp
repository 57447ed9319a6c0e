#include "formats/ftrans/data/surplus.hpp"

#include "text/buffer.hpp"

namespace gwio::ftrans {

std::unique_ptr<NativePart> Surplus::clone() const { return std::make_unique<Surplus>(*this); }

void Surplus::list(PropertySink& sink) const {
  for (const auto& [key, row] : defaults) {
    if (row.first.size() > row.second)
      sink.numbers("unused defaults of " + key, std::span(row.first).subspan(row.second));
  }
  for (const auto& [key, kept] : rows) {
    std::vector<double> numbers;
    for (const auto& [item, values] : kept.by_item) {
      numbers.push_back(item);
      numbers.insert(numbers.end(), values.begin(), values.end());
    }
    sink.numbers(text::concat("unused values of ", key.first, " on ", name(key.second)), numbers);
  }
  if (!step_lengths.empty()) sink.numbers("unused Time_mesh", step_lengths);
}

void Surplus::report_dropped(Report& report) const {
  const auto drop = [&](const std::string& key) {
    report.add(Effect::dropped, Topic::settings, "the unused values of " + key,
               "only an FTRANS deck has a place for them");
  };
  for (const auto& [key, row] : defaults) {
    if (row.first.size() > row.second) drop(key);
  }
  for (const auto& entry : rows) drop(entry.first.first);
  if (!step_lengths.empty()) drop("Time_mesh");
}

}  // namespace gwio::ftrans
