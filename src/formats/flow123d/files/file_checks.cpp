// What `check` can find in a data file that is read without its deck.

#include "formats/flow123d/files/materials.hpp"
#include "ops/data/tensors.hpp"
#include "text/buffer.hpp"

#include <gwio/check.hpp>
#include <gwio/flow123d.hpp>

#include <set>

namespace gwio::flow123d {
namespace {

// Finds the ids of one kind that come again.
class RepeatFinder {
 public:
  RepeatFinder(std::string noun, std::vector<Finding>& findings)
      : noun_(std::move(noun)), findings_(findings) {}

  /// Returns the item's name.
  std::string meet(Id id) {
    std::string place = text::concat(noun_, ' ', id);
    if (!ids_.insert(id).second)
      findings_.push_back({Fault::duplicate_id, place, "is given again"});
    return place;
  }

 private:
  std::string noun_;
  std::vector<Finding>& findings_;
  std::set<Id> ids_;
};

// The row is the type and its values. A tensor is positive definite if its inverse is.
bool conducts(std::span<const double> row) {
  if (row.empty() || !(std::abs(row[0]) < 40)) return false;
  const MaterialConductivity kind{static_cast<int>(row[0])};
  const std::span<const double> k = row.subspan(1);
  if (k.size() < kind.count() || kind.count() == 0) return false;
  if (kind.count() == 6) return ops::is_positive_definite({k[0], k[1], k[2], k[3], k[4], k[5]}, 3);
  if (kind.dimension() == 2 && kind.count() == 3) {
    return ops::is_positive_definite({k[0], k[1], 0, k[2], 0, 0}, 2);
  }
  return std::all_of(k.begin(), k.begin() + kind.count(), [](double value) { return value > 0; });
}

void check_materials(const TableFile& file, const Table& materials,
                     std::vector<Finding>& findings) {
  RepeatFinder repeats("material", findings);
  for (std::size_t row = 0; row < materials.size(); ++row) {
    const std::string place = repeats.meet(materials.ids[row]);
    if (conducts(materials[row])) continue;
    findings.push_back({Fault::bad_conductivity, place, "has no positive definite conductivity"});
  }
  const std::set<Id> known(materials.ids.begin(), materials.ids.end());
  for (const Section& other : file.sections) {
    for (std::size_t row = 0; other.name != section::reactions.name && row < other.rows.size();
         ++row) {
      const std::span<const double> values = other.rows[row];
      const auto add = [&](Fault fault, std::string message) {
        findings.push_back({fault,
                            text::concat("material ", other.rows.ids[row], " in $", other.name),
                            std::move(message)});
      };
      if (!known.contains(other.rows.ids[row]))
        add(Fault::missing_reference, "is not in $Materials");
      if (other.name == section::geometry.name && values.size() > 1 && !(values[1] > 0)) {
        add(Fault::bad_cross_section, "has the cross-section " + text::rounded(values[1]));
      }
      if (other.name != section::porosity.name) continue;
      for (const double porosity : values.first(std::min<std::size_t>(2, values.size()))) {
        if (porosity >= 0 && porosity <= 1) continue;
        add(Fault::bad_porosity, "has the porosity " + text::rounded(porosity) + ", outside 0..1");
      }
    }
  }
}

}  // namespace

void TableFile::check(std::vector<Finding>& findings) const {
  if (const Section* materials = find(section::materials.name)) {
    return check_materials(*this, materials->rows, findings);
  }
  for (const Section& one : sections) {
    RepeatFinder repeats("in $" + one.name + ", row", findings);
    for (const Id id : one.rows.ids) repeats.meet(id);
  }
}

void BoundaryFile::check(std::vector<Finding>& findings) const {
  RepeatFinder repeats("condition", findings);
  std::set<std::pair<Id, Index>> sides;
  for (const BoundaryCondition& condition : conditions) {
    const std::string place = repeats.meet(condition.id);
    if (condition.place != BoundaryPlace::side ||
        sides.emplace(condition.item, condition.side).second)
      continue;
    findings.push_back(
        {Fault::misplaced_condition, place,
         text::concat("is the second on side ", condition.side, " of element ", condition.item)});
  }
}

void NeighbourFile::check(std::vector<Finding>& findings) const {
  RepeatFinder repeats("neighbour", findings);
  std::set<std::pair<Id, Index>> joined;
  for (const Neighbour& neighbour : neighbours) {
    const std::string place = repeats.meet(neighbour.id);
    if (neighbour.type != NeighbourType::sides) continue;
    for (std::size_t i = 0; i < std::min(neighbour.sides.size(), neighbour.elements.size()); ++i) {
      if (joined.emplace(neighbour.elements[i], neighbour.sides[i]).second) continue;
      findings.push_back({Fault::wrong_neighbours, place,
                          text::concat("joins side ", neighbour.sides[i], " of element ",
                                       neighbour.elements[i], " again")});
    }
  }
}

}  // namespace gwio::flow123d
