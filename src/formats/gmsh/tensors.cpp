#include "formats/gmsh/tensors.hpp"

#include "formats/gmsh/data_names.hpp"
#include "io/viewing.hpp"
#include "model/label.hpp"

#include <array>
#include <cmath>

namespace gwio::gmsh {
namespace {

// For each of the nine, its place among xx, yy, zz, xy, xz and yz.
constexpr std::array<std::size_t, 9> folded_places{0, 3, 4, 3, 1, 5, 4, 5, 2};
constexpr unsigned folded_size = 6;

}  // namespace

std::optional<Field> unfolded_tensor(const Field& field) {
  if (!io::is_symmetric_tensor(field)) return std::nullopt;
  Field full = field;
  full.components = folded_places.size();
  full.data.clear();
  for (std::size_t first = 0; first < field.data.size(); first += folded_size) {
    for (const std::size_t place : folded_places) full.data.push_back(field.data[first + place]);
  }
  return full;
}

void fold_tensor(const std::string& section_name, Field& field) {
  if (field.components != folded_places.size()) return;
  Field folded{.on = field.on, .components = folded_size};
  Model scratch;
  apply_label(section_name, folded, scratch);
  if (!io::is_symmetric_tensor(folded)) return;
  for (std::size_t first = 0; first < field.data.size(); first += folded_places.size()) {
    const double* nine = field.data.data() + first;
    std::array<double, folded_size> six{};
    for (std::size_t k = 0; k < folded_places.size(); ++k) six[folded_places[k]] = nine[k];
    for (std::size_t k = 0; k < folded_places.size(); ++k) {
      const double kept = six[folded_places[k]];
      if (kept != nine[k] && !(std::isnan(kept) && std::isnan(nine[k]))) return;
    }
    folded.data.insert(folded.data.end(), six.begin(), six.end());
  }
  field.components = folded_size;
  field.data = std::move(folded.data);
}

}  // namespace gwio::gmsh
