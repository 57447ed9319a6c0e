#include "casts.hpp"

namespace gwio::python {

void refuse_name(const char* noun, const std::string& name, const std::vector<std::string>& known) {
  const std::string nearest = did_you_mean(name, known);
  const std::string message = "there is no " + std::string(noun) + " '" + name + "'" +
                              (nearest.empty() ? "" : "; " + nearest);
  throw nb::value_error(message.c_str());
}

std::string_view word_at(std::string_view list, std::size_t position) {
  for (std::size_t open = list.find('\''); open != std::string_view::npos; --position) {
    const std::size_t close = list.find('\'', open + 1);
    if (position == 0) return list.substr(open + 1, close - open - 1);
    open = list.find('\'', close + 1);
  }
  return {};
}

Format format_named(const std::string& name) {
  if (const std::optional<Format> format = find_format(name)) return *format;
  std::vector<std::string> known;
  for (const FormatInfo& format : formats()) known.emplace_back(format.name);
  refuse_name("format", name, known);
}

std::optional<Format> format_named(const std::optional<std::string>& name) {
  return name ? std::optional(format_named(*name)) : std::nullopt;
}

nb::object from_package(const char* module, const char* name) {
  return nb::module_::import_(("gwio." + std::string(module)).c_str()).attr(name);
}

}  // namespace gwio::python
