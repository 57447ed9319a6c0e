#pragma once

// How the library's plain values cross into Python: enumerators as words, and units as text.

#include <gwio/gwio.hpp>
#include <gwio/table.hpp>

#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <algorithm>

namespace gwio::python {

namespace nb = nanobind;
using namespace nb::literals;

template <std::size_t size>
struct Text {
  char letters[size]{};

  constexpr Text(const char (&given)[size]) { std::copy_n(given, size, letters); }
};

/// Any Python object, which the type stubs show as `annotation`.
template <Text annotation>
struct Typed : nb::object {
  static constexpr auto Name = nb::detail::const_name(annotation.letters);

  using nb::object::object;
  Typed(nb::object value) : nb::object(std::move(value)) {}
  static bool check_(nb::handle) { return true; }
};

/// An enumeration's words, in its order and each in single quotes.
template <class Enum>
struct Words;

template <Text listed>
struct WordList {
  static constexpr auto annotation = nb::detail::const_name("typing.Literal[") +
                                     nb::detail::const_name(listed.letters) +
                                     nb::detail::const_name("]");
  static constexpr std::string_view list = listed.letters;
};

// clang-format off
template <> struct Words<Location> : WordList<"'nodes', 'elements', 'sides', 'edges', 'element_nodes'"> {};
template <> struct Words<SetRole> : WordList<"'selection', 'region', 'boundary'"> {};
template <> struct Words<Projection> : WordList<"'none', 'horizontal', 'vertical', 'axisymmetric'"> {};
template <> struct Words<TimeUnit> : WordList<"'s', 'min', 'h', 'd', 'a'"> {};
template <> struct Words<Process> : WordList<"'flow', 'mass', 'heat'"> {};
template <> struct Words<ConditionKind> : WordList<"'dirichlet', 'neumann', 'cauchy', 'total_flux', 'well', 'gradient'"> {};
template <> struct Words<HeadKind> : WordList<"'hydraulic', 'pressure'"> {};
template <> struct Words<Interpolation> : WordList<"'linear', 'steps', 'akima_linear', 'akima_cubic', 'unknown'"> {};
template <> struct Words<TransportScheme> : WordList<"'automatic', 'explicit_upwind', 'fv', 'fv_fe', 'fv_ncfe', 'mixed', 'condensed_mixed', 'discontinuous_galerkin'"> {};
template <> struct Words<CouplingLaw> : WordList<"'continuous', 'links', 'cross_section', 'conductivity'"> {};
template <> struct Words<Decay::Given> : WordList<"'rate', 'half_life'"> {};
template <> struct Words<Encoding> : WordList<"'standard', 'text', 'binary', 'compressed'"> {};
template <> struct Words<CodePage> : WordList<"'guess', '1250', '1252'"> {};
template <> struct Words<Derived> : WordList<"'drawdown', 'pressure_head', 'water_table'"> {};
// clang-format on

/// The word at a position in such a list; empty beyond its end.
std::string_view word_at(std::string_view list, std::size_t position);

/// Throws ValueError, with the nearest of the known names.
[[noreturn]] void refuse_name(const char* noun, const std::string& name,
                              const std::vector<std::string>& known);

/// These refuse a name that is not known.
Format format_named(const std::string& name);
std::optional<Format> format_named(const std::optional<std::string>& name);

/// A tuple, since a change to a list would not reach the model.
inline std::tuple<double, double, double> tuple_of(const Point& point) {
  return {point[0], point[1], point[2]};
}

/// A function or a class of one of the package's Python modules.
nb::object from_package(const char* module, const char* name);

}  // namespace gwio::python

namespace nanobind::detail {

template <class Enum>
struct word_caster {
  NB_TYPE_CASTER(Enum, gwio::python::Words<Enum>::annotation)

  bool from_python(handle source, std::uint32_t flags, cleanup_list* cleanup) noexcept {
    make_caster<std::string_view> given;
    if (!given.from_python(source, flags, cleanup)) return false;
    for (std::size_t position = 0;; ++position) {
      const std::string_view word =
          gwio::python::word_at(gwio::python::Words<Enum>::list, position);
      value = static_cast<Enum>(position);
      if (word.empty() || word == given.value) return !word.empty();
    }
  }

  static handle from_cpp(Enum given, rv_policy policy, cleanup_list* cleanup) noexcept {
    const std::string_view word =
        gwio::python::word_at(gwio::python::Words<Enum>::list, static_cast<std::size_t>(given));
    return make_caster<std::string_view>::from_cpp(word, policy, cleanup);
  }
};

// nanobind has a caster for every enumeration, so only a full specialisation wins.
// clang-format off
template <> struct type_caster<gwio::Location> : word_caster<gwio::Location> {};
template <> struct type_caster<gwio::SetRole> : word_caster<gwio::SetRole> {};
template <> struct type_caster<gwio::Projection> : word_caster<gwio::Projection> {};
template <> struct type_caster<gwio::TimeUnit> : word_caster<gwio::TimeUnit> {};
template <> struct type_caster<gwio::Process> : word_caster<gwio::Process> {};
template <> struct type_caster<gwio::ConditionKind> : word_caster<gwio::ConditionKind> {};
template <> struct type_caster<gwio::HeadKind> : word_caster<gwio::HeadKind> {};
template <> struct type_caster<gwio::Interpolation> : word_caster<gwio::Interpolation> {};
template <> struct type_caster<gwio::TransportScheme> : word_caster<gwio::TransportScheme> {};
template <> struct type_caster<gwio::CouplingLaw> : word_caster<gwio::CouplingLaw> {};
template <> struct type_caster<gwio::Decay::Given> : word_caster<gwio::Decay::Given> {};
template <> struct type_caster<gwio::Encoding> : word_caster<gwio::Encoding> {};
template <> struct type_caster<gwio::Derived> : word_caster<gwio::Derived> {};
template <> struct type_caster<gwio::CodePage> : word_caster<gwio::CodePage> {};
// clang-format on

template <>
struct type_caster<gwio::Unit> {
  NB_TYPE_CASTER(gwio::Unit, const_name("str"))

  bool from_python(handle source, std::uint32_t flags, cleanup_list* cleanup) noexcept {
    make_caster<std::string> symbol;
    if (!symbol.from_python(source, flags, cleanup)) return false;
    value = gwio::Unit(std::move(symbol.value));
    return true;
  }

  static handle from_cpp(const gwio::Unit& unit, rv_policy policy, cleanup_list* cleanup) noexcept {
    return make_caster<std::string>::from_cpp(unit.symbol(), policy, cleanup);
  }
};

}  // namespace nanobind::detail
