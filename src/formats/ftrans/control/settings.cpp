#include "formats/ftrans/control/control_keys.hpp"

namespace gwio::ftrans {

std::unique_ptr<NativePart> Settings::clone() const { return std::make_unique<Settings>(*this); }

void Settings::list(PropertySink& sink) const {
  for (const Setting& setting : settings_table) {
    const auto list_one = [&](auto member) {
      const auto& value = this->*member;
      if constexpr (std::is_same_v<decltype(member), Member<std::string>>) {
        if (value) sink.text(setting.key.name, *value);
      } else if (value) {
        sink.number(setting.key.name, static_cast<double>(*value));
      }
    };
    std::visit(list_one, setting.member);
  }
  for (const Line& line : other_lines) {
    if (line.key.empty()) continue;
    sink.text(text::to_lower(text::concat('[', line.section, "] ", line.key)),
              text::replace_unsafe(line.value, "", ' '));
  }
}

void Settings::report_dropped(Report& report) const {
  report.add(Effect::dropped, Topic::settings, "the keys of FTRANS's solver and output",
             "only an FTRANS deck has a place for them");
}

}  // namespace gwio::ftrans
