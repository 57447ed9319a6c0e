#pragma once

// What the codes of MAT_I_FLOW, MAT_I_TRAN, MAT_I_HTRAN and MMLIST stand for.

#include "formats/feflow/schema/header.hpp"

#include <gwio/feflow/parts.hpp>
#include <gwio/field.hpp>

#include <string>
#include <vector>

namespace gwio::feflow {

/// What a material is to a complete model.
enum class Need {
  optional,
  neutral,  ///< Always written; its default adds no physics.
  assumed,  ///< Always written; its default is an assumption, and is reported.
};

struct Material {
  int code = 0;
  Quantity quantity = Quantity::native;
  std::string name{};
  Unit unit{};
  std::string_view label{};
  double standard = 0;  ///< FEFLOW's default.
  Need need = Need::optional;
};

inline constexpr int conductivity_code = 100;
inline constexpr int conductivity_y_code = 103;
inline constexpr int conductivity_z_code = 105;
inline constexpr int transmissivity_code = 126;
inline constexpr int thickness_code = 200;
inline constexpr int decay_code = 206;
inline constexpr int density_code = 109;
inline constexpr int yield_code = 110;

/// The codes of a process are the hundred from this one.
constexpr int first_code(Process process) { return 100 * (1 + static_cast<int>(process)); }
constexpr bool has_code(Process process, std::int64_t code) {
  return code >= first_code(process) && code < first_code(process) + 100;
}

/// A code that is not known gets a name made of its number. In a confined aquifer, code 100 is the
/// transmissivity unless the file `has_transmissivity` under code 126.
Material material_with_code(int code, const Header& header, bool has_transmissivity);

/// Whether a native field with this name is a material.
bool is_material_name(std::string_view name);

/// The process among whose materials a native field with this name is.
std::optional<Process> process_of_material(std::string_view name);

/// The name and unit of a field that holds a list of MMLIST.
Field history_field(Process process, int material, const Header& header);

/// The initial value of a process, its result, and their unit.
struct Unknown {
  Quantity initial = Quantity::initial_head;
  Quantity result = Quantity::hydraulic_head;
  std::string_view unit{};
  std::string_view rate_name{};  ///< Of its time derivative in a .dac.
  std::string_view rate_unit{};
};

const Unknown& unknown_of(Process process);

/// FEFLOW computes ages and probabilities as species. Their units have days, or nothing, in place
/// of mg/l.
Unit species_unit(const Unit& usual, const Settings& settings, std::optional<Index> species);

}  // namespace gwio::feflow
