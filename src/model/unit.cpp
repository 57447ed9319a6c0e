#include <gwio/unit.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <numbers>
#include <vector>

namespace gwio {
namespace {

// Powers of length, mass, time, temperature, amount, angle and degrees Celsius.
using Powers = std::array<int, 7>;

struct BaseUnit {
  std::string_view symbol;
  std::string_view si;
  int si_power;
  // The size in SI is `times` / `over`. They are whole where they can be, so that common factors
  // come out exact.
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
    BaseUnit{"ml", "m", 3, 1, 1e6, {3}},
    BaseUnit{"dm", "m", 1, 1, 10, {1}},
    BaseUnit{"in", "m", 1, 254, 1e4, {1}},
    BaseUnit{"ft", "m", 1, 3048, 1e4, {1}},
    BaseUnit{"yd", "m", 1, 9144, 1e4, {1}},
    BaseUnit{"mi", "m", 1, 1609344, 1e3, {1}},
    BaseUnit{"ha", "m", 2, 1e4, 1, {2}},
    BaseUnit{"acre", "m", 2, 40468564224, 1e7, {2}},
    BaseUnit{"gal", "m", 3, 3785411784, 1e12, {3}},
    BaseUnit{"impgal", "m", 3, 454609, 1e8, {3}},
    BaseUnit{"week", "s", 1, 7 * 86400, 1, time_powers},
    BaseUnit{"ug", "kg", 1, 1, 1e9, {0, 1}},
    BaseUnit{"ng", "kg", 1, 1, 1e12, {0, 1}},
    BaseUnit{"lb", "kg", 1, 45359237, 1e8, {0, 1}},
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
    BaseUnit{"rad", "deg", 1, 180, std::numbers::pi, {0, 0, 0, 0, 0, 1}},
    BaseUnit{"kW", "W", 1, 1e3, 1, {2, 1, -3}},
    BaseUnit{"mmol", "mol", 1, 1, 1e3, {0, 0, 0, 0, 1}},
    // No factor leads from degrees Celsius to kelvins, so they are a kind of their own.
    BaseUnit{"degC", "degC", 1, 1, 1, {0, 0, 0, 0, 0, 0, 1}},
};

struct UnitAlias {
  std::string_view word;
  std::string_view meaning;
};

constexpr auto unit_aliases = std::to_array<UnitAlias>({
    {"sec", "s"},
    {"hr", "h"},
    {"hour", "h"},
    {"day", "d"},
    {"days", "d"},
    {"y", "a"},
    {"yr", "a"},
    {"year", "a"},
    {"L", "l"},
    {"mL", "ml"},
    {"ML", "1e6 l"},
    {"feet", "ft"},
    {"foot", "ft"},
    {"µg", "ug"},
    {"μg", "ug"},
    {"°C", "degC"},
    {"°", "deg"},
    {"%", "1e-2"},
    {"-", "1"},
    {"gpm", "gal/min"},
    {"gph", "gal/h"},
    {"gpd", "gal/d"},
    {"mgd", "1e6 gal/d"},
    {"MGD", "1e6 gal/d"},
    {"igpm", "impgal/min"},
    {"cfs", "ft3/s"},
    {"cfd", "ft3/d"},
    {"acre-ft", "acre ft"},
});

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

// Takes the power off a word like `m2`, `m^2`, `m²`, `s-1` or `s^-1`.
int take_power(std::string_view& word) {
  for (const auto& [raised, power] : {std::pair{std::string_view("²"), 2}, {"³", 3}}) {
    if (!word.ends_with(raised)) continue;
    word.remove_suffix(raised.size());
    return power;
  }
  if (word.back() < '1' || word.back() > '9') return 1;
  const int power = word.back() - '0';
  word.remove_suffix(1);
  const bool is_negative = word.ends_with('-');
  if (is_negative) word.remove_suffix(1);
  if (word.ends_with('^')) word.remove_suffix(1);
  return is_negative ? -power : power;
}

bool add_terms(std::string_view symbol, int power, UnitTerms& unit);

bool add_term(std::string_view word, int sign, UnitTerms& unit) {
  if (word == "1") return true;
  if (word.starts_with("1e") && word.size() <= 5) {
    const std::string exponent(word.substr(2));
    char* end = nullptr;
    unit.scale += sign * static_cast<int>(std::strtol(exponent.c_str(), &end, 10));
    return *end == '\0' && !exponent.empty();
  }
  const int power = sign * take_power(word);
  for (const UnitAlias& alias : unit_aliases) {
    if (alias.word == word) return add_terms(alias.meaning, power, unit);
  }
  unit.terms.push_back({find_base(word), power});
  return unit.terms.back().base != nullptr;
}

// All that follows a slash divides.
bool add_terms(std::string_view symbol, int power, UnitTerms& unit) {
  int sign = power;
  while (!symbol.empty()) {
    const std::string_view word = symbol.substr(0, symbol.find_first_of(" */()"));
    if (symbol.front() == '/') sign = -power;
    if (!word.empty() && !add_term(word, sign, unit)) return false;
    symbol.remove_prefix(word.empty() ? 1 : word.size());
  }
  return true;
}

std::optional<UnitTerms> parse_unit(std::string_view symbol) {
  UnitTerms unit;
  if (symbol.empty() || !add_terms(symbol, 1, unit)) return std::nullopt;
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
  const double factor = (from.times * to.over) / (from.over * to.times);
  return std::isnormal(factor) ? std::optional(factor) : std::nullopt;
}

Unit Unit::si() const {
  auto unit = parse_unit(symbol_);
  if (!unit) return *this;
  UnitTerms si;
  for (const UnitTerm& term : unit->terms) {
    const BaseUnit* base = find_base(term.base->si);
    auto same = std::find_if(si.terms.begin(), si.terms.end(),
                             [&](const UnitTerm& other) { return other.base == base; });
    if (same == si.terms.end()) same = si.terms.insert(same, {base, 0});
    same->power += term.power * term.base->si_power;
  }
  std::erase_if(si.terms, [](const UnitTerm& term) { return term.power == 0; });
  return spell_unit(si);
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
