#include "formats/flow123d/tree/unit_formula.hpp"

#include "text/numbers.hpp"
#include "text/strings.hpp"

#include <cmath>
#include <map>

namespace gwio::flow123d {
namespace {

using NamedSize = std::pair<std::string_view, double>;

std::optional<double> size_of_symbol(std::string_view symbol, double days_in_year) {
  constexpr auto whole =
      std::to_array<NamedSize>({{"t", 1e3}, {"min", 60}, {"h", 3600}, {"d", 86400}, {"rad", 1}});
  constexpr auto bases = std::to_array<NamedSize>({{"m", 1},
                                                   {"g", 1e-3},
                                                   {"s", 1},
                                                   {"A", 1},
                                                   {"K", 1},
                                                   {"cd", 1},
                                                   {"mol", 1},
                                                   {"N", 1},
                                                   {"J", 1},
                                                   {"W", 1},
                                                   {"Pa", 1},
                                                   {"C", 1},
                                                   {"D", 9.869233e-13},
                                                   {"l", 1e-3}});
  constexpr auto prefixes = std::to_array<NamedSize>({{"", 1},
                                                      {"a", 1e-18},
                                                      {"f", 1e-15},
                                                      {"p", 1e-12},
                                                      {"n", 1e-9},
                                                      {"u", 1e-6},
                                                      {"m", 1e-3},
                                                      {"c", 1e-2},
                                                      {"d", 1e-1},
                                                      {"h", 1e2},
                                                      {"k", 1e3},
                                                      {"M", 1e6},
                                                      {"G", 1e9},
                                                      {"T", 1e12},
                                                      {"P", 1e15},
                                                      {"E", 1e18}});
  if (symbol == "y") return days_in_year * 86400;
  for (const auto& [word, size] : whole) {
    if (symbol == word) return size;
  }
  for (const auto& [prefix, scale] : prefixes) {
    for (const auto& [base, size] : bases) {
      if (symbol.starts_with(prefix) && symbol.substr(prefix.size()) == base) return scale * size;
    }
  }
  return std::nullopt;
}

class UnitReader {
 public:
  UnitReader(const Node& unit, double days_in_year) : unit_(unit), days_in_year_(days_in_year) {}

  double read() {
    const std::vector<std::string_view> parts = text::split(unit_.as_string(), ";");
    if (parts.empty()) refuse("");
    for (const std::string_view definition : std::span(parts).subspan(1)) {
      const std::size_t equals = definition.find('=');
      if (equals != std::string_view::npos)
        definitions_[text::trim(definition.substr(0, equals))] = definition.substr(equals + 1);
    }
    const double size = product(parts[0]);
    if (!std::isnormal(size)) refuse("");
    return size;
  }

 private:
  [[noreturn]] void refuse(std::string_view word) const {
    unit_.expected("a unit like m/s",
                   word.empty() ? "" : "Flow123d does not know " + text::quoted(word));
  }

  double product(std::string_view factors) {
    constexpr int most_factors = 200;
    double size = 1;
    for (double sign = 1;;) {
      const std::size_t end = factors.find_first_of("*/");
      const std::string_view factor = factors.substr(0, end);
      const std::size_t caret = factor.find('^');
      const auto power = caret == std::string_view::npos
                             ? 1
                             : text::to_integer(text::trim(factor.substr(caret + 1)));
      // The count also ends definitions that name each other.
      if (!power || ++factors_ > most_factors) refuse("");
      size *= std::pow(size_of(text::trim(factor.substr(0, caret))),
                       sign * static_cast<double>(*power));
      if (end == std::string_view::npos) return size;
      sign = factors[end] == '/' ? -1 : 1;
      factors.remove_prefix(end + 1);
    }
  }

  double size_of(std::string_view word) {
    if (const auto defined = definitions_.find(word); defined != definitions_.end())
      return product(defined->second);
    if (const auto size = size_of_symbol(word, days_in_year_)) return *size;
    if (const auto number = text::to_real(word)) return *number;
    refuse(word);
  }

  const Node& unit_;
  double days_in_year_;
  std::map<std::string_view, std::string_view> definitions_;
  int factors_ = 0;
};

}  // namespace

double DeckUnits::factor(const Node& unit) const {
  return UnitReader(key_or_self(unit, "unit_formula"), days_in_year).read();
}

double DeckUnits::time(const Node& value) const {
  const bool is_pair = value.kind == Node::Kind::array;
  if (is_pair && (value.children.empty() || value.children.size() > 2))
    value.expected("a time, or a time and its unit,");
  const Node* unit =
      is_pair ? (value.children.size() == 2 ? &value.children[1] : nullptr) : value.find("unit");
  const double time = (is_pair ? value.children[0] : key_or_self(value, "time")).as_number() *
                      (unit != nullptr ? factor(*unit) : seconds);
  if (!std::isfinite(time)) value.expected("a finite time");
  return time;
}

DeckUnits DeckUnits::with_unit(const Node& record, std::string_view key) const {
  const Node* unit = record.find(key);
  return {days_in_year, unit != nullptr ? factor(*unit) : seconds};
}

}  // namespace gwio::flow123d
