#pragma once

// Discrete features, as FRACTURES, DFE and the binary record all describe them.

#include "formats/feflow/schema/header.hpp"
#include "forms/nodes/arrangement.hpp"

#include <gwio/condition.hpp>

#include <span>
#include <string>
#include <vector>

namespace gwio::feflow {

/// These two are the values of the fields `feature_law` and `feature_mode`.
enum class FeatureLaw { darcy, hagen_poiseuille, manning_strickler, placeholder, connector };
enum class FeatureMode { horizontal, vertical, arbitrary };

using forms::law_field;
inline constexpr std::string_view mode_field = "feature_mode";

/// How DFE spells them.
inline constexpr std::array<std::string_view, 5> law_words{"darcy", "hp", "ms", "ph", "dnc"};
inline constexpr std::array<std::string_view, 3> mode_words{"horizontal", "vertical",
                                                            "unstructured"};
inline constexpr std::array<std::string_view, 3> shape_words{"c1d2", "c2d3", "c2d4"};

struct Features {
  struct Element {
    unsigned node_count = 2;  ///< 2 a line, 3 a triangle, 4 a quadrangle.
    std::array<Index, 4> nodes{};
    FeatureLaw law = FeatureLaw::darcy;
    std::optional<FeatureMode> mode{};
  };
  struct Property {
    Process process = Process::flow;
    std::string id{};
    std::optional<Index> species{};
    std::vector<double> values{};  ///< For each element.
  };
  struct Group {
    std::string name{};
    std::vector<Index> members{};
  };

  std::vector<Element> elements{};
  std::vector<Property> properties{};
  std::vector<Group> groups{};
};

/// Under Darcy's law a feature is a porous medium like any element, and shares the elements' field
/// if there is a `quantity`. Otherwise the property has a native field of its own.
struct FeatureProperty {
  Process process = Process::flow;
  std::string_view id{};
  std::string_view name{};
  std::string_view unit{};
  double standard = missing;  ///< FEFLOW's default; none for what only some features have.
  Quantity quantity = Quantity::native;
};

std::span<const FeatureProperty> feature_properties();
const FeatureProperty* find_feature_property(Process process, std::string_view id);

/// The unit of the field that the property shares with the elements.
Unit shared_unit(const FeatureProperty& property, const Header& header);

/// The name of the native field, also for an id that is not known.
std::string feature_field_name(Process process, std::string_view id);

/// The properties in a row of FRACTURES.
std::span<const FeatureProperty> fracture_columns(Process process);

/// Such a property is listed for the connectors alone.
inline bool is_exchange_property(std::string_view id) { return id.starts_with('X'); }
inline bool is_connector(FeatureLaw law) { return law >= FeatureLaw::placeholder; }

}  // namespace gwio::feflow
