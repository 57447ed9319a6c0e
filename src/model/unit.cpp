#include <gwio/unit.hpp>

#include <array>
#include <cstdlib>
#include <vector>

namespace gwio {
namespace {

// Powers of length, mass, time, temperature, amount and angle.
using Powers = std::array<int, 6>;

struct BaseUnit {
  std::string_view symbol;
  std::string_view si;
  int si_power;
  // The size in SI is `times` / `over`. Both are whole, so that common factors come out exact.
  double times;
  double over;
  Powers powers;
};

constexpr Powers time_powers{0, 0, 1};
constexpr std::array base_units{
    BaseUnit{"s", "s", 1, 1, 1, time_powers},
    BaseUnit{"min", "s", 1, 60, 1, time_powers},
    BaseUnit{"h", "s", 1, 3600, 1, time_powers},
    BaseUnit{"d", "s", 1, 86400, 1, time_powers},
    BaseUnit{"a", "s", 1, 365 * 86400, 1, time_powers},
    BaseUnit{"m", "m", 1, 1, 1, {1}},
    BaseUnit{"km", "m", 1, 1000, 1, {1}},
    BaseUnit{"cm", "m", 1, 1, 100, {1}},
    BaseUnit{"mm", "m", 1, 1, 1000, {1}},
    BaseUnit{"l", "m", 3, 1, 1000, {3}},
    BaseUnit{"kg", "kg", 1, 1, 1, {0, 1}},
    BaseUnit{"g", "kg", 1, 1, 1e3, {0, 1}},
    BaseUnit{"mg", "kg", 1, 1, 1e6, {0, 1}},
    BaseUnit{"J", "J", 1, 1, 1, {2, 1, -2}},
    BaseUnit{"kJ", "J", 1, 1e3, 1, {2, 1, -2}},
    BaseUnit{"MJ", "J", 1, 1e6, 1, {2, 1, -2}},
    BaseUnit{"W", "W", 1, 1, 1, {2, 1, -3}},
    BaseUnit{"Pa", "Pa", 1, 1, 1, {-1, 1, -2}},
    BaseUnit{"kPa", "Pa", 1, 1e3, 1, {-1, 1, -2}},
    BaseUnit{"K", "K", 1, 1, 1, {0, 0, 0, 1}},
    BaseUnit{"mol", "mol", 1, 1, 1, {0, 0, 0, 0, 1}},
    BaseUnit{"deg", "deg", 1, 1, 1, {0, 0, 0, 0, 0, 1}},
};

struct UnitTerm {
  const BaseUnit* base = nullptr;
  int power = 1;
};

// A unit as `[1e<scale> ]terms[/terms]`.
struct UnitTerms {
  int scale = 0;
  std::vector<UnitTerm> terms;
};

const BaseUnit* find_base(std::string_view symbol) {
  for (const BaseUnit& base : base_units) {
    if (base.symbol == symbol) return &base;
  }
  return nullptr;
}

bool add_term(std::string_view word, int sign, UnitTerms& unit) {
  if (word == "1") return true;
  if (word.starts_with("1e") && word.size() <= 5) {
    const std::string exponent(word.substr(2));
    char* end = nullptr;
    unit.scale += sign * static_cast<int>(std::strtol(exponent.c_str(), &end, 10));
    return *end == '\0' && !exponent.empty();
  }
  int power = 1;
  if (word.back() >= '1' && word.back() <= '9') {
    power = word.back() - '0';
    word.remove_suffix(1);
  }
  unit.terms.push_back({find_base(word), sign * power});
  return unit.terms.back().base != nullptr;
}

std::optional<UnitTerms> parse_unit(std::string_view symbol) {
  if (symbol.empty()) return std::nullopt;
  UnitTerms unit;
  int sign = 1;
  while (!symbol.empty()) {
    const std::string_view word = symbol.substr(0, symbol.find_first_of(" /()"));
    if (symbol.front() == '/') sign = -1;
    if (!word.empty() && !add_term(word, sign, unit)) return std::nullopt;
    symbol.remove_prefix(word.empty() ? 1 : word.size());
  }
  return unit;
}

Unit spell_unit(const UnitTerms& unit) {
  std::string above = unit.scale == 0 ? "" : "1e" + std::to_string(unit.scale);
  std::string below;
  for (const UnitTerm& term : unit.terms) {
    std::string& part = term.power > 0 ? above : below;
    if (!part.empty()) part += ' ';
    part += term.base->symbol;
    if (std::abs(term.power) != 1) part += std::to_string(std::abs(term.power));
  }
  if (above.empty()) above += '1';
  if (below.find(' ') != std::string::npos) below = "(" + below + ")";
  return Unit(below.empty() ? above : above + "/" + below);
}

struct UnitSize {
  double times = 1;
  double over = 1;
  Powers powers{};
};

UnitSize size_of(const UnitTerms& unit) {
  UnitSize size;
  for (int i = 0; i < std::abs(unit.scale); ++i) (unit.scale > 0 ? size.times : size.over) *= 10;
  for (const UnitTerm& term : unit.terms) {
    for (int i = 0; i < std::abs(term.power); ++i) {
      size.times *= term.power > 0 ? term.base->times : term.base->over;
      size.over *= term.power > 0 ? term.base->over : term.base->times;
    }
    for (std::size_t k = 0; k < size.powers.size(); ++k) {
      size.powers[k] += term.power * term.base->powers[k];
    }
  }
  return size;
}

const BaseUnit& base_of(TimeUnit unit) { return base_units.at(static_cast<std::size_t>(unit)); }

}  // namespace

double seconds_in(TimeUnit unit) { return base_of(unit).times; }
std::string_view symbol(TimeUnit unit) { return base_of(unit).symbol; }

std::optional<double> Unit::factor_to(const Unit& target) const {
  if (*this == target) return 1;
  const auto from_terms = parse_unit(symbol_);
  const auto to_terms = parse_unit(target.symbol_);
  if (!from_terms || !to_terms) return std::nullopt;
  const UnitSize from = size_of(*from_terms);
  const UnitSize to = size_of(*to_terms);
  if (from.powers != to.powers) return std::nullopt;
  return (from.times * to.over) / (from.over * to.times);
}

Unit Unit::si() const {
  auto unit = parse_unit(symbol_);
  if (!unit) return *this;
  unit->scale = 0;
  for (UnitTerm& term : unit->terms) {
    term = {find_base(term.base->si), term.power * term.base->si_power};
  }
  return spell_unit(*unit);
}

Unit Unit::with(TimeUnit time) const {
  auto unit = parse_unit(symbol_);
  if (!unit) return *this;
  for (UnitTerm& term : unit->terms) {
    if (term.base->powers == time_powers) term.base = &base_of(time);
  }
  return spell_unit(*unit);
}

}  // namespace gwio
